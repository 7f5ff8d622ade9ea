//! What each figure holds.

pub mod basins;
pub mod branches;
pub mod cloud;
pub mod cobweb;
pub mod control;
pub mod curves;
pub mod diagram;
pub mod eigenvalues;
pub mod fan;
pub mod fit;
pub mod lattice;
pub mod manifolds;
pub mod persistence;
pub mod phase;
pub mod plane;
pub mod power;
mod regions;
pub mod ripples;
pub mod risk;
pub mod series;
pub mod sweeps;
pub mod tiles;

use encarsia_dynamics::equations::{Model, names};
use encarsia_dynamics::{Chance, Noise, Orbit, Setup, Stability, largest, sorting};

use crate::{Figure, Ink, Layer, Marker, Point, Shape, Swatch};

/// A name, after its meaning if that is short enough for an axis.
fn label(name: &str, meaning: &str) -> String {
    match meaning.chars().count() {
        1..=28 => format!("{meaning} {}", names::shown(name)),
        _ => names::shown(name),
    }
}

pub fn variable_label(model: &Model, index: usize) -> String {
    label(&model.variables[index].name, &model.variables[index].meaning)
}

pub fn parameter_label(model: &Model, name: &str) -> String {
    let meaning = model.parameter_index(name).map(|index| model.parameters[index].meaning.as_str());
    label(name, meaning.unwrap_or(if name == Noise::SIGMA { "noise" } else { "" }))
}

/// The size above which values are left off a linear axis: a few outbreaks that dwarf both the
/// beginning and the usual level would flatten everything else.
fn ceiling<'a>(series: impl Iterator<Item = &'a Vec<f64>>, log: bool) -> f64 {
    let size = |values: &[f64]| values.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    let (mut usual, mut peak) = (0.0_f64, 0.0_f64);
    for values in series {
        let mut peaks: Vec<f64> =
            values.rchunks(values.len().div_ceil(8).max(1)).map(size).collect();
        let kept_up = peaks.iter().take(3).copied().fold(size(values), f64::min);
        sorting::sort_by_value(&mut peaks, |&peak| peak);
        // An orbit that runs away has no usual level.
        let median = peaks
            .get(peaks.len() / 2)
            .copied()
            .filter(|median| 1e12 * median > size(values))
            .unwrap_or(0.0);
        let settled = if kept_up > 0.1 * size(values) { kept_up } else { 0.0 };
        usual = usual.max(size(&values[..values.len().min(20)])).max(median).max(settled);
        peak = peak.max(size(values));
    }
    if !log && peak > 1e3 * usual && usual > 0.0 { 3.0 * usual } else { f64::INFINITY }
}

/// Whether values are the last traces of something that has died out: far below the start, and
/// falling or at zero. An axis that fitted them would show nothing but a power such as 10⁻⁴².
fn has_died_out(values: &[f64], start: &[f64]) -> bool {
    let peak = |part: &[f64]| largest(part.iter().copied());
    let peaks: Vec<f64> = values.chunks(values.len().div_ceil(4).max(1)).map(peak).collect();
    let falls = peaks.windows(2).all(|pair| pair[1] < 0.95 * pair[0] || pair[1] < 1e-280);
    falls && peak(values) < 0.01 * peak(start) && (peaks.len() > 1 || peak(values) < 1e-280)
}

/// An orbit whose first state is that of generation `first`, up to generation `last`.
pub fn until(orbit: &Orbit, first: u64, last: u64) -> Orbit {
    let count = (last.saturating_sub(first) + 1) as usize;
    Orbit {
        series: orbit
            .series
            .iter()
            .map(|values| values[..count.min(values.len())].to_vec())
            .collect(),
        stopped: orbit.stopped.filter(|stop| stop.step <= last),
    }
}

/// The part of an orbit that linear axes should hold while it is played up to generation `last`: what
/// follows too, until an outbreak that would flatten what has been played.
pub fn before_outbreak(orbit: &Orbit, first: u64, last: u64) -> Orbit {
    let size = |step: usize| largest(orbit.series.iter().map(|values| values[step]));
    let (played, count) = (last.saturating_sub(first) as usize, orbit.series[0].len());
    let peak = (0..count.min(played + 1)).map(size).fold(0.0, f64::max);
    let outbreak = (played..count).find(|&step| peak > 0.0 && size(step) > 5.0 * peak);
    outbreak.map_or_else(|| orbit.clone(), |step| until(orbit, first, first + step as u64 - 1))
}

/// Says that a figure shows a model with a period only once in each.
pub fn note_whole_periods(figure: &mut Figure, setup: &Setup) {
    if setup.period() > 1 {
        figure.explain(Swatch::None, &format!("seen every {} steps", setup.period()));
    }
}

/// What a model has beside its skeleton, as in "with noise", if it has anything.
fn chance_words(chance: Chance) -> Option<&'static str> {
    match (chance.seed, chance.threshold) {
        (None, None) => None,
        (Some(_), None) => Some("with noise"),
        (None, Some(_)) => Some("with the threshold"),
        (Some(_), Some(_)) => Some("with noise and threshold"),
    }
}

/// Says that a figure's orbits have noise or a threshold, and what `rest` of it is the skeleton's.
pub fn note_chance(figure: &mut Figure, chance: Chance, rest: Option<&str>) {
    if let Some(words) = chance_words(chance) {
        figure.explain(Swatch::None, words);
        rest.inspect(|rest| figure.explain(Swatch::None, &format!("{rest} of the skeleton")));
    }
}

/// Says that a figure is of the skeleton, if those beside it are not.
pub fn note_skeleton(figure: &mut Figure, beside: Chance) {
    chance_words(beside).inspect(|_| figure.explain(Swatch::None, "of the skeleton"));
}

/// One variable by its label, or several by their names.
pub fn species_label(model: &Model, variables: &[usize]) -> String {
    let name = |&v: &usize| names::shown(&model.variables[v].name);
    match variables {
        [only] => variable_label(model, *only),
        [first, .., last] if variables.len() > 4 => format!("{} to {}", name(first), name(last)),
        _ => variables.iter().map(name).collect::<Vec<_>>().join(", "),
    }
}

/// The name of an axis of steps that are each one [`Setup::stride`].
fn time_label(setup: &Setup) -> String {
    match setup.stride() {
        1 => "generation".into(),
        steps => format!("periods of {steps} steps"),
    }
}

/// Marks the newest point of an orbit that is being played.
fn mark_present(figure: &mut Figure, at: Point, ink: Ink) {
    figure.add(Layer::Marker(at, Marker { shape: Shape::Circle, ink, filled: true }));
}

/// The word for a kind of fixed point.
pub fn stability_name(kind: Stability) -> &'static str {
    match kind {
        Stability::Sink => "sink",
        Stability::Source => "source",
        Stability::Saddle => "saddle",
        Stability::NonHyperbolic => "non-hyperbolic",
        Stability::NonSmooth => "non-smooth",
    }
}

/// Only a sink is filled, and each other kind has a shape of its own.
fn mark_fixed_point(figure: &mut Figure, at: Point, kind: Stability) {
    let shape = match kind {
        Stability::Sink | Stability::Source => Shape::Circle,
        Stability::Saddle => Shape::Diamond,
        Stability::NonHyperbolic => Shape::Square,
        Stability::NonSmooth => Shape::Triangle,
    };
    mark(
        figure,
        at,
        Marker { shape, ink: Ink::Text, filled: kind == Stability::Sink },
        stability_name(kind),
    );
}

/// Adds a marker, and its entry in the legend, if the point is in view.
fn mark(figure: &mut Figure, at: Point, marker: Marker, meaning: &str) {
    if figure.shows(at) {
        figure.add(Layer::Marker(at, marker));
        figure.explain(Swatch::Marker(marker), meaning);
    }
}

/// Marks a point that the user can drag.
pub fn mark_handle(figure: &mut Figure, at: Point, meaning: &str) {
    let handle = Marker { shape: Shape::Diamond, ink: Ink::Accent, filled: true };
    figure.add(Layer::Dots { points: vec![at], ink: Ink::Paper, radius: 8.0, opacity: 0.8 });
    mark(figure, at, handle, meaning);
}

const STOPPED: Swatch = Swatch::Area(Ink::Muted, crate::drawing::BAND_STRENGTH);
const START: Marker = Marker { shape: Shape::Cross, ink: Ink::Text, filled: false };

//! What a fitted model does in the long run.

use encarsia_dynamics::{Fate, Reason, Regime, Setup, remembered};
use serde::{Deserialize, Serialize};

use super::Refit;
use crate::Counts;

/// An orbit has left the counts behind if it stays above or below them all by this factor.
const FAR: f64 = 1e3;

/// What the skeleton does in the long run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Destiny {
    /// At a fixed point.
    Settles,
    /// With a period.
    Cycles,
    /// On a closed curve or a torus.
    Circles,
    /// With a positive Lyapunov exponent.
    Chaos,
    /// At least one population is lost, or stays far below all counts.
    DiesOut,
    /// Without bound, or far past all counts.
    Grows,
    /// The orbit leaves the domain, or the equations have no value.
    Stops,
    /// Too near a bifurcation to tell.
    Undecided,
}

impl Destiny {
    /// From the calmest on.
    pub const ALL: [Destiny; 8] = {
        use Destiny::*;
        [Settles, Cycles, Circles, Chaos, DiesOut, Grows, Stops, Undecided]
    };

    /// Its name in results.
    pub fn word(self) -> &'static str {
        ["settle", "cycle", "circle", "chaos", "dieOut", "grow", "stop", "undecided"][self as usize]
    }

    /// The share of some refits that have it.
    pub fn share_of(self, refits: &[Refit]) -> f64 {
        refits.iter().filter(|own| own.destiny == self).count() as f64 / refits.len() as f64
    }

    /// That of an orbit. To come to rest far outside all counts is no settling, but what a carrying
    /// capacity that has run off does.
    pub fn of(fate: &Fate, counts: &Counts) -> Destiny {
        let any_count = |test: &dyn Fn([f64; 2], (f64, f64)) -> bool| {
            fate.extents.iter().enumerate().any(|(v, &extent)| {
                let sizes = || counts.values(v).filter(|&x| x > 0.0);
                let is_population = counts.values(v).all(|x| x >= 0.0);
                is_population
                    && test(
                        [f64::min, f64::max].map(|end| sizes().reduce(end).unwrap_or(f64::NAN)),
                        extent,
                    )
            })
        };
        let has_ended = matches!(fate.regime, Regime::Stopped(_));
        match &fate.regime {
            _ if !fate.losses.is_empty() => Destiny::DiesOut,
            Regime::Extinction => Destiny::DiesOut,
            _ if !has_ended
                && any_count(&|[least, _], (_, high)| (0.0..least / FAR).contains(&high)) =>
            {
                Destiny::DiesOut
            }
            _ if !has_ended && any_count(&|[_, most], (low, _)| low > FAR * most) => Destiny::Grows,
            Regime::Cycle { points, .. } if points.len() == 1 => Destiny::Settles,
            Regime::Cycle { .. } => Destiny::Cycles,
            Regime::ClosedCurve | Regime::Quasiperiodic => Destiny::Circles,
            Regime::Chaos => Destiny::Chaos,
            Regime::Stopped(stop) if stop.reason == Reason::Overflow => Destiny::Grows,
            Regime::Stopped(_) => Destiny::Stops,
            Regime::Undecided(_) => Destiny::Undecided,
        }
    }
}

/// A setup whose variables are populations if no count is negative, even where its text does not say
/// so. Otherwise dying out would pass for settling at zero.
pub fn as_populations(setup: &Setup, counts: &Counts) -> Setup {
    let mut model = setup.current_model();
    let is_silent = model.variables.iter().all(|own| !own.nonnegative);
    let are_counts = (0..counts.columns.len()).all(|v| counts.values(v).all(|x| x >= 0.0));
    if !is_silent || !are_counts {
        return setup.clone();
    }
    for v in 0..model.variables.len() {
        let is_counted = counts.columns[v].is_some() || remembered(&model, v).is_some();
        model.variables[v].nonnegative =
            setup.start()[v] > 0.0 || is_counted && setup.start()[v] == 0.0;
    }
    Setup::new(model)
}

//! What an orbit does, and the state of the fixed point that matters most.

use encarsia_dynamics::equations::{Model, names, number::readable};
use encarsia_dynamics::*;

use super::{count, list, point};

pub(super) const UNDERFLOW: &str =
    "Anything below 10⁻³²³ counts as zero; a few survivors would recover.";
pub(super) const ROUNDING: &str =
    "Rounding can do that to an orbit that would go on for ever, as numbers have only 53 bits.";

fn capitalised(text: &str) -> String {
    text.strip_prefix("the ").map_or(text.to_owned(), |rest| format!("The {rest}"))
}

/// The subject of a sentence, and its verbs.
struct Who {
    name: String,
    plural: bool,
}

impl Who {
    fn variable(model: &Model, index: usize) -> Who {
        let variable = &model.variables[index];
        match variable.meaning.as_str() {
            word if !word.is_empty() && word.len() < 16 && word.chars().all(char::is_lowercase) => {
                Who { name: format!("the {word}"), plural: word.ends_with('s') }
            }
            _ => Who { name: names::shown(&variable.name), plural: false },
        }
    }

    fn of(model: &Model, variables: &[usize]) -> Who {
        match variables {
            [only] => Who::variable(model, *only),
            _ if variables.len() < model.variables.len() => {
                let each: Vec<String> =
                    variables.iter().map(|&v| Who::variable(model, v).name).collect();
                Who { name: list(&each), plural: true }
            }
            _ if model.is_of_populations() => Who { name: "the populations".into(), plural: true },
            _ => Who { name: "the orbit".into(), plural: false },
        }
    }

    /// "The hosts settle …" or "The orbit settles …".
    fn does(&self, verb: &str, rest: &str) -> String {
        let ending = match (self.plural, verb.ends_with("sh")) {
            (true, _) => "",
            (_, true) => "es",
            _ => "s",
        };
        capitalised(&format!("{} {verb}{ending}{rest}", self.name))
    }
}

/// Why an orbit stopped.
pub fn stop(model: &Model, stop: Stop) -> String {
    let (name, step) = (names::shown(&model.variables[stop.variable].name), count(stop.step));
    match stop.reason {
        Reason::Overflow => {
            format!("{name} passes the largest number (10³⁰⁸ in size) at generation {step}")
        }
        Reason::Undefined => format!("the equation for {name} has no value at generation {step}"),
        Reason::NoTarget => "the feedback has no fixed point to steer to".into(),
        Reason::LeftDomain => format!("{name} becomes negative at generation {step}"),
    }
}

/// What the populations do.
pub fn fate(model: &Model, fate: &Fate) -> String {
    let lost = |variable: &usize| fate.losses.iter().any(|loss| loss.variable == *variable);
    let (lost, left): (Vec<usize>, Vec<usize>) = (0..model.variables.len()).partition(lost);
    let mut sentences = Vec::new();
    let (absent, present): (Vec<usize>, Vec<usize>) =
        left.iter().partition(|&&v| model.variables[v].nonnegative && is_absent(fate, v));
    let left = if present.is_empty() { left } else { present };
    if !absent.is_empty() && absent != left {
        sentences.push(Who::of(model, &absent).does("remain", " absent."));
    }
    let crash = fate.losses.iter().filter_map(|loss| Some((loss.crash?, loss.variable))).min();
    if let Some((step, variable)) = crash {
        let after = if fate.oscillating { ", after wild swings" } else { "" };
        let rest = format!(" to zero at generation {}{after}.", count(step));
        sentences.push(Who::variable(model, variable).does("crash", &rest));
    }
    let declined: Vec<usize> =
        lost.into_iter().filter(|&v| crash.is_none_or(|crash| crash.1 != v)).collect();
    if !declined.is_empty() {
        sentences.push(Who::of(model, &declined).does("die", " out."));
    }
    if !left.is_empty() {
        sentences.push(regime(model, fate, &left));
    }
    sentences.join(" ")
}

fn is_absent(fate: &Fate, variable: usize) -> bool {
    match &fate.regime {
        Regime::Cycle { points, .. } => points.iter().all(|point| point[variable] == 0.0),
        Regime::Stopped(_) | Regime::Undecided(_) => false,
        _ => fate.state[variable] == 0.0,
    }
}

/// A further fact about the orbit, if there is one.
pub fn detail(fate: &Fate) -> Option<String> {
    if fate.losses.iter().any(|loss| loss.crash.is_some()) {
        return Some(UNDERFLOW.into());
    }
    let on_axis = fate.state.len() > 1 && fate.state.contains(&0.0);
    match fate.regime {
        Regime::Cycle { repelling: true, .. } if on_axis => {
            return Some(
                "That is unstable, so a slightly different start can end elsewhere.".into(),
            );
        }
        Regime::Cycle { repelling: true, .. } => return Some(ROUNDING.into()),
        Regime::Stopped(Stop { reason: Reason::Overflow, .. })
            if on_axis && fate.oscillating && fate.losses.is_empty() =>
        {
            return Some(
                "Another variable is zero by then; anything below 10⁻³²³ counts as zero.".into(),
            );
        }
        _ => {}
    }
    let turn = |Rotation { number, .. }| {
        format!("{} steps (rotation number {})", readable(1.0 / number, 4), readable(number, 6))
    };
    match fate.rotation {
        Some(rotation @ Rotation { curves: 1, .. }) => {
            Some(format!("One turn takes {}.", turn(rotation)))
        }
        Some(rotation) => Some(format!(
            "It is in {} pieces, visited in turn; on each, one turn takes {}.",
            rotation.curves,
            turn(rotation)
        )),
        // On an axis, the formula would count the direction of the absent population.
        None if fate.regime != Regime::Chaos || on_axis || !fate.losses.is_empty() => None,
        None => (fate.exponents.len() > 1).then(|| {
            let dimension = readable(kaplan_yorke_dimension(&fate.exponents), 3);
            format!("The attractor's Kaplan-Yorke dimension is {dimension}.")
        }),
    }
}

fn regime(model: &Model, fate: &Fate, left: &[usize]) -> String {
    let who = Who::of(model, left);
    let exponent = || readable(fate.exponents.first().copied().unwrap_or(f64::NAN), 2);
    match &fate.regime {
        Regime::Cycle { points, repelling } => {
            let at = point(&left.iter().map(|&v| points[0][v]).collect::<Vec<_>>(), 4);
            match (points.len(), *repelling && left.len() == model.variables.len()) {
                (1, false) => who.does("settle", &format!(" at {at}.")),
                (1, true) => who.does("land", &format!(" exactly on {at}, which is unstable.")),
                (period, false) => who.does("cycle", &format!(" with period {period}.")),
                (period, true) => {
                    who.does("land", &format!(" exactly on an unstable cycle of period {period}."))
                }
            }
        }
        Regime::ClosedCurve => who.does("circle", " a closed curve, never quite repeating."),
        Regime::Quasiperiodic if left.len() == 2 => {
            who.does("circle", " a closed curve that neither attracts nor repels measurably.")
        }
        Regime::Quasiperiodic => {
            who.does("move", " quasi-periodically: never repeating, but without chaos.")
        }
        Regime::Chaos => {
            who.does("fluctuate", &format!(" in chaos (Lyapunov exponent {}).", exponent()))
        }
        Regime::Stopped(at) if at.reason == Reason::Overflow => {
            let falls = fate.state[at.variable] < 0.0 && !fate.oscillating;
            let (verb, below) = if falls { ("fall", " below zero") } else { ("grow", "") };
            let how = if fate.oscillating && !fate.state.contains(&0.0) {
                ", in ever wider swings"
            } else {
                ""
            };
            Who::variable(model, at.variable)
                .does(verb, &format!("{below} without bound{how}: {}.", stop(model, *at)))
        }
        Regime::Stopped(at) => format!("The orbit stops: {}.", stop(model, *at)),
        Regime::Undecided(trend) => format!(
            "Undecided after {} generations: {}.",
            count(fate.steps),
            match trend {
                Trend::Widening => "the orbit's range is still growing",
                Trend::Narrowing =>
                    "the orbit's range is still shrinking, too slowly to tell where it ends",
                Trend::Unclear => "the orbit is not clearly periodic, quasi-periodic or chaotic",
            }
        ),
    }
}

/// The state of the fixed point that matters most.
pub fn equilibrium(model: &Model, interior: Option<&FixedPoint>, exhaustive: bool) -> String {
    let coexistence = model.variables.len() > 1 && model.is_of_populations();
    let Some(fixed) = interior else {
        return match (coexistence, exhaustive) {
            (true, true) => "There is no fixed point at which all coexist.".into(),
            (true, false) => "No fixed point was found at which all coexist.".into(),
            _ => String::new(),
        };
    };
    let verdict = match fixed.kind {
        _ if fixed.continuum.is_some() => "is one of a continuum of fixed points",
        Stability::Sink => "is stable",
        Stability::Source | Stability::Saddle => "is unstable",
        Stability::NonHyperbolic => "has an eigenvalue on the unit circle",
        Stability::NonSmooth => "lies where the map has no derivative",
    };
    let subject = if coexistence { "Coexistence" } else { "The fixed point" };
    format!("{subject} at {} {verdict}.", point(&fixed.state, 4))
}

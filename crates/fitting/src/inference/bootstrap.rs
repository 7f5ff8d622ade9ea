//! The parametric bootstrap: counts are drawn from a fit and fitted again, and the model is run at
//! each set of values.

use encarsia_dynamics::eval::Draws;
use encarsia_dynamics::{Fate, Reason, Regime, fate};
use serde::{Deserialize, Serialize};

use crate::search::{Effort, descend};
use crate::{Anchor, FitError, Problem};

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
    /// At least one population is lost.
    DiesOut,
    /// A number overflows.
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

    /// That of an orbit.
    pub fn of(fate: &Fate) -> Destiny {
        match &fate.regime {
            _ if !fate.losses.is_empty() => Destiny::DiesOut,
            Regime::Extinction => Destiny::DiesOut,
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

/// A fit to counts that were drawn from another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refit {
    /// Of all the model's parameters.
    pub values: Vec<f64>,
    /// From the start of the counts.
    pub destiny: Destiny,
}

pub fn refit(problem: &mut Problem, anchor: &Anchor, number: u64) -> Result<Refit, FitError> {
    if anchor.is_void {
        return Err(FitError::Refused(
            "a chaotic orbit cannot be bootstrapped under observation error alone".into(),
        ));
    }
    let (mut draws, count) = (Draws::seeded(number), problem.design.observations() as f64);
    // Residuals are smaller than the errors by the freedom that the fit took.
    let inflation = (count / (count - problem.design.mean_unknowns() as f64)).sqrt();
    let mut likelihood = problem.likelihood.resampled(&anchor.point, inflation, &mut draws);
    let all: Vec<usize> = (0..anchor.point.len()).collect();
    // An error that was estimated as none would stay so.
    let revived = problem.guesses.with_errors_revived(&anchor.point);
    let others =
        (0..2).filter_map(|_| anchor.alternatives.get(draws.below(anchor.alternatives.len())));
    let points =
        others.chain(Some(&revived).filter(|own| **own != anchor.point)).chain([&anchor.point]);
    let reached = points.filter_map(|point| descend(&mut likelihood, point, &all, Effort::Usual));
    // Of equals the first is kept, so that the refits spread along a ridge.
    let best =
        reached.reduce(|best, next| if next.deviance < best.deviance - 1e-4 { next } else { best });
    let setup = problem.living_setup_at(best.as_ref().map_or(&anchor.point, |best| &best.point));
    let destiny = if best.is_some() { Destiny::of(&fate(&setup)?) } else { Destiny::Undecided };
    Ok(Refit { values: setup.values().to_vec(), destiny })
}

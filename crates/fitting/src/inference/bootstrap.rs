//! The parametric bootstrap: counts are drawn from a fit and fitted again, and the model is run at
//! each set of values.

use encarsia_dynamics::eval::Draws;
use encarsia_dynamics::fate;
use serde::{Deserialize, Serialize};

use super::Destiny;
use crate::search::{Effort, descend};
use crate::{Anchor, FitError, Problem};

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
    let revived = problem.guesses.with_errors(&anchor.point, 1.0);
    let others =
        (0..2).filter_map(|_| anchor.alternatives.get(draws.below(anchor.alternatives.len())));
    let points =
        others.chain(Some(&revived).filter(|own| **own != anchor.point)).chain([&anchor.point]);
    let reached = points.filter_map(|point| descend(&mut likelihood, point, &all, Effort::Usual));
    // Of equals the first is kept, so that the refits spread along a ridge.
    let best =
        reached.reduce(|best, next| if next.deviance < best.deviance - 1e-4 { next } else { best });
    let setup = problem.living_setup_at(best.as_ref().map_or(&anchor.point, |best| &best.point));
    let destiny = if best.is_some() {
        Destiny::of(&fate(&setup)?, problem.counts)
    } else {
        Destiny::Undecided
    };
    Ok(Refit { values: setup.values().to_vec(), destiny })
}

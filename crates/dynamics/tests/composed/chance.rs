//! Batches of noisy runs against single ones, and small noise against its linearisation.

use encarsia_dynamics::*;

use crate::Outcome;
use crate::specimen::Specimen;

fn noisy(specimen: &Specimen, noise: Noise, threshold: Option<f64>, sigma: f64) -> Setup {
    let chance = Chance { noise: Some(noise), threshold, seed: Some(specimen.seed) };
    specimen.setup.with_chance_and_sigma(chance, noise.is_environmental().then_some(sigma)).unwrap()
}

pub fn ensembles_match_their_runs(specimen: &Specimen) -> Outcome {
    const RUNS: u64 = 70;
    let threshold = specimen.seed.is_multiple_of(2).then_some(0.01);
    let setup = noisy(specimen, Noise::ALL[specimen.seed as usize % 3], threshold, 0.2);
    let options = EnsembleOptions { runs: RUNS, steps: 12, quantiles: vec![1.0] };
    let (found, each) =
        (ensemble(&setup, &options).unwrap(), sample_runs(&setup, RUNS, 12).unwrap());
    invasion(&setup, 8).map_err(|error| error.to_string())?;
    for (v, step) in (0..setup.dimension()).flat_map(|v| (0..=12).map(move |step| (v, step))) {
        let values: Vec<f64> =
            each.iter().filter_map(|run| run.series[v].get(step).copied()).collect();
        let share = |count: usize| count as f64 / RUNS as f64;
        let zeros = values.iter().filter(|x| **x == 0.0).count();
        let wanted = (
            values.iter().copied().reduce(f64::max),
            share(zeros),
            share(RUNS as usize - values.len()),
        );
        let top = Some(found.quantiles[v][0][step]).filter(|top| !top.is_nan());
        let got = (top, found.extinct[v][step], found.stopped[step]);
        if got != wanted {
            return Err(format!(
                "variable {v} at step {step} has {got:?}, but its runs {wanted:?}"
            ));
        }
    }
    Ok(1)
}

/// A model's own draws are not small, and at a kink there is no linearisation.
pub fn small_noise_is_as_predicted(specimen: &Specimen) -> Outcome {
    let setup = noisy(specimen, Noise::Environmental, None, 1e-6);
    let found = fluctuations(&setup, 128).map_err(|error| error.to_string())?;
    let is_plain = |own: &LinearNoise| {
        modulus(own.eigenvalues[0]) < 0.9 && specimen.setup.model().draws().is_empty()
    };
    let Some(predicted) = found.predicted.filter(is_plain) else { return Ok(0) };
    let differs = |v: &usize| {
        let floor = (1e-14 * largest(predicted.state.iter().copied())).powi(2);
        (found.variance[*v] - predicted.variance[*v]).abs() > 0.1 * predicted.variance[*v] + floor
    };
    match (0..setup.dimension()).find(differs) {
        Some(_) => {
            Err(format!("the variance is {:?}, and not {:?}", found.variance, predicted.variance))
        }
        None => Ok(1),
    }
}

//! The model's prediction of each count, and its residual.

use super::score::log_likelihood;
use crate::likelihood::predicted;
use crate::{Errors, Predictions, Problem, Track};

pub fn predictions(problem: &mut Problem, point: &[f64]) -> Predictions {
    let (design, n) = (problem.design.clone(), problem.design.dimension());
    let blank =
        |rows: usize| Track { predicted: vec![f64::NAN; rows], residuals: vec![f64::NAN; rows] };
    let mut tracks: Vec<Vec<Track>> =
        problem.counts.series.iter().map(|own| vec![blank(own.rows.len()); n]).collect();
    let deviance = problem.likelihood.deviance(point);
    let common = problem.likelihood.common_variance();
    let spreads: Vec<f64> =
        problem.likelihood.misses.iter().map(|miss| (common * miss.variance).sqrt()).collect();
    let (mut spreads, mut sums) =
        (spreads.into_iter().filter(|_| deviance.is_finite()), vec![[0.0; 2]; n]);
    problem.likelihood.run(point, false, |recurrence, rows, _, row| {
        let (own, at) = (&mut tracks[rows.series], rows.first + row);
        for v in (0..n).filter(|_| row > 0 || design.options.errors != Errors::Process) {
            own[v].predicted[at] = design.scales[v].count(recurrence.prediction(v)[0]);
        }
        for v in predicted(rows, row) {
            let error = rows.inputs[rows.scaled_at(row, v)] - recurrence.prediction(v)[0];
            let square = if error.is_nan() { f64::INFINITY } else { error * error };
            own[v].residuals[at] = spreads
                .next()
                .map_or(f64::NAN, |spread| if error == 0.0 { 0.0 } else { error / spread });
            sums[v] = [sums[v][0] + square, sums[v][1] + 1.0];
        }
        true
    });
    let spread = sums.iter().map(|[sum, count]| (sum / count).sqrt()).collect();
    Predictions { tracks, spread, log_likelihood: log_likelihood(problem, deviance) }
}

//! Each unknown's interval and standing, and the whole fit.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::curvature::Curvature;
use super::profile::{End, Walk, Walker};
use super::remarks::{CHAOS, Remarks};
use super::score::{is_void, score, sigmas};
use crate::likelihood::{Design, UnknownKind};
use crate::search::{Effort, Found, Optimum, descend};
use crate::{Anchor, Estimate, Fit, Problem, Standing};

/// A profile that rises by less than this to its end is flat.
const FLAT: f64 = 1e-3;
/// The times that a profile may find a better point, from which all begins again.
const RESTARTS: usize = 4;
/// The other optima whose profiles may widen an interval.
const OTHER_OPTIMA: usize = 6;

/// The rise of the deviance at which the F test of one parameter rejects at 5%. For many rows it is
/// 3.84, the χ² value, whose intervals are too narrow for few. R's `confint` does the same for `nls`.
fn cutoff(design: &Design) -> f64 {
    let count = design.observations() as f64;
    let freedom = count - design.mean_unknowns() as f64;
    let t = StudentsT::new(0.0, 1.0, freedom).map_or(f64::INFINITY, |law| law.inverse_cdf(0.975));
    count * libm::log1p(t * t / freedom)
}

/// An unknown's walks down and up.
pub struct Profile {
    pub index: usize,
    walks: [Walk; 2],
    /// Whether another optimum lay beyond the best one's own interval.
    pub is_split: bool,
}

pub fn fit(problem: &mut Problem, mut found: Found) -> Fit {
    let (design, cutoff) = (problem.design.clone(), cutoff(&problem.design));
    let all: Vec<usize> = (0..design.unknowns.len()).collect();
    let mut restarts = 0..RESTARTS;
    let (curvature, profiles, is_void) = loop {
        let best = found.optima[0].0.clone();
        let curvature = Curvature::at(&mut problem.likelihood, &best.point);
        let is_void = is_void(problem, &found);
        let profiles = if is_void {
            vec![]
        } else {
            profiles(problem, &found, &curvature, best.deviance + cutoff)
        };
        let steps = profiles.iter().flat_map(|own| &own.walks).flat_map(|walk| &walk.steps);
        let better = steps
            .min_by(|a, b| a.deviance.total_cmp(&b.deviance))
            .filter(|own| own.deviance < best.deviance - FLAT);
        match better
            .and_then(|own| descend(&mut problem.likelihood, &own.point, &all, Effort::Full))
        {
            Some(better) if restarts.next().is_some() => {
                let is_same_valley = better.deviance > best.deviance - 0.1;
                found
                    .optima
                    .insert(0, (better, if is_same_valley { found.optima[0].1 } else { 0 }));
            }
            _ => break (curvature, profiles, is_void),
        }
    };
    let best = found.optima[0].0.clone();
    let estimate = |index: usize| {
        estimate(problem, &best, &curvature, index, profiles.iter().find(|own| own.index == index))
    };
    let mut estimates: Vec<Estimate> = reported(&design).map(estimate).collect();
    let mut score = score(problem, &found, is_void);
    for (index, estimate) in
        estimates.iter_mut().enumerate().filter(|(_, own)| own.standing == Standing::AtZero)
    {
        let mut at_zero = best.point.clone();
        at_zero[index] = 0.0;
        if problem.likelihood.deviance(&at_zero) < best.deviance + FLAT && !estimate.is_start {
            (estimate.value, score.values[design.unknowns[index].constant]) = (0.0, 0.0);
        }
    }
    let [process_sigma, observation_sigma] = sigmas(problem, &best.point);
    let mut fit = Fit {
        anchor: Anchor {
            point: best.point.clone(),
            alternatives: alternatives(&found, &profiles, &estimates, best.deviance + cutoff),
            is_void,
        },
        predictions: super::predictions(problem, &best.point),
        score,
        estimates,
        process_sigma,
        observation_sigma,
        cutoff,
        warnings: vec![],
        notes: vec![],
        misfit: None,
    };
    let remarks =
        Remarks { problem, fit: &fit, found: &found, curvature: &curvature, profiles: &profiles };
    let warnings = if is_void { vec![CHAOS.into()] } else { remarks.warnings() };
    (fit.warnings, fit.notes, fit.misfit) = (warnings, remarks.notes(), remarks.misfit());
    fit
}

/// The unknowns that get an interval. They are the first.
fn reported(design: &Design) -> impl Iterator<Item = usize> {
    (0..design.unknowns.len()).filter(|&index| match design.unknowns[index].kind {
        UnknownKind::Parameter => true,
        UnknownKind::Start { .. } => design.rows.len() == 1,
        UnknownKind::ErrorSize { .. } => false,
    })
}

/// Those beside the best whose deviance is below a limit.
fn other_optima(found: &Found, limit: f64) -> impl Iterator<Item = &Optimum> {
    let others = found.optima.iter().skip(1).take(OTHER_OPTIMA).map(|(own, _)| own);
    others.filter(move |own| own.deviance < limit)
}

fn profiles(
    problem: &mut Problem,
    found: &Found,
    curvature: &Curvature,
    limit: f64,
) -> Vec<Profile> {
    let mut walker = Walker {
        likelihood: &mut problem.likelihood,
        guesses: &problem.guesses,
        errors: &curvature.errors,
        held: None,
        limit,
    };
    let profile = |index: usize| {
        let mut is_split = false;
        let walks = [-1.0, 1.0].map(|direction| {
            let mut walk = walker.walk(&found.optima[0].0, index, direction);
            for rival in other_optima(found, limit) {
                if matches!(walk.end, End::At(end) if direction * (rival.point[index] - end) > 0.0)
                {
                    let further = walker.walk(rival, index, direction);
                    walk.steps.extend(further.steps);
                    (walk.end, is_split) = (further.end, true);
                }
            }
            walk
        });
        Profile { index, walks, is_split }
    };
    reported(&problem.design).map(profile).collect()
}

/// With no profile, nothing is known of it.
fn estimate(
    problem: &Problem,
    best: &Optimum,
    curvature: &Curvature,
    index: usize,
    profile: Option<&Profile>,
) -> Estimate {
    let (unknown, model) = (&problem.design.unknowns[index], problem.setup.model());
    let whole = [if unknown.is_positive { 0.0 } else { f64::NEG_INFINITY }, f64::INFINITY];
    let ends = profile.map_or([End::Open; 2], |own| own.walks.each_ref().map(|walk| walk.end));
    let is_flat = |side: usize| {
        let farthest =
            profile.filter(|own| !own.is_split).and_then(|own| own.walks[side].steps.last());
        ends[side] == End::Open
            && (profile.is_none()
                || farthest.is_some_and(|own| own.deviance < best.deviance + FLAT))
    };
    let standing = match [is_flat(0), is_flat(1)] {
        _ if curvature.on_ridge[index] => Standing::Undetermined,
        [true, false] if unknown.is_positive => Standing::AtZero,
        [false, false] if ends.contains(&End::Open) => Standing::Open,
        [false, false] => Standing::Bounded,
        _ => Standing::Undetermined,
    };
    let steps = profile.iter().flat_map(|own| &own.walks).flat_map(|walk| &walk.steps);
    let mut points: Vec<(f64, f64)> =
        steps.map(|own| (own.point[index], (own.deviance - best.deviance).max(0.0))).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup_by_key(|point| point.0);
    let (name, is_start) = match unknown.kind {
        UnknownKind::Start { variable, .. } => (&model.variables[variable].name, true),
        _ => (&model.parameters[unknown.constant].name, false),
    };
    Estimate {
        name: name.clone(),
        is_start,
        value: best.point[index],
        standard_error: if standing == Standing::Undetermined {
            f64::INFINITY
        } else {
            curvature.errors[index]
        },
        interval: [0, 1].map(|side| if let End::At(end) = ends[side] { end } else { whole[side] }),
        standing,
        profile: points,
    }
}

/// A descent cannot bring back an unknown that has run to a bound, nor move along a ridge.
fn alternatives(
    found: &Found,
    profiles: &[Profile],
    estimates: &[Estimate],
    limit: f64,
) -> Vec<Vec<f64>> {
    let loose = profiles.iter().filter(|own| estimates[own.index].standing != Standing::Bounded);
    let along = loose.flat_map(|own| &own.walks).flat_map(|walk| {
        // Of a walk that ends, the part where the unknown has some effect again.
        let last = walk.steps.len().saturating_sub(3);
        if walk.end == End::Open {
            &walk.steps[1..walk.steps.len().min(3)]
        } else {
            &walk.steps[last..]
        }
    });
    let near = along.filter(|own| own.deviance < limit).chain(other_optima(found, limit));
    near.map(|own| own.point.clone()).collect()
}

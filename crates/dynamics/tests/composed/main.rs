//! Models composed from the field's parts, on which the analyses must agree with one another and
//! with a slow reference in higher precision. "Undecided" and "incomplete" always pass.
//!
//! `ENCARSIA_MODELS=0..5000` chooses the models by their seeds.

mod bifurcations;
mod chance;
mod fixed_points;
mod grids;
mod parts;
mod reference;
mod specimen;
mod verdicts;

use std::collections::BTreeMap;
use std::sync::Mutex;

use specimen::Specimen;

/// What a check could compare, or how the analyses disagree.
type Outcome = Result<Compared, String>;

/// How many answers were held against another. One that was undecided does not count.
type Compared = usize;

type Check = fn(&Specimen) -> Outcome;

/// What a check needs of a model: only orbits, one map, or one map with slopes.
#[derive(Clone, Copy, PartialEq)]
enum Needs {
    Orbits,
    OneMap,
    Slopes,
}

const CHECKS: [(&str, Needs, Check); 12] = [
    ("orbits follow the formulas", Needs::Orbits, verdicts::orbits_follow_the_formulas),
    ("listed points are roots", Needs::OneMap, fixed_points::are_roots),
    ("roots are listed", Needs::OneMap, fixed_points::are_complete),
    ("the verdict matches the orbit", Needs::OneMap, verdicts::match_the_orbit),
    ("a settled orbit has its verdict", Needs::OneMap, verdicts::name_a_settled_orbit),
    ("period and exponent match the verdict", Needs::Slopes, grids::cells_match_verdicts),
    ("the stability plane matches the list", Needs::Slopes, grids::stability_matches_the_list),
    ("basins match the verdicts", Needs::OneMap, grids::basins_match_verdicts),
    ("branches and their points are real", Needs::Slopes, bifurcations::are_real),
    ("curves pass through bifurcations", Needs::Slopes, bifurcations::lie_on_curves),
    ("an ensemble sums up its runs", Needs::Orbits, chance::ensembles_match_their_runs),
    ("small noise is as predicted", Needs::Slopes, chance::small_noise_is_as_predicted),
];

fn seeds() -> std::ops::Range<u64> {
    let chosen = std::env::var("ENCARSIA_MODELS").unwrap_or("0..80".into());
    let (from, to) = chosen.split_once("..").expect("ENCARSIA_MODELS is a range, such as 0..5000");
    from.parse().unwrap()..to.parse().unwrap()
}

#[test]
fn the_analyses_agree_on_composed_models() {
    let waiting = Mutex::new(seeds());
    let (counts, faults) = (Mutex::new(BTreeMap::new()), Mutex::new(0));
    let examine = |seed: u64| {
        let specimen = Specimen::new(seed);
        let is_possible = |needs| {
            needs == Needs::Orbits || specimen.setup.obstacle(needs == Needs::Slopes).is_none()
        };
        for (name, _, check) in CHECKS.into_iter().filter(|check| is_possible(check.1)) {
            match check(&specimen) {
                Ok(compared) => *counts.lock().unwrap().entry(name).or_insert(0) += compared,
                Err(fault) => {
                    eprintln!("model {seed}, {name}: {fault}\n    {}", specimen.text);
                    *faults.lock().unwrap() += 1;
                }
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(|| waiting.lock().unwrap().next()).for_each(examine));
        }
    });
    let counts = counts.into_inner().unwrap();
    eprintln!("compared: {counts:#?}");
    assert_eq!(faults.into_inner().unwrap(), 0, "the analyses disagree");
    // A check that every answer could dodge would prove nothing.
    assert!(counts.values().all(|&compared| compared >= seeds().count() / 8));
}

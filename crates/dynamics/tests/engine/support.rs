use encarsia_dynamics::{
    Axis, Bifurcations, Chance, Ensemble, EnsembleOptions, Noise, Setup, bifurcations, catalogue,
    ensemble,
};
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1935), failure_persistence: None, ..Config::default() }
}

/// A catalogue id or a model's text, with some parameters set.
pub fn setup(model: &str, values: &[(&str, f64)]) -> Setup {
    let text = catalogue::find(model).map_or(model, |entry| entry.text);
    let mut setup = Setup::from_text(text).unwrap();
    for (name, value) in values {
        setup.set_parameter(name, *value).unwrap();
    }
    setup
}

pub fn from(start: &[f64], mut setup: Setup) -> Setup {
    setup.set_start(start).unwrap();
    setup
}

#[track_caller]
pub fn assert_near(got: f64, want: f64, relative: f64) {
    assert!((got - want).abs() <= relative * want.abs(), "got {got:e}, want {want:e}");
}

#[track_caller]
pub fn assert_all_near(got: &[f64], want: &[f64], relative: f64) {
    assert_eq!(got.len(), want.len(), "got {got:?}, want {want:?}");
    got.iter().zip(want).for_each(|(got, want)| assert_near(*got, *want, relative));
}

pub fn survey(setup: &Setup, name: &str, from: f64, to: f64, period: u64) -> Bifurcations {
    bifurcations(setup, &Axis::new(name, from, to, 2), period).unwrap()
}

pub fn fate(setup: &Setup) -> encarsia_dynamics::Fate {
    encarsia_dynamics::fate(setup).unwrap()
}

/// A model as [`setup`] takes it, under the seed 7. Its values may include the noise's.
pub fn noisy(
    model: &str,
    noise: Option<Noise>,
    threshold: Option<f64>,
    values: &[(&str, f64)],
) -> Setup {
    let mut setup =
        setup(model, &[]).with_chance(Chance { noise, threshold, seed: Some(7) }).unwrap();
    values.iter().for_each(|(name, value)| setup.set_parameter(name, *value).unwrap());
    setup
}

/// With its own draws random.
pub fn drawn(model: &str) -> Setup {
    noisy(model, None, None, &[])
}

pub fn runs(setup: &Setup, runs: u64, steps: u64, quantiles: &[f64]) -> Ensemble {
    ensemble(setup, &EnsembleOptions { runs, steps, quantiles: quantiles.into() }).unwrap()
}

/// That a share of so many runs is within four standard errors of a chance.
#[track_caller]
pub fn assert_share(got: f64, chance: f64, runs: u64) {
    let error = (chance * (1.0 - chance) / runs as f64).sqrt();
    assert!((got - chance).abs() <= 4.0 * error, "got {got}, want {chance} ± {error}");
}

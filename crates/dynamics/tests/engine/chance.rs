//! Noise, thresholds and ensembles, against branching processes and autoregressions.

use encarsia_dynamics::Noise::*;
use encarsia_dynamics::*;

use crate::support::{fate, *};

/// The chance that one animal's line has ended after so many generations of Poisson offspring.
fn line_ends(mean: f64, generations: u64) -> f64 {
    (0..generations).fold(0.0, |chance: f64, _| (mean * (chance - 1.0)).exp())
}

#[test]
fn an_autoregression_has_its_moments_and_quantiles() {
    let model = drawn("e ~ normal(0, 0.5); x' = 1 + 0.8*x + e; x = 0");
    let found = runs(&model, 200_000, 12, &[0.5, 0.158_655_253_931_457]);
    for step in 1..=12 {
        let mean = 5.0 * (1.0 - 0.8_f64.powi(step));
        let variance = 0.25 * (1.0 - 0.64_f64.powi(step)) / 0.36;
        let at = |series: &[f64]| series[step as usize];
        assert_near(at(&found.mean[0]), mean, 0.005);
        assert_near(at(&found.variance[0]), variance, 0.013);
        assert_near(at(&found.quantiles[0][0]), mean, 0.006);
        assert_near(mean - at(&found.quantiles[0][1]), variance.sqrt(), 0.014);
    }
}

#[test]
fn a_branching_process_dies_out_as_its_generating_function_says() {
    let own = drawn("N' ~ poisson(1.2*N); N = 1; N >= 0");
    for setup in [own, noisy("N' = 1.2*N; N = 1", Some(Demographic), None, &[])] {
        let found = runs(&setup, 100_000, 20, &[]);
        assert_eq!((&found.species[0].by_step, found.species[0].returns), (&found.extinct[0], 0.0));
        (0..=20).for_each(|t| assert_share(found.extinct[0][t], line_ends(1.2, t as u64), 100_000));
    }
    let setup = noisy("N' = m*N; N = 2", Some(Demographic), None, &[]);
    let found = risk(&setup, &Axis::new("m", 0.5, 2.0, 4), 20_000, 15).unwrap();
    for (&mean, &share) in found.values.iter().zip(&found.shares[0]) {
        assert_share(share, line_ends(mean, 15).powi(2), 20_000);
    }
}

#[test]
fn a_crowded_population_dies_out_as_its_markov_chain_does() {
    let mut chances = vec![0.0; 80];
    chances[8] = 1.0;
    for _ in 0..100 {
        let mut next = vec![0.0; chances.len()];
        for (n, chance) in chances.iter().enumerate() {
            let mean = n as f64 * (1.0 - n as f64 / 8.0).exp();
            let mut mass = (-mean).exp();
            for (k, sum) in next.iter_mut().enumerate() {
                *sum += chance * mass;
                mass *= mean / (k + 1) as f64;
            }
        }
        chances = next;
    }
    let setup = from(&[8.0], noisy("ricker", Some(Demographic), None, &[("r", 1.0), ("K", 8.0)]));
    assert_share(runs(&setup, 100_000, 100, &[]).extinct[0][100], chances[0], 100_000);
}

#[test]
fn runs_that_overflow_are_left_out_and_do_not_count_as_dead() {
    let setup = noisy("N' = 2*N; N = 1", Some(Demographic), None, &[]);
    let found = runs(&setup, 4000, 1100, &[0.5]);
    assert_share(found.extinct[0][1100], line_ends(2.0, 1100), 4000);
    assert_near(found.stopped[1100] + found.extinct[0][1100], 1.0, 1e-15);
    assert_eq!((found.mean[0][1100], found.quantiles[0][0][1100]), (0.0, 0.0));
    assert!(found.mean[0].iter().all(|mean| mean.is_finite()));
    assert_eq!(found.first_stop.unwrap().reason, Reason::Overflow);
}

#[test]
fn environmental_noise_is_lognormal_and_each_population_has_its_own() {
    let setup = noisy("x' = 1.05*x; y' = y; x = 10; y = 10", Some(Environmental), None, &[]);
    let found = runs(&setup, 100_000, 16, &[0.5]);
    assert_near(found.quantiles[0][0][16], 10.0 * 1.05_f64.powi(16), 0.007);
    assert_near(found.mean[1][16], 10.0 * 0.08_f64.exp(), 0.006);
    let log_ratio = |run: &Orbit| (run.series[0][1] / 1.05 / run.series[1][1]).ln();
    let squares =
        sample_runs(&setup, 20_000, 1).unwrap().into_iter().map(|run| log_ratio(&run).powi(2));
    assert_near(squares.sum::<f64>() / 20_000.0, 0.02, 0.04);
}

#[test]
fn noise_spares_delays_and_what_is_no_population() {
    let text =
        "N' = N*exp(1 - before/50); before' = N; w' = -w; N = 9; before = 9; w = 1; N, before >= 0";
    let series = iterate(&noisy(text, Some(Both), Some(2.0), &[]), 6, 0).unwrap().series;
    assert!(series[0].iter().all(|n| n.fract() == 0.0));
    assert_eq!((&series[1][1..], series[2][5]), (&series[0][..6], -1.0));
}

#[test]
fn two_spellings_of_one_map_have_one_noisy_model() {
    let orbit = |text: &str| iterate(&noisy(text, Some(Demographic), None, &[]), 8, 0).unwrap();
    let direct = orbit("H' = 2*H*exp(-P/20); P' = H*(1 - exp(-P/20)); H = 28; P = 14");
    assert_eq!(direct, orbit("H' = 2*H*exp(-P/20); P' = H - H'/2; H = 28; P = 14"));
}

#[test]
fn without_a_seed_noise_does_nothing_and_a_threshold_still_acts() {
    let skeleton = from(&[25.0, 0.5], setup("nicholson-bailey", &[("r", 0.5)]));
    let with =
        |threshold| skeleton.with_chance(Chance { noise: Some(Both), threshold, seed: None });
    assert_eq!(iterate(&with(None).unwrap(), 30, 0), iterate(&skeleton, 30, 0));
    let cut = with(Some(1.0)).unwrap();
    let series = iterate(&cut, 30, 0).unwrap().series;
    assert_eq!((series[1][1], series[0][4] > 1.0, series[0][5]), (0.0, true, 0.0));
    assert_eq!(fate(&cut).state, [0.0, 0.0]);
    assert_eq!(cut.skeleton(), skeleton);
    assert_eq!(with(Some(-1.0)), Err(Error::BadThreshold));
    assert_eq!(classify(&drawn("ricker"), 1), Err(Error::Seeded));
    let negative = noisy("ricker", Some(Both), None, &[(Noise::SIGMA, -0.1)]);
    assert!(iterate(&negative, 1, 0).unwrap_err().to_string().contains("noise.sigma"));
}

#[test]
fn an_overshoot_stops_a_run_unless_a_threshold_makes_it_zero() {
    let end =
        |threshold| iterate(&noisy("N' = N - 9; N = 5; N >= 0", Some(Both), threshold, &[]), 2, 0);
    assert_eq!(end(None).unwrap().stopped.unwrap().reason, Reason::LeftDomain);
    assert_eq!(end(Some(0.0)).unwrap().series, [[5.0, 0.0, 0.0]]);
    let ratio = noisy(
        "H' = H*exp(-P/H)/2; P' = H*(1 - exp(-P/H)); H = 3; P = 2",
        Some(Demographic),
        None,
        &[],
    );
    let found = runs(&ratio, 200, 60, &[]);
    assert_eq!((found.stopped[60], found.extinct[0][60]), (0.0, 1.0));
}

#[test]
fn every_way_to_one_run_gives_the_same_bits() {
    let seasonal =
        "time t period 3; e ~ gamma(9, 1/9); N' = N*e*exp(1 + cos(2*pi*t/3) - N/K); K = 90; N = 50";
    for text in ["beddington", "lpa", seasonal] {
        let setup = noisy(text, Some(Both), Some(0.5), &[]);
        let orbit = iterate(&setup, 30, 0).unwrap();
        assert_eq!(sample_runs(&setup, 2, 30).unwrap()[0], orbit);
        assert_eq!(runs(&setup, 1, 30, &[]).mean, orbit.series);
        assert_eq!(iterate(&setup, 20, 10).unwrap().series[0], orbit.series[0][10..]);
        let each = orbit.series[0].iter().step_by(setup.period() as usize).copied();
        let whole = iterate(&setup.by_whole_periods(), 30 / setup.period(), 0).unwrap();
        assert_eq!(whole.series[0], each.collect::<Vec<_>>());
        let vary = Axis::new(Noise::SIGMA, 0.3, 0.1, 70);
        let options =
            SweepOptions { vary, discard: 10, keep: 21, exponent_steps: None, follow: false };
        let swept = sweep(&setup, &options).unwrap();
        assert_eq!(swept.series[0][69 * 21..], orbit.series[0][10..]);
        assert_eq!(
            sweep(&setup, &SweepOptions { exponent_steps: Some(9), ..options }),
            Err(Error::Seeded)
        );
    }
    let setup = drawn("e ~ normal(0, 1); x' = e");
    let orbit = iterate(&setup, 5, 3).unwrap();
    assert_eq!(helper_along(&setup, &orbit, 3, "e").unwrap()[..5], orbit.series[0][1..]);
}

#[test]
fn quantiles_are_those_of_the_runs_when_they_go_a_few_steps_at_a_time() {
    let setup = noisy("x' = 3.4*x*(1 - x); x >= 0", Some(Environmental), None, &[]);
    let (found, each) =
        (runs(&setup, 50_001, 90, &[0.0, 1.0]), sample_runs(&setup, 50_001, 90).unwrap());
    for step in [0, 1, 40, 41, 42, 83, 90] {
        let left: Vec<f64> =
            each.iter().filter_map(|run| run.series[0].get(step).copied()).collect();
        let ends = [f64::min, f64::max].map(|end| left.iter().copied().reduce(end).unwrap());
        assert_eq!([found.quantiles[0][0][step], found.quantiles[0][1][step]], ends);
        assert_eq!(found.stopped[step], (50_001 - left.len()) as f64 / 50_001.0);
        assert_near(found.mean[0][step], left.iter().sum::<f64>() / left.len() as f64, 1e-11);
    }
    assert!(found.stopped[90] > 0.1 && found.first_stop.unwrap().reason == Reason::LeftDomain);
}

#[test]
fn a_control_steers_the_noisy_model_to_the_skeletons_point() {
    let mut held = setup("x' = 2*x - 10; x = 10.1", &[]).with_control(Some(Control::Feedback));
    held.set_parameter("control.x", 2.0).unwrap();
    let chance = Chance { noise: Some(Demographic), threshold: None, seed: Some(3) };
    let found = runs(&held.with_chance(chance).unwrap(), 50_000, 5, &[]);
    assert_all_near(&[found.mean[0][5], found.variance[0][5]], &[10.0, 10.0], 0.03);
}

#[test]
fn a_species_is_what_dies_out_together() {
    let species = |text: &str| -> Vec<Vec<usize>> {
        runs(&drawn(text), 1, 0, &[]).species.into_iter().map(|own| own.variables).collect()
    };
    assert_eq!(species("hyperparasitoid"), [[0], [1], [2]]);
    assert_eq!(species("lpa"), [[0, 1, 2]]);
    assert_eq!(species("two-patches"), [[0, 1]]);
    assert_eq!(species("seasonal-epidemic"), [[1]]);
    assert_eq!(species("S' = S + 1 - S*I/9; E' = S*I/9; I' = E; R' = R + I"), [[1, 2]]);
    let refilled = runs(&drawn("N' ~ poisson(1); N = 1"), 10_000, 2, &[]).species.remove(0);
    let zero = (-1.0_f64).exp();
    assert_share(refilled.by_step[2], 1.0 - (1.0 - zero).powi(2), 10_000);
    assert_share(refilled.returns, zero * (1.0 - zero), 10_000);
}

#[test]
fn an_environment_is_no_population_even_if_none_is_declared() {
    let text = "e' = 0.7*e + normal(0, 0.3); N' = N*exp(0.5*(1 - N/30) + e); N = 30; e = 0";
    let [silent, declared] = ["", "; N >= 0"].map(|domain| {
        runs(&noisy(&format!("{text}{domain}"), None, Some(5.0), &[]), 4000, 100, &[])
    });
    assert_eq!(silent, declared);
    // NumPy's runs of the same model give 69.6%.
    assert_share(silent.species[0].share(), 0.696, 4000);
    let populations = |text: &str| Populations::of(&setup(text, &[])).all;
    assert_eq!(populations("e' = 0.5*e + 0.2*d + normal(0, 1); d' = e; N' = N*exp(d)"), [2]);
    assert_eq!(populations("M' = binomial(M, 0.5) + poisson(2); P' = P*M/4"), [0, 1]);
    assert_eq!(populations("x' = x + normal(0, 1); y' = y + normal(0, 1)"), [0, 1]);
}

//! Random draws against their distributions, which statrs computes, and against one another.

use encarsia_dynamics::*;
use statrs::distribution::{self as known, ContinuousCDF, DiscreteCDF};

use crate::support::*;

const COUNT: u64 = 400_000;

fn sample(draw: &str) -> Vec<f64> {
    iterate(&drawn(&format!("x' ~ {draw}")), COUNT - 1, 1).unwrap().series.remove(0)
}

/// Kolmogorov's test at the level 10⁻⁴. `below` and `up_to` are the chances of less, and of no more.
#[track_caller]
fn assert_distributed(draw: &str, below: impl Fn(f64) -> f64, up_to: impl Fn(f64) -> f64) {
    let (mut values, mut seen, mut gap) = (sample(draw), 0.0, 0.0_f64);
    values.sort_by(f64::total_cmp);
    for equal in values.chunk_by(|a, b| a == b) {
        gap = gap.max((seen / COUNT as f64 - below(equal[0])).abs());
        seen += equal.len() as f64;
        gap = gap.max((seen / COUNT as f64 - up_to(equal[0])).abs());
    }
    assert!(gap * (COUNT as f64).sqrt() < 2.23, "{draw} is off by {gap}");
}

#[track_caller]
fn assert_continuous(draw: &str, law: impl ContinuousCDF<f64, f64>) {
    assert_distributed(draw, |x| law.cdf(x), |x| law.cdf(x));
}

#[track_caller]
fn assert_counts(draw: &str, law: impl DiscreteCDF<u64, f64>) {
    let up_to = |k: f64| if k < 0.0 { 0.0 } else { law.cdf(k as u64) };
    assert_distributed(
        draw,
        |k| up_to(k - 1.0),
        |k| if k.fract() == 0.0 { up_to(k) } else { -1.0 },
    );
}

#[test]
fn continuous_draws_have_their_distributions() {
    assert_continuous("normal(3, 2)", known::Normal::new(3.0, 2.0).unwrap());
    assert_continuous("uniform(-1, 4)", known::Uniform::new(-1.0, 4.0).unwrap());
    assert_continuous("lognormal(1, 0.5)", known::LogNormal::new(1.0, 0.5).unwrap());
    for shape in [0.3, 1.0, 2.5, 40.0, 3000.0] {
        assert_continuous(&format!("gamma({shape}, 2)"), known::Gamma::new(shape, 0.5).unwrap());
    }
}

#[test]
fn counts_have_their_distributions_for_small_and_large_means() {
    for mean in [0.01, 1.2, 15.9, 16.1, 90.0, 5000.0, 1e6] {
        assert_counts(&format!("poisson({mean})"), known::Poisson::new(mean).unwrap());
    }
    for (n, p) in [(1, 0.3), (12, 0.9), (70, 0.5), (500, 0.01), (500, 0.8), (100_000, 0.37)] {
        assert_counts(&format!("binomial({n}, {p})"), known::Binomial::new(p, n).unwrap());
    }
    for (mean, k) in [(0.5, 0.4), (6.0, 2.0), (300.0, 25.0)] {
        let law = known::NegativeBinomial::new(k, k / (k + mean)).unwrap();
        assert_counts(&format!("negbinomial({mean}, {k})"), law);
    }
}

#[test]
fn huge_means_give_the_normal_limit() {
    assert_continuous("poisson(1e14)", known::Normal::new(1e14, 1e7).unwrap());
    assert_continuous("binomial(4e14, 0.5)", known::Normal::new(2e14, 1e7).unwrap());
    assert_continuous("gamma(1e14, 1)", known::Normal::new(1e14, 1e7).unwrap());
}

#[test]
fn the_normal_tails_hold_their_share() {
    let beyond = "e ~ normal(0, 1); a' = if(e > 2, 1, 0); b' = if(e < -3.7, 1, 0); c' = if(abs(e) > 4.2, 1, 0)";
    let (found, standard) = (runs(&drawn(beyond), 100_000, 100, &[]), known::Normal::standard());
    for (shares, chance) in
        found.mean.iter().zip([standard.sf(2.0), standard.sf(3.7), 2.0 * standard.sf(4.2)])
    {
        assert_share(shares[1..].iter().sum::<f64>() / 100.0, chance, 10_000_000);
    }
}

#[test]
fn the_edges_of_the_ranges_are_certain() {
    for (draw, value) in [
        ("normal(3, 0)", 3.0),
        ("poisson(0)", 0.0),
        ("binomial(9, 1)", 9.0),
        ("binomial(9, 0)", 0.0),
        ("binomial(0, 0.5)", 0.0),
        ("negbinomial(0, 2)", 0.0),
        ("gamma(0, 2)", 0.0),
    ] {
        assert!(sample(draw).iter().all(|&x| x == value), "{draw}");
    }
    // Half a trial is held half of the time.
    assert_share(sample("binomial(0.5, 0.4)").iter().sum::<f64>() / COUNT as f64, 0.2, COUNT);
}

/// Pearson's test on a 16 × 16 grid of pairs of uniform numbers, at the level 10⁻⁴.
#[track_caller]
fn assert_independent(pairs: impl Iterator<Item = (f64, f64)>) {
    let mut cells = [0.0; 256];
    pairs.for_each(|(a, b)| cells[16 * (16.0 * a) as usize + (16.0 * b) as usize] += 1.0);
    let expected = cells.iter().sum::<f64>() / 256.0;
    let statistic: f64 = cells.iter().map(|count| (count - expected).powi(2) / expected).sum();
    let chance = known::ChiSquared::new(255.0).unwrap().sf(statistic);
    assert!(expected > 100.0 && (1e-4..1.0 - 1e-4).contains(&chance), "χ² = {statistic}");
}

#[test]
fn runs_steps_draws_and_seeds_are_independent() {
    let two = setup("x' ~ uniform(0, 1); y' ~ uniform(0, 1)", &[]);
    let [first, second] = [1, 2].map(|seed| {
        let seeded = two.with_chance(Chance { seed: Some(seed), ..Chance::default() }).unwrap();
        sample_runs(&seeded, 400, 400).unwrap()
    });
    let places = || (0..398).flat_map(|run| (1..399).map(move |step| (run, step)));
    let x = |run: usize, step: usize| first[run].series[0][step];
    for (runs, steps) in [(1, 0), (2, 0), (0, 1), (0, 2), (1, 1)] {
        assert_independent(places().map(|(run, step)| (x(run, step), x(run + runs, step + steps))));
    }
    // A sum of the counters would make each of these pairs equal.
    assert_independent(places().map(|(run, step)| (x(run + 1, step), x(run, step + 1))));
    assert_independent(places().map(|(run, step)| (first[run].series[1][step], x(run, step + 1))));
    assert_independent(places().map(|(run, step)| (first[run].series[1][step], x(run + 1, step))));
    assert_independent(places().map(|(run, step)| (second[run].series[0][step], x(run + 1, step))));
    assert_independent(places().map(|(run, step)| (x(run, step), first[run].series[1][step])));
    assert_independent(places().map(|(run, step)| (x(run, step), second[run].series[0][step])));
}

#[test]
fn a_named_draw_is_made_once_and_each_written_one_anew() {
    let variance = |text: &str| runs(&drawn(text), 100_000, 1, &[]).variance[0][1];
    assert_eq!(variance("e ~ normal(0, 1); x' = e - e"), 0.0);
    assert_near(variance("x' = normal(0, 1) - normal(0, 1)"), 2.0, 0.02);
    assert_near(variance("x' = sum(e); e ~ normal([0, 0, 0], 1)"), 3.0, 0.02);
    let shared = iterate(&drawn("n' = n * exp(normal(0, 1)); n = [1, 1]"), 9, 0).unwrap().series;
    assert!(shared[0] == shared[1] && shared[0][9] != 1.0);
    let refusal = Setup::from_text("x' = if(0 < normal(0, 1) < 1, 1, 0)").unwrap_err();
    assert!(refusal.to_string().contains("a line of its own"));
    assert_near(variance("x_{t+1} = e_t; e_t ~ N(0, 3^2)"), 9.0, 0.02);
}

#[test]
fn a_parameter_deforms_one_realisation() {
    let gaps = |a: &str, b: &str| sample(a).into_iter().zip(sample(b)).map(|(a, b)| b - a);
    for (low, high) in [(3.0, 3.05), (15.99, 16.01), (5000.0, 5000.5)] {
        let mut gaps = gaps(&format!("poisson({low})"), &format!("poisson({high})"));
        assert!(gaps.all(|gap| gap == 0.0 || gap == 1.0));
    }
    assert!(
        gaps("binomial(200, 0.4999)", "binomial(200, 0.5001)").all(|gap| gap == 0.0 || gap == 1.0)
    );
    assert!(gaps("negbinomial(9, 2)", "negbinomial(9.1, 2)").all(|gap| gap >= 0.0));
    assert!(gaps("normal(0, 1)", "normal(0.001, 1.001)").all(|gap| gap.abs() < 0.01));
    assert!(gaps("gamma(0.995, 1)", "gamma(1.005, 1)").filter(|gap| gap.abs() > 0.1).count() < 400);
}

/// Links rely on it. The value is from Python's integers: SplitMix64 from the bits of the seed 7, at
/// 0, and from there in turn at the run 1, the draw 1 and the generation 2.
#[test]
fn the_numbers_of_a_seed_do_not_change() {
    let runs = sample_runs(&drawn("x' ~ uniform(0, 1); y' ~ uniform(0, 1)"), 2, 3).unwrap();
    assert_eq!(runs[1].series[1][3], 0.08966554311910013);
}

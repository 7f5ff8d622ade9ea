use encarsia_dynamics::{Loss, Reason, Regime, Trend};

use crate::support::*;

fn regime(model: &str, values: &[(&str, f64)]) -> Regime {
    fate(&setup(model, values)).regime
}

fn period(regime: Regime) -> usize {
    match regime {
        Regime::Cycle { points, repelling: false } => points.len(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_logistic_map_has_its_known_windows() {
    let periods = [2.9, 2.9999, 3.0001, 3.5, 3.56, 3.566, 3.83]
        .map(|r| period(regime("logistic", &[("r", r)])));
    assert_eq!(periods, [1, 1, 2, 4, 8, 16, 3]);
    assert_eq!(regime("logistic", &[("r", 3.9)]), Regime::Chaos);
    assert_eq!(regime("henon", &[]), Regime::Chaos);
}

#[test]
fn a_slow_spiral_is_not_a_closed_curve() {
    let threshold = 4.921_553_634_567_505;
    assert_eq!(period(regime("hassell-varley", &[("r", threshold - 0.002)])), 1);
    assert_eq!(regime("hassell-varley", &[("r", threshold + 0.01)]), Regime::ClosedCurve);
    for r in [threshold - 1e-6, threshold] {
        assert_eq!(regime("hassell-varley", &[("r", r)]), Regime::Undecided(Trend::Narrowing));
    }
}

#[test]
fn a_slow_approach_to_a_cycle_is_not_quasiperiodic() {
    let second_flip = 1.0 + 6_f64.sqrt();
    let planar = "x' = r*x*(1 - x); y' = (x + y)/2";
    assert!(matches!(regime(planar, &[("r", second_flip)]), Regime::Undecided(_)));
    assert_eq!(regime("x' = x + 1", &[]), Regime::Undecided(Trend::Widening));
}

#[test]
fn neutral_curves_do_not_pass_for_an_attractor() {
    assert_eq!(regime("negative-binomial", &[("k", 1.0)]), Regime::Quasiperiodic);
}

#[test]
fn a_decline_is_told_from_a_crash() {
    let decline = fate(&setup("beverton-holt", &[("gamma", 0.33)]));
    assert_eq!(decline.losses, [Loss { variable: 1, crash: None }]);
    let under_chaos = fate(&setup("beddington", &[("r", 3.0), ("a", 0.02)]));
    assert_eq!((under_chaos.regime, under_chaos.losses.len()), (Regime::Chaos, 1));
    let crash = fate(&setup("nicholson-bailey", &[]));
    assert!(crash.oscillating && crash.losses[0].crash.is_some());
    // The parasitoid falls to 3e-18 here, and recovers.
    assert_eq!(fate(&setup("beverton-holt", &[("gamma", 2.6)])).losses, []);
}

#[test]
fn steady_growth_is_not_chaos() {
    let Regime::Stopped(stop) = regime("x' = 1.005*x", &[]) else { panic!() };
    assert_eq!(stop.reason, Reason::Overflow);
}

#[test]
fn the_exponents_of_a_cycle_leave_out_the_way_there() {
    // The first step from 0.5 has slope zero.
    let logistic = |r| fate(&from(&[0.5], setup("logistic", &[("r", r)]))).exponents;
    assert_all_near(&logistic(2.5), &[0.5_f64.ln()], 1e-12);
    assert_all_near(&logistic(3.2), &[(4.0 + 2.0 * 3.2 - 3.2 * 3.2_f64).ln() / 2.0], 1e-12);
    assert_all_near(&logistic(4.0), &[4.0_f64.ln()], 1e-12);
    // The determinant is −b, so the second multiplier of this cycle of period 4 is about 10⁻²⁴.
    let thin = fate(&setup("henon", &[("a", 1.3), ("b", 1e-6)]));
    assert_eq!(period(thin.regime), 4);
    assert_near(thin.exponents.iter().sum(), 1e-6_f64.ln(), 1e-9);
}

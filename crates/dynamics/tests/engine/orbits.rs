use std::f64::consts::LN_2;

use encarsia_dynamics::{Axis, Reason, SweepOptions, catalogue, iterate, lyapunov, sweep};

use crate::support::*;

fn options(vary: Axis, discard: u64, keep: u64) -> SweepOptions {
    SweepOptions { vary, discard, keep, exponent_steps: None, follow: false }
}

#[test]
fn a_stop_has_its_step_and_reason() {
    for (text, step, reason) in [
        ("x' = x^2; x = 10", 9, Reason::Overflow),
        ("x' = exp(x) - exp(x + 1); x = 1000", 1, Reason::Overflow),
        ("x' = 1/(x - 1); x = 2", 2, Reason::Undefined),
        ("x' = log(x); x = 1", 2, Reason::Undefined),
        ("x' = max(sqrt(x - 1), 0); x = 2", 3, Reason::Undefined),
        ("x' = x - 1; x = 2.5; x >= 0", 3, Reason::LeftDomain),
    ] {
        let orbit = iterate(&setup(text, &[]), 50, 0).unwrap();
        let stop = orbit.stopped.unwrap();
        assert_eq!((stop.step, stop.reason), (step, reason), "{text}");
        assert_eq!(orbit.series[0].len() as u64, step, "{text}");
    }
}

#[test]
fn each_column_of_a_sweep_is_the_orbit_to_the_bit() {
    for entry in &catalogue::ENTRIES {
        let mut setup = setup(entry.id, &[]);
        let first = setup.model().parameters[0].clone();
        let vary = Axis::new(&first.name, first.min, 1.5 * first.max, 70);
        let result = sweep(&setup, &options(vary, 150, 20)).unwrap();
        for (column, &value) in result.values.iter().enumerate() {
            setup.set_parameter(&first.name, value).unwrap();
            let orbit = iterate(&setup, 19, 150).unwrap();
            let stop = result.stops.iter().find(|(at, _)| *at == column).map(|(_, stop)| *stop);
            assert_eq!(stop, orbit.stopped, "{}", entry.id);
            for (swept, alone) in result.series.iter().zip(&orbit.series) {
                let (running, stopped) = swept[column * 20..][..20].split_at(alone.len());
                assert_eq!(running, alone, "{}", entry.id);
                assert!(stopped.iter().all(|x| x.is_nan()));
            }
        }
    }
}

#[test]
fn long_columns_arrive_whole_and_in_place() {
    let options = options(Axis::new("d", 1.0, 67.0, 67), 5, 1201);
    let result = sweep(&setup("x' = x + d; x = 0", &[]), &options).unwrap();
    let want = (1..=67).flat_map(|d| (5..1206).map(move |step| f64::from(d * step)));
    assert!(result.series[0].iter().copied().eq(want));
}

#[test]
fn a_transient_longer_than_the_measurement_turns_the_tangent() {
    // The eigenvalues are s and 0.1, but a vector that has not turned yet grows 10⁹ times at first.
    let options =
        SweepOptions { exponent_steps: Some(41), ..options(Axis::new("s", 0.5, 0.9, 2), 1000, 1) };
    let result = sweep(&setup("x' = s*x + 1e9*y; y' = 0.1*y", &[]), &options).unwrap();
    assert_all_near(&result.exponents, &[0.5_f64.ln(), 0.9_f64.ln()], 1e-12);
}

#[test]
fn follow_hands_on_the_last_state() {
    let options = SweepOptions { follow: true, ..options(Axis::new("d", 1.0, 3.0, 3), 1, 2) };
    let result = sweep(&setup("x' = x + d; x = 0", &[]), &options).unwrap();
    assert_eq!(result.series[0], [1.0, 2.0, 4.0, 6.0, 9.0, 12.0]);
}

#[test]
fn a_sweep_has_the_largest_exponents() {
    // The first step from 0.5 has slope zero, which must not lose the tangent vector.
    let vary = Axis::new("r", 2.5, 4.6, 4);
    let options = SweepOptions { exponent_steps: Some(1000), ..options(vary, 1000, 1) };
    let exponents = sweep(&from(&[0.5], setup("logistic", &[])), &options).unwrap().exponents;
    assert_near(exponents[0], 0.5_f64.ln(), 1e-12);
    assert_near(exponents[1], (4.0 + 2.0 * 3.2 - 3.2 * 3.2_f64).ln() / 2.0, 1e-12);
    assert!(exponents[2] > 0.4 && exponents[3].is_nan());
}

#[test]
fn spectra_are_those_known() {
    let spectrum = |setup| lyapunov(&setup, 200_000, 1000).unwrap().exponents;
    assert_near(spectrum(from(&[0.123], setup("logistic", &[("r", 4.0)])))[0], LN_2, 1e-4);
    // Sprott's value, and the constant determinant.
    let henon = spectrum(setup("henon", &[]));
    assert_near(henon[0], 0.41922, 1e-2);
    assert_near(henon[0] + henon[1], 0.3_f64.ln(), 1e-12);
    let linear = spectrum(setup("x' = x/8; y' = 1e9*x + y/2; z' = 0", &[]));
    assert_all_near(&linear[..2], &[-LN_2, -3.0 * LN_2], 1e-9);
    assert_eq!(linear[2], f64::NEG_INFINITY);
}

#[test]
fn a_point_with_no_derivative_stops_the_spectrum() {
    let spectrum = lyapunov(&from(&[1.0, 0.0], setup("hassell-varley", &[])), 10, 0).unwrap();
    assert_eq!(spectrum.stopped.unwrap().reason, Reason::Undefined);
    assert!(spectrum.exponents.is_empty());
}

#[test]
fn a_crash_is_not_taken_for_chaos() {
    let exponent = |setup, r| {
        let vary = Axis::new("r", r, r, 1);
        let options = SweepOptions { exponent_steps: Some(20_000), ..options(vary, 30_000, 0) };
        sweep(&setup, &options).unwrap().exponents[0]
    };
    // x underflows in the first steps, and the origin has the eigenvalue r.
    assert!(
        exponent(setup("x' = r*x*exp(-y); y' = y/2; x = 1; y = 1000; x, y >= 0", &[]), 2.0)
            .is_nan()
    );
    // y underflows, and then nothing holds x back.
    assert!(exponent(setup("x' = r*x; y' = y*y; x, y >= 0", &[]), 1.001).is_nan());
    // y dies out beside a logistic map that is chaotic by itself.
    assert_near(exponent(setup("x' = r*x*(1 - x); y' = y/4; x, y >= 0", &[]), 4.0), LN_2, 1e-3);
}

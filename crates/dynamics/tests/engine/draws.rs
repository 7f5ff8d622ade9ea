//! Draws without a seed, which stand at their means.

use encarsia_dynamics::*;

use crate::support::*;

#[test]
fn each_draw_stands_at_its_mean() {
    for (draw, mean) in [
        ("normal(3, 2)", 3.0),
        ("poisson(3)", 3.0),
        ("uniform(3, 4)", 3.5),
        ("lognormal(1, 2)", 3.0_f64.exp()),
        ("binomial(30, 0.25)", 7.5),
        ("negbinomial(3, 2)", 3.0),
        ("gamma(3, 2)", 6.0),
    ] {
        for text in [format!("x' ~ {draw}"), format!("z ~ {draw}; x' = z")] {
            assert_near(iterate(&setup(&text, &[]), 0, 1).unwrap().series[0][0], mean, 1e-15);
        }
    }
}

#[test]
fn an_argument_out_of_range_is_refused_or_stops_the_orbit() {
    let noisy = setup("z ~ normal(0, 2*s); x' = r*x + z", &[("s", -1.0)]);
    assert!(
        matches!(iterate(&noisy, 1, 0), Err(Error::BadDraw(text)) if text.contains("normal") && text.contains("−2"))
    );
    let over = |name, from| {
        sweep(
            &noisy,
            &SweepOptions {
                vary: Axis::new(name, from, 1.0, 2),
                discard: 1,
                keep: 1,
                exponent_steps: None,
                follow: false,
            },
        )
    };
    assert!(over("r", 0.0).is_err());
    assert_eq!(over("s", -1.0).unwrap().stops.iter().map(|stop| stop.0).collect::<Vec<_>>(), [0]);
    let stop = iterate(&setup("x' ~ poisson(x - 1); x = 1.5", &[]), 9, 0).unwrap().stopped.unwrap();
    assert_eq!((stop.step, stop.reason), (2, Reason::Undefined));
}

#[test]
fn the_edge_of_a_range_is_no_kink() {
    let found = classify(&setup("N' ~ poisson(2*N*exp(-N)); N >= 0", &[]), 1).unwrap().fixed_points;
    assert_eq!(
        found.iter().map(|point| point.kind).collect::<Vec<_>>(),
        [Stability::Source, Stability::Sink]
    );
    assert_eq!(classify(&setup("x' ~ poisson(2*x + 1)", &[]), 1).unwrap().fixed_points, []);
}

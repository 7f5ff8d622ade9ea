use encarsia_dynamics::{Axis, Setup, bifurcations, catalogue, fate};
use encarsia_report::words;

fn said(text: &str) -> String {
    let setup = Setup::from_text(text).unwrap();
    let fate = fate(&setup).unwrap();
    format!("{} {}", words::fate(setup.model(), &fate), words::detail(&fate).unwrap_or_default())
}

#[test]
fn an_end_that_could_mislead_is_put_in_its_own_words() {
    for (text, wanted, unwanted) in [
        // Past r = 4 the logistic map runs to −∞.
        ("x' = 4.2*x*(1 - x)", "falls below zero without bound", "grows"),
        // Doubling shifts all the bits out of a float.
        ("x' = mod(2*x, 1)", "Rounding", "settles"),
        // x is Ricker's map in period 2, and y would invade.
        (
            "x' = x*exp(2.2*(1 - x) - y); y' = 3*x*y; y = 0; x, y >= 0",
            "y remains absent. x cycles with period 2. That is unstable",
            "exactly",
        ),
        // The attractor lies on a line.
        (
            "x' = 3.9*x*(1 - x); y' = 0.9*y; x, y >= 0",
            "y dies out. x fluctuates in chaos",
            "dimension",
        ),
    ] {
        let sentences = said(text);
        assert!(sentences.contains(wanted) && !sentences.contains(unwanted), "{text}: {sentences}");
    }
}

#[test]
fn a_bifurcation_without_the_parasitoids_says_so() {
    // Alone, the hosts follow Ricker's map, which flips at r = 2.
    let setup = Setup::from_text(catalogue::find("beddington").unwrap().text).unwrap();
    let found = bifurcations(&setup, &Axis::new("r", 1.9, 2.1, 2), 1).unwrap();
    let sentence = words::nearest(setup.model(), "r", found.nearest(2.0).unwrap());
    assert_eq!(sentence, "The nearest bifurcation is at r = 2 (flip, with P absent).");
}

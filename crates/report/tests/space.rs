//! The sentences about a lattice, on models whose answers are plain.

use encarsia_dynamics::Setup;
use encarsia_dynamics::space::*;
use encarsia_report::words;

const LAYOUT: Layout =
    Layout { width: 5, height: 5, neighbours: Neighbours::Eight, edges: Edges::Periodic };

#[test]
fn the_headline_says_who_is_left() {
    for (text, wanted) in [
        ("x' = 2*x/(1 + x); y' = 3*y/(1 + y); x = 1; y = 1", "The populations persist so far."),
        (
            "x' = 2*x/(1 + x); y' = y/11; x = 1; y = 1",
            "y dies out by generation 9. x persists so far.",
        ),
        (
            "time t; x' = x * 11^sign(t - 19.5); x = 1",
            "crashes a billionfold by generation 9, before recovering.",
        ),
        ("x' = 3*x; x = 1", "more than a trillionfold"),
        ("x' = x; x = 0", "The lattice is empty."),
        (
            "x' = x - 0.1; x = 1; x >= 0",
            "x becomes negative at generation 1, in cell (1, 0). If the model fails where there are few",
        ),
    ] {
        let setup = Setup::from_text(text).unwrap();
        let dispersal = vec![0.5; setup.dimension()];
        let plan = Plan {
            layout: LAYOUT,
            founding: Founding::Cell,
            at: [0, 0],
            seed: 1,
            dispersal,
            patch: None,
            dabs: vec![],
            earlier: vec![],
        };
        let mut lattice = Experiment::new(&setup, &plan).unwrap();
        let stop = (0..40).find_map(|_| lattice.advance().err());
        let said = words::on_lattice(&setup, lattice.census(), false, stop).join(" ");
        assert!(said.contains(wanted), "{said}");
    }
}

#[test]
fn a_pattern_is_put_down_to_dispersal_only_where_it_adds_one() {
    const ACTIVATOR: &str = "x' = x^1.2/y^0.5; y' = x^0.4*y^0.5; x = 1.1; y = 1; x, y >= 0";
    const PARASITOID: &str = "H' = 2*H*exp(-P); P' = H*(1 - exp(-P)); H = 1; P = 0.5; H, P >= 0";
    for (text, dispersal, wanted) in [
        (ACTIVATOR, &[0.02, 0.9][..], "makes a pattern: the fixed point holds"),
        (ACTIVATOR, &[0.5, 0.5], "makes no pattern: the fixed point holds"),
        (PARASITOID, &[0.5, 0.5], "makes no pattern: the state with all present is unstable"),
        (PARASITOID, &[0.05, 1.0], "adds a pattern of its own: ripples about 2 cells long"),
        ("x' = 3.2*x*(1 - x); x = 0.2", &[0.5], "does not settle"),
        // The exponent is ln 2, and 1 − 3(1 − cos(2π/L))/4 is ½ at L = 5.1.
        ("x' = 4*x*(1 - x); x = 0.2", &[1.0], "ripples of more than about 5"),
        ("x' = 4*x*(1 - x); x = 0.2", &[0.1], "ripples of every length grow"),
        ("x' = x/2; x = 1", &[0.5], "No state was found"),
    ] {
        let found =
            ripples(&Setup::from_text(text).unwrap(), dispersal, LAYOUT.neighbours).unwrap();
        let said = words::pattern(&found, LAYOUT);
        assert!(said.contains(wanted), "{said}");
    }
}

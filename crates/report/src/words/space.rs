//! What happens on a lattice: who persists, whether dispersal makes a pattern, and how fast fronts move.

use encarsia_dynamics::equations::number::readable;
use encarsia_dynamics::space::{
    CellStop, Census, Dispersion, FrontSpeeds, Layout, Presence, Ripples,
};
use encarsia_dynamics::{Setup, Stop};

use super::who::Who;
use super::{count, stop};

/// The headline, and anything that must be said with it. Where many values are negative, they are no
/// populations.
pub fn on_lattice(
    setup: &Setup,
    census: &Census,
    has_negatives: bool,
    halt: Option<CellStop>,
) -> [String; 2] {
    let stopped = halt.map(|CellStop { stop: at, cell: [column, row] }| {
        let cause = stop(setup.model(), Stop { step: at.step * setup.stride(), ..at });
        format!("The lattice stops: {cause}, in cell ({column}, {row}).")
    });
    let is_lost = census.species.iter().any(|own| own.lost_at.is_some());
    match stopped {
        Some(stopped) if has_negatives || !is_lost => [stopped, String::new()],
        _ if has_negatives => [
            "Values go below zero, so these are no populations that could persist or die out."
                .into(),
            String::new(),
        ],
        _ => {
            let [headline, caveat] = persistence(setup, census, stopped.is_some());
            [headline, [caveat, stopped.unwrap_or_default()].join(" ").trim().into()]
        }
    }
}

fn persistence(setup: &Setup, census: &Census, has_stopped: bool) -> [String; 2] {
    let who = |test: &dyn Fn(&Presence) -> bool| {
        let chosen: Vec<&Presence> = census.species.iter().filter(|own| test(own)).collect();
        let variables: Vec<usize> = chosen.iter().flat_map(|own| own.variables.clone()).collect();
        let when = chosen.iter().filter_map(|own| own.lost_at).max().unwrap_or(0) * setup.stride();
        (!chosen.is_empty()).then(|| (Who::of_populations(setup.model(), &variables), count(when)))
    };
    let gone = who(&|own| own.lost_at.is_some() && !own.is_there());
    let back = who(&|own| own.lost_at.is_some() && own.is_there());
    let caveat =
        back.as_ref().map_or("", |_| "A real population would not have come back from so few.");
    let sentences = [
        gone.map(|(who, when)| who.does("die", &format!(" out by generation {when}."))),
        back.map(|(who, when)| {
            who.does("crash", &format!(" a billionfold by generation {when}, before recovering."))
        }),
        who(&Presence::persists)
            .filter(|_| !has_stopped)
            .map(|(who, _)| who.does("persist", " so far.")),
    ];
    match sentences.into_iter().flatten().collect::<Vec<_>>().join(" ") {
        told if told.is_empty() => {
            ["The lattice is empty.".into(), "Touch it to release something.".into()]
        }
        told => [told, caveat.into()],
    }
}

/// Whether dispersal by itself makes a pattern.
pub fn pattern(found: &Ripples, layout: Layout) -> String {
    let growing = |(wavelength, growth): (f64, f64)| {
        let is_long = wavelength > layout.width.max(layout.height) as f64;
        let room = if is_long { ", where there is room for them" } else { "" };
        let (length, percent) = (readable(wavelength, 2), readable(100.0 * growth.exp_m1(), 2));
        format!("ripples about {length} cells long grow by {percent}% in each generation{room}")
    };
    let on_point = found.equilibrium.as_ref().map(|(_, own)| own);
    match (on_point, &found.orbit) {
        (_, Some(own)) if own.is_driven_by_dispersal() => {
            format!("Dispersal by itself makes a pattern: on cells that move in step, {}.", growing(own.fastest))
        }
        (_, Some(own)) if own.alone > own.error => {
            "Nearby orbits of a single patch drift apart, so cells fall out of step with or without dispersal.".into()
        }
        (_, Some(_)) => "A single patch does not settle, but dispersal by itself makes no pattern: small ripples on cells that move in step do not grow. Waves can still come from the start or the edges.".into(),
        (Some(own), None) if own.is_driven_by_dispersal() => {
            format!("Dispersal by itself makes a pattern: the fixed point holds in a single patch, but {}.", growing(own.fastest))
        }
        (Some(own), None) if own.alone > own.error => match favoured(&found.wavelengths, own) {
            Some(ripple) => format!("A single patch is already unstable, and dispersal adds a pattern of its own: {}.", growing(ripple)),
            None => "Dispersal by itself makes no pattern: a single patch is already unstable, and any waves come from that.".into(),
        },
        (Some(_), None) => "Dispersal by itself makes no pattern: the fixed point holds in a single patch, and no small ripple on it grows.".into(),
        (None, None) => "No uniform state with every population and with slopes was found, so nothing is known of ripples.".into(),
    }
}

/// The fastest of the growing ripples that outgrow some longer one, which mere smoothing would not allow.
fn favoured(wavelengths: &[f64], relation: &Dispersion) -> Option<(f64, f64)> {
    let (mut slowest, mut best) = (relation.alone, None::<(f64, f64)>);
    for (&wavelength, &growth) in wavelengths.iter().zip(&relation.growth).rev() {
        let bar = best.map_or(slowest.max(0.0) + relation.error, |(_, growth)| growth);
        best = if growth > bar { Some((wavelength, growth)) } else { best };
        slowest = slowest.min(growth);
    }
    best
}

/// For each species in a single row, the speed that was `measured`, in cells for each step, beside the
/// skeleton's linear ones.
pub fn fronts(
    setup: &Setup,
    census: &Census,
    measured: &[Option<f64>],
    predicted: &[FrontSpeeds],
) -> Vec<String> {
    let told = |(species, measured): (&Presence, &Option<f64>)| {
        let name = Who::of_populations(setup.model(), &species.variables).name;
        let seen = match measured.map(|speed| speed / setup.stride() as f64) {
            None => format!("No front of {name} has been measured yet."),
            Some(speed) if speed.abs() < 1e-4 => format!("The front of {name} stands still."),
            Some(speed) => {
                let verb = if speed > 0.0 { "advances" } else { "retreats" };
                format!(
                    "The front of {name} {verb} at {} cells a generation.",
                    readable(speed.abs(), 3)
                )
            }
        };
        let theory = predicted.iter().find(|own| own.variables == species.variables).map(|own| {
            let ways = [(own.into_empty, "into empty cells"), (own.among_others, "among the others at rest")];
            let ways = ways.map(|(speed, way)| Some(format!("{} {way}", readable(speed?, 3))));
            match ways.into_iter().flatten().collect::<Vec<_>>().join(", and ") {
                ways if ways.is_empty() => " Linear theory gives no speed: that needs a few to grow, in empty cells or among others at rest.".into(),
                ways => format!(" Linear theory gives {ways}."),
            }
        });
        seen + &theory.unwrap_or_default()
    };
    census.species.iter().zip(measured).filter(|(own, _)| own.is_there()).map(told).collect()
}

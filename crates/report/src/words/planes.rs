//! Codimension-two points and attractors by name.

use encarsia_dynamics::equations::{Model, names};
use encarsia_dynamics::{Attractor, AttractorKind, SpecialKind};

use super::fate::{ROUNDING, UNDERFLOW};
use super::{list, point};

pub fn special(kind: SpecialKind) -> &'static str {
    match kind {
        SpecialKind::Resonance1 => "1:1 resonance",
        SpecialKind::Resonance2 => "1:2 resonance",
        SpecialKind::Resonance3 => "1:3 resonance",
        SpecialKind::Resonance4 => "1:4 resonance",
        SpecialKind::Chenciner => "Chenciner",
        SpecialKind::GeneralizedFlip => "generalised flip",
        SpecialKind::Cusp => "cusp",
        SpecialKind::FoldFlip => "fold-flip",
    }
}

pub fn attractor(model: &Model, attractor: &Attractor) -> String {
    let what = match (attractor.kind, &attractor.points[..]) {
        (AttractorKind::Cycle, [only]) => format!("the fixed point {}", point(only, 4)),
        (AttractorKind::Cycle, points) => format!("a cycle of period {}", points.len()),
        (AttractorKind::UnstableCycle, [only]) => {
            format!("exactly on the unstable point {}", point(only, 4))
        }
        (AttractorKind::UnstableCycle, points) => {
            format!("exactly on an unstable cycle of period {}", points.len())
        }
        (AttractorKind::ClosedCurve, _) => "a closed curve".into(),
        (AttractorKind::Quasiperiodic, _) => "quasi-periodic motion".into(),
        (AttractorKind::Chaos, _) => "a chaotic attractor".into(),
        (AttractorKind::Overflow, _) if model.is_of_populations() => "growth without bound".into(),
        (AttractorKind::Overflow, _) => "escape to infinity".into(),
        (AttractorKind::Undefined, _) => "an equation with no value".into(),
        (AttractorKind::LeftDomain, _) => "a negative population".into(),
    };
    let extinct: Vec<String> =
        attractor.extinct.iter().map(|&v| names::shown(&model.variables[v].name)).collect();
    if extinct.is_empty() { what } else { format!("{what}, with {} extinct", list(&extinct)) }
}

/// Why something unstable can seem to have a basin.
pub fn basins_caveat(attractors: &[Attractor]) -> Option<&'static str> {
    let unstable = attractors.iter().find(|end| end.kind == AttractorKind::UnstableCycle)?;
    Some(if unstable.extinct.is_empty() { ROUNDING } else { UNDERFLOW })
}

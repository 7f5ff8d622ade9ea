//! Bifurcations and non-hyperbolic points.

use encarsia_dynamics::equations::{Model, names, number::readable};
use encarsia_dynamics::*;

pub fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::NeimarkSacker => "Neimark-Sacker",
        Kind::Flip => "flip",
        Kind::Fold => "fold",
        Kind::Transcritical => "transcritical",
        Kind::Pitchfork => "pitchfork",
    }
}

fn sides(point: &Bifurcation) -> (&'static str, &'static str) {
    if point.side == Side::Above { ("above", "below") } else { ("below", "above") }
}

/// The verdict in a word or two.
pub fn criticality(point: &Bifurcation) -> String {
    match (point.criticality, point.kind) {
        (Criticality::Degenerate, _) => "degenerate".into(),
        (_, Kind::Fold) => format!("pair {}", sides(point).0),
        (Criticality::Supercritical, Kind::Transcritical) => format!("takeover {}", sides(point).0),
        (Criticality::Subcritical, Kind::Transcritical) => format!("unstable {}", sides(point).0),
        (Criticality::Supercritical, _) => format!("supercritical, {}", sides(point).0),
        (Criticality::Subcritical, _) => format!("subcritical, {}", sides(point).0),
    }
}

fn has_repelling_direction(eigenvalues: &[Complex]) -> bool {
    eigenvalues.iter().any(|&z| modulus(z) > 1.0 + 1e-6)
}

/// What happens at a point. `place` says where it is, as in "r = 3".
pub fn consequence(point: &Bifurcation, place: &str) -> String {
    if let Some(reason) = point.degeneracy {
        let reason = match reason {
            Degeneracy::StrongResonance => "the eigenvalues are at a strong resonance",
            Degeneracy::FurtherEigenvalue => "a further eigenvalue is on the unit circle",
            Degeneracy::VanishingCoefficient => "the normal-form coefficient vanishes",
            Degeneracy::NotTransversal => "the eigenvalue reaches the unit circle with no speed",
            Degeneracy::NonSmooth => "the map has no third derivative",
        };
        return format!("At {place} {reason}, so the normal form gives no verdict.");
    }
    let (gentle, other) = (
        point.criticality == Criticality::Supercritical,
        has_repelling_direction(&point.eigenvalues),
    );
    let stable = if gentle && !other { "a stable" } else { "an unstable" };
    let (one, many) =
        if point.period == 1 { ("fixed point", "fixed points") } else { ("cycle", "cycles") };
    let (side, opposite) = sides(point);
    let what = match point.kind {
        Kind::NeimarkSacker => {
            format!("{stable} closed curve surrounds the {one} just {side} that value")
        }
        Kind::Flip => {
            format!("{stable} cycle of period {} exists just {side} that value", 2 * point.period)
        }
        Kind::Pitchfork => format!("{stable} pair of {many} exists just {side} that value"),
        Kind::Fold => format!(
            "two {many} exist just {side} that value, meet at it, and are gone {opposite} it"
        ),
        Kind::Transcritical if gentle => format!(
            "two {many} cross and exchange stability, and the new one takes over {side} that value"
        ),
        Kind::Transcritical => format!(
            "two {many} cross and exchange stability, and the new one is unstable {side} that value"
        ),
    };
    let verdict = match point.kind {
        Kind::Fold | Kind::Transcritical => "",
        _ if gentle => "supercritical ",
        _ => "subcritical ",
    };
    let caveat = if other {
        " Another eigenvalue is outside the unit circle, so none of this attracts."
    } else {
        ""
    };
    format!("At {place} there is a {verdict}{} bifurcation: {what}.{caveat}", kind(point.kind))
}

/// "r = 4.92155".
fn place(parameter: &str, point: &Bifurcation) -> String {
    format!("{} = {}", names::shown(parameter), readable(point.value, 6))
}

pub fn nearest(model: &Model, parameter: &str, point: &Bifurcation) -> String {
    let absent =
        model.variables.iter().zip(&point.state).filter(|(v, x)| v.nonnegative && **x == 0.0);
    let absent: Vec<String> = absent.map(|(variable, _)| names::shown(&variable.name)).collect();
    // Coexistence itself begins at a transcritical point on an axis.
    let aside =
        model.variables.len() > 1 && !absent.is_empty() && point.kind != Kind::Transcritical;
    let without =
        if aside { format!(", with {} absent", super::list(&absent)) } else { String::new() };
    format!(
        "The nearest bifurcation is at {} ({}{without}).",
        place(parameter, point),
        kind(point.kind)
    )
}

/// How many points a range holds, and what happens at the one nearest to `value`.
pub fn summary(parameter: &str, found: &Bifurcations, value: f64) -> [String; 2] {
    let name = names::shown(parameter);
    let count = match (found.points.len(), found.branches.is_empty()) {
        (0, true) => format!("No branch was found in this range of {name}."),
        (0, false) => format!("No bifurcation was found in this range of {name}."),
        (1, _) => format!("One bifurcation was found in this range of {name}."),
        (count, _) => format!("{count} bifurcations were found in this range of {name}."),
    };
    let caveat = if found.incomplete {
        " Some fixed points could not be followed, so there may be more."
    } else {
        ""
    };
    let detail = found.nearest(value).map(|point| consequence(point, &place(parameter, point)));
    [count + caveat, detail.unwrap_or_default()]
}

/// From where a non-hyperbolic point attracts.
pub fn centre(model: &Model, point: &FixedPoint) -> Option<String> {
    let centre = point.centre.as_ref()?;
    let (name, value) = (
        names::shown(&model.variables[centre.variable].name),
        readable(point.state[centre.variable], 6),
    );
    let sides = match centre.attracts {
        Attraction::Both => "it attracts from all sides, slowly".to_owned(),
        Attraction::Neither => "it repels on all sides, slowly".into(),
        Attraction::Above => format!("it attracts from {name} > {value} only"),
        Attraction::Below => format!("it attracts from {name} < {value} only"),
        Attraction::Unknown => "the terms up to the third vanish and decide nothing".into(),
    };
    let other = if has_repelling_direction(&point.eigenvalues) {
        " Another direction repels, so it is unstable."
    } else {
        ""
    };
    Some(format!("Along its centre manifold {sides}.{other}"))
}

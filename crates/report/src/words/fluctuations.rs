//! What the spectrum of noisy runs shows, and whether a species can invade.

use encarsia_dynamics::equations::{names, number::readable};
use encarsia_dynamics::{Fluctuations, LinearNoise, Rarity, Setup, modulus};

use super::{count, point};

/// A predicted standard deviation that is off by more than this share is called wrong.
const AGREEMENT: f64 = 0.15;
/// A peak stands at least so many times above both ends of its spectrum.
const PROMINENCE: f64 = 1.5;

pub fn fluctuations(setup: &Setup, found: &Fluctuations) -> String {
    let unit = if setup.period() > 1 { "periods" } else { "generations" };
    let steps = count(found.steps);
    let survivors = match found.runs {
        0 => Some(format!(
            "None of {} runs lasts the {steps} {unit} that a spectrum needs.",
            count(found.tried)
        )),
        runs if runs < found.tried => Some(format!(
            "The spectrum is of the {} among {} runs that last {steps} {unit}.",
            count(runs),
            count(found.tried)
        )),
        _ => None,
    };
    let prediction = match &found.predicted {
        Some(predicted) => self::prediction(setup, found, predicted, unit),
        None => "The skeleton does not settle on a stable point, so linearising predicts nothing. \
            A peak shows a rhythm, but does not tell a cycle from chaos."
            .into(),
    };
    [Some(prediction), survivors].into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn prediction(setup: &Setup, found: &Fluctuations, predicted: &LinearNoise, unit: &str) -> String {
    let at = point(&predicted.state, 4);
    let Some(v) = predicted.variance.iter().position(|variance| *variance > 0.0) else {
        return format!("The skeleton settles at {at}, where this noise has no effect.");
    };
    let (name, powers) = (names::shown(&setup.model().variables[v].name), &predicted.spectrum[v]);
    let peak = predicted.peak(v);
    let [first, last] = [powers[0], powers[powers.len() - 1]];
    let damping = readable(modulus(predicted.eigenvalues[0]), 3);
    let rhythm = if powers[peak] > PROMINENCE * first.max(last) {
        let period = found.frequencies[peak].recip();
        format!(
            "through oscillations that fade (|λ| = {damping}). Noise keeps setting them off, so linearising predicts a rhythm of about {} {unit} in {name}",
            readable(period, 2)
        )
    } else if last > PROMINENCE * first {
        format!(
            "(|λ| = {damping}), and overshoots on the way. So linearising predicts that high and low values of {name} tend to alternate"
        )
    } else {
        format!("(|λ| = {damping}). Linearising predicts no marked rhythm in {name}")
    };
    let [expected, seen] = [predicted.variance[v], found.variance[v]].map(f64::sqrt);
    let check = match (seen / expected - 1.0).abs() {
        off if off.is_nan() => String::new(),
        ..=AGREEMENT => format!("; the runs have {}", readable(seen, 2)),
        _ => {
            format!("; but the runs have {}, so this noise is too large for it", readable(seen, 2))
        }
    };
    format!(
        "The skeleton settles at {at} {rhythm}, with a standard deviation of {}{check}.",
        readable(expected, 2)
    )
}

/// A rate with its interval, or a dash.
pub fn rarity(rarity: Rarity) -> String {
    match rarity {
        Rarity::Rate { rate: f64::NEG_INFINITY, .. } => "−∞".into(),
        Rarity::Rate { rate, .. } if rate.abs() < 1e-12 => "0".into(),
        Rarity::Rate { rate, error } if error <= 1e-5 * rate.abs() => readable(rate, 4),
        Rarity::Rate { rate, error } => {
            let decimals = (-error.log10()).ceil().clamp(0.0, 12.0) as usize;
            format!("{rate:.decimals$} ± {error:.decimals$}").replace('-', "−")
        }
        _ => "–".into(),
    }
}

/// Whether a species can invade.
pub fn invasion(rarity: Rarity) -> &'static str {
    // A mean over 1,000 generations of a bounded orbit is not known better, even without noise.
    const UNCLEAR: f64 = 1e-3;
    match rarity {
        Rarity::Rate { rate, error } if rate > error.max(UNCLEAR) => "It can invade.",
        Rarity::Rate { rate, error } if rate < -error.max(UNCLEAR) => "It cannot invade.",
        Rarity::Rate { .. } => "Too near zero to tell.",
        Rarity::NoSlope => "No rate: the equations have no finite slope where it is absent.",
        Rarity::Replenished => "No rate: it is replenished, and so never absent.",
        Rarity::OthersUnbounded => "No rate: without it, the others grow without bound.",
        Rarity::OthersDoNotLast => "No rate: without it, the others do not last.",
    }
}

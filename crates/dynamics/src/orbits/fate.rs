//! What an orbit does in the long run.
//!
//! The orbit is watched in windows of doubling length until one kind of behaviour is certain.
//! Near a bifurcation none may be, and the answer is then [`Regime::Undecided`].

use serde::{Deserialize, Serialize};

use super::lyapunov::cycle_exponents;
use super::rotation::{Rotation, rotation};
use super::window::{VANISHED, Window};
use crate::eval::{Evaluator, Frame};
use crate::fixed::{CycleEquation, newton};
use crate::linear::{self, largest};
use crate::sorting;
use crate::{Error, Setup, Stop};

const FIRST_WINDOW: usize = 2048;
const LAST_WINDOW: usize = 1 << 18;
/// Transient chaos rarely lasts through a window this long, and exponents are good to 10⁻⁴ in it.
const DECISIVE_WINDOW: usize = 1 << 16;
/// The operations that one window may take, which shortens those of a large model.
const WORK: f64 = 2e8;
/// The parts of a window whose exponents are compared, to judge their error.
const BLOCKS: usize = 16;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fate {
    pub regime: Regime,
    /// The populations that were present and end at zero.
    pub losses: Vec<Loss>,
    /// Whether the first variable rose and fell in the last window.
    pub oscillating: bool,
    /// Falling: a cycle's own, or else over the last window. Empty if it stopped or has no derivative.
    pub exponents: Vec<f64>,
    /// On a closed curve.
    pub rotation: Option<Rotation>,
    /// The steps that were watched.
    pub steps: u64,
    /// The last good state.
    pub state: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Regime {
    /// A fixed point, or a cycle. An orbit can also land exactly on one that repels.
    Cycle {
        points: Vec<Vec<f64>>,
        repelling: bool,
    },
    /// One zero exponent, and the others negative.
    ClosedCurve,
    /// Recurrent and not chaotic, on something that does not attract as a curve does: a torus,
    /// a circle map, or one of a family of neutral curves.
    Quasiperiodic,
    Chaos,
    Stopped(Stop),
    Undecided(Trend),
}

/// How the range of an undecided orbit was changing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Trend {
    Widening,
    Narrowing,
    Unclear,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Loss {
    pub variable: usize,
    /// The step from which it stayed at zero, if a few survivors would have recovered: it crashed
    /// below the smallest float, or was cut to zero, and did not decline.
    pub crash: Option<u64>,
}

/// The long-run behaviour of the orbit from the setup's start.
pub fn fate(setup: &Setup) -> Result<Fate, Error> {
    setup.require_target()?;
    let longest = LAST_WINDOW.min((WORK / setup.system().frame_cost()) as usize).max(FIRST_WINDOW);
    let mut watch = Watch {
        setup,
        frame: Frame::new(setup.stepper(setup.system().linearised())),
        last_seen: vec![None; setup.dimension()],
    };
    let mut earlier: Option<Look> = None;
    let mut length = FIRST_WINDOW;
    loop {
        let look = watch.look(length);
        let last = 2 * length > longest;
        let regime = match look.stopped {
            Some(stop) => Some(Regime::Stopped(stop)),
            None => cycle(setup, &look.window, last)
                .or_else(|| aperiodic(&look, earlier.as_ref()?, last))
                .or_else(|| last.then(|| Regime::Undecided(trend(&look, earlier.as_ref())))),
        };
        if let Some(regime) = regime {
            let (losses, state) =
                (watch.losses(&look.window, &regime), look.window.last().to_vec());
            let (steps, oscillating) = (watch.frame.stepper.step(), oscillates(&look.window));
            let on_curve = regime == Regime::ClosedCurve
                || regime == Regime::Quasiperiodic && setup.dimension() == 2;
            let rotation = on_curve.then(|| rotation(&look.window)).flatten();
            let exponents = match &regime {
                Regime::Cycle { points, .. } => cycle_exponents(setup, points),
                _ => look.exponents,
            };
            return Ok(Fate { regime, losses, rotation, oscillating, exponents, steps, state });
        }
        (earlier, length) = (Some(look), 2 * length);
    }
}

struct Watch<'a> {
    setup: &'a Setup,
    frame: Frame,
    /// The last step at which each variable had not vanished.
    last_seen: Vec<Option<u64>>,
}

struct Look {
    window: Window,
    exponents: Vec<f64>,
    /// The standard error of the largest exponent.
    error: f64,
    stopped: Option<Stop>,
}

impl Watch<'_> {
    fn look(&mut self, length: usize) -> Look {
        let n = self.setup.dimension();
        let mut states = Vec::with_capacity(length * n);
        let (mut blocks, mut derivable) = (Vec::new(), true);
        let mut run = || {
            for _ in 0..BLOCKS {
                for _ in 0..length / BLOCKS {
                    let stepper = &self.frame.stepper;
                    states.extend_from_slice(stepper.state());
                    for (seen, &x) in self.last_seen.iter_mut().zip(stepper.state()) {
                        *seen = (x > VANISHED).then_some(stepper.step()).or(*seen);
                    }
                    self.frame.advance()?;
                }
                derivable &= self.frame.underivable.is_none();
                blocks.push(self.frame.take_growth());
            }
            Ok(())
        };
        let stopped = run().err();
        let mean =
            |index: usize| blocks.iter().map(|block| block[index]).sum::<f64>() / length as f64;
        let mut exponents: Vec<f64> =
            (0..n).filter(|_| derivable && stopped.is_none()).map(mean).collect();
        let scatter = blocks.iter().map(|block| block[0] / length as f64 - mean(0) / BLOCKS as f64);
        let error = linear::norm(&scatter.collect::<Vec<_>>());
        sorting::sort_by_value(&mut exponents, |x| -x);
        Look { window: Window::new(states, n), exponents, error, stopped }
    }

    fn losses(&self, window: &Window, regime: &Regime) -> Vec<Loss> {
        let now = self.frame.stepper.step();
        let loss = |(variable, nonnegative): (usize, bool)| {
            let last_seen = self.last_seen[variable].filter(|_| nonnegative)?;
            // A crash may pass close to zero; a loss stays there.
            let gone = ((now - last_seen) as usize).min(window.len());
            let lost = match regime {
                Regime::Cycle { points, .. } => {
                    points.iter().all(|point| point[variable] <= VANISHED)
                }
                Regime::Stopped(_) => gone > 1 && window.last()[variable] == 0.0,
                _ => gone == window.len(),
            };
            let crashed = gone > 1 && self.would_recover(window, variable, gone / 2);
            lost.then_some(Loss { variable, crash: crashed.then_some(last_seen + 1) })
        };
        self.setup.system().nonnegative().into_iter().enumerate().filter_map(loss).collect()
    }

    /// Whether a variable would grow from near zero, on average over the last `steps` states.
    fn would_recover(&self, window: &Window, variable: usize, steps: usize) -> bool {
        let n = self.setup.dimension();
        let mut map =
            Evaluator::<f64>::new(self.setup.system().linearised(), &self.setup.constants());
        let log_rate = |index: usize| {
            map.run_on(window.state(index));
            libm::log(map.output(n + variable * n + variable).abs())
        };
        (window.len() - steps..window.len()).map(log_rate).sum::<f64>() > 0.0
    }
}

/// Whether the first variable turned round at least four times.
fn oscillates(window: &Window) -> bool {
    let rises = |index: usize| window.state(index)[0] > window.state(index - 1)[0];
    (2..window.len()).filter(|&index| rises(index) != rises(index - 1)).count() >= 4
}

/// The cycle that the orbit has reached, or is closing in on at the rate its multipliers predict.
fn cycle(setup: &Setup, window: &Window, last_window: bool) -> Option<Regime> {
    let returns = window.returns();
    let first_below = |limit: f64| returns.iter().position(|&distance| distance <= limit);
    let mut periods: Vec<usize> =
        [f64::MAX, 1e-3, 1e-6, 1e-10].into_iter().filter_map(first_below).map(|i| i + 1).collect();
    periods.dedup();
    periods.into_iter().find_map(|period| {
        let (points, multiplier) = nearby_cycle(setup, window, period)?;
        let period = points.len();
        let span = window.len() / 8;
        let gap_from = |first: usize| {
            largest((first..first + span).map(|index| {
                let phase = (period - (window.len() - 1 - index) % period) % period;
                window.distance(window.state(index), &points[phase])
            }))
        };
        let (early, late) = (gap_from(0), gap_from(window.len() - span));
        let predicted = libm::log(multiplier) * (window.len() - span) as f64 / period as f64;
        let closing = predicted < -0.7 && late < 0.05 && libm::log(late / early) < 0.8 * predicted;
        let repelling = multiplier > 1.0 + 1e-9;
        let stays = !repelling || last_window || returns[period - 1] == 0.0;
        (closing || (late < 1e-9 && stays)).then_some(Regime::Cycle { points, repelling })
    })
}

/// A cycle whose period divides `period`, beginning near the window's last state, and the largest
/// modulus of its multipliers.
fn nearby_cycle(setup: &Setup, window: &Window, period: usize) -> Option<(Vec<Vec<f64>>, f64)> {
    let mut equation = CycleEquation::new(setup.system(), &setup.constants(), period);
    let closes = |points: &Vec<Vec<f64>>| window.distance(&points[0], &points[period]) < 1e-10;
    let seed: Vec<f64> =
        window.last().iter().map(|&x| if x.abs() > VANISHED { x } else { 0.0 }).collect();
    let root = newton::refine(&mut equation, &seed, 30);
    let mut points = [root, seed].iter().filter_map(|x| equation.orbit(x)).find(closes)?;
    let least = (1..=period)
        .find(|&p| period.is_multiple_of(p) && window.distance(&points[0], &points[p]) < 1e-9)?;
    points.truncate(least);
    let monodromy =
        CycleEquation::new(setup.system(), &setup.constants(), least).monodromy(&points[0]);
    Some((points, linear::eigenvalues(&monodromy).map_or(f64::NAN, |all| linear::modulus(all[0]))))
}

/// Chaos or quasi-periodicity, if this window and the one before both show it.
fn aperiodic(look: &Look, earlier: &Look, last_window: bool) -> Option<Regime> {
    let (window, length) = (&look.window, look.window.len() as f64);
    if window.len() < DECISIVE_WINDOW && !last_window {
        return None;
    }
    let stretches = |look: &Look| {
        let needed = (4.0 * look.error).max(20.0 / look.window.len() as f64);
        look.exponents.first().is_some_and(|&exponent| exponent > needed)
    };
    let keeps_size = (0..window.extents.len()).all(|variable| {
        let (now, then) = (window.size(variable), earlier.window.size(variable));
        now.max(then) <= VANISHED || (now < 10.0 * then && then < 10.0 * now)
    });
    if stretches(look) && stretches(earlier) && keeps_size {
        return Some(Regime::Chaos);
    }
    let drift = window.drift_since(&earlier.window);
    if look.exponents.first()?.abs() * length > 8.0 || drift > 2e-3 || !window.is_recurrent() {
        return None;
    }
    match look.exponents.get(1) {
        Some(second) if second * length < -20.0 => Some(Regime::ClosedCurve),
        _ => (last_window && drift < 1e-4).then_some(Regime::Quasiperiodic),
    }
}

fn trend(look: &Look, earlier: Option<&Look>) -> Trend {
    let Some(earlier) = earlier else { return Trend::Unclear };
    let pairs = look.window.extents.iter().zip(&earlier.window.extents);
    let ratios: Vec<f64> = pairs.map(|(now, then)| (now.1 - now.0) / (then.1 - then.0)).collect();
    match (ratios.iter().any(|&ratio| ratio > 1.001), ratios.iter().any(|&ratio| ratio < 0.999)) {
        (true, false) => Trend::Widening,
        (false, true) => Trend::Narrowing,
        _ => Trend::Unclear,
    }
}

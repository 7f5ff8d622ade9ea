//! One unknown is moved from its best value, with the others refitted, until the fit is too poor.
//!
//! The root of the deviance's rise is nearly linear in the unknown, so it sets the steps and finds
//! the end.

use crate::likelihood::Likelihood;
use crate::search::{Coordinate, Effort, Optimum, descend};

/// The refits on one walk.
const MOST_REFITS: usize = 80;
/// The rise of the root that a step aims at. One of three times as much may have lost the valley.
const STRIDE: f64 = 0.9;
/// In the unknown's coordinate.
const LONGEST_STEP: f64 = 3.0;
/// An unknown has no limit once it is this far, as a logarithm, from its usual size, and half as far
/// from where the walk began.
const FAR: f64 = 14.0;

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// The fit becomes too poor at this value, or the model has no prediction beyond it.
    At(f64),
    Open,
}

pub struct Walk {
    /// In order. The last may be past the end.
    pub steps: Vec<Optimum>,
    pub end: End,
}

pub struct Walker<'a> {
    pub likelihood: &'a mut Likelihood,
    /// The usual size of each unknown, and its standard error.
    pub sizes: &'a [f64],
    pub errors: &'a [f64],
    /// An unknown that stays where it is.
    pub held: Option<usize>,
    /// The deviance at which a walk ends.
    pub limit: f64,
}

impl Walker<'_> {
    pub fn coordinate(&self, from: &[f64], index: usize) -> Coordinate {
        let size = from[index].abs().max(self.errors[index]).min(self.sizes[index].abs());
        Coordinate::new(self.likelihood.design.unknowns[index].is_positive, size)
    }

    /// `direction` is −1 or 1.
    pub fn walk(&mut self, from: &Optimum, index: usize, direction: f64) -> Walk {
        let coordinate = self.coordinate(&from.point, index);
        let (origin, goal) =
            (coordinate.of(from.point[index]), (self.limit - from.deviance).max(0.0).sqrt());
        let root = |at: &Optimum| (at.deviance - from.deviance).max(0.0).sqrt();
        let usual = STRIDE.min(goal) * self.errors[index] / coordinate.rate(from.point[index]);
        let mut step = if usual > 0.0 { usual.clamp(1e-12, 1.0) } else { 1e-12 };
        let mut steps = vec![from.clone()];
        let mut shortest = 1e-5 * step;
        for _ in 0..MOST_REFITS {
            let last = &steps[steps.len() - 1];
            let (at, before) = (coordinate.of(last.point[index]) + direction * step, root(last));
            let next = self.refit(&steps, index, coordinate, at);
            let rise = next.as_ref().map_or(f64::INFINITY, |next| root(next) - before);
            let Some(next) = next.filter(|_| rise < 3.0 * STRIDE) else {
                if step < shortest {
                    return Walk { end: End::At(last.point[index]), steps };
                }
                step *= 0.25;
                continue;
            };
            if root(&next) >= goal {
                let end = self.crossing([last.clone(), next.clone()], index, coordinate, &|at| {
                    root(at) - goal
                });
                steps.push(next);
                return Walk { steps, end: End::At(end) };
            }
            let beyond = libm::log((next.point[index] / self.sizes[index]).abs());
            let outwards = if let Coordinate::Logarithm = coordinate {
                direction
            } else {
                direction * at.signum()
            };
            let is_far = outwards * beyond > FAR && (at - origin).abs() > 0.5 * FAR;
            steps.push(next);
            if is_far && (outwards > 0.0 || matches!(coordinate, Coordinate::Logarithm)) {
                break;
            }
            shortest = shortest.max(1e-5 * step);
            step = (step * (STRIDE / rise.max(0.0)).clamp(0.5, 3.0)).min(LONGEST_STEP);
        }
        Walk { steps, end: End::Open }
    }

    /// The best point with an unknown at a coordinate, from where some earlier points lead.
    pub fn refit(
        &mut self,
        earlier: &[Optimum],
        index: usize,
        coordinate: Coordinate,
        at: f64,
    ) -> Option<Optimum> {
        let mut plain = earlier[earlier.len() - 1].point.clone();
        let mut led = plain.clone();
        if let [.., before, last] = earlier {
            let [from, to] = [before, last].map(|own| coordinate.of(own.point[index]));
            let share = (at - to) / (to - from);
            for (value, &old) in led.iter_mut().zip(&before.point) {
                let ratio = *value / old;
                *value = if ratio > 0.0 {
                    *value * libm::pow(ratio, share)
                } else {
                    *value + share * (*value - old)
                };
            }
        }
        (plain[index], led[index]) = (coordinate.value(at), coordinate.value(at));
        let is_led = led != plain
            && led.iter().all(|x| x.is_normal())
            && self.likelihood.deviance(&led) < self.likelihood.deviance(&plain);
        let moving: Vec<usize> =
            (0..plain.len()).filter(|&own| own != index && Some(own) != self.held).collect();
        descend(self.likelihood, if is_led { &led } else { &plain }, &moving, Effort::Usual)
    }

    /// Where `excess` is zero between a point inside and one outside, by false position.
    fn crossing(
        &mut self,
        mut ends: [Optimum; 2],
        index: usize,
        coordinate: Coordinate,
        excess: &dyn Fn(&Optimum) -> f64,
    ) -> f64 {
        let mut heights = ends.each_ref().map(excess);
        let between = |ends: &[Optimum; 2], heights: [f64; 2]| {
            let [inside, outside] = ends.each_ref().map(|end| coordinate.of(end.point[index]));
            inside + (outside - inside) * (heights[0] / (heights[0] - heights[1])).max(0.0)
        };
        let mut last_side = 2;
        for _ in 0..12 {
            let Some(middle) = self.refit(&ends, index, coordinate, between(&ends, heights)) else {
                break;
            };
            let (height, side) = (excess(&middle), usize::from(excess(&middle) > 0.0));
            // The Illinois rule: an end that stays twice counts half.
            heights[1 - side] *= if side == last_side { 0.5 } else { 1.0 };
            (ends[side], heights[side], last_side) = (middle, height, side);
            if height.abs() < 1e-4 {
                break;
            }
        }
        coordinate.value(between(&ends, heights))
    }
}

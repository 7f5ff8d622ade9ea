//! The tangent vector that each orbit of a batch can carry, for its largest Lyapunov exponent.

use std::f64::consts::LN_2;

use wide::f64x2;

use super::Batch;
use crate::frame::{generic_direction, norm};

/// A vector is rescaled when its size leaves this factor of 1, and not at every step.
const SLACK: f64 = 1e40;

impl Batch {
    /// Discards steps, after which the growth of the tangent vectors is to be `measured` over some
    /// more. The vectors join for that many of the discarded steps, to turn towards the fastest
    /// growth: more would double the cost of a step and leave an error of the same order, 1/measured.
    pub fn prepare_growth(&mut self, discard: u64, measured: u64) {
        self.advance(discard.saturating_sub(measured));
        for (component, slot) in self.tangent_slots().enumerate() {
            self.lanes.fill(slot, generic_direction(component, 0));
        }
        self.has_tangents = true;
        self.advance(discard.min(measured));
        for lane in 0..self.running.len() {
            self.growth[self.running[lane]] = -self.log_length(lane);
        }
    }

    fn tangent_slots(&self) -> std::ops::Range<usize> {
        self.slot(self.floors.len())..self.slot(self.tape.inputs)
    }

    pub(super) fn keep_tangents_in_range(&mut self) {
        let mut sizes = [f64x2::ZERO; Batch::LANES / 2];
        let sizes = &mut sizes[..self.lanes.pairs(0).len()];
        for slot in self.tangent_slots() {
            sizes
                .iter_mut()
                .zip(self.lanes.pairs(slot))
                .for_each(|(size, part)| *size += part.get().abs());
        }
        let (least, sum) = sizes.iter().fold((f64x2::ONE, f64x2::ZERO), |(least, sum), &size| {
            (least.fast_min(size), sum + size)
        });
        if !(least.simd_gt(1.0 / SLACK) & sum.simd_lt(2.0 * SLACK * Batch::LANES as f64)).all() {
            let sizes = sizes.iter().flat_map(|pair| pair.to_array()).enumerate();
            sizes
                .filter(|(_, size)| !(1.0 / SLACK..SLACK).contains(size))
                .for_each(|(lane, size)| self.rescale(lane, size));
        }
    }

    /// By a power of two, which changes no digit. A vector that has collapsed has grown by −∞, and
    /// one that met no derivative by NaN; either begins again.
    #[cold]
    fn rescale(&mut self, lane: usize, size: f64) {
        let doublings = Some(size).filter(|size| size.is_finite() && *size > 0.0).map(libm::ilogb);
        for (component, slot) in self.tangent_slots().enumerate() {
            let scaled =
                doublings.map(|doublings| libm::scalbn(self.lanes.get(slot, lane), -doublings));
            self.lanes.set(slot, lane, scaled.unwrap_or_else(|| generic_direction(component, 0)));
        }
        let lost = if size == 0.0 { f64::NEG_INFINITY } else { f64::NAN };
        if let Some(&orbit) = self.running.get(lane) {
            self.growth[orbit] += doublings.map_or(lost, |doublings| f64::from(doublings) * LN_2);
        }
    }

    fn log_length(&self, lane: usize) -> f64 {
        libm::log(norm(
            &self.tangent_slots().map(|slot| self.lanes.get(slot, lane)).collect::<Vec<_>>(),
        ))
    }

    /// The logarithm of a tangent vector's growth since [`Batch::prepare_growth`]; NaN after a stop.
    pub fn growth(&self, orbit: usize) -> f64 {
        self.lane_of(orbit).map_or(f64::NAN, |lane| self.growth[orbit] + self.log_length(lane))
    }
}

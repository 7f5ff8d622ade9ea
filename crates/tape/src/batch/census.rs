//! What the running orbits of a batch have in common at one step.

use wide::f64x2;

use super::Batch;
use crate::Tally;

impl Batch {
    /// The orbits that have not stopped, each as the bit of its number.
    pub fn running(&self) -> u64 {
        self.orbits_in(u64::MAX)
    }

    /// Those of them in which a variable is 0.
    pub fn zeros(&self, variable: usize) -> u64 {
        let pairs = self.lanes.pairs(self.slot(variable));
        let is_zero = |pair: f64x2| pair.simd_eq(f64x2::ZERO);
        if pairs.iter().fold(f64x2::ZERO, |any, pair| any | is_zero(pair.get())).none() {
            return 0;
        }
        let bits = pairs.iter().rev().map(|pair| u64::from(is_zero(pair.get()).to_bitmask()));
        self.orbits_in(bits.fold(0, |lanes, pair| lanes << 2 | pair))
    }

    fn orbits_in(&self, lanes: u64) -> u64 {
        // Until one stops, each orbit is in the lane of its own number.
        if self.running.len() == self.stops.len() {
            return lanes & u64::MAX.unbounded_shr(u64::BITS - self.running.len() as u32);
        }
        let each = self.running.iter().enumerate();
        each.fold(0, |orbits, (lane, orbit)| orbits | (lanes >> lane & 1) << orbit)
    }

    /// Of one variable.
    pub fn tally(&self, variable: usize) -> Tally {
        let (slot, count) = (self.slot(variable), self.running.len());
        if count == 0 {
            return Tally::default();
        }
        // Sums are of the offsets from the first lane, which the padding copies. So equal values have
        // no spread at all, and the padding adds nothing.
        let (pairs, first) = (self.lanes.pairs(slot), self.lanes.get(slot, 0));
        let (mut offsets, mut squares) = (f64x2::ZERO, f64x2::ZERO);
        for quad in pairs.as_chunks::<4>().0 {
            let [a, b, c, d] = quad.each_ref().map(|pair| pair.get() - first);
            offsets += (a + b) + (c + d);
            squares += (a * a + b * b) + (c * c + d * d);
        }
        let (offsets, squares) = (offsets.reduce_add(), squares.reduce_add());
        if !squares.is_finite() {
            let each = (0..count).map(|lane| Tally::of(self.lanes.get(slot, lane)));
            return each.fold(Tally::default(), Tally::joined);
        }
        let shift = offsets / count as f64;
        Tally { count: count as f64, mean: first + shift, squares: squares - shift * offsets }
    }

    /// Writes one variable of each orbit, with NaN after a stop.
    pub fn write_values(&self, variable: usize, values: &mut [f64]) {
        self.record_variable(self.slot(variable), values, 1, 0);
    }
}

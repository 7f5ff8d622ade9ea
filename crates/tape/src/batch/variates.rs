//! Random numbers over all lanes. Keys and normal numbers have a form in SIMD.

use encarsia_equations::graph::Variate;
use wide::f64x2;

use super::lanes::{Lanes, Slots};
use super::program::Slot;
use crate::random::{self, Ziggurat, keys_at};

impl<S: Slots> Lanes<S> {
    #[inline(never)]
    pub(super) fn random(&self, variate: Variate, to: Slot, [key, a, b]: [Slot; 3]) {
        match variate {
            Variate::Key => {
                self.each_long([to, key, a], |[to, key, at]| to.set(keys_at(key.get(), at.get())))
            }
            Variate::Normal => {
                let ziggurat = Ziggurat::get();
                self.each_long([to, key], |[to, key]| to.set(ziggurat.normals(key.get())))
            }
            _ => self.each_long([to, key, a, b], |[to, key, a, b]| {
                let lane = |i: usize| {
                    random::variate(variate, [key, a, b].map(|own| own.get().to_array()[i]))
                };
                to.set(f64x2::from_array([0, 1].map(lane)));
            }),
        }
    }
}

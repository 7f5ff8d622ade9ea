//! Random numbers over all lanes. The commonest have loops of their own, with no call in them.

use encarsia_equations::graph::Variate;
use wide::f64x2;

use super::lanes::Lanes;
use super::program::Slot;
use crate::random::{self, Key, Ziggurat};

impl Lanes {
    #[inline(never)]
    pub(super) fn random(&self, variate: Variate, to: Slot, from: [Slot; 3]) {
        match variate {
            Variate::Key => self.by_lane(to, from, |[key, at, _]| Key::held_in(key).at(at).held()),
            Variate::Normal => {
                let ziggurat = Ziggurat::get();
                self.by_lane(to, from, |[key, ..]| ziggurat.normal(Key::held_in(key)))
            }
            _ => self.by_lane(to, from, |operands| random::variate(variate, operands)),
        }
    }

    #[inline(always)]
    fn by_lane(&self, to: Slot, [key, a, b]: [Slot; 3], function: impl Fn([f64; 3]) -> f64) {
        self.each_long([to, key, a, b], |[to, key, a, b]| {
            let [key, a, b] = [key.get(), a.get(), b.get()].map(f64x2::to_array);
            let pair = [function([key[0], a[0], b[0]]), function([key[1], a[1], b[1]])];
            to.set(f64x2::from_array(pair));
        });
    }
}

//! The standard normal distribution, by Marsaglia and Tsang's ziggurat (J. Stat. Softw. 5(8), 2000).
//!
//! Layers of equal area cover the density. A point of a layer is taken if it lies under the curve,
//! which 98.5% plainly do.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::sync::LazyLock;

use super::{Key, TRIES};

const LAYERS: usize = 256;
/// Where the tail begins, if the last layer is to end at the peak.
const TAIL: f64 = 3.654_152_885_361_009;

/// The half-width of each layer, from the bottom. The first is widened by the area of the tail.
pub struct Ziggurat([f64; LAYERS + 1]);

fn bell(x: f64) -> f64 {
    libm::exp(-0.5 * x * x)
}

/// The chance of a standard normal value below x.
pub fn chance_below(x: f64) -> f64 {
    0.5 * libm::erfc(-x * FRAC_1_SQRT_2)
}

impl Ziggurat {
    pub fn get() -> &'static Ziggurat {
        static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(Ziggurat::new);
        &ZIGGURAT
    }

    fn new() -> Ziggurat {
        let area = TAIL * bell(TAIL) + TAU.sqrt() * chance_below(-TAIL);
        let mut widths = [0.0; LAYERS + 1];
        (widths[0], widths[1]) = (area / bell(TAIL), TAIL);
        for layer in 2..LAYERS {
            let below = widths[layer - 1];
            widths[layer] = (-2.0 * libm::log(bell(below) + area / below)).sqrt();
        }
        Ziggurat(widths)
    }

    #[inline(always)]
    pub fn normal(&self, key: Key) -> f64 {
        let (layer, x) = self.point(key);
        if x.abs() < self.0[layer + 1] { x } else { self.near_the_curve(key) }
    }

    #[inline(always)]
    fn point(&self, key: Key) -> (usize, f64) {
        let (layer, across) = key.byte_and_signed();
        (layer.into(), across * self.0[usize::from(layer)])
    }

    #[cold]
    #[inline(never)]
    fn near_the_curve(&self, mut key: Key) -> f64 {
        for _ in 0..TRIES {
            let ((layer, x), height) = (self.point(key), key.next());
            if x.abs() < self.0[layer + 1] {
                return x;
            } else if layer == 0 {
                return in_the_tail(height).copysign(x);
            }
            let (bottom, top) = (bell(self.0[layer]), bell(self.0[layer + 1]));
            if bottom + height.uniform() * (top - bottom) < bell(x) {
                return x;
            }
            key = height.next();
        }
        0.0
    }
}

/// By rejection from an exponential distribution.
fn in_the_tail(mut key: Key) -> f64 {
    for _ in 0..TRIES {
        let (beyond, test) = (-libm::log(key.uniform()) / TAIL, key.next());
        if test.uniform() < bell(beyond) {
            return TAIL + beyond;
        }
        key = test.next();
    }
    TAIL
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_layer_has_the_area_of_the_others() {
        let Ziggurat(widths) = Ziggurat::get();
        let area = |layer: usize| widths[layer] * (bell(widths[layer + 1]) - bell(widths[layer]));
        assert!((area(LAYERS - 1) / area(1) - 1.0).abs() < 1e-10);
    }
}

//! Whether a computed zero may be owed to a term that rounding has swallowed.
//!
//! x/(1 + x) − 1 is zero at 10¹⁶ because the 1 is lost beside x, and x·x is zero at 10⁻²⁰⁰ because
//! it underflows. Neither test depends on units, since a sum's terms share theirs.

use encarsia_equations::graph::{Binary, Unary};

use crate::tape::Instruction;
use crate::{Evaluator, Interval, VANISHED};

/// A term below this share of its sum is lost at the second order, if not at the first.
const SWALLOWED: f64 = 1e-7;
/// Past this, exp(−x) is swallowed by 1.
const SATURATED: f64 = 16.0;

impl Evaluator<Interval> {
    /// Whether any output of the last run depends on a term that was swallowed or underflowed.
    pub fn lost_a_term(&self) -> bool {
        let mut lost = vec![false; self.slots.len()];
        for (slot, instruction) in (self.tape.body_start()..).zip(&self.tape.body) {
            let value = |operand: u32| self.slots[operand as usize];
            let (here, earlier) = match *instruction {
                Instruction::Unary(operator, a) => (flattens(operator, value(a)), lost[a as usize]),
                Instruction::Binary(operator, a, b) => {
                    let is_sum = matches!(operator, Binary::Add | Binary::Sub);
                    let swallows = dwarfs(value(a), value(b)) || dwarfs(value(b), value(a));
                    (is_sum && swallows, lost[a as usize] || lost[b as usize])
                }
                Instruction::Random(..) => (false, false),
                Instruction::Select([test, a, b]) => {
                    let (above, below) = (value(test).high >= 0.0, value(test).low < 0.0);
                    (false, above && lost[a as usize] || below && lost[b as usize])
                }
            };
            // A product with an absent population is zero whatever the other factor has lost.
            let size = self.slots[slot].magnitude();
            lost[slot] = size > 0.0 && (here || earlier || size < VANISHED);
        }
        self.tape.outputs.iter().any(|&slot| lost[slot as usize])
    }
}

/// Whether a term is lost beside another, or in its error. A term that may be zero is only the
/// rounding left by an earlier difference.
fn dwarfs(large: Interval, small: Interval) -> bool {
    small.least() > 0.0 && small.magnitude() < (SWALLOWED * large.least()).max(large.width())
}

/// Whether a function cannot be told from its first Taylor term, or from its limit.
fn flattens(operator: Unary, x: Interval) -> bool {
    let near_zero = dwarfs(Interval::new(1.0, 1.0), x);
    match operator {
        Unary::ExpM1 => near_zero || x.high < -SATURATED,
        Unary::Tanh => near_zero || 2.0 * x.least() > SATURATED,
        Unary::Atan => near_zero || dwarfs(x, Interval::new(1.0, 1.0)),
        Unary::Exp | Unary::Log1p | Unary::Sin | Unary::Cos | Unary::Tan => near_zero,
        Unary::Asin | Unary::Acos | Unary::Sinh | Unary::Cosh => near_zero,
        Unary::Asinh | Unary::Atanh => near_zero,
        _ => false,
    }
}

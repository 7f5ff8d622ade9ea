//! The scratch memory in which a tape runs.

use std::sync::Arc;

use encarsia_equations::graph::{Binary, Unary};

use crate::Tape;
use crate::tape::Instruction;

/// What a tape computes with.
pub trait Number: Copy {
    fn constant(value: f64) -> Self;

    /// Fills a tape's slots from its inputs.
    fn run(tape: &Tape, inputs: &[Self], slots: &mut [Self]);
}

#[derive(Clone)]
pub struct Evaluator<T> {
    pub(crate) tape: Arc<Tape>,
    pub(crate) slots: Vec<T>,
}

impl<T: Number> Evaluator<T> {
    pub fn new(tape: &Arc<Tape>, parameters: &[f64]) -> Self {
        let slots = vec![T::constant(0.0); tape.slots()];
        let mut evaluator = Evaluator { tape: tape.clone(), slots };
        evaluator.bind(parameters);
        evaluator
    }

    /// Sets the parameters.
    pub fn bind(&mut self, parameters: &[f64]) {
        let values = self.tape.run_prelude(parameters);
        for (slot, value) in self.slots.iter_mut().zip(values).skip(self.tape.inputs) {
            *slot = T::constant(value);
        }
    }

    /// Sets the steps that the orbit has taken. They are 0 until then, and after [`Evaluator::bind`].
    pub fn set_clock(&mut self, steps: T) {
        if let Some(clock) = self.tape.clock {
            self.slots[clock] = steps;
        }
    }

    pub fn run_on(&mut self, inputs: &[T]) {
        T::run(&self.tape, inputs, &mut self.slots);
    }

    pub fn output(&self, index: usize) -> &T {
        &self.slots[self.tape.outputs[index] as usize]
    }

    pub fn outputs(&self) -> impl Iterator<Item = &T> {
        self.tape.outputs.iter().map(|&slot| &self.slots[slot as usize])
    }
}

impl Evaluator<f64> {
    /// Whether an output that is not finite began as an overflow, and not as an operation with no
    /// value. Follows it back to the first operation whose operands were all finite.
    pub(crate) fn overflowed(&self, output: usize) -> bool {
        let mut slot = self.tape.outputs[output] as usize;
        while let Some(instruction) = self.tape.instruction(slot) {
            let (a, b) = match instruction {
                Instruction::Unary(_, a) => (a as usize, a as usize),
                Instruction::Binary(_, a, b) | Instruction::Random(_, [_, a, b]) => {
                    (a as usize, b as usize)
                }
                Instruction::Select([test, a, b]) => match self.slots[test as usize] {
                    0.0.. => (a as usize, a as usize),
                    ..0.0 => (b as usize, b as usize),
                    _ => (test as usize, test as usize),
                },
            };
            if let Some(earlier) = [a, b].into_iter().find(|&i| !self.slots[i].is_finite()) {
                slot = earlier;
                continue;
            }
            let pole = match instruction {
                Instruction::Unary(op, _) => matches!(op, Unary::Log | Unary::Log1p | Unary::Atanh),
                Instruction::Binary(Binary::Div | Binary::TimesLog, ..) => self.slots[b] == 0.0,
                Instruction::Binary(op, ..) => op == Binary::Pow && self.slots[a] == 0.0,
                Instruction::Select(_) | Instruction::Random(..) => false,
            };
            return self.slots[slot].is_infinite() && !pole;
        }
        false
    }
}

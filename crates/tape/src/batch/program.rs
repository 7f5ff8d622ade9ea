//! A tape rewritten for batches: fewer passes over memory, and no copying between steps.
//!
//! Fusing changes no bit of any result, as a product is still rounded before it is added.

use encarsia_equations::graph::{Binary, Unary, Variate};

use crate::Tape;
use crate::tape::Instruction;

pub type Slot = usize;

/// The first slot of each is where it writes.
#[derive(Clone, Copy)]
pub enum Pass {
    Copy(Slot, Slot),
    Unary(Unary, Slot, Slot),
    Binary(Binary, Slot, [Slot; 2]),
    /// a·b, and then plus, minus or times c.
    ProductThen(Binary, Slot, [Slot; 3]),
    /// −a·b·c, as in the hosts that are attacked: c·H·(1 − f), where 1 − f is −expm1.
    NegatedProduct(Slot, [Slot; 3]),
    /// c − a·b.
    LessProduct(Slot, [Slot; 3]),
    /// a·b, and then plus, minus or times c·d.
    Products(Binary, Slot, [Slot; 4]),
    /// exp(a·b) and exp(a·b) − 1.
    Exponentials([Slot; 2], [Slot; 2]),
    /// c where a − b is 0 or more, and d where it is less.
    Select(Slot, [Slot; 4]),
    Random(Variate, Slot, [Slot; 3]),
}

/// Two sets of slots hold the inputs in turn: each step reads one and writes the other.
#[derive(Clone)]
pub struct Program {
    /// For the even steps and for the odd ones.
    pub passes: [Vec<Pass>; 2],
    /// The first slot of each set.
    pub banks: [Slot; 2],
    /// Slots that hold 1 and 0.
    pub one: Slot,
    pub zero: Slot,
    pub slots: usize,
}

impl Program {
    /// Computes the first `count` outputs. All programs of one tape use the same slots.
    pub fn new(tape: &Tape, count: usize) -> Program {
        let [one, zero, unused, second_bank] = [0, 1, 2, 3].map(|i| tape.slots() + i);
        let banks = [0, second_bank];
        let outputs: Vec<Slot> = tape.outputs[..count].iter().map(|&slot| slot as Slot).collect();
        let passes = fused(tape, &outputs, [one, zero, unused]);
        let banked = |from: usize| {
            let (read, write) = (banks[from], banks[1 - from]);
            // An output is computed straight into its place, if it is computed at all.
            let place = |slot: Slot| match outputs.iter().position(|&output| output == slot) {
                _ if slot < tape.inputs => read + slot,
                Some(index) if slot >= tape.body_start() => write + index,
                _ => slot,
            };
            let copies = (write..).zip(outputs.iter().copied().map(place));
            let copies =
                copies.filter(|(to, from)| to != from).map(|(to, from)| Pass::Copy(to, from));
            passes.iter().map(|pass| pass.moved(place)).chain(copies).collect()
        };
        Program { passes: [0, 1].map(banked), banks, one, zero, slots: second_bank + tape.inputs }
    }
}

fn fused(tape: &Tape, outputs: &[Slot], [one, zero, unused]: [Slot; 3]) -> Vec<Pass> {
    let body = || (tape.body_start()..tape.slots()).zip(tape.body.iter().copied());
    // The exponential and expm1 of one argument are one pass, and so one use of it.
    let mut exponentials = vec![[unused; 2]; tape.slots()];
    let mut uses = vec![0; tape.slots()];
    outputs.iter().for_each(|&slot| uses[slot] += 1);
    for (slot, instruction) in body().rev() {
        match instruction {
            _ if uses[slot] == 0 => {}
            Instruction::Unary(operator @ (Unary::Exp | Unary::ExpM1), a) => {
                uses[a as usize] += usize::from(exponentials[a as usize] == [unused; 2]);
                exponentials[a as usize][usize::from(operator == Unary::ExpM1)] = slot;
            }
            _ => instruction.operands().into_iter().for_each(|operand| uses[operand] += 1),
        }
    }
    let mut passes: Vec<Option<Pass>> = vec![None; tape.slots()];
    for (slot, instruction) in body().filter(|(slot, _)| uses[*slot] > 0) {
        // Takes over the pass that computes a plain product, if nothing else needs that.
        let mut product = |operand: u32| match passes[operand as usize] {
            Some(Pass::Binary(Binary::Mul, _, factors)) if uses[operand as usize] == 1 => {
                passes[operand as usize].take().map(|_| factors)
            }
            _ => None,
        };
        let pass = match instruction {
            Instruction::Unary(Unary::Exp | Unary::ExpM1, a) => {
                let [exp, expm1] = exponentials[a as usize];
                (exp.min(expm1) == slot).then(|| {
                    Pass::Exponentials([exp, expm1], product(a).unwrap_or([a as usize, one]))
                })
            }
            Instruction::Unary(operator, a) => Some(Pass::Unary(operator, slot, a as usize)),
            Instruction::Random(variate, all) => {
                Some(Pass::Random(variate, slot, all.map(|slot| slot as usize)))
            }
            Instruction::Select(all) => {
                let [test, above, below] = all.map(|slot| slot as usize);
                let is_own_difference = |pass: &mut Pass| {
                    matches!(pass, Pass::Binary(Binary::Sub, ..)) && uses[test] == 1
                };
                let [a, b] = match passes[test].take_if(is_own_difference) {
                    Some(Pass::Binary(_, _, sides)) => sides,
                    _ => [test, zero],
                };
                Some(Pass::Select(slot, [a, b, above, below]))
            }
            Instruction::Binary(operator, a, b) => {
                let fusable = matches!(operator, Binary::Add | Binary::Sub | Binary::Mul);
                let products = if fusable { [a, b].map(product) } else { [None; 2] };
                let [a, b] = [a as usize, b as usize];
                Some(match products {
                    [Some([w, x]), Some([y, z])] => Pass::Products(operator, slot, [w, x, y, z]),
                    [Some([x, y]), None] => Pass::ProductThen(operator, slot, [x, y, b]),
                    [None, Some([x, y])] if operator == Binary::Sub => {
                        Pass::LessProduct(slot, [x, y, a])
                    }
                    [None, Some([x, y])] => Pass::ProductThen(operator, slot, [x, y, a]),
                    [None, None] => Pass::Binary(operator, slot, [a, b]),
                })
            }
        };
        passes[slot] = match pass {
            Some(Pass::ProductThen(Binary::Mul, to, [a, b, c])) if uses[c] == 1 => {
                match passes[c].take_if(|pass| matches!(pass, Pass::Unary(Unary::Neg, ..))) {
                    Some(Pass::Unary(.., negated)) => {
                        Some(Pass::NegatedProduct(to, [a, b, negated]))
                    }
                    _ => pass,
                }
            }
            _ => pass,
        };
    }
    passes.into_iter().flatten().collect()
}

impl Pass {
    fn moved(self, place: impl Fn(Slot) -> Slot + Copy) -> Pass {
        match self {
            Pass::Copy(to, a) => Pass::Copy(place(to), place(a)),
            Pass::Unary(operator, to, a) => Pass::Unary(operator, place(to), place(a)),
            Pass::Binary(operator, to, from) => Pass::Binary(operator, place(to), from.map(place)),
            Pass::ProductThen(operator, to, from) => {
                Pass::ProductThen(operator, place(to), from.map(place))
            }
            Pass::NegatedProduct(to, from) => Pass::NegatedProduct(place(to), from.map(place)),
            Pass::LessProduct(to, from) => Pass::LessProduct(place(to), from.map(place)),
            Pass::Random(variate, to, from) => Pass::Random(variate, place(to), from.map(place)),
            Pass::Select(to, from) => Pass::Select(place(to), from.map(place)),
            Pass::Products(operator, to, from) => {
                Pass::Products(operator, place(to), from.map(place))
            }
            Pass::Exponentials(to, from) => Pass::Exponentials(to.map(place), from.map(place)),
        }
    }
}

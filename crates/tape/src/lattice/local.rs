//! The map in every cell: a batch that slides along the planes, and reads and writes them in place.

use std::sync::Arc;

use wide::f64x2;

use super::Plane;
use super::absence::{Absence, Mender};
use crate::batch::lanes::{Block, LANES, Lanes, Slots};
use crate::batch::program::{Program, Slot};
use crate::stepper::floors;
use crate::{Reason, Stop, Tape};

#[derive(Clone)]
pub struct LocalMap {
    pub tape: Arc<Tape>,
    pub program: Program,
    /// It holds the constants, and the values between the inputs and the outputs.
    pub lanes: Lanes,
    pub constants: Vec<f64>,
    pub floors: Vec<f64>,
    pub absence: Absence,
}

/// The slots of a batch at one block of cells.
struct Window<'a> {
    /// For each slot, a plane and a mask of ones, or one block that serves everywhere and a mask of zeros.
    sources: &'a [(&'a [Block], usize)],
    block: usize,
}

impl Slots for Window<'_> {
    #[inline(always)]
    fn at(&self, slot: Slot) -> &Block {
        let (blocks, mask) = self.sources[slot];
        &blocks[self.block & mask]
    }

    fn count(&self) -> usize {
        self.sources.len()
    }
}

impl LocalMap {
    pub fn new(tape: &Arc<Tape>, nonnegative: &[bool], absence: Absence) -> LocalMap {
        let program = Program::new(tape, nonnegative.len());
        let mut lanes = Lanes::new(program.slots);
        lanes.narrow(LANES);
        lanes.fill(program.one, 1.0);
        LocalMap {
            tape: tape.clone(),
            program,
            lanes,
            constants: vec![],
            floors: floors(nonnegative),
            absence,
        }
    }

    pub fn bind(&mut self, constants: &[f64]) {
        self.constants = constants.to_vec();
        for (slot, value) in self.tape.run_prelude(constants).into_iter().enumerate() {
            self.lanes.fill(slot, value);
        }
    }

    pub fn output(&self, variable: usize) -> Slot {
        self.program.banks[1] + variable
    }

    /// Takes the step after so many, from one plane for each input to one for each variable. Returns
    /// the sum of each variable's absolute values, or the first cell that has no next state, and why.
    pub fn apply(
        &self,
        steps: u64,
        inputs: &mut [Plane],
        next: &mut [Plane],
    ) -> Result<Vec<f64>, (usize, Stop)> {
        let (count, mut sizes) = (inputs[0].len(), vec![0.0; next.len()]);
        self.tape.clock.inspect(|&clock| self.lanes.fill(clock, steps as f64));
        let mut sources: Vec<_> = self.lanes.blocks().chunks(1).map(|block| (block, 0)).collect();
        for (slot, plane) in (0..).zip(inputs).chain((self.output(0)..).zip(next)) {
            sources[slot] = (plane.blocks(), usize::MAX);
        }
        let mut parts = sizes.clone();
        for block in 0..count.div_ceil(LANES) {
            let (first, cells) = (block * LANES, LANES.min(count - block * LANES));
            let lanes = Lanes::over(Window { sources: &sources, block }, cells);
            lanes.run(&self.program.passes[0]);
            if !self.measure(&lanes, cells, &mut parts) {
                let mended = Mender::new(self, &lanes, steps).mend(cells);
                mended.map_err(|(lane, stop)| (first + lane, stop))?;
                self.measure(&lanes, cells, &mut parts);
            }
            for (variable, (size, part)) in sizes.iter_mut().zip(&parts).enumerate() {
                *size += part;
                // Every sum that dispersal takes is smaller than this one.
                if !size.is_finite() {
                    let size_of =
                        |lane: &usize| lanes.get(self.output(variable), *lane).abs().to_bits();
                    let cell = first + (0..cells).max_by_key(size_of).unwrap_or(0);
                    return Err((
                        cell,
                        Stop { step: steps + 1, reason: Reason::Overflow, variable },
                    ));
                }
            }
        }
        Ok(sizes)
    }

    /// Sums each output's absolute values over so many lanes, and says whether all are in the domain.
    #[inline(always)]
    fn measure(&self, lanes: &Lanes<Window>, cells: usize, sizes: &mut [f64]) -> bool {
        let mut is_inside = true;
        for ((slot, size), &floor) in (self.output(0)..).zip(sizes).zip(&self.floors) {
            let (mut sum, mut least) = (f64x2::ZERO, f64x2::ZERO);
            for group in lanes.pairs(slot).as_chunks::<8>().0 {
                let pairs = group.each_ref().map(std::cell::Cell::get);
                least = least.fast_min(folded(pairs, f64x2::fast_min));
                sum +=
                    folded(if floor == 0.0 { pairs } else { pairs.map(f64x2::abs) }, |a, b| a + b);
            }
            *size = match cells {
                LANES => sum.to_array().iter().sum(),
                _ => (0..cells).map(|lane| lanes.get(slot, lane).abs()).sum(),
            };
            is_inside &= size.is_finite() && least.simd_ge(floor).all();
        }
        is_inside
    }
}

/// In a tree, so that no operation waits for more than three others.
#[inline(always)]
fn folded([a, b, c, d, e, f, g, h]: [f64x2; 8], join: impl Fn(f64x2, f64x2) -> f64x2) -> f64x2 {
    join(join(join(a, b), join(c, d)), join(join(e, f), join(g, h)))
}

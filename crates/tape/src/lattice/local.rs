//! The map in every cell: a batch that slides along the planes, and reads and writes them in place.

use std::sync::Arc;

use wide::f64x2;

use super::absence::{Absence, Mender};
use super::plane::{Block, LANES, Plane};
use crate::batch::lanes::{GROUP_LANES, Group, Lanes, SCRATCH, Slots};
use crate::batch::program::{Program, Slot};
use crate::stepper::floors;
use crate::{Reason, Stop, Tape};

#[derive(Clone)]
pub struct LocalMap {
    pub tape: Arc<Tape>,
    program: Program,
    /// A block for each slot: the constants, and the values between the inputs and the outputs.
    blocks: Vec<Block>,
    pub constants: Vec<f64>,
    pub floors: Vec<f64>,
    pub absence: Absence,
}

/// The slots of a batch at one block of cells.
pub struct Window<'a> {
    /// For each slot, a plane and a mask of ones, or one block that serves everywhere and a mask of zeros.
    sources: &'a [(&'a [Block], usize)],
    block: usize,
}

impl Slots for Window<'_> {
    const GROUPS: usize = LANES / GROUP_LANES;

    #[inline(always)]
    fn at(&self, slot: Slot) -> &[Group] {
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
        let blocks = vec![Block::default(); program.slots + SCRATCH];
        fill(&blocks[program.one], 1.0);
        LocalMap {
            tape: tape.clone(),
            program,
            blocks,
            constants: vec![],
            floors: floors(nonnegative),
            absence,
        }
    }

    pub fn bind(&mut self, constants: &[f64]) {
        self.constants = constants.to_vec();
        self.blocks
            .iter()
            .zip(self.tape.run_prelude(constants))
            .for_each(|(block, value)| fill(block, value));
    }

    fn own_sources(&self) -> Vec<(&[Block], usize)> {
        self.blocks.chunks(1).map(|block| (block, 0)).collect()
    }

    /// The outputs by variable and lane, for inputs by position and lane that are no cells'.
    pub fn outputs_for(&self, input: &dyn Fn(usize, usize) -> f64) -> Vec<Vec<f64>> {
        let sources = self.own_sources();
        let lanes = Lanes::over(Window { sources: &sources, block: 0 }, LANES);
        for slot in 0..self.tape.inputs {
            (0..LANES).for_each(|lane| lanes.set(slot, lane, input(slot, lane)));
        }
        lanes.run(&self.program.passes[0]);
        let all_lanes = |v| (0..LANES).map(|lane| lanes.get(self.output(v), lane)).collect();
        (0..self.floors.len()).map(all_lanes).collect()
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
        self.tape.clock.inspect(|&clock| fill(&self.blocks[clock], steps as f64));
        let mut sources = self.own_sources();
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
            for group in &lanes.pairs(slot).as_chunks::<8>().0[..cells / GROUP_LANES] {
                let pairs = group.each_ref().map(std::cell::Cell::get);
                least = least.fast_min(folded(pairs, f64x2::fast_min));
                sum +=
                    folded(if floor == 0.0 { pairs } else { pairs.map(f64x2::abs) }, |a, b| a + b);
            }
            *size = sum.to_array().iter().sum();
            for value in (cells - cells % GROUP_LANES..cells).map(|lane| lanes.get(slot, lane)) {
                (*size, least) = (*size + value.abs(), least.fast_min(f64x2::splat(value)));
            }
            is_inside &= size.is_finite() && least.simd_ge(floor).all();
        }
        is_inside
    }
}

fn fill(block: &Block, value: f64) {
    block.as_flattened().iter().for_each(|pair| pair.set(f64x2::splat(value)));
}

/// In a tree, so that no operation waits for more than three others.
#[inline(always)]
fn folded([a, b, c, d, e, f, g, h]: [f64x2; 8], join: impl Fn(f64x2, f64x2) -> f64x2) -> f64x2 {
    join(join(join(a, b), join(c, d)), join(join(e, f), join(g, h)))
}

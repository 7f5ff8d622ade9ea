//! The map in every cell, a batch of cells at a time, and what it gives where a species is absent.

use std::ops::Range;
use std::sync::Arc;

use wide::f64x2;

use crate::batch::lanes::{LANES, Lanes};
use crate::batch::program::{Program, Slot};
use crate::stepper::{floors, forgiven};
use crate::{Evaluator, Reason, Stop, Tape};

/// The densities that stand in for an absent population, to find a limit. Their squares are normal.
const TRACES: [f64; 2] = [1e-90, 1e-140];

/// Which variables are populations, and the density below which one counts as absent.
///
/// That matters only where an equation has no value. It is above 0 because far ahead of a front the
/// powers in a ratio underflow, in cells that are not quite empty.
#[derive(Clone)]
pub struct Absence {
    pub populations: Vec<usize>,
    pub below: f64,
}

#[derive(Clone)]
pub struct LocalMap {
    tape: Arc<Tape>,
    program: Program,
    lanes: Lanes,
    constants: Vec<f64>,
    floors: Vec<f64>,
    absence: Absence,
}

impl LocalMap {
    pub fn new(tape: &Arc<Tape>, nonnegative: &[bool], absence: Absence) -> LocalMap {
        let program = Program::new(tape, nonnegative.len());
        let mut lanes = Lanes::new(program.slots);
        lanes.narrow(LANES);
        lanes.fill(program.one, 1.0);
        let floors = floors(nonnegative);
        LocalMap { tape: tape.clone(), program, lanes, constants: vec![], floors, absence }
    }

    pub fn bind(&mut self, constants: &[f64]) {
        self.constants = constants.to_vec();
        self.lanes.narrow(LANES);
        for (slot, value) in self.tape.run_prelude(constants).into_iter().enumerate() {
            self.lanes.fill(slot, value);
        }
    }

    /// Takes the step after so many, from one plane for each input to one for each variable. Returns
    /// the sum of each variable's absolute values, or the first cell that has no next state, and why.
    pub fn apply(
        &mut self,
        steps: u64,
        inputs: &[Vec<f64>],
        next: &mut [Vec<f64>],
    ) -> Result<Vec<f64>, (usize, Stop)> {
        let (count, mut sizes) = (inputs[0].len(), vec![0.0; next.len()]);
        let mut parts = sizes.clone();
        self.lanes.narrow(LANES);
        self.tape.clock.inspect(|&clock| self.lanes.fill(clock, steps as f64));
        for first in (0..count).step_by(LANES) {
            let cells = first..count.min(first + LANES);
            self.load(inputs, &cells);
            self.lanes.run(&self.program.passes[0]);
            let mut is_inside = true;
            for (v, plane) in next.iter_mut().enumerate() {
                let (size, has_sign) = self.store(v, &mut plane[cells.clone()]);
                is_inside &= size.is_finite() && !(has_sign && self.floors[v] == 0.0);
                parts[v] = size;
            }
            if !is_inside {
                self.mend(steps, inputs, &cells)?;
            }
            for (variable, (plane, size)) in next.iter_mut().zip(&mut sizes).enumerate() {
                *size += if is_inside {
                    parts[variable]
                } else {
                    self.store(variable, &mut plane[cells.clone()]).0
                };
                // Every sum that dispersal takes is smaller than this one.
                if !size.is_finite() {
                    let by_size =
                        |a: &usize, b: &usize| plane[*a].abs().total_cmp(&plane[*b].abs());
                    let largest = (0..cells.end).max_by(by_size).unwrap_or(first);
                    return Err((
                        largest,
                        Stop { step: steps + 1, reason: Reason::Overflow, variable },
                    ));
                }
            }
        }
        Ok(sizes)
    }

    fn output(&self, variable: usize) -> Slot {
        self.program.banks[1] + variable
    }

    /// Lanes past the last cell repeat it.
    #[inline(never)]
    fn load(&mut self, inputs: &[Vec<f64>], cells: &Range<usize>) {
        self.lanes.narrow(cells.len());
        for (slot, plane) in inputs.iter().enumerate() {
            let (groups, rest) = plane[cells.clone()].as_chunks::<16>();
            for (lanes, group) in self.lanes.pairs(slot).as_chunks::<8>().0.iter().zip(groups) {
                lanes
                    .iter()
                    .zip(group.as_chunks().0)
                    .for_each(|(lane, &pair)| lane.set(f64x2::from_array(pair)));
            }
            for lane in 16 * groups.len()..2 * self.lanes.pairs(slot).len() {
                self.lanes.set(
                    slot,
                    lane,
                    *rest.get(lane - 16 * groups.len()).unwrap_or(&plane[cells.end - 1]),
                );
            }
        }
    }

    /// Copies a variable's output. Returns the sum of its absolute values, and whether any is negative.
    #[inline(never)]
    fn store(&self, variable: usize, cells: &mut [f64]) -> (f64, bool) {
        let (slot, count, mut size, mut signs) =
            (self.output(variable), cells.len(), f64x2::ZERO, f64x2::ZERO);
        let (groups, rest) = cells.as_chunks_mut::<16>();
        for (group, lanes) in groups.iter_mut().zip(self.lanes.pairs(slot).as_chunks::<8>().0) {
            for (cells, lanes) in
                group.as_chunks_mut::<8>().0.iter_mut().zip(lanes.as_chunks::<4>().0)
            {
                // Adding zero takes the sign off a negative zero.
                let [a, b, c, d] = lanes.each_ref().map(|lane| lane.get() + 0.0);
                cells.as_chunks_mut().0.copy_from_slice(&[a, b, c, d].map(f64x2::to_array));
                size += (a.abs() + b.abs()) + (c.abs() + d.abs());
                signs |= (a | b) | (c | d);
            }
        }
        let (mut size, mut has_sign) =
            (size.to_array().iter().sum(), signs.to_array().iter().any(|x| x.is_sign_negative()));
        for (lane, cell) in (count - rest.len()..).zip(rest) {
            *cell = self.lanes.get(slot, lane) + 0.0;
            (size, has_sign) = (size + cell.abs(), has_sign || *cell < 0.0);
        }
        (size, has_sign)
    }

    /// Gives a value to each output that only lacks one because a population is absent. In an empty
    /// cell nothing changes. In any other the value is its limit, if it has one.
    #[cold]
    fn mend(
        &mut self,
        steps: u64,
        inputs: &[Vec<f64>],
        cells: &Range<usize>,
    ) -> Result<(), (usize, Stop)> {
        let (mut next, mut near) = (self.outputs(), None);
        let Absence { populations, below } = self.absence.clone();
        for (lane, cell) in cells.clone().enumerate() {
            let absent = populations.iter().filter(|&&v| inputs[v][cell].abs() < below).count();
            for (v, values) in next.iter_mut().enumerate() {
                if values[lane].is_finite() || absent == 0 {
                    values[lane] = forgiven(values[lane], self.floors[v]);
                } else if absent == populations.len() {
                    values[lane] = if populations.contains(&v) { 0.0 } else { inputs[v][cell] };
                } else {
                    let [far, close] = near.get_or_insert_with(|| {
                        TRACES.map(|trace| self.outputs_with_traces(inputs, cells, trace))
                    });
                    values[lane] = limit(far[v][lane], close[v][lane]).unwrap_or(values[lane]);
                }
            }
            let is_outside = |v: &usize| !(self.floors[*v]..=f64::MAX).contains(&next[*v][lane]);
            if let Some(variable) = (0..next.len()).find(is_outside) {
                let reason = self.reason(steps, inputs, cell, variable, next[variable][lane]);
                return Err((cell, Stop { step: steps + 1, reason, variable }));
            }
        }
        for (v, values) in next.iter().enumerate() {
            let slot = self.output(v);
            (0..cells.len()).for_each(|lane| self.lanes.set(slot, lane, values[lane]));
        }
        Ok(())
    }

    fn outputs(&self) -> Vec<[f64; LANES]> {
        let all_lanes = |v| std::array::from_fn(|lane| self.lanes.get(self.output(v), lane));
        (0..self.floors.len()).map(all_lanes).collect()
    }

    /// The outputs with a trace of each population that is absent.
    fn outputs_with_traces(
        &mut self,
        inputs: &[Vec<f64>],
        cells: &Range<usize>,
        trace: f64,
    ) -> Vec<[f64; LANES]> {
        self.load(inputs, cells);
        for pair in self.absence.populations.iter().flat_map(|&v| self.lanes.pairs(v)) {
            pair.set(
                pair.get()
                    .abs()
                    .simd_lt(self.absence.below)
                    .select(f64x2::splat(trace), pair.get()),
            );
        }
        self.lanes.run(&self.program.passes[0]);
        self.outputs()
    }

    /// Why a variable's next value in a cell is outside the domain.
    fn reason(
        &self,
        steps: u64,
        inputs: &[Vec<f64>],
        cell: usize,
        variable: usize,
        next: f64,
    ) -> Reason {
        if next.is_finite() {
            return Reason::LeftDomain;
        }
        let mut alone = Evaluator::new(&self.tape, &self.constants);
        alone.set_clock(steps as f64);
        alone.run_on(&inputs.iter().map(|plane| plane[cell]).collect::<Vec<_>>());
        if alone.overflowed(variable) { Reason::Overflow } else { Reason::Undefined }
    }
}

/// The limit of a value as the traces vanish, from its value at each of the two.
fn limit(far: f64, close: f64) -> Option<f64> {
    match () {
        _ if !far.is_finite() => None,
        _ if close.abs() <= 1e-3 * far.abs() => Some(0.0),
        _ => ((close - far).abs() <= 1e-9 * far.abs()).then_some(close),
    }
}

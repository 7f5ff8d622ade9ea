//! Many orbits of one map stepped together with SIMD, each with its own constants and start.

mod census;
mod functions;
pub(crate) mod lanes;
pub(crate) mod program;
mod tangents;
mod variates;

use std::sync::Arc;

use crate::stepper::{fault, floors, forgiven};
use crate::{Evaluator, Reason, Stop, Tape};
use lanes::Lanes;
use program::{Program, Slot};
pub use tangents::Measured;
use tangents::Tangents;

/// A batch whose states are the same to the bit after this many steps repeats for ever.
const REPEAT: u64 = 120;

pub struct Batch {
    tape: Arc<Tape>,
    /// Steps the states alone.
    program: Program,
    /// Steps them with their tangent vectors, once they have any.
    with_tangents: Program,
    has_tangents: bool,
    lanes: Lanes,
    /// The lowest value that each variable may take.
    floors: Vec<f64>,
    constants: Vec<Vec<f64>>,
    stops: Vec<Option<Stop>>,
    /// The last good state of each orbit that has stopped.
    last_states: Vec<Vec<f64>>,
    /// The orbit in each lane that is running. Lanes past these hold copies, so that they never stop.
    running: Vec<usize>,
    tangents: Tangents,
    /// Which set of slots holds the state.
    bank: usize,
    step: u64,
}

impl Batch {
    pub const LANES: usize = lanes::LANES;

    /// The tape maps a state to the next, or a state and a tangent vector to the next of each.
    pub fn new(tape: &Arc<Tape>, nonnegative: &[bool]) -> Batch {
        let program = Program::new(tape, nonnegative.len());
        Batch {
            tape: tape.clone(),
            lanes: Lanes::new(program.slots),
            program,
            with_tangents: Program::new(tape, tape.inputs),
            has_tangents: false,
            floors: floors(nonnegative),
            constants: vec![],
            stops: vec![],
            last_states: vec![],
            running: vec![],
            tangents: Tangents::default(),
            bank: 0,
            step: 0,
        }
    }

    /// Begins again with up to [`Batch::LANES`] orbits, each given by its constants and its start.
    /// One without constants has no target for its feedback.
    pub fn load(&mut self, orbits: Vec<(Option<Vec<f64>>, Vec<f64>)>) {
        (self.constants, self.stops, self.running) = (vec![], vec![], vec![]);
        (self.tangents, self.bank, self.step) = (Tangents::new(orbits.len()), 0, 0);
        (self.has_tangents, self.last_states) = (false, vec![vec![]; orbits.len()]);
        for (orbit, (constants, start)) in orbits.into_iter().enumerate() {
            self.stops.push(constants.is_none().then_some(Stop {
                step: 0,
                reason: Reason::NoTarget,
                variable: 0,
            }));
            if let Some(constants) = &constants {
                let mut slots = self.tape.run_prelude(constants);
                slots[..start.len()].copy_from_slice(&start);
                for (slot, &value) in slots.iter().enumerate() {
                    self.lanes.set(slot, self.running.len(), value);
                }
                self.running.push(orbit);
            }
            self.constants.push(constants.unwrap_or_default());
        }
        self.pad();
        self.lanes.fill(self.program.one, 1.0);
        self.lanes.fill(self.program.zero, 0.0);
    }

    /// Says that the starts which were just loaded are the states after so many steps.
    pub fn resume_at(&mut self, step: u64) {
        self.step = step;
    }

    fn pad(&mut self) {
        let in_use = self.lanes.narrow(self.running.len());
        (self.running.len()..in_use).for_each(|lane| self.lanes.copy_lane(0, lane));
    }

    /// One for each orbit that was loaded.
    pub fn stops(&self) -> &[Option<Stop>] {
        &self.stops
    }

    /// The slot of an input.
    fn slot(&self, input: usize) -> Slot {
        self.program.banks[self.bank] + input
    }

    fn lane_of(&self, orbit: usize) -> Option<usize> {
        self.running.iter().position(|&running| running == orbit)
    }

    /// NaN after a stop.
    pub fn state(&self, orbit: usize) -> Vec<f64> {
        let lane = self.lane_of(orbit);
        (0..self.floors.len())
            .map(|v| lane.map_or(f64::NAN, |lane| self.lanes.get(self.slot(v), lane) + 0.0))
            .collect()
    }

    /// The present state, or the last before a stop. Empty for an orbit that never began.
    pub fn last_good_state(&self, orbit: usize) -> Vec<f64> {
        if self.stops[orbit].is_some() {
            self.last_states[orbit].clone()
        } else {
            self.state(orbit)
        }
    }

    pub fn advance(&mut self, steps: u64) {
        let mut left = steps;
        while left > 0 && !self.running.is_empty() {
            let may_repeat = left >= 2 * REPEAT && !self.has_tangents && !self.tape.reads_clock();
            let before = may_repeat.then(|| self.bits());
            (0..left.min(REPEAT)).for_each(|_| self.step_once());
            left = left.saturating_sub(REPEAT);
            if before.is_some_and(|before| before == self.bits()) {
                self.step += left - left % REPEAT;
                left %= REPEAT;
            }
        }
    }

    fn bits(&self) -> (usize, Vec<[u64; 2]>) {
        let pairs = (0..self.floors.len()).flat_map(|v| self.lanes.pairs(self.slot(v)));
        (self.running.len(), pairs.map(|pair| pair.get().to_array().map(f64::to_bits)).collect())
    }

    /// Writes the present state and the next `count − 1` to `rows[(v * orbits + orbit) * count..]`,
    /// with NaN after a stop. The batch stays at the last.
    pub fn record(&mut self, count: usize, rows: &mut Vec<f64>) {
        let orbits = self.stops.len();
        rows.resize(self.floors.len() * orbits * count, f64::NAN);
        for index in 0..count {
            if index > 0 {
                self.step_once();
            }
            for (v, block) in rows.chunks_exact_mut((orbits * count).max(1)).enumerate() {
                self.record_variable(self.slot(v), block, count, index);
            }
        }
    }

    fn record_variable(&self, slot: Slot, block: &mut [f64], count: usize, index: usize) {
        // Until one stops, each orbit is in the lane of its own number.
        if self.running.len() == self.stops.len() && self.running.len().is_multiple_of(2) {
            for (rows, pair) in block.chunks_exact_mut(2 * count).zip(self.lanes.pairs(slot)) {
                [rows[index], rows[count + index]] = (pair.get() + 0.0).to_array();
            }
        } else {
            block.iter_mut().skip(index).step_by(count).for_each(|value| *value = f64::NAN);
            for (lane, orbit) in self.running.iter().enumerate() {
                block[orbit * count + index] = self.lanes.get(slot, lane) + 0.0;
            }
        }
    }

    fn step_once(&mut self) {
        let program = if self.has_tangents { &self.with_tangents } else { &self.program };
        if let Some(clock) = self.tape.clock {
            self.lanes.fill(clock, self.step as f64);
        }
        self.lanes.run(&program.passes[self.bank]);
        (self.bank, self.step) = (1 - self.bank, self.step + 1);
        let inside = |(slot, &floor)| self.lanes.all_finite_from(slot, floor);
        let state = self.slot(0)..self.slot(self.floors.len());
        if !self.lanes.all_unsigned(state.clone()) && !state.zip(&self.floors).all(inside) {
            self.retire_strays();
        }
        if self.has_tangents {
            self.tend_tangents();
        }
    }

    /// Repeats on its own the step of each orbit that left the domain, to learn why, and gives its
    /// lane to another.
    #[cold]
    fn retire_strays(&mut self) {
        let (before, count) = (self.program.banks[1 - self.bank], self.running.len());
        for lane in (0..count).rev() {
            for (slot, &floor) in (self.slot(0)..).zip(&self.floors) {
                self.lanes.set(slot, lane, forgiven(self.lanes.get(slot, lane), floor));
            }
            let inside = |(v, floor): (usize, &f64)| {
                (*floor..=f64::MAX).contains(&self.lanes.get(self.slot(v), lane))
            };
            if !self.floors.iter().enumerate().all(inside) {
                let orbit = self.running.swap_remove(lane);
                let mut alone = Evaluator::new(&self.tape, &self.constants[orbit]);
                let mut inputs: Vec<f64> = (0..self.tape.inputs)
                    .map(|input| self.lanes.get(before + input, lane))
                    .collect();
                alone.set_clock((self.step - 1) as f64);
                alone.run_on(&inputs);
                inputs.truncate(self.floors.len());
                self.last_states[orbit] = inputs;
                self.stops[orbit] = fault(&alone, &self.floors, self.step);
                self.lanes.copy_lane(self.running.len(), lane);
            }
        }
        self.pad();
    }
}

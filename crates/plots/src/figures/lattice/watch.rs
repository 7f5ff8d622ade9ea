//! A lattice that is being played, with as much of its past as the figures show.

use std::collections::VecDeque;
use std::sync::Arc;

use encarsia_dynamics::equations::names;
use encarsia_dynamics::space::{CellStop, Edges, Experiment, FrontTrack, Plan, Plane};
use encarsia_dynamics::{Error, Setup};

use super::outline::outline;
use super::shades::{Shades, lasting_range, usual_range};
use super::{Display, Halt, Scene, WINDOW};
use crate::export::{Film, Row};
use crate::{Ink, Palette, Point, Raster};

/// The steps over which the colour scale of a grid holds.
const MEMORY: usize = 40;
/// The operations that may be spent on looking back: under a second.
const RETROSPECT: f64 = 2e8;
const FILM_FRAMES: usize = 100;

/// What is kept of one step. Each list is by variable.
#[derive(Clone)]
struct Moment {
    step: u64,
    totals: Vec<f64>,
    /// Empty if another cell was watched then.
    watched: Vec<f64>,
    ranges: Vec<(f64, f64)>,
    /// Empty unless the lattice is a single row.
    row: Vec<Plane>,
}

#[derive(Clone)]
pub struct Watch {
    experiment: Experiment,
    start: Vec<f64>,
    watched: [usize; 2],
    /// The last is the present.
    past: VecDeque<Moment>,
    /// For each species of a single row.
    fronts: Vec<FrontTrack>,
    /// The cell that they take as the first. A ring is cut opposite to where the populations began.
    seam: usize,
    outline: Vec<Point>,
    halt: Option<Halt>,
}

impl Watch {
    pub fn new(setup: &Setup, plan: &Plan) -> Result<Watch, Error> {
        let experiment = Experiment::new(setup, plan)?;
        let species = if plan.layout.height == 1 { experiment.census().species.len() } else { 0 };
        Ok(Watch {
            experiment,
            start: setup.start().to_vec(),
            watched: [0, 0],
            past: VecDeque::new(),
            fronts: vec![FrontTrack::default(); species],
            seam: if plan.layout.edges == Edges::Periodic {
                plan.at[0] + plan.layout.width / 2
            } else {
                0
            },
            outline: vec![],
            halt: None,
        })
    }

    pub fn step(&self) -> u64 {
        self.experiment.step()
    }

    pub fn has_halted(&self) -> bool {
        self.halt.is_some()
    }

    /// The operations in so many steps.
    pub fn cost_of(&self, steps: u64) -> f64 {
        steps as f64 * self.experiment.step_cost()
    }

    /// Chooses the cell whose past is kept.
    pub fn watch(&mut self, cell: [usize; 2]) {
        if std::mem::replace(&mut self.watched, cell) != cell {
            self.past.iter_mut().for_each(|moment| moment.watched.clear());
        }
    }

    /// Runs the lattice again if some of the past that it shows was not kept, and that is quick. This
    /// happens when another cell is chosen, and when it halts on a long way.
    pub fn look_back(&mut self, setup: &Setup, plan: &Plan) -> Result<(), Error> {
        let known = self.past.iter().filter(|moment| !moment.watched.is_empty()).count() as u64;
        if known <= self.step().min(WINDOW as u64 - 1) && self.cost_of(self.step()) < RETROSPECT {
            let mut again = Watch { watched: self.watched, ..Watch::new(setup, plan)? };
            again.play(setup, plan, self.step(), self.step());
            self.past = again.past;
        }
        Ok(())
    }

    /// Follows the plan towards a step, for at `most` so many.
    pub fn play(&mut self, setup: &Setup, plan: &Plan, goal: u64, most: u64) {
        let last = goal.min(self.step() + most);
        let patch = plan.patch.as_ref().map(|_| self.experiment.patch().to_vec());
        self.follow(setup, plan);
        if self.past.back().is_none_or(|moment| moment.watched.is_empty()) {
            self.note();
        }
        while self.step() < last && self.halt.is_none() {
            // Of a long way, only the end is shown.
            let is_shown = goal - self.step() <= WINDOW as u64;
            match self.advance(is_shown) {
                Ok(()) => self.follow(setup, plan),
                Err(stop) => self.halt = Some(Halt::Stopped(stop)),
            }
        }
        if self.past.back().is_none_or(|moment| moment.step != self.step()) {
            self.note();
        }
        if patch.is_some_and(|before| before != self.experiment.patch()) {
            self.outline = outline(self.experiment.patch(), plan.layout.width);
        }
    }

    /// A change may undo the cause of a halt, and moves the fronts in another way.
    fn follow(&mut self, setup: &Setup, plan: &Plan) {
        match self.experiment.follow(setup, plan) {
            Ok(false) if !matches!(self.halt, Some(Halt::Refused(_))) => {}
            Ok(_) => {
                self.halt = None;
                self.fronts.fill(FrontTrack::default());
                self.note();
            }
            Err(error) => self.halt = Some(Halt::Refused(error.to_string())),
        }
    }

    fn advance(&mut self, is_shown: bool) -> Result<(), CellStop> {
        self.experiment.advance()?;
        let cells = self.experiment.cells();
        for (track, species) in self.fronts.iter_mut().zip(&self.experiment.census().species) {
            let width = cells[0].len();
            let together = |x: usize| {
                species.variables.iter().map(|&v| cells[v][(x + self.seam) % width].abs()).sum()
            };
            let row: Vec<f64> = (0..width).map(together).collect();
            let start = species.variables.iter().map(|&v| self.start[v].abs()).sum();
            track.add(self.experiment.step(), &row, start);
        }
        if is_shown {
            self.note();
        }
        Ok(())
    }

    /// Puts the present at the end of the past.
    fn note(&mut self) {
        let (step, layout, cells) =
            (self.step(), self.experiment.layout(), self.experiment.cells());
        self.past.pop_back_if(|moment| moment.step == step);
        if self.past.back().is_some_and(|moment| moment.step + 1 != step) {
            self.past.clear();
        }
        let watched = layout.index(self.watched).unwrap_or(0);
        self.past.push_back(Moment {
            step,
            totals: self.experiment.totals().to_vec(),
            watched: cells.iter().map(|plane| plane[watched]).collect(),
            ranges: cells.iter().map(|plane| usual_range(plane)).collect(),
            row: if layout.height == 1 { cells.to_vec() } else { vec![] },
        });
        self.past.drain(..self.past.len().saturating_sub(WINDOW));
    }

    fn is_row(&self) -> bool {
        self.experiment.layout().height == 1
    }

    /// The colour scale of each variable that is shown, for the last so many steps.
    fn shades(&self, display: &Display, steps: usize) -> Vec<Shades> {
        let recent = || self.past.iter().rev().take(if self.is_row() { WINDOW } else { steps });
        let shades = |&v: &usize| {
            Shades::of(
                lasting_range(recent().map(|moment| moment.ranges[v])),
                self.start[v],
                display.log,
            )
        };
        display.variables.iter().map(shades).collect()
    }

    /// The cells, or of a single row its past.
    fn picture(&self, display: &Display, shades: &[Shades]) -> Raster {
        let layout = self.experiment.layout();
        let (rows, first) =
            if self.is_row() { (WINDOW, self.past[0].step) } else { (layout.height, 0) };
        let mut cells = vec![0; rows * layout.width];
        let levels: &[[u8; 2]] = if shades.len() == 1 { &[[255, 1]] } else { &[[15, 16], [15, 1]] };
        for ((&v, shades), &levels) in display.variables.iter().zip(shades).zip(levels) {
            if self.is_row() {
                let rows = self.past.iter().zip(cells.chunks_mut(layout.width));
                rows.for_each(|(moment, pixels)| shades.add_levels(&moment.row[v], pixels, levels));
            } else {
                shades.add_levels(&self.experiment.cells()[v], &mut cells, levels);
            }
        }
        let ink = |index: usize| display.variables.get(index).map(|&v| Ink::Series(v));
        Raster {
            columns: layout.width,
            cells,
            x: (-0.5, layout.width as f64 - 0.5),
            y: (first as f64 - 0.5, first as f64 + rows as f64 - 0.5),
            palette: Palette::Cells(ink(0).unwrap_or(Ink::Text), ink(1)),
        }
    }

    pub fn scene(&self, display: &Display) -> Scene {
        let shades = self.shades(display, MEMORY);
        let series = |list: fn(&Moment) -> &Vec<f64>| -> Vec<Vec<f64>> {
            let of = |v| {
                self.past.iter().map(move |moment| list(moment).get(v).copied().unwrap_or(f64::NAN))
            };
            (0..self.start.len()).map(|v| of(v).collect()).collect()
        };
        let is_signed = |&v: &usize| self.past.iter().any(|moment| moment.ranges[v].0 < 0.0);
        Scene {
            step: self.step(),
            layout: self.experiment.layout(),
            display: display.clone(),
            picture: Arc::new(self.picture(display, &shades)),
            shades,
            outline: self.outline.clone(),
            totals: series(|moment| &moment.totals),
            watched: series(|moment| &moment.watched),
            census: self.experiment.census().clone(),
            has_negatives: self
                .experiment
                .census()
                .species
                .iter()
                .flat_map(|own| &own.variables)
                .any(is_signed),
            front_speeds: self.fronts.iter().map(FrontTrack::speed).collect(),
            halt: self.halt.clone(),
        }
    }

    /// Every variable in every cell of the picture.
    pub fn rows(&self, setup: &Setup) -> Vec<Row> {
        let (width, mut rows) = (self.experiment.layout().width, Vec::new());
        for (v, variable) in setup.model().variables.iter().enumerate() {
            let lines: Vec<(u64, &[f64])> = match self.is_row() {
                true => self.past.iter().map(|moment| (moment.step, &moment.row[v][..])).collect(),
                false => (0..).zip(self.experiment.cells()[v].chunks(width)).collect(),
            };
            let series = names::shown(&variable.name);
            for (y, line) in lines {
                let row = |(x, &value): (usize, &f64)| Row {
                    series: series.clone(),
                    at: (x as f64, y as f64),
                    value: Some(value + 0.0),
                };
                rows.extend(line.iter().enumerate().map(row));
            }
        }
        rows
    }

    /// The present and the steps that follow it, on one colour scale, as a GIF.
    pub fn film(&self, display: &Display, speed: u64, link: &str) -> Vec<u8> {
        let mut rehearsal = self.clone();
        let frames = 1 + (1..FILM_FRAMES).take_while(|_| rehearsal.advance(true).is_ok()).count();
        let shades = rehearsal.shades(display, frames);
        drop(rehearsal);
        let mut playing = self.clone();
        let mut film = Film::new(&playing.picture(display, &shades), !self.is_row(), speed, link);
        for _ in 1..frames {
            playing.advance(true).expect("it took this step before");
            film.add(&playing.picture(display, &shades));
        }
        film.finished()
    }
}

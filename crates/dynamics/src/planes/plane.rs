use serde::{Deserialize, Serialize};

use super::Grid;
use super::field::interior_points;
use super::period::{self, STATES, Track};
use crate::eval::Batch;
use crate::orbits::largest_exponents;
use crate::{Axis, Error, Setup, limits, linear};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Show {
    /// Of the interior fixed point: 0 none, 1 sink, 2 saddle, 3 source. Of several, the lowest.
    Stability,
    /// 1 to 64, 0 if none is found, and −1 for an orbit that stopped.
    Period,
    /// The largest exponent, as in [`Sweep::exponents`](crate::Sweep::exponents).
    Lyapunov,
}

impl Show {
    pub const ALL: [Show; 3] = [Show::Stability, Show::Period, Show::Lyapunov];

    pub fn word(self) -> &'static str {
        match self {
            Show::Stability => "stability",
            Show::Period => "period",
            Show::Lyapunov => "lyapunov",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlaneOptions {
    pub x: Axis,
    pub y: Axis,
    pub show: Show,
    pub discard: u64,
    pub steps: u64,
}

/// One value for each pair of parameter values, row by row from `y.from`.
pub fn plane(setup: &Setup, options: &PlaneOptions) -> Result<Vec<f64>, Error> {
    let PlaneOptions { x, y, show, discard, steps } = options;
    setup.parameter_pair(x, y)?;
    let cells = x.count as f64 * y.count as f64;
    limits::check_cells(cells)?;
    limits::check_range("steps", *steps, 1, 1 << 53)?;
    let tape =
        if *show == Show::Lyapunov { setup.system().tangent() } else { setup.system().step() };
    let each = match show {
        Show::Stability => 100.0 * setup.system().linearised().cost(),
        _ => (*discard as f64 + *steps as f64) * tape.cost() / 8.0,
    };
    limits::check_work(cells.max(64.0) * each, "count, discard or steps")?;
    let grid = Grid::new(setup, &[x, y])?;
    if *show == Show::Stability {
        return Ok(stability(&grid));
    }
    let (mut batch, mut values) = (setup.system().batch(tape), Vec::with_capacity(grid.cells()));
    for first in (0..grid.cells()).step_by(Batch::LANES) {
        let cells = first..grid.cells().min(first + Batch::LANES);
        batch.load(cells.map(|cell| (grid.constants(cell), setup.start().to_vec())).collect());
        if *show == Show::Period {
            periods(setup, &mut batch, discard + steps, &mut values);
        } else {
            batch.prepare_growth(*discard, *steps);
            batch.advance(*steps);
            values.extend(largest_exponents(&batch, *steps, &grid, first));
        }
    }
    Ok(values)
}

fn stability(grid: &Grid) -> Vec<f64> {
    let mut equation = grid.equation();
    let code = |(cell, points): (usize, &Vec<Vec<f64>>)| {
        equation.bind(&grid.constants(cell).filter(|_| !points.is_empty())?);
        let spectra =
            points.iter().filter_map(|state| linear::eigenvalues(&equation.monodromy(state)));
        spectra
            .map(|all| match all.iter().filter(|z| z.norm_sqr() < 1.0).count() {
                inside if inside == all.len() => 1,
                0 => 3,
                _ => 2,
            })
            .min()
    };
    interior_points(grid)
        .iter()
        .enumerate()
        .map(code)
        .map(|code| f64::from(code.unwrap_or(0)))
        .collect()
}

fn periods(setup: &Setup, batch: &mut Batch, steps: u64, values: &mut Vec<f64>) {
    const EARLY: usize = 4;
    let (mut early, mut late, nonnegative) = (Vec::new(), Vec::new(), setup.system().nonnegative());
    batch.record(EARLY, &mut early);
    batch.advance(steps.saturating_sub((EARLY + STATES - 2) as u64));
    batch.record(STATES, &mut late);
    for (orbit, stop) in batch.stops().iter().enumerate() {
        let track = |(variable, &nonnegative): (usize, &bool)| {
            let row = variable * batch.stops().len() + orbit;
            let early_size = linear::largest(early[row * EARLY..][..EARLY].iter().copied());
            Track { values: &late[row * STATES..][..STATES], early_size, nonnegative }
        };
        let tracks: Vec<Track> = nonnegative.iter().enumerate().map(track).collect();
        values.push(if stop.is_some() { -1.0 } else { period::period(&tracks) as f64 });
    }
}

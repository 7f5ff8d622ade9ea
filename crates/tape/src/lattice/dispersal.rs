//! Dispersal: a cell keeps 1 − μ of its own, and gets μ/n of each of its n neighbours'.
//!
//! Nothing is subtracted, so a density of 10⁻²⁰⁰ beside one of 1 keeps its digits. Every cell adds
//! its neighbours in one mirror-symmetric order, so a uniform or mirrored lattice stays so to the bit.

use std::ops::Add;

use wide::f64x2;

use super::{Edges, Layout, Neighbours};

/// Disperses one variable, and returns its total afterwards. `nothing` is a row of zeros.
pub fn disperse(layout: Layout, share: f64, from: &[f64], to: &mut [f64], nothing: &[f64]) -> f64 {
    let spread = match layout.neighbours {
        Neighbours::Eight => spread::<8>,
        Neighbours::Four => spread::<4>,
        Neighbours::Two => spread::<2>,
    };
    spread(layout, share, from, to, nothing)
}

/// The sum over a cell's neighbours. `at` gives the block of three rows and three columns around it.
#[inline(always)]
fn neighbours<const COUNT: usize, T: Add<Output = T>>(at: impl Fn(usize, usize) -> T) -> T {
    let above_and_below = |column| at(0, column) + at(2, column);
    match COUNT {
        2 => at(1, 0) + at(1, 2),
        4 => (at(1, 0) + at(1, 2)) + above_and_below(1),
        _ => {
            let side = |column| above_and_below(column) + at(1, column);
            (side(0) + side(2)) + above_and_below(1)
        }
    }
}

fn spread<const COUNT: usize>(
    Layout { width, height, edges, .. }: Layout,
    share: f64,
    from: &[f64],
    to: &mut [f64],
    nothing: &[f64],
) -> f64 {
    let (kept, each) = (1.0 - share, share / COUNT as f64);
    // The columns after the first go two at a time, up to the last one or two.
    let pairs = width.saturating_sub(2) / 2;
    let mut total = 0.0;
    for (row, to) in to.chunks_exact_mut(width).enumerate() {
        let own = &from[row * width..][..width];
        let rows = edges.around(row, height).map(|row| Some(&from[row? * width..][..width]));
        // What is turned back at an edge is what a neighbour just like the cell would send.
        let beyond = if edges == Edges::Reflecting { own } else { nothing };
        let mut row_total = 0.0;
        for column in std::iter::once(0).chain(1 + 2 * pairs..width) {
            let columns = edges.around(column, width);
            let at = |i: usize, j: usize| {
                rows[i].zip(columns[j]).map_or(beyond[column], |(row, j)| row[j])
            };
            to[column] = kept * own[column] + each * neighbours::<COUNT, f64>(at);
            row_total += to[column];
        }
        if pairs > 0 {
            let block = rows.map(|row| {
                [0, 1, 2].map(|j| &row.map_or(&beyond[1..], |row| &row[j..]).as_chunks().0[..pairs])
            });
            row_total += spread_pairs::<COUNT>(block, [kept, each], &mut to[1..=2 * pairs]);
        }
        total += row_total;
    }
    total
}

#[inline(always)]
fn spread_pairs<const COUNT: usize>(
    block: [[&[[f64; 2]]; 3]; 3],
    [kept, each]: [f64; 2],
    to: &mut [f64],
) -> f64 {
    let mut total = f64x2::ZERO;
    for (pair, to) in to.as_chunks_mut().0.iter_mut().enumerate() {
        let at = |i: usize, j: usize| f64x2::from_array(block[i][j][pair]);
        let next = at(1, 1) * kept + neighbours::<COUNT, f64x2>(at) * each;
        *to = next.to_array();
        total += next;
    }
    total.to_array().iter().sum()
}

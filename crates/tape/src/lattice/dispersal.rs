//! Dispersal: a cell keeps 1 − μ of its own, and gets μ/n of each of its n neighbours'.
//!
//! Nothing is subtracted, so a density of 10⁻²⁰⁰ beside one of 1 keeps its digits. Every cell adds
//! its neighbours in one mirror-symmetric order, so a uniform or mirrored lattice stays so to the bit.

use std::ops::Add;

use wide::f64x2;

use super::{Edges, Layout, Neighbours};

/// The pairs of cells in one turn of the inner loop.
const UNROLLED: usize = 6;

/// Disperses one variable, and returns its total afterwards. `nothing` is a row of zeros.
pub fn disperse(layout: Layout, share: f64, from: &[f64], to: &mut [f64], nothing: &[f64]) -> f64 {
    let spread = match layout.neighbours {
        Neighbours::Eight => spread::<8>,
        Neighbours::Four => spread::<4>,
        Neighbours::Two => spread::<2>,
    };
    spread(layout, share, from, to, nothing)
}

fn spread<const COUNT: usize>(
    Layout { width, height, edges, .. }: Layout,
    share: f64,
    from: &[f64],
    to: &mut [f64],
    nothing: &[f64],
) -> f64 {
    let (kept, each, mut total) = (1.0 - share, share / COUNT as f64, 0.0);
    for (row, to) in to.chunks_exact_mut(width).enumerate() {
        let own = &from[row * width..][..width];
        let rows = edges.around(row, height).map(|row| Some(&from[row? * width..][..width]));
        // What is turned back at an edge is what a neighbour just like the cell would send.
        let beyond = if edges == Edges::Reflecting { own } else { nothing };
        // So past such an edge, a cell's diagonal neighbours are no row that its fellows share.
        let is_shared = COUNT < 8 || edges != Edges::Reflecting || rows.iter().all(Option::is_some);
        let inner = if is_shared { width.saturating_sub(2) / 2 * 2 } else { 0 };
        let mut row_total = 0.0;
        if inner > 0 {
            row_total = spread_inner::<COUNT>(
                rows.map(|row| row.unwrap_or(beyond)),
                [kept, each],
                &mut to[1..=inner],
            );
        }
        for column in std::iter::once(0).chain(1 + inner..width) {
            let columns = edges.around(column, width);
            let at = |i: usize, j: usize| {
                rows[i].zip(columns[j]).map_or(beyond[column], |(row, j)| row[j])
            };
            let [left, middle, right] =
                [0, 1, 2].map(|j| Column::of([at(0, j), at(1, j), at(2, j)]));
            to[column] = kept * own[column] + each * neighbours::<COUNT, f64>(left, middle, right);
            row_total += to[column];
        }
        total += row_total;
    }
    total
}

/// Three cells above one another.
#[derive(Clone, Copy)]
struct Column<T> {
    centre: T,
    /// The sum of the other two.
    ends: T,
}

impl<T: Copy + Add<Output = T>> Column<T> {
    #[inline(always)]
    fn of([above, centre, below]: [T; 3]) -> Column<T> {
        Column { centre, ends: above + below }
    }
}

/// The sum over the neighbours of the middle column's centre.
#[inline(always)]
fn neighbours<const COUNT: usize, T: Copy + Add<Output = T>>(
    left: Column<T>,
    middle: Column<T>,
    right: Column<T>,
) -> T {
    match COUNT {
        2 => left.centre + right.centre,
        4 => (left.centre + right.centre) + middle.ends,
        _ => ((left.ends + left.centre) + (right.ends + right.centre)) + middle.ends,
    }
}

/// Fills an even number of cells from the second column on, two at a time, and returns their sum.
/// The pair to the right of one pair is the pair to the left of the next, so each is read once.
#[inline(never)]
fn spread_inner<const COUNT: usize>(
    rows: [&[f64]; 3],
    [kept, each]: [f64; 2],
    to: &mut [f64],
) -> f64 {
    let (mut left, mut total) = (columns(rows.map(|row| [row[0], row[1]])), f64x2::ZERO);
    let mut fill = |to: &mut [f64; 2], ahead: [[f64; 2]; 3]| {
        let between = |a: f64x2, b: f64x2| f64x2::from_array([a.to_array()[1], b.to_array()[0]]);
        let right = columns(ahead);
        let middle = Column {
            centre: between(left.centre, right.centre),
            ends: between(left.ends, right.ends),
        };
        let next = middle.centre * kept + neighbours::<COUNT, f64x2>(left, middle, right) * each;
        (*to, left) = (next.to_array(), right);
        total += next;
    };
    let to = to.as_chunks_mut::<2>().0;
    let ahead = rows.map(|row| row.as_chunks::<2>().0[1..=to.len()].as_chunks::<UNROLLED>());
    let (groups, rest) = to.as_chunks_mut::<UNROLLED>();
    for (group, to) in groups.iter_mut().enumerate() {
        for (pair, to) in to.iter_mut().enumerate() {
            fill(to, ahead.map(|(groups, _)| groups[group][pair]));
        }
    }
    for (pair, to) in rest.iter_mut().enumerate() {
        fill(to, ahead.map(|(_, rest)| rest[pair]));
    }
    total.to_array().iter().sum()
}

#[inline(always)]
fn columns(pairs: [[f64; 2]; 3]) -> Column<f64x2> {
    Column::of(pairs.map(f64x2::from_array))
}

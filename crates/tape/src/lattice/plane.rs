//! One number for each cell of a lattice, stored so that a batch can work on it in place.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use wide::bytemuck::{cast_slice, cast_slice_mut};
use wide::f64x2;

use crate::batch::lanes::{GROUP_LANES, Group};

/// The cells that are mapped at a time. It is more than a batch of orbits has, since each block
/// takes one step and must first be found.
pub const LANES: usize = 256;

pub type Block = [Group; LANES / GROUP_LANES];

/// It is used as a slice of floats.
#[derive(Clone, Debug)]
pub struct Plane {
    /// Whole blocks, of which the last may run past the cells.
    pairs: Vec<f64x2>,
    cells: usize,
}

impl Plane {
    pub(super) fn zeros(cells: usize) -> Plane {
        Plane { pairs: vec![f64x2::ZERO; cells.next_multiple_of(LANES) / 2], cells }
    }

    /// Lanes past the last cell repeat it, so that they need no rare case of a function.
    pub(super) fn blocks(&mut self) -> &[Block] {
        let (cells, rest) = cast_slice_mut::<_, f64>(&mut self.pairs).split_at_mut(self.cells);
        rest[..self.cells.next_multiple_of(GROUP_LANES) - self.cells].fill(cells[self.cells - 1]);
        Cell::from_mut(&mut self.pairs[..]).as_slice_of_cells().as_chunks().0.as_chunks().0
    }
}

impl PartialEq for Plane {
    fn eq(&self, other: &Plane) -> bool {
        **self == **other
    }
}

impl Deref for Plane {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &cast_slice(&self.pairs)[..self.cells]
    }
}

impl DerefMut for Plane {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut cast_slice_mut(&mut self.pairs)[..self.cells]
    }
}

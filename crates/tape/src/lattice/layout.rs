//! The shape of a lattice, and which cells are neighbours.

use serde::{Deserialize, Serialize};

/// A rectangle of cells, numbered `row * width + column`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    pub neighbours: Neighbours,
    pub edges: Edges,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Neighbours {
    /// Along the rows, the columns and the diagonals.
    Eight = 8,
    /// Along the rows and the columns.
    Four = 4,
    /// Left and right.
    Two = 2,
}

/// What becomes of those that would leave the lattice.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edges {
    /// They are lost.
    Absorbing,
    /// They stay in their cell.
    Reflecting,
    /// They enter at the opposite edge.
    Periodic,
}

impl Layout {
    pub fn cells(self) -> usize {
        self.width * self.height
    }

    /// The number of the cell at a column and a row, if that is on the lattice.
    pub fn index(self, [column, row]: [usize; 2]) -> Option<usize> {
        (column < self.width && row < self.height).then(|| row * self.width + column)
    }

    /// The column and the row of a cell.
    pub fn place(self, index: usize) -> [usize; 2] {
        [index % self.width, index / self.width]
    }
}

impl Neighbours {
    pub const ALL: [Neighbours; 3] = [Neighbours::Eight, Neighbours::Four, Neighbours::Two];

    pub fn word(self) -> &'static str {
        match self {
            Neighbours::Eight => "8",
            Neighbours::Four => "4",
            Neighbours::Two => "2",
        }
    }
}

impl Edges {
    pub const ALL: [Edges; 3] = [Edges::Absorbing, Edges::Reflecting, Edges::Periodic];

    pub fn word(self) -> &'static str {
        ["absorbing", "reflecting", "periodic"][self as usize]
    }

    /// The place before one along a side, that place, and the one after it. `None` is past the edge.
    pub(super) fn around(self, at: usize, side: usize) -> [Option<usize>; 3] {
        let wrapped = |to: usize| (self == Edges::Periodic).then_some(to);
        let after = if at + 1 < side { Some(at + 1) } else { wrapped(0) };
        [at.checked_sub(1).or(wrapped(side - 1)), Some(at), after]
    }
}

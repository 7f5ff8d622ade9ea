//! Evaluation: a graph enters, and becomes a [`Tape`]. An [`Evaluator`] runs that once, on floats or
//! on intervals. A [`Stepper`] iterates it, and a [`Batch`] iterates it for 64 orbits at a time.
//! [`Cells`] iterates it in every cell of a lattice, with dispersal between them.
//!
//! Every inner loop over a tape is here, as the page compiles this crate for speed.
//! None may be generic in public, or it would be compiled in its caller, for size.

mod batch;
mod branches;
pub mod elementary;
mod evaluator;
mod frame;
mod interval;
mod invariant;
mod lattice;
mod lost_terms;
mod random;
mod scalar;
mod statistics;
mod stepper;
mod tape;

pub use batch::{Batch, Measured};
pub use branches::Branch;
pub use evaluator::{Evaluator, Number};
pub use frame::{Frame, norm};
pub use interval::Interval;
pub use invariant::{InvariantSet, Tie, VANISHED, free_directions, ties};
pub use lattice::{Absence, CellStop, Cells, Edges, Layout, Neighbours, Plane};
pub use random::Draws;
pub use statistics::{Tally, power_spectrum, quantiles};
pub use stepper::{Reason, Stepper, Stop};
pub use tape::Tape;

//! A model and counts enter, and a sum of squares leaves whose least value is the greatest likelihood.
//!
//! `design` says what is estimated and which counts are predicted. `steps` writes each kind of error
//! as a recurrence over the rows, in the model's own graph, `recurrence` differentiates and runs
//! it, and `objective` weighs its errors.

mod design;
mod map;
mod objective;
mod recurrence;
mod rows;
mod steps;

pub use design::{Beginning, Design, Unknown, UnknownKind};
pub use map::Map;
pub use objective::{Likelihood, predicted};

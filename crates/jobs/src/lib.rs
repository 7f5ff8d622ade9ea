//! The work that the page hands to its workers. Bytes enter and bytes leave.
//!
//! A job's code is linked only into a module that calls its table's `run`. The first module
//! calls that of [`first`] alone, so a job in [`further`] adds only its fields to the first load.

mod edit;
pub mod first;
mod fit;
pub mod further;
mod live;
mod message;
mod saddles;
mod script;
mod subject;
mod table;

pub use edit::{Edit, Edited};
pub use fit::FitTask;
pub use live::Cue;
pub use message::{Errand, Job, Message, Module, Outcome, Prepare, Task, answer, decode};
pub use script::{Opened, Pasted, Unread};
pub use subject::{Recipe, Subject};

//! A table enters, and the series of each variable leave, one row for each generation.

mod counts;
mod matching;
mod timing;

pub use counts::{Counts, Series};
pub use matching::{Matching, Pick, Wishes, countable};

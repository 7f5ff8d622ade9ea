//! Papers and lessons: Markdown whose links are states of the page.
//!
//! `markdown` reads a file into the blocks of `text`, `quantity` computes what a link names, and
//! `agreement` sets that beside a printed value.

mod agreement;
mod fits;
mod markdown;
mod quantity;
mod text;

pub use agreement::{Agreement, agreement, holds};
pub use markdown::parse;
pub use quantity::{Measured, measure};
pub use text::{Block, Inline, Link, links, plain};

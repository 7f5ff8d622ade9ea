//! The parts that views are made of.

pub mod canvas;
pub mod display;
pub mod fields;
mod frames;
pub mod panel;
pub mod plot;
mod pointer;

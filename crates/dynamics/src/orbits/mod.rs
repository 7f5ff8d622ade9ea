//! What orbits do: one at a time, or many side by side.

mod fate;
mod iterate;
mod lyapunov;
mod rotation;
mod sweep;
mod window;

pub use fate::{Fate, Loss, Regime, Trend, fate};
pub use iterate::{Orbit, iterate};
pub(crate) use lyapunov::largest_exponents;
pub use lyapunov::{Spectrum, kaplan_yorke_dimension, lyapunov};
pub use rotation::Rotation;
pub use sweep::{Kept, Sweep, SweepOptions, sweep, sweep_each};

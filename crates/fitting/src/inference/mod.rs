//! A best point enters, and what can be said of it leaves.

mod bootstrap;
mod curvature;
mod estimates;
mod forecast;
mod misfit;
mod predictions;
mod profile;
mod region;
mod remarks;
mod score;

pub use bootstrap::{Destiny, Refit, refit};
pub use estimates::fit;
pub use forecast::{Forecast, forecast};
pub use predictions::predictions;
pub use region::{Region, region};
pub use score::score;

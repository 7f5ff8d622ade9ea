//! A best point enters, and what can be said of it leaves.

mod bootstrap;
mod curvature;
mod destiny;
mod estimates;
mod forecast;
mod misfit;
mod predictions;
mod profile;
mod region;
mod remarks;
mod score;

pub use bootstrap::{Refit, refit};
pub use destiny::{Destiny, as_populations};
pub use estimates::fit;
pub use forecast::{Forecast, forecast};
pub use predictions::predictions;
pub use region::{Region, region};
pub use score::{is_void, score};

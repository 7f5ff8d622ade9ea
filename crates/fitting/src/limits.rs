//! The largest fit that is tried.

/// Generations in all series together, those in gaps too.
pub const STEPS: usize = 50_000;
/// Parameters, starts and sizes of errors that are estimated at once.
pub const UNKNOWNS: usize = 48;
/// Operations in one evaluation of the likelihood with its derivatives.
pub const EVALUATION: f64 = 3e7;
/// Refits in one bootstrap.
pub const REFITS: u64 = 10_000;

//! Why a request is refused.

use encarsia_equations::ReadError;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Equations(#[from] ReadError),
    #[error("there is no {what} \"{name}\"; {advice}")]
    Unknown { what: &'static str, name: String, advice: String },
    #[error("{0} must be a finite number")]
    NotFinite(String),
    #[error("start needs one number for each of {variables}, but has {found}")]
    StartSize { variables: String, found: usize },
    #[error("start has a negative {0}, but the model's domain is {0} >= 0")]
    StartOutsideDomain(String),
    #[error("the range of {0} is empty: from and to must differ")]
    EmptyRange(String),
    #[error("both axes are {0}; choose two different ones")]
    SameAxes(String),
    #[error("there is no interior fixed point to stabilise at these values")]
    NoTarget,
    #[error("a map of one variable has no saddles, and so no manifolds to follow")]
    NoSaddles,
    #[error("the variable \"limit\" would share control.limit with the largest nudge; rename it")]
    LimitIsTaken,
    #[error("the map has no derivative at the fixed point that is to be stabilised")]
    NonSmoothTarget,
    #[error(
        "the equations change with the time {0}, which has no period, so there are no fixed points, cycles or attractors to find; if they repeat, add a period, as in \"time {0} period 12\""
    )]
    NoPeriod(String),
    #[error(
        "the equations are not the same again after the period of {period} steps; correct the period or the formulas, or use mod({time}, {period}) for the time of year"
    )]
    WrongPeriod { time: String, period: u64 },
    #[error(
        "this is a map of whole numbers, which has no slopes, so eigenvalues, bifurcations, Lyapunov exponents and the design of a control mean nothing for it; take out round to study them"
    )]
    WholeNumbers,
    /// An argument of a draw is out of its range at these values.
    #[error("{0}")]
    BadDraw(String),
    #[error("threshold must be a finite number, 0 or more")]
    BadThreshold,
    #[error("each of quantiles must be from 0 to 1")]
    BadQuantile,
    #[error("dispersal needs one share from 0 to 1 for each of {0}")]
    BadDispersal(String),
    #[error("{field} is off the lattice, whose columns are 0 to {} and whose rows are 0 to {}", .width - 1, .height - 1)]
    OffLattice { field: &'static str, width: usize, height: usize },
    /// A list with a value for each cell of a lattice is wrong in the way that this says.
    #[error("{0}")]
    BadCells(String),
    #[error("this analysis is of the model's skeleton, and takes no seed")]
    Seeded,
    #[error("there is no projection matrix at the origin: {0}")]
    NoProjection(&'static str),
    #[error("{field} must be from {min} to {max}")]
    OutOfRange { field: &'static str, min: u64, max: u64 },
    #[error("the result would hold more than {limit} numbers; lower {fields}")]
    ResultTooLarge { fields: &'static str, limit: u64 },
    #[error("the grid would have more than {0} cells; lower count")]
    TooManyCells(u64),
    #[error("this would take more than {limit:e} operations; lower {fields}")]
    TooMuchWork { fields: &'static str, limit: f64 },
}

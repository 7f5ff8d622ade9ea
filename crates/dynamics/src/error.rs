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
    #[error("the map has no derivative at the fixed point that is to be stabilised")]
    NonSmoothTarget,
    #[error("{field} must be from {min} to {max}")]
    OutOfRange { field: &'static str, min: u64, max: u64 },
    #[error("the result would hold more than {limit} numbers; lower {fields}")]
    ResultTooLarge { fields: &'static str, limit: u64 },
    #[error("the grid would have more than {0} cells; lower count")]
    TooManyCells(u64),
    #[error("this would take more than {limit:e} operations; lower {fields}")]
    TooMuchWork { fields: &'static str, limit: f64 },
}

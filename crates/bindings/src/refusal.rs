//! Bad input, thrown as an `Error` named `EncarsiaError`.

use encarsia_dynamics::{Error, FaultyArithmetic};
use encarsia_fitting::FitError;
use encarsia_tables::TableError;
use wasm_bindgen::JsValue;

use crate::reply::Reply;

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Engine(#[from] Error),
    #[error(transparent)]
    Machine(#[from] FaultyArithmetic),
    #[error(transparent)]
    Table(#[from] TableError),
    #[error(transparent)]
    Fit(#[from] FitError),
    #[error("{field} must be {expected}")]
    WrongType { field: String, expected: &'static str },
    #[error("{0} is missing")]
    Missing(String),
    #[error("give either model or equations, not both")]
    TwoModels,
    #[error("give either at or cells, not both")]
    TwoStarts,
    #[error("a fit takes no control; write the control into the equations to fit it too")]
    ControlledFit,
}

impl From<Refusal> for JsValue {
    fn from(refusal: Refusal) -> JsValue {
        let error = js_sys::Error::new(&refusal.to_string());
        error.set_name("EncarsiaError");
        let error = Reply::extending(error.into());
        match refusal {
            Refusal::Engine(Error::Equations(at)) => {
                error.with("line", &at.line).with("column", &at.column)
            }
            _ => error,
        }
        .into()
    }
}

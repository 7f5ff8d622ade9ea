//! Results as plain JavaScript objects.

use js_sys::{Array, Float64Array, Object, Reflect};
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

/// Objects, arrays and numbers, with `null` for what is absent.
pub fn plain<T: Serialize + ?Sized>(value: &T) -> JsValue {
    value.serialize(&Serializer::json_compatible()).expect_throw("results hold only plain data")
}

pub fn list(items: impl Iterator<Item = JsValue>) -> JsValue {
    items.collect::<Array>().into()
}

/// An array of `Float64Array`s.
pub fn series(all: &[Vec<f64>]) -> JsValue {
    list(all.iter().map(|values| Float64Array::from(&values[..]).into()))
}

/// An object built field by field, so that bulk data can be a `Float64Array`.
pub struct Reply(JsValue);

impl Reply {
    pub fn new() -> Reply {
        Reply(Object::new().into())
    }

    pub fn extending(object: JsValue) -> Reply {
        Reply(object)
    }

    pub fn from<T: Serialize>(value: &T) -> Reply {
        Reply(plain(value))
    }

    pub fn with_raw(self, field: &str, value: JsValue) -> Reply {
        Reflect::set(&self.0, &field.into(), &value).expect_throw("a reply is an object");
        self
    }

    pub fn with<T: Serialize + ?Sized>(self, field: &str, value: &T) -> Reply {
        self.with_raw(field, plain(value))
    }

    pub fn with_floats(self, field: &str, values: &[f64]) -> Reply {
        self.with_raw(field, Float64Array::from(values).into())
    }

    /// As the fields `x` and `y`.
    pub fn with_path(self, path: &[(f64, f64)]) -> Reply {
        let (x, y): (Vec<f64>, Vec<f64>) = path.iter().copied().unzip();
        self.with_floats("x", &x).with_floats("y", &y)
    }

    pub fn with_series(self, field: &str, all: &[Vec<f64>]) -> Reply {
        self.with_raw(field, series(all))
    }
}

impl From<Reply> for JsValue {
    fn from(reply: Reply) -> JsValue {
        reply.0
    }
}

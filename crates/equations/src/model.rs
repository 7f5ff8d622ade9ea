//! A model with every name resolved: what reading yields, whatever the notation.

use std::fmt;

use crate::number::exact;
use crate::{Formula, names};

/// A map x' = F(x; p).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// The comment lines that open the text: a title, then a description.
    pub heading: Vec<String>,
    /// In the order of their equations.
    pub variables: Vec<Variable>,
    /// Those given a value first, then the others in order of use.
    pub parameters: Vec<Parameter>,
    pub helpers: Vec<Helper>,
    /// Names that formulas use like parameters, but whose values are computed: the coordinates of
    /// the point that a feedback steers to. No text has any.
    pub targets: Vec<String>,
    /// What the model's derivation takes for granted, each as `larger >= smaller`. A fixed point
    /// that breaks one solves the equations, but means nothing.
    pub assumptions: Vec<(Formula, Formula)>,
    /// Formulas for fixed points, one for each variable. They are shown only where they hold.
    pub closed_forms: Vec<Vec<Formula>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    /// Its value one step later.
    pub next: Formula,
    pub start: Option<f64>,
    /// Whether its domain is `>= 0` and not the whole line.
    pub nonnegative: bool,
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    /// The slider's range, which does not limit the value.
    pub min: f64,
    pub max: f64,
    pub meaning: String,
}

impl Parameter {
    /// One that a text uses without giving it a value.
    pub fn unvalued(name: String) -> Parameter {
        Parameter { name, value: 1.0, min: 0.0, max: 5.0, meaning: String::new() }
    }
}

/// A named part of the equations.
#[derive(Clone, Debug, PartialEq)]
pub struct Helper {
    pub name: String,
    pub formula: Formula,
}

/// Where a variable starts if nothing says. Round fractions often fall on an unstable cycle.
const DEFAULT_START: f64 = 0.3;

impl Model {
    pub fn title(&self) -> Option<&str> {
        self.heading.first().map(String::as_str)
    }

    pub fn start(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.start.unwrap_or(DEFAULT_START)).collect()
    }

    pub fn values(&self) -> Vec<f64> {
        self.parameters.iter().map(|parameter| parameter.value).collect()
    }

    /// Whether every variable is confined to `>= 0`.
    pub fn is_of_populations(&self) -> bool {
        self.variables.iter().all(|variable| variable.nonnegative)
    }

    /// Whether the text gives any variable a start.
    pub fn states_a_start(&self) -> bool {
        self.variables.iter().any(|variable| variable.start.is_some())
    }

    pub fn variable_names(&self) -> Vec<&str> {
        self.variables.iter().map(|variable| variable.name.as_str()).collect()
    }

    pub fn parameter_names(&self) -> Vec<&str> {
        self.parameters.iter().map(|parameter| parameter.name.as_str()).collect()
    }

    /// The names of all that is fixed along an orbit, in the order in which a graph numbers them.
    pub fn constant_names(&self) -> Vec<&str> {
        self.parameter_names().into_iter().chain(self.targets.iter().map(String::as_str)).collect()
    }

    /// The position of a variable, however its name is spelled.
    pub fn variable_index(&self, name: &str) -> Option<usize> {
        let name = names::canonical(name);
        self.variables.iter().position(|variable| variable.name == name)
    }

    /// The position of a parameter, however its name is spelled.
    pub fn parameter_index(&self, name: &str) -> Option<usize> {
        let name = names::canonical(name);
        self.parameters.iter().position(|parameter| parameter.name == name)
    }
}

fn write_line(out: &mut fmt::Formatter<'_>, statement: String, meaning: &str) -> fmt::Result {
    match meaning {
        "" => writeln!(out, "{statement}"),
        _ => writeln!(out, "{statement}  # {meaning}"),
    }
}

/// The plain notation, which reads back to the same model.
impl fmt::Display for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in &self.heading {
            writeln!(out, "# {line}")?;
        }
        for Helper { name, formula } in &self.helpers {
            writeln!(out, "{name} = {formula}")?;
        }
        for Variable { name, next, meaning, .. } in &self.variables {
            write_line(out, format!("{name}' = {next}"), meaning)?;
        }
        for Parameter { name, value, min, max, meaning } in &self.parameters {
            let [value, min, max] = [*value, *min, *max].map(exact);
            write_line(out, format!("{name} = {value} in {min}..{max}"), meaning)?;
        }
        for variable in &self.variables {
            if let Some(start) = variable.start {
                writeln!(out, "{} = {}", variable.name, exact(start))?;
            }
        }
        let bounded = self.variables.iter().filter(|variable| variable.nonnegative);
        let bounded: Vec<&str> = bounded.map(|variable| variable.name.as_str()).collect();
        if !bounded.is_empty() {
            writeln!(out, "{} >= 0", bounded.join(", "))?;
        }
        for (larger, smaller) in &self.assumptions {
            writeln!(out, "assume {larger} >= {smaller}")?;
        }
        for form in &self.closed_forms {
            writeln!(
                out,
                "fixed at {}",
                form.iter().map(Formula::to_string).collect::<Vec<_>>().join(", ")
            )?;
        }
        Ok(())
    }
}

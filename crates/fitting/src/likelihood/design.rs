//! What is estimated, and what each variable is to the fit.
//!
//! A recurrence's constants are the model's parameters, then for each variable its start, the size
//! of its process error and that of its observation error, and last the pull towards the counts.

use encarsia_dynamics::equations::{Model, names};
use encarsia_dynamics::{Error, Setup, remembered};

use super::Map;
use super::rows::{self, Rows};
use crate::{Counts, Errors, FitError, FitOptions, Scale, Variance, limits};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Counted,
    /// It only remembers this other variable, and so has no error of its own.
    Delay(usize),
    /// It was never counted.
    Hidden,
}

/// Where a variable's orbit begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Beginning {
    Given,
    Fitted,
    FirstRow,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnknownKind {
    Parameter,
    Start {
        variable: usize,
        series: usize,
    },
    /// The size of a variable's error, against that of the first process error.
    ErrorSize {
        variable: usize,
        is_of_counts: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Unknown {
    pub kind: UnknownKind,
    /// Its position among the constants.
    pub constant: usize,
    pub is_positive: bool,
}

#[derive(Clone)]
pub struct Design {
    pub options: FitOptions,
    pub map: Map,
    pub roles: Vec<Role>,
    pub scales: Vec<Scale>,
    pub beginnings: Vec<Beginning>,
    /// With the setup's values and start.
    pub constants: Vec<f64>,
    pub unknowns: Vec<Unknown>,
    /// The free parameters on which no count depends.
    pub idle: Vec<usize>,
    /// One for each series that has a row to predict.
    pub rows: Vec<Rows>,
    parameters: usize,
}

impl Design {
    pub fn new(setup: &Setup, counts: &Counts, options: &FitOptions) -> Result<Design, FitError> {
        let (model, n) = (setup.model(), setup.dimension());
        let (free, fitted_starts) = free_names(model, options)?;
        let roles: Vec<Role> = (0..n).map(|v| role(model, counts, v)).collect();
        let mut design = Design {
            options: options.clone(),
            map: Map::of(model),
            roles,
            scales: vec![],
            beginnings: vec![],
            constants: [setup.values(), setup.start(), &vec![1.0; 2 * n], &[0.0]].concat(),
            unknowns: vec![],
            idle: vec![],
            rows: vec![],
            parameters: setup.values().len(),
        };
        design.scales = (0..n).map(|v| design.scale_of(setup, v)).collect();
        design.beginnings =
            (0..n).map(|v| design.beginning_of(counts, v, fitted_starts.contains(&v))).collect();
        let (needed, parameters) = design.influences();
        if options.errors == Errors::Process {
            let name = |v: usize| names::shown(&model.variables[v].name);
            if let Some(&v) = needed.iter().find(|&&v| design.is_hidden(v)) {
                return Err(FitError::Uncounted(name(design.original(v))));
            } else if let Some(&v) = fitted_starts.first() {
                return Err(FitError::StartOfProcess(name(v)));
            }
        }
        design.rows = rows::of(&design, model, counts)?;
        let (active, idle): (Vec<usize>, Vec<usize>) =
            free.iter().partition(|own| parameters.contains(own));
        design.idle = idle;
        design.add_unknowns(model, &active, &needed);
        design.check_size(counts)?;
        Ok(design)
    }

    fn check_size(&self, counts: &Counts) -> Result<(), FitError> {
        let (compared, unknowns) = (self.observations(), self.unknowns.len());
        let all: usize = self.counted().map(|v| counts.values(v).count()).sum();
        let is_lost_to_gaps = self.options.errors == Errors::Process
            && counts.series.iter().any(|series| series.lines.contains(&0))
            && all > unknowns + self.dimension();
        Err(match counts.spacing() {
            _ if unknowns > limits::UNKNOWNS => FitError::TooManyUnknowns(unknowns),
            _ if compared > unknowns => return Ok(()),
            spacing @ 2.. if is_lost_to_gaps => {
                FitError::EvenGaps { spacing: spacing as f64 * counts.step }
            }
            _ if is_lost_to_gaps => FitError::Gaps(compared),
            _ => FitError::TooFewRows { counts: compared, unknowns },
        })
    }

    pub fn dimension(&self) -> usize {
        self.roles.len()
    }

    pub fn start_constant(&self, variable: usize) -> usize {
        self.parameters + variable
    }

    /// Those of a variable's process error and observation error.
    pub fn error_constants(&self, variable: usize) -> [usize; 2] {
        let first = |wanted: fn(Role) -> bool| {
            self.roles.iter().position(|&role| wanted(role)).unwrap_or(0)
        };
        let [process, observation] = match self.options.variance {
            Variance::Separate => [variable; 2],
            Variance::Shared => [first(|role| role == Role::Counted); 2],
        };
        [
            self.parameters + self.dimension() + process,
            self.parameters + 2 * self.dimension() + observation,
        ]
    }

    pub fn pull_constant(&self) -> usize {
        self.constants.len() - 1
    }

    /// The variable at the head of a chain of delays.
    pub fn original(&self, variable: usize) -> usize {
        self.roles
            .iter()
            .fold(variable, |v, _| if let Role::Delay(other) = self.roles[v] { other } else { v })
    }

    pub fn is_hidden(&self, variable: usize) -> bool {
        self.roles[self.original(variable)] != Role::Counted
    }

    pub fn counted(&self) -> impl Iterator<Item = usize> {
        (0..self.dimension()).filter(|&v| self.roles[v] == Role::Counted)
    }

    /// The counts that are compared with a prediction.
    pub fn observations(&self) -> usize {
        self.rows.iter().flat_map(|rows| &rows.is_predicted).filter(|own| **own).count()
    }

    /// In generations.
    pub fn longest_series(&self) -> usize {
        self.rows.iter().map(Rows::len).max().unwrap_or(0)
    }

    /// The unknowns that the predictions are of, as against the sizes of the errors.
    pub fn mean_unknowns(&self) -> usize {
        self.unknowns
            .iter()
            .filter(|own| !matches!(own.kind, UnknownKind::ErrorSize { .. }))
            .count()
    }

    /// The constants for one of [`Design::rows`], with the unknowns at a point.
    pub fn fill(&self, constants: &mut [f64], point: &[f64], series: usize) {
        constants[self.parameters..][..self.dimension()].copy_from_slice(&self.rows[series].start);
        for (unknown, &value) in self.unknowns.iter().zip(point) {
            if unknown.acts_on(series) {
                constants[unknown.constant] = value;
            }
        }
    }

    /// A hidden variable that may be negative, such as the weather, has no logarithm.
    fn scale_of(&self, setup: &Setup, variable: usize) -> Scale {
        let (model, v) = (setup.model(), self.original(variable));
        let declares_none = model.variables.iter().all(|own| !own.nonnegative);
        let is_population =
            model.variables[v].nonnegative || declares_none && setup.start()[v] > 0.0;
        if self.is_hidden(v) && !is_population { Scale::Linear } else { self.options.scale }
    }

    fn beginning_of(&self, counts: &Counts, variable: usize, is_free: bool) -> Beginning {
        let head = self.original(variable);
        let is_counted_first = counts.series.iter().any(|series| !series.rows[0][head].is_nan());
        match self.options.errors {
            _ if self.is_hidden(variable) && !is_free => Beginning::Given,
            // A start that can sit on its count would make a vanishing observation error infinitely likely.
            Errors::Both if is_free && is_counted_first => Beginning::FirstRow,
            _ if is_free => Beginning::Fitted,
            _ if self.options.has_start => Beginning::Given,
            _ => Beginning::FirstRow,
        }
    }

    /// The variables and the parameters on which the counted variables depend, sooner or later.
    pub fn influences(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut variables, mut parameters) = (self.counted().collect::<Vec<_>>(), Vec::new());
        for position in 0..self.dimension() {
            let Some(&v) = variables.get(position) else { break };
            let (read, used) = self.map.reads(v);
            let new: Vec<usize> =
                read.into_iter().filter(|other| !variables.contains(other)).collect();
            variables.extend(new);
            parameters.extend(used);
        }
        (variables, parameters)
    }

    fn add_unknowns(&mut self, model: &Model, parameters: &[usize], needed: &[usize]) {
        let mut unknowns = Vec::new();
        for &constant in parameters {
            let is_positive = self.options.positive.contains(&model.parameters[constant].name);
            unknowns.push(Unknown { kind: UnknownKind::Parameter, constant, is_positive });
        }
        let variables = || (0..self.dimension()).filter(|v| needed.contains(v));
        for series in 0..self.rows.len() {
            for variable in variables().filter(|&v| self.beginnings[v] == Beginning::Fitted) {
                let is_positive =
                    model.variables[variable].nonnegative || self.scales[variable] != Scale::Linear;
                let (kind, constant) =
                    (UnknownKind::Start { variable, series }, self.start_constant(variable));
                unknowns.push(Unknown { kind, constant, is_positive });
            }
        }
        let unit = self.counted().next().map(|v| self.error_constants(v)[0]);
        for variable in variables().filter(|_| self.options.errors == Errors::Both) {
            let kinds = match self.roles[variable] {
                Role::Counted => 2,
                Role::Hidden => 1,
                Role::Delay(_) => 0,
            };
            for (constant, is_of_counts) in
                self.error_constants(variable).into_iter().zip([false, true]).take(kinds)
            {
                if Some(constant) != unit && unknowns.iter().all(|known| known.constant != constant)
                {
                    unknowns.push(Unknown {
                        kind: UnknownKind::ErrorSize { variable, is_of_counts },
                        constant,
                        is_positive: true,
                    });
                }
            }
        }
        self.unknowns = unknowns;
    }
}

impl Unknown {
    pub fn acts_on(&self, series: usize) -> bool {
        !matches!(self.kind, UnknownKind::Start { series: own, .. } if own != series)
    }
}

/// The positions of the free parameters, and of the variables whose start is free.
fn free_names(model: &Model, options: &FitOptions) -> Result<(Vec<usize>, Vec<usize>), FitError> {
    let Some(names) = &options.free else {
        return Ok(((0..model.parameters.len()).collect(), vec![]));
    };
    let is_known =
        |name: &str| model.parameter_index(name).or(model.variable_index(name)).is_some();
    if let Some(name) = names.iter().find(|name| !is_known(name)) {
        let advice =
            names::advice(name, &[model.parameter_names(), model.variable_names()].concat());
        return Err(
            Error::Unknown { what: "parameter or variable", name: name.clone(), advice }.into()
        );
    }
    let among = |count: usize, index: fn(&Model, &str) -> Option<usize>| {
        (0..count).filter(|&own| names.iter().any(|name| index(model, name) == Some(own))).collect()
    };
    Ok((
        among(model.parameters.len(), Model::parameter_index),
        among(model.variables.len(), Model::variable_index),
    ))
}

/// A variable such as A in A' = J is a stage and no delay, if its counts are not just those of J.
fn role(model: &Model, counts: &Counts, variable: usize) -> Role {
    let differs_from = |other: usize| {
        let mut pairs = counts.series.iter().flat_map(|series| series.rows.windows(2));
        counts.columns[other].is_none()
            || pairs.any(|two| (two[0][other] - two[1][variable]).abs() > 0.0)
    };
    match (remembered(model, variable), &counts.columns[variable]) {
        (Some(other), Some(_)) if !differs_from(other) => Role::Delay(other),
        (_, Some(_)) => Role::Counted,
        (Some(other), None) => Role::Delay(other),
        (None, None) => Role::Hidden,
    }
}

//! A model with its counts: the one door to every result.

use std::ops::Range;
use std::sync::Arc;

use encarsia_dynamics::Setup;
use encarsia_dynamics::equations::names;

use crate::inference::{self, Forecast, Refit, Region, as_populations};
use crate::likelihood::{Design, Likelihood, UnknownKind, predicted};
use crate::search::{Found, Guesses, search};
use crate::{Anchor, Counts, Fit, FitError, FitOptions, Predictions, Score, limits};

/// A model, its counts and a kind of error.
pub struct Problem<'a> {
    pub(crate) setup: Setup,
    pub(crate) counts: &'a Counts,
    pub(crate) design: Arc<Design>,
    pub(crate) likelihood: Likelihood,
    pub(crate) guesses: Guesses,
}

impl<'a> Problem<'a> {
    /// What is fitted is the setup's skeleton, without any control.
    pub fn new(
        setup: &Setup,
        counts: &'a Counts,
        options: &FitOptions,
    ) -> Result<Problem<'a>, FitError> {
        let setup = setup.skeleton().with_control(None);
        if counts.columns.len() != setup.dimension() {
            return Err(FitError::Refused("the counts were matched to another model".into()));
        }
        let design = Arc::new(Design::new(&setup, counts, options)?);
        let likelihood = Likelihood::new(&design);
        if likelihood.cost() > limits::EVALUATION {
            return Err(FitError::TooMuchWork);
        }
        Ok(Problem { guesses: Guesses::new(&setup, &design), setup, counts, design, likelihood })
    }

    /// The best fit, with its intervals and warnings.
    pub fn fit(&mut self) -> Result<Fit, FitError> {
        let found = self.search()?;
        Ok(inference::fit(self, found))
    }

    /// The best fit alone.
    pub fn score(&mut self) -> Result<Score, FitError> {
        let found = self.search()?;
        let is_void = inference::is_void(self, &found);
        Ok(inference::score(self, &found, is_void))
    }

    /// The predictions at the setup's own values and start. The filter takes the sizes of its errors
    /// from a fit of the same problem, or else makes them alike.
    pub fn by_hand(&mut self, best: Option<&Anchor>) -> Predictions {
        let known = best
            .map(|anchor| anchor.point.clone())
            .filter(|point| point.len() == self.design.unknowns.len());
        let mut point = known.unwrap_or_else(|| self.guesses.converted());
        for (value, unknown) in point.iter_mut().zip(&self.design.unknowns) {
            match unknown.kind {
                UnknownKind::ErrorSize { .. } => {}
                UnknownKind::Start { .. } if self.design.rows.len() > 1 => {}
                _ => *value = self.design.constants[unknown.constant],
            }
        }
        inference::predictions(self, &point)
    }

    /// The 95% confidence region of two free parameters, with the others at their best.
    pub fn region(&mut self, anchor: &Anchor, names: [&str; 2]) -> Result<Region, FitError> {
        let unknown = |name: &str| {
            let index = self.setup.parameter_index(name)?;
            let position = self.design.unknowns.iter().position(|own| own.constant == index);
            position.ok_or_else(|| FitError::Refused(format!("{name} was not fitted")))
        };
        let pair = [unknown(names[0])?, unknown(names[1])?];
        Ok(inference::region(self, anchor, pair))
    }

    /// Fits to counts that are drawn from a fit, and what each does in the long run. Each number
    /// gives the same draw every time.
    pub fn bootstrap(
        &mut self,
        anchor: &Anchor,
        numbers: Range<u64>,
    ) -> Result<Vec<Refit>, FitError> {
        if numbers.end > limits::REFITS {
            return Err(encarsia_dynamics::Error::OutOfRange {
                field: "bootstrap",
                min: 0,
                max: limits::REFITS,
            }
            .into());
        }
        numbers.map(|number| inference::refit(self, anchor, number)).collect()
    }

    /// The counts that may follow those of a series, so many generations ahead.
    pub fn forecast(&mut self, anchor: &Anchor, series: usize, steps: usize) -> Option<Forecast> {
        inference::forecast(self, anchor, series, steps)
    }

    fn search(&mut self) -> Result<Found, FitError> {
        let found =
            search(&mut self.likelihood, &self.guesses, self.setup.system().may_have_borders());
        if found.optima.is_empty() { Err(self.first_failure()) } else { Ok(found) }
    }

    /// The first count that the model, at a usual point, cannot predict.
    fn first_failure(&mut self) -> FitError {
        let mut failure = None;
        self.likelihood.run(&self.guesses.converted(), false, |recurrence, rows, _, row| {
            let lost = predicted(rows, row).find(|&v| !recurrence.prediction(v)[0].is_finite());
            failure = lost.map(|v| (v, recurrence.prediction(v)[0], rows.series, rows.first + row));
            failure.is_none()
        });
        let Some((variable, value, series, row)) = failure else { return FitError::Unbounded };
        let outcome = match value {
            f64::INFINITY => "too large",
            f64::NEG_INFINITY => "as zero",
            _ => "negative or undefined",
        };
        FitError::NoPrediction {
            variable: names::shown(&self.setup.model().variables[variable].name),
            outcome: outcome.into(),
            place: format!("line {}", self.counts.series[series].lines[row]),
        }
    }

    /// The setup with the parameters at a point, and at its start in the first series.
    pub(crate) fn setup_at(&self, point: &[f64]) -> Setup {
        let (mut constants, mut setup) = (self.design.constants.clone(), self.setup.clone());
        self.design.fill(&mut constants, point, 0);
        let (values, rest) = constants.split_at(setup.values().len());
        let variables = setup.model().variables.iter().zip(rest);
        let start: Vec<f64> =
            variables.map(|(own, &x)| if own.nonnegative { x.max(0.0) } else { x }).collect();
        // Every point of a search is finite.
        let _ = setup.set_values(values).and(setup.set_start(&start));
        setup
    }

    /// The same with no population absent, whose orbit says what the species do together.
    pub(crate) fn living_setup_at(&self, point: &[f64]) -> Setup {
        let mut setup = as_populations(&self.setup_at(point), self.counts);
        let living = |(v, &x): (usize, &f64)| {
            let first = self.counts.values(self.design.original(v)).find(|&count| count > 0.0);
            if x == 0.0 { first.unwrap_or(x) } else { x }
        };
        let _ = setup.set_start(&setup.start().iter().enumerate().map(living).collect::<Vec<_>>());
        setup
    }
}

//! A setup at each point of a grid of one or two parameters.

use super::field::{InteriorPoint, interior_points};
use crate::fixed::CycleEquation;
use crate::{Axis, Error, Setup, linear};

pub struct Grid<'a> {
    pub setup: &'a Setup,
    /// Each parameter's position and values. The first changes fastest.
    axes: Vec<(usize, Vec<f64>)>,
    /// The feedback's target in each cell, where the grid moves it.
    targets: Option<Vec<Option<Vec<f64>>>>,
}

impl<'a> Grid<'a> {
    pub fn new(setup: &'a Setup, axes: &[&Axis]) -> Result<Grid<'a>, Error> {
        let axis = |axis: &&Axis| Ok((setup.parameter_index(&axis.name)?, axis.values()));
        let axes: Vec<(usize, Vec<f64>)> = axes.iter().map(axis).collect::<Result<_, Error>>()?;
        let free = setup.skeleton().with_control(None);
        let moves_target =
            setup.has_target() && axes.iter().any(|(index, _)| *index < free.values().len());
        let targets = moves_target.then(|| {
            let distance = |x: &Vec<f64>| linear::distance(x, setup.start());
            let nearest = |points: Vec<InteriorPoint>| {
                let isolated = points.into_iter().filter(|point| point.isolated);
                isolated.map(|point| point.state).min_by(|a, b| distance(a).total_cmp(&distance(b)))
            };
            interior_points(&Grid { setup: &free, axes: axes.clone(), targets: None })
                .into_iter()
                .map(nearest)
                .collect()
        });
        Ok(Grid { setup, axes, targets })
    }

    pub fn columns(&self) -> usize {
        self.axes[0].1.len()
    }

    pub fn cells(&self) -> usize {
        self.axes.iter().map(|(_, values)| values.len()).product()
    }

    /// The equation of a fixed point, to be bound to each cell in turn.
    pub fn equation(&self) -> CycleEquation {
        let unbound = vec![0.0; self.setup.model().constant_names().len()];
        CycleEquation::new(self.setup.system(), &unbound, 1)
    }

    /// What the tapes need in a cell; `None` where feedback has no target.
    pub fn constants(&self, cell: usize) -> Option<Vec<f64>> {
        let mut constants = self.setup.values().to_vec();
        for ((index, values), position) in
            self.axes.iter().zip([cell % self.columns(), cell / self.columns()])
        {
            // A gain is no parameter of the uncontrolled model.
            constants.get_mut(*index).into_iter().for_each(|value| *value = values[position]);
        }
        match &self.targets {
            Some(targets) => constants.extend(targets[cell].as_ref()?),
            None => constants.extend(self.setup.target()?),
        }
        constants.extend(self.setup.seed_and_run());
        Some(constants)
    }
}

//! Equations of several variables at once, such as `n' = A*n`.
//!
//! Each variable has its own entry of the right side, so that no analysis needs to know of vectors.

use super::{Helper, Model, Variable};
use crate::Formula;

/// An equation as it was written.
pub struct Equation<'a> {
    /// One variable, or the entries of a vector.
    pub variables: &'a [Variable],
    /// The helper that is the vector of those variables, if there is one.
    pub vector: Option<&'a Helper>,
    pub formula: &'a Formula,
}

impl Model {
    pub fn equations(&self) -> Vec<Equation<'_>> {
        let (mut equations, mut rest) = (Vec::new(), &self.variables[..]);
        while let Some(first) = rest.first() {
            let is_entry = |vector: &Formula, (index, variable): &(usize, &Variable)| matches!(&variable.next, Formula::Entry(own, place) if **own == *vector && place == index);
            let whole_vector = if let Formula::Entry(vector, 0) = &first.next {
                let count =
                    rest.iter().enumerate().take_while(|entry| is_entry(vector, entry)).count();
                let beyond = Formula::Entry(vector.clone(), count);
                (count > 1 && self.numbers_among(&[beyond]) == [false])
                    .then_some((count, &**vector))
            } else {
                None
            };
            let (count, formula) = whole_vector.unwrap_or((1, &first.next));
            let variables;
            (variables, rest) = rest.split_at(count);
            let names =
                Formula::column(variables.iter().map(|variable| Formula::name(&variable.name)));
            let vector = self.helpers.iter().find(|helper| helper.formula == names);
            equations.push(Equation { variables, vector, formula });
        }
        equations
    }

    /// The same model, with a helper for the right side of each equation of several variables. A
    /// draw there is then made once, and not once for each of them.
    pub fn with_vectors_named(&self) -> Model {
        let (mut named, mut first) = (self.clone(), 0);
        for Equation { variables, formula, .. } in self.equations() {
            if variables.len() > 1 {
                let name = format!("{}_all.", variables[0].name);
                for (entry, own) in
                    named.variables[first..][..variables.len()].iter_mut().enumerate()
                {
                    own.next = Formula::Entry(Formula::name(&name).into(), entry);
                }
                named.helpers.push(Helper { name, formula: formula.clone() });
            }
            first += variables.len();
        }
        named
    }

    /// Whether a matrix, and not just a vector, is written anywhere.
    pub fn has_matrix(&self) -> bool {
        let is_matrix = |part: &Formula| matches!(part, Formula::Matrix(rows) if rows.len() > 1 && rows[0].len() > 1);
        self.formulas().any(|formula| formula.any(&is_matrix))
    }
}

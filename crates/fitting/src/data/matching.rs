//! Which column counts which variable.

use std::collections::BTreeMap;

use encarsia_dynamics::equations::{Model, Variable, names};
use encarsia_dynamics::remembered;
use encarsia_tables::{Column, Kind, Table, names_a_time};

use super::timing;
use crate::FitError;

/// A choice of column.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Pick {
    /// Found from the table.
    #[default]
    Auto,
    /// None at all.
    Nothing,
    /// The one at this position.
    Column(usize),
}

/// What the user has said about a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wishes {
    /// For each variable, as far as it goes.
    pub columns: Vec<Pick>,
    /// The column of times.
    pub time: Pick,
    /// The column that names replicates.
    pub replicates: Pick,
    /// The time that one generation takes.
    pub step: Option<f64>,
    /// Whether variables take the first spare columns, where that is a guess that the user will see.
    pub guesses: bool,
}

/// The role of each column that is used.
#[derive(Clone, Debug, PartialEq)]
pub struct Matching {
    /// For each variable.
    pub columns: Vec<Option<usize>>,
    /// Without one, the rows are consecutive generations.
    pub time: Option<usize>,
    /// Without one, the rows are one series.
    pub replicates: Option<usize>,
    /// The time that one generation takes.
    pub step: f64,
    /// What was assumed.
    pub notes: Vec<String>,
}

/// The variables that need a column: all but the delays.
pub fn countable(model: &Model) -> Vec<usize> {
    (0..model.variables.len()).filter(|&v| remembered(model, v).is_none()).collect()
}

impl From<Option<usize>> for Pick {
    fn from(column: Option<usize>) -> Pick {
        column.map_or(Pick::Nothing, Pick::Column)
    }
}

impl Pick {
    /// The column of this name, in any case.
    pub fn named(table: &Table, name: &str) -> Result<Pick, FitError> {
        let all: Vec<&str> = table.columns.iter().map(|column| column.name.as_str()).collect();
        let exact = all.iter().position(|own| *own == name);
        let found = exact.or_else(|| {
            all.iter().position(|own| own.to_lowercase() == name.trim().to_lowercase())
        });
        let unknown = || format!("there is no column \"{name}\"; {}", names::advice(name, &all));
        found.map(Pick::Column).ok_or_else(|| FitError::Refused(unknown()))
    }

    pub(super) fn column(self) -> Option<usize> {
        if let Pick::Column(index) = self { Some(index) } else { None }
    }
}

impl Matching {
    /// By the wishes, then by name, and then in order.
    pub fn of(table: &Table, model: &Model, wishes: &Wishes) -> Result<Matching, FitError> {
        let mut all_picks = wishes.columns.iter().chain([&wishes.time, &wishes.replicates]);
        if let Some(index) =
            all_picks.find_map(|pick| pick.column().filter(|&i| i >= table.columns.len()))
        {
            return Err(FitError::Refused(format!("the table has no column {}", index + 1)));
        }
        let pick = |v: usize| wishes.columns.get(v).copied().unwrap_or_default();
        let mut columns: Vec<Option<usize>> =
            (0..model.variables.len()).map(|v| pick(v).column()).collect();
        let reserved = [wishes.time.column(), wishes.replicates.column()];
        let unclaimed = |columns: &[Option<usize>]| -> Vec<usize> {
            let is_free = |&index: &usize| {
                !columns.contains(&Some(index)) && !reserved.contains(&Some(index))
            };
            (0..table.columns.len()).filter(is_free).collect()
        };
        for is_named in NAMINGS {
            for (v, variable) in model.variables.iter().enumerate() {
                if pick(v) == Pick::Auto && columns[v].is_none() {
                    let fits = |&index: &usize| is_named(&table.columns[index], variable);
                    columns[v] = unclaimed(&columns).into_iter().find(fits);
                }
            }
        }
        let mut open = countable(model);
        open.retain(|&v| pick(v) == Pick::Auto && columns[v].is_none());
        let is_blank = columns.iter().all(Option::is_none);
        let mut spare = unclaimed(&columns);
        let mut matching = timing::of(table, &spare, wishes, if is_blank { open.len() } else { 0 });
        spare.retain(|&index| matching.could_count(table, index));
        if wishes.guesses || is_blank && spare.len() == open.len() {
            for (&v, &index) in open.iter().zip(&spare) {
                columns[v] = Some(index);
                let (column, variable) =
                    (&table.columns[index].name, names::shown(&model.variables[v].name));
                matching.notes.push(format!("“{column}” was taken to count {variable}."));
            }
        }
        if columns.iter().all(Option::is_none) {
            let named: Vec<String> =
                table.columns.iter().take(12).map(|own| format!("“{}”", own.name)).collect();
            return Err(FitError::NoColumns {
                columns: named.join(", "),
                variables: model.variable_names().join(", "),
            });
        }
        Ok(Matching { columns, ..matching })
    }

    /// Whether a column has numbers that change within a series, unlike a treatment.
    fn could_count(&self, table: &Table, index: usize) -> bool {
        let column = &table.columns[index];
        let mut firsts = BTreeMap::new();
        let changes = column.cells.iter().enumerate().any(|(row, cell)| {
            let series = self.replicates.map(|own| &table.columns[own].cells[row]);
            *firsts.entry(series).or_insert(cell) != cell
        });
        let is_taken = [self.time, self.replicates].contains(&Some(index))
            || index == 0 && self.time.is_some() && timing::numbers_rows(column);
        column.kind == Kind::Numbers
            && !is_taken
            && !names_a_time(&column.name)
            && (changes || table.columns.len() <= 2)
    }
}

/// The ways in which a column can be named after a variable, the surest first.
const NAMINGS: [fn(&Column, &Variable) -> bool; 3] = [
    |column, variable| {
        column.kind == Kind::Numbers && names::canonical(&column.name) == variable.name
    },
    |column, variable| {
        let name = column.name.trim_end_matches("(t)").trim_end_matches("_t");
        column.kind == Kind::Numbers
            && !names_a_time(name)
            && name.eq_ignore_ascii_case(&variable.name)
    },
    |column, variable| {
        let singular = |word: &str| word.trim_end_matches('s').to_lowercase();
        column.kind == Kind::Numbers
            && singular(&column.name) == singular(&variable.meaning)
            && !variable.meaning.is_empty()
    },
];

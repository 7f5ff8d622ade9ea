//! Populations as the subjects of sentences.

use encarsia_dynamics::equations::{Model, names};

use super::fixed_points::has_several_species;
use super::list;

/// Meanings that are plural without an s.
const PEOPLE: [&str; 4] = ["susceptible", "exposed", "infected", "recovered"];

fn capitalised(text: &str) -> String {
    text.strip_prefix("the ").map_or(text.to_owned(), |rest| format!("The {rest}"))
}

/// The subject of a sentence, and its verbs.
pub(super) struct Who {
    pub name: String,
    plural: bool,
}

impl Who {
    pub fn variable(model: &Model, index: usize) -> Who {
        let variable = &model.variables[index];
        match variable.meaning.as_str() {
            word if !word.is_empty() && word.len() < 16 && word.chars().all(char::is_lowercase) => {
                Who {
                    name: format!("the {word}"),
                    plural: word.ends_with('s') || PEOPLE.contains(&word),
                }
            }
            _ => Who { name: names::shown(&variable.name), plural: false },
        }
    }

    pub fn of(model: &Model, variables: &[usize]) -> Who {
        match variables {
            [only] => Who::variable(model, *only),
            _ if variables.len() < model.variables.len() => {
                let each: Vec<String> =
                    variables.iter().map(|&v| Who::variable(model, v).name).collect();
                Who { name: list(&each), plural: true }
            }
            _ if has_several_species(model) => Who { name: "the populations".into(), plural: true },
            _ if model.is_of_populations() => Who { name: "the population".into(), plural: false },
            _ => Who { name: "the orbit".into(), plural: false },
        }
    }

    /// The same for variables that are known to be populations.
    pub fn of_populations(model: &Model, variables: &[usize]) -> Who {
        match Who::of(model, variables) {
            who if who.name != "the orbit" => who,
            _ => Who { name: "the population".into(), plural: false },
        }
    }

    /// The same for the variables of so many species.
    pub fn of_species(model: &Model, variables: &[usize], species: usize) -> Who {
        match Who::of_populations(model, variables) {
            who if who.plural || species < 2 => who,
            _ => Who { name: "the populations".into(), plural: true },
        }
    }

    /// "they" or "it".
    pub fn pronoun(&self) -> &'static str {
        if self.plural { "they" } else { "it" }
    }

    /// "The hosts settle …" or "The orbit settles …".
    pub fn does(&self, verb: &str, rest: &str) -> String {
        capitalised(&self.clause(verb, rest))
    }

    /// The same within a sentence.
    pub fn clause(&self, verb: &str, rest: &str) -> String {
        let ending = match (self.plural, verb.ends_with("sh")) {
            (true, _) => "",
            (_, true) => "es",
            _ => "s",
        };
        format!("{} {verb}{ending}{rest}", self.name)
    }
}

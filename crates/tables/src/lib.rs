//! Text or the bytes of a file enter, and a [`Table`] of numbers leaves.
//!
//! `workbook` turns a spreadsheet into text, `rows` cuts text into cells, `turning` makes columns of
//! series that run along rows, `shape` finds the header and the body, and `numbers` and `dates` read each column. What is assumed on the way
//! becomes a note, and what could be read in two ways is refused.
//!
//! ```
//! let table = encarsia_tables::read("Zählung\nJahr;Wirte\n1990;12,5\n1991;NA", None)?;
//! assert_eq!(table.columns[1].name, "Wirte");
//! assert_eq!(table.columns[1].values[0], 12.5);
//! assert!(table.columns[1].values[1].is_nan());
//! # Ok::<(), encarsia_tables::TableError>(())
//! ```

#![warn(missing_docs)]

mod cell;
mod columns;
mod dates;
mod error;
pub mod limits;
mod numbers;
mod rows;
mod shape;
mod turning;
mod workbook;

pub use columns::{Column, Kind, names_a_time};
pub use error::TableError;
pub use numbers::Decimal;

/// Columns of equal length.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// From left to right.
    pub columns: Vec<Column>,
    /// The line of the text that each row came from, counted from 1.
    pub lines: Vec<usize>,
    /// What was passed over or assumed.
    pub notes: Vec<String>,
}

/// The contents of a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Opened {
    /// A workbook's cells have tabs between them.
    pub text: String,
    /// The decimal mark, where the file's format settles it.
    pub decimal: Option<Decimal>,
    /// What was passed over or assumed.
    pub notes: Vec<String>,
}

/// Reads a table's text. Unless it is given, the decimal mark is found from the numbers.
pub fn read(text: &str, decimal: Option<Decimal>) -> Result<Table, TableError> {
    limits::check_size(text.len())?;
    let lines = rows::Lines::of(text)?;
    let mut first_fault = None;
    for separator in lines.likely_separators() {
        match shape::of(lines.split(separator), separator) {
            Ok(shape) => return columns::table(shape, separator, decimal),
            Err(fault) => first_fault = first_fault.or(Some(fault)),
        }
    }
    Err(first_fault.unwrap_or(TableError::NoNumbers))
}

/// The text of a file in Unicode or Windows-1252, or of the first table in an `.xlsx` workbook.
pub fn open(bytes: &[u8]) -> Result<Opened, TableError> {
    limits::check_size(bytes.len())?;
    match bytes {
        [b'P', b'K', 3, 4, ..] => workbook::open(bytes),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(TableError::OtherWorkbook),
        _ => {
            let decoded = encarsia_equations::decode(bytes);
            let note =
                "The file is not in Unicode, and was read as Windows-1252. That changes no number.";
            let notes = decoded.guessed.then(|| note.to_owned()).into_iter().collect();
            Ok(Opened { text: decoded.text, decimal: None, notes })
        }
    }
}

/// Opens a file and reads its table.
pub fn read_file(bytes: &[u8], decimal: Option<Decimal>) -> Result<Table, TableError> {
    let opened = open(bytes)?;
    let mut table = read(&opened.text, opened.decimal.or(decimal))?;
    table.notes.splice(..0, opened.notes);
    Ok(table)
}

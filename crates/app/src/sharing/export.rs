//! One figure's dialog: its description, its numbers, and its files.

use std::sync::Arc;

use encarsia_dynamics::equations::number::readable;
use encarsia_plots::export::{self, Table};
use encarsia_plots::{Figure, Frame, Point, Raster, Theme};
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::{Dialog, download};
use crate::widgets::{canvas, panel};
use crate::work::jobs::Tabulate;
use crate::work::{Subject, computed};

/// Pixels of a PNG to each on the screen: 384 dots per inch at the same size.
const DENSITY: f64 = 4.0;
/// A smaller figure is exported at this size.
const SMALLEST: Point = (480.0, 260.0);
const ROWS_SHOWN: usize = 200;

/// A figure as it was when its dialog was opened.
#[derive(Clone)]
pub struct Chosen {
    pub figure: Arc<Figure>,
    pub title: String,
    pub size: Point,
    pub link: String,
    /// The job that gives the numbers behind its shading.
    pub dense: Option<(Subject, Tabulate)>,
}

#[component]
pub fn ExportDialog(chosen: RwSignal<Option<Chosen>>) -> impl IntoView {
    let closed = Callback::new(move |()| chosen.set(None));
    move || {
        chosen.get().map(|chosen| view! { <Dialog title=chosen.title.clone() closed=closed><Contents chosen=chosen /></Dialog> })
    }
}

#[component]
fn Contents(chosen: Chosen) -> impl IntoView {
    let figure = Figure { stacked: false, ..Figure::clone(&chosen.figure) };
    let description = export::description(&figure);
    let size = (chosen.size.0.max(SMALLEST.0), chosen.size.1.max(SMALLEST.1));
    let chosen = StoredValue::new(Chosen { figure: Arc::new(figure), size, ..chosen });
    let dense = computed(move || chosen.read_value().dense.clone());
    let table = Memo::new(move |_| {
        let chosen = chosen.read_value();
        let rows = if chosen.dense.is_some() { Some(dense.get()?) } else { None };
        Some(Table::of(&chosen.figure, rows.as_ref().map_or(&[], |done| &done.output)))
    });
    let save = move |ending: &'static str| {
        let chosen = chosen.read_value();
        let bytes = match ending {
            "svg" => Some(svg(&chosen).into_bytes()),
            "png" => png(&chosen),
            _ => table.read_untracked().as_ref().map(|table| table.csv(&chosen.link).into_bytes()),
        };
        let words: Vec<&str> = chosen
            .title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(8)
            .collect();
        bytes.inspect(|bytes| {
            download(&format!("{}.{ending}", words.join("-").to_ascii_lowercase()), bytes)
        });
    };
    view! {
        <p>{description}</p>
        <div class="tools">
            "Download"
            <button on:click=move |_| save("svg")>"SVG"</button>
            <button on:click=move |_| save("png")>"PNG"</button>
            <button on:click=move |_| save("csv") disabled=move || table.read().is_none()>"CSV"</button>
        </div>
        <p class="hint">"Each file carries the link to this figure. If a course page blocks downloads, open the figure in full."</p>
        {move || dense.error().map(|error| view! { <p class="error" role="alert">"No data: "{error}"."</p> })}
        <div aria-busy=move || dense.is_busy().to_string()>{move || table.read().as_ref().map(first_rows)}</div>
    }
}

fn first_rows(table: &Table) -> impl IntoView + use<> {
    let cell = |text: String| view! { <td>{text}</td> };
    let rows = table
        .rows
        .iter()
        .take(ROWS_SHOWN)
        .map(|row| view! { <tr>{table.cells(row, |x| readable(x, 7)).into_iter().map(cell).collect_view()}</tr> })
        .collect_view();
    let count = format!(
        "{} of {} rows. The CSV file has all, with every digit.",
        table.rows.len().min(ROWS_SHOWN),
        table.rows.len()
    );
    view! {
        <panel::Table label="The figure's data" headings=table.headings.clone()>{rows}</panel::Table>
        <p class="hint">{count}</p>
    }
}

fn svg(chosen: &Chosen) -> String {
    let encode = |raster: &Raster| {
        canvas::image_of(raster, Theme::Light)
            .and_then(|image| image.to_data_url().ok())
            .unwrap_or_default()
    };
    export::svg(&chosen.figure, chosen.size, [&chosen.title, &chosen.link], &encode)
}

fn png(chosen: &Chosen) -> Option<Vec<u8>> {
    let (sheet, frame) = (
        document().create_element("canvas").ok()?.unchecked_into(),
        Frame::new(&chosen.figure, chosen.size),
    );
    canvas::paint(
        &sheet,
        (&chosen.figure, &frame),
        Theme::Light,
        DENSITY,
        &mut Default::default(),
    )?;
    let bytes = window().atob(sheet.to_data_url().ok()?.split_once(',')?.1).ok()?;
    Some(export::png_with_link(
        &bytes.chars().map(|byte| byte as u8).collect::<Vec<_>>(),
        &chosen.link,
    ))
}

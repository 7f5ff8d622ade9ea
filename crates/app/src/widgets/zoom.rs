//! Zooming a figure, and the way back.

use leptos::prelude::*;

use super::pointer::Ranges;
use crate::store::Store;

/// Stores a zoom under the ids of a figure's two axes.
pub fn zoom_action(store: Store, x: &str, y: &str) -> Option<Callback<Ranges>> {
    let axes = [x, y].map(String::from);
    Some(Callback::new(move |ranges: Ranges| {
        store.change(|state| {
            axes.iter().zip(ranges).for_each(|(axis, range)| state.options.zoom.set(axis, range))
        });
    }))
}

/// Shown while any axis whose id begins with `figure` is zoomed.
#[component]
pub fn ResetZoom(figure: &'static str) -> impl IntoView {
    let store = Store::get();
    let zoomed = store
        .select(move |state| state.options.zoom.iter().any(|(axis, _)| axis.starts_with(figure)));
    let reset = move |_| store.change(|state| state.options.reset_zoom(figure));
    view! { <Show when=move || zoomed.get()><button on:click=reset>"Reset zoom"</button></Show> }
}

//! The button that changes the seed.

use encarsia_link::State;
use leptos::prelude::*;

use crate::store::Store;

#[component]
pub fn DrawAgain(
    /// Whether something besides the model takes random numbers.
    #[prop(optional)]
    also: Option<fn(&State) -> bool>,
) -> impl IntoView {
    let store = Store::get();
    let is_random = store
        .select(move |state| state.chance().seed.is_some() || also.is_some_and(|also| also(state)));
    let draw = move |_| store.change(State::draw_again);
    view! { <Show when=move || is_random.get()><button title="Other random numbers" on:click=draw>"Draw again"</button></Show> }
}

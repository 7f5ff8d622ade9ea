//! The frame around every view: header, notices and sidebar.

use encarsia_link::{State, View};
use leptos::ev::MouseEvent;
use leptos::prelude::*;

use crate::history::{self, History};
use crate::sharing::export::{Chosen, ExportDialog};
use crate::sharing::framed::Framed;
use crate::sharing::share::ShareButton;
use crate::sidebar::Sidebar;
use crate::store::Store;
use crate::views;
use crate::widgets::display::Display;

const FIRST_LESSON: &str = "?view=lessons&lesson.name=nicholson-bailey";

#[component]
pub fn Page() -> impl IntoView {
    let reading = encarsia_link::read(&history::current_link());
    let framed = reading.state.embed.is_some();
    let (store, exported) =
        (Store::new(reading, (!framed).then(History::new)), RwSignal::new(None::<Chosen>));
    provide_context(store);
    provide_context(exported);
    Display::provide(store.option(|options| options.scheme));
    let _ = window_event_listener(leptos::ev::popstate, move |_| {
        store.reopen(&history::current_link())
    });
    view! {
        {if framed { Framed().into_any() } else { Whole().into_any() }}
        <ExportDialog chosen=exported />
    }
}

#[component]
fn Whole() -> impl IntoView {
    let store = Store::get();
    let current = store.select(|state| state.view);
    let reading = Memo::new(move |_| current.get().is_text());
    Effect::new(move || {
        let model = store.model.get();
        let subject = if reading.get() {
            current.get().title()
        } else {
            model.title().unwrap_or("Your model")
        };
        document().set_title(&format!("{subject} · Encarsia"));
    });
    let first_visit = history::current_link().is_empty();
    let welcome = move || {
        let lesson = state_link(
            store,
            encarsia_link::read(FIRST_LESSON).state,
            "",
            "Start with lesson 1".into_any(),
        );
        view! { <p class="welcome">"Move a slider, and every figure follows. New to these models? "{lesson}"."</p> }
    };
    view! {
        <header class="top">
            <h1><a href=history::address()>"Encarsia"</a></h1>
            <nav aria-label="Views">{View::ALL.iter().map(|&view| tab(store, current, view)).collect_view()}</nav>
            <ShareButton />
        </header>
        <Problems />
        <Show when=move || first_visit && current.get() == View::Explore>{welcome}</Show>
        <div class="workbench" class:reading=reading>
            <Show when=move || !reading.get()><Sidebar /></Show>
            <main>{move || views::show(current.get())}</main>
        </div>
    }
}

fn tab(store: Store, current: Memo<View>, view: View) -> impl IntoView {
    let open = move |_| {
        store.change(|state| (state.view, state.paper, state.options.lesson) = (view, None, None))
    };
    view! {
        <button aria-current=move || (current.get() == view).then_some("page") on:click=open>{view.title()}</button>
    }
}

/// An ordinary link, which a plain click follows without loading the page again.
pub fn state_link(store: Store, state: State, class: &'static str, content: AnyView) -> AnyView {
    let address = state.link(&history::address());
    let follow = move |event: MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            store.draft.set(None);
            store.change(|current| *current = state.clone());
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    };
    view! { <a class=class href=address on:click=follow>{content}</a> }.into_any()
}

#[component]
pub fn Problems() -> impl IntoView {
    let problems = Store::get().problems;
    let items =
        move || problems.get().into_iter().map(|text| view! { <li>{text}</li> }).collect_view();
    view! {
        <Show when=move || !problems.read().is_empty()>
            <div class="problems" role="alert">
                <ul>{items}</ul>
                <button on:click=move |_| problems.set(vec![])>"Dismiss"</button>
            </div>
        </Show>
    }
}

//! The lattice itself, with the buttons that play it and the files that can be made of it.

use std::sync::Arc;

use encarsia_dynamics::space::Founding;
use encarsia_jobs::further::{FilmLattice, PredictFronts, TabulateLattice};
use encarsia_link::{Embed, State};
use encarsia_plots::Point;
use encarsia_report::words;
use leptos::prelude::*;

use super::brush::{Brush, cell_at};
use super::live::Live;
use super::settings::{Examples, Settings};
use crate::history::link_in_full;
use crate::store::Store;
use crate::widgets::download::download;
use crate::widgets::fields::OptionField;
use crate::widgets::panel::Panel;
use crate::widgets::plot::{self, Actions, Plot};
use crate::widgets::snapshot::Snapshot;
use crate::work::{Subject, computed};

#[component]
pub fn Lattice(live: Live) -> impl IntoView {
    let (store, brush, files) = (Store::get(), Brush::new(live), Files::new(live));
    let figure =
        plot::live(move || live.shown.get().map(|shown| shown.scene.figure(&shown.subject.setup)));
    let actions = Actions {
        paint: Some(Callback::new(move |(at, is_first)| brush.stroke(at, is_first))),
        ..Actions::default()
    };
    let layout = store.select(State::layout);
    let readout = Callback::new(move |at: Point| {
        let [column, row] = cell_at(layout.get(), at);
        Some(if layout.get().height == 1 {
            format!("cell {column}, at {}", at.1.round() + 0.0)
        } else {
            format!("cell ({column}, {row})")
        })
    });
    let fronts = computed(move || {
        store.with(|state| {
            (state.options.height == 1)
                .then(|| (Subject::of(state), PredictFronts { dispersal: state.dispersal() }))
        })
    });
    let speeds = Memo::new(move |_| {
        let shown = live.shown.get()?;
        let predicted = fronts.for_model_of(&shown.subject);
        let predicted = predicted.as_ref().map_or(&[][..], |done| &done.output);
        Some(
            words::fronts(
                &shown.subject.setup,
                &shown.scene.census,
                &shown.scene.front_speeds,
                predicted,
            )
            .join(" "),
        )
    });
    let is_random = store.select(|state| {
        state.chance().seed.is_some()
            || matches!(state.options.founding, Founding::Scattered | Founding::Uniform)
    });
    let generation = move || {
        let shown = live.shown.get()?;
        Some(format!(
            "generation {}",
            words::count(shown.scene.step * shown.subject.setup.stride())
        ))
    };
    let is_active = !store.is_thumbnail();
    let has_tools = is_active && untrack(|| store.with(|state| state.embed != Some(Embed::Figure)));
    view! {
        <Panel name="lattice" title="Lattice" noisy=true tools=move || is_active.then(|| view! { <Transport live=live /> })
            busy=Signal::derive(move || live.is_busy() || fronts.is_busy() || files.is_busy.get())
            error=Signal::derive(move || live.error().or(files.failure.get()))>
            <Plot figure=figure label="The lattice" actions=actions readout=readout exporter=Callback::new(move |snapshot| files.export(snapshot)) />
            <p class="generation">{generation}</p>
            <Show when=move || layout.get().height == 1><div class="notes"><p>{speeds}</p></div></Show>
            {has_tools.then(|| view! {
                <div class="tools"><Examples live=live />{brush.tools()}</div>
                <div class="tools">
                    <OptionField label="Steps a second" key="space.speed" value=|options| options.speed as f64 />
                    <Show when=move || is_random.get()>
                        <button title="Other random numbers" on:click=move |_| store.change(State::draw_again)>"Draw again"</button>
                    </Show>
                    <button title="The next 100 steps, as a GIF" on:click=move |_| files.film()>"Download a film"</button>
                    <details><summary>"Size, edges and start"</summary><div class="tools"><Settings live=live /></div></details>
                </div>
            })}
            <Show when=move || !live.fits_a_link.get()>
                <p class="hint" role="status">
                    "More has been painted or changed than a link can hold, so a link will open on another picture. Reset begins a new record."
                </p>
            </Show>
        </Panel>
    }
}

#[component]
fn Transport(live: Live) -> impl IntoView {
    let verb = move || if live.is_playing.get() { "Pause" } else { "Play" };
    let press = move |_| if live.is_playing.get_untracked() { live.pause() } else { live.play() };
    view! {
        <button class="play" data-verb=verb aria-label=move || format!("{} the lattice", verb()) on:click=press>{verb}</button>
        <button on:click=move |_| live.step()>"Step"</button>
        <button on:click=move |_| live.reset()>"Reset"</button>
    }
}

/// The worker that holds the lattice makes its files.
#[derive(Clone, Copy)]
struct Files {
    live: Live,
    store: Store,
    exported: RwSignal<Option<Snapshot>>,
    is_busy: RwSignal<bool>,
    failure: RwSignal<Option<String>>,
}

impl Files {
    fn new(live: Live) -> Files {
        Files {
            live,
            store: Store::get(),
            exported: expect_context(),
            is_busy: RwSignal::new(false),
            failure: RwSignal::new(None),
        }
    }

    /// The link to the present, unless a file is being made or the lattice has not got there.
    fn begin(self) -> Option<String> {
        untrack(|| {
            let is_free = !self.is_busy.get() && !self.live.is_busy();
            is_free.then(|| {
                self.is_busy.set(true);
                self.store.with(link_in_full)
            })
        })
    }

    fn end<T>(self, outcome: Result<T, String>) -> Option<T> {
        self.is_busy.set(false);
        self.failure.set(outcome.as_ref().err().cloned());
        outcome.ok()
    }

    /// Pauses, so that the picture, the numbers and the link are all of one step.
    fn export(self, snapshot: Snapshot) {
        self.live.pause();
        let (Some(link), (subject, cue)) = (self.begin(), self.live.cue()) else { return };
        self.live.worker.ask(&subject.clone(), &TabulateLattice { cue }, move |outcome| {
            self.exported.set(self.end(outcome).map(|(scene, rows)| Snapshot {
                figure: Arc::new(scene.figure(&subject.setup)),
                title: format!("The lattice at generation {}", scene.step * subject.setup.stride()),
                rows: Arc::new(rows),
                link,
                ..snapshot
            }));
        });
    }

    fn film(self) {
        let (Some(link), (subject, cue)) = (self.begin(), self.live.cue()) else { return };
        let speed = untrack(|| self.store.with(|state| state.options.speed));
        self.live.worker.ask(&subject, &FilmLattice { cue, speed, link }, move |outcome| {
            self.end(outcome).inspect(|film| download("lattice.gif", film));
        });
    }
}

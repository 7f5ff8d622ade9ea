//! One module for each view of the model, and the figures that several share.

mod axes;
mod basins;
mod bifurcations;
mod chance;
mod control;
mod diagram;
mod explore;
mod fit;
mod kept;
mod pair;
mod plane;
mod space;
mod worked;

use encarsia_link::View;
use encarsia_report::words;
use leptos::prelude::*;

use crate::store::Store;

pub use explore::Explore;

/// A text is no view of the model, so a lesson cannot embed a lesson.
pub fn show(view: View) -> AnyView {
    match view {
        View::Explore => Explore().into_any(),
        View::Bifurcations => if_possible(true, || bifurcations::BifurcationsView().into_any()),
        View::Control => if_possible(true, || control::ControlView().into_any()),
        View::Plane => if_possible(false, || plane::PlaneView().into_any()),
        View::Basins => if_possible(false, || basins::BasinsView().into_any()),
        View::Chance => chance::ChanceView().into_any(),
        View::Space => space::SpaceView().into_any(),
        View::Fit => fit::FitView().into_any(),
        View::Papers | View::Lessons => ().into_any(),
    }
}

/// A view of fixed points or attractors, or else why the model has none.
fn if_possible(needs_stability: bool, view: fn() -> AnyView) -> AnyView {
    let obstacle = Store::get().select(move |state| words::obstacle(&state.setup, needs_stability));
    let shown = move || {
        match obstacle.get() {
        Some([why, advice]) => {
            view! { <div class="view"><p class="answer" role="status"><strong>{why}</strong>" "<span>{advice}</span></p></div> }.into_any()
        }
        None => untrack(view),
    }
    };
    shown.into_any()
}

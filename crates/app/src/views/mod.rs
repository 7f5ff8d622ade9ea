//! One module for each view, and the figures that several share.

mod axes;
mod basins;
mod bifurcations;
mod control;
mod diagram;
mod explore;
mod plane;
mod reader;
mod worked;

use encarsia_link::View;
use leptos::prelude::*;

pub fn show(view: View) -> AnyView {
    match view {
        View::Explore => explore::Explore().into_any(),
        View::Bifurcations => bifurcations::BifurcationsView().into_any(),
        View::Control => control::ControlView().into_any(),
        View::Plane => plane::PlaneView().into_any(),
        View::Basins => basins::BasinsView().into_any(),
        View::Papers | View::Lessons => view! { <reader::Reader folder=view.word() /> }.into_any(),
    }
}

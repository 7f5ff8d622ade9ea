//! What a state asks of the workers for its orbit diagram.

use encarsia_dynamics::SweepOptions;
use encarsia_jobs::first::{Sharpen, Sketch};
use encarsia_jobs::further::Tabulate;
use encarsia_link::{Span, State};
use encarsia_plots::Scale;
use encarsia_plots::export::Shading;
use encarsia_plots::figures::diagram::Plan;

use crate::views::axes::zoomed;
use crate::work::Subject;

const SKETCH_COLUMNS: usize = 192;
const EXPONENT_COLUMNS: usize = 512;
/// The values of the parameter in the exported data, and the most steps for each.
const TABLE: (u64, u64) = (1001, 200);
const FEWEST_PERIODS: u64 = 200;
/// Noisy orbits discard and keep so many times fewer steps. Noise soon erases a start, and in thousands
/// of steps most small populations would be gone.
const NOISY_SHARE: (u64, u64) = (30, 5);
pub const PARAMETER_AXIS: &str = "diagram.vary";

/// The skeleton of a state, or the state with its noise.
pub type About = fn(&State) -> Subject;

/// The parameter's range that is in view.
pub fn span(state: &State) -> Option<Span> {
    Some(zoomed(state, PARAMETER_AXIS, state.vary.clone()?))
}

/// The subject of work along the parameter, which its current value does not change.
pub fn subject(state: &State, about: About) -> Option<Subject> {
    Some(about(state).ignoring(&span(state)?))
}

pub fn axis_id(variable: usize) -> String {
    format!("diagram.{}", variable + 1)
}

/// The steps to discard and to keep. Those of a model with a period are whole periods, and so fewer.
pub fn steps(state: &State, about: About) -> (u64, u64) {
    let (discard, keep) = (state.options.diagram_discard, state.options.diagram_keep);
    let (discard, keep) = match about(state).chance.seed {
        Some(_) => (discard / NOISY_SHARE.0, keep.div_ceil(NOISY_SHARE.1)),
        None => (discard, keep),
    };
    let in_periods = |steps: u64| (steps / state.setup.period()).max(steps.min(FEWEST_PERIODS));
    (in_periods(discard), in_periods(keep))
}

pub fn sketch_job(state: &State, about: About) -> Option<(Subject, Sketch)> {
    let (Span { name, from, to }, options) = (span(state)?, &state.options);
    let (discard, keep) = (steps(state, about).0.min(800), steps(state, about).1.min(200));
    let plan = Plan {
        parameter: name,
        range: (from, to),
        columns: SKETCH_COLUMNS,
        rows: 160,
        discard,
        keep,
    };
    let zoom =
        (0..state.setup.dimension()).map(|v| options.zoom.get(&axis_id(v)).copied()).collect();
    Some((subject(state, about)?, Sketch { plan, log: options.log, zoom }))
}

pub fn table_job(state: &State, about: About, variable: usize) -> Option<(Subject, Tabulate)> {
    let (discard, keep) = (steps(state, about).0, steps(state, about).1.min(TABLE.1));
    let options = SweepOptions {
        vary: span(state)?.axis(TABLE.0),
        discard,
        keep,
        exponent_steps: None,
        follow: false,
    };
    Some((subject(state, about)?, Tabulate { shading: Shading::Diagram(options, variable) }))
}

/// The skeleton's exponents, from all its steps, where the diagram has noise or a threshold.
pub fn exponents_job(state: &State, about: About) -> Option<(Subject, Sharpen)> {
    let (subject, sketch) =
        sketch_job(state, Subject::of).filter(|_| !about(state).is_skeleton())?;
    let (discard, keep) = steps(state, Subject::of);
    let plan = Plan { columns: EXPONENT_COLUMNS, rows: 1, discard, keep, ..sketch.plan };
    Some((
        subject,
        Sharpen { plan, axes: vec![Scale::linear("", 0.0, 1.0); state.setup.dimension()] },
    ))
}

//! How the figures are drawn. One table gives each option its key, default and limits.
//!
//! A link leaves out an option at its default, so a default must never change.

use encarsia_dynamics::equations::names::DISPERSAL_PREFIX;
use encarsia_dynamics::space::{Dab, Earlier, Edges, Founding, Neighbours, Tool};
use encarsia_dynamics::{Control, ManifoldOptions, Noise, Setup, Show, limits};
use encarsia_fitting::{Errors, Pick, Scale, Variance};
use encarsia_tables::Decimal;

use crate::value::{Period, Value, words};
use crate::{MOST_STEPS, Randomness, Span, TableText, Threshold, View, Zooms};

words!(Embed, "figure or controls": Figure "figure", Controls "controls");
words!(Scheme, "auto, light or dark": Auto "auto", Light "light", Dark "dark");

/// The further orbits that a phase portrait can hold.
const MOST_STARTS: usize = 12;
const ZOOM: &str = "zoom.";

/// What a value must be, in words and as a test.
type Rule<T> = (&'static str, fn(&T, &Setup) -> bool);

fn assign<T: Value>(
    option: &mut T,
    text: &str,
    setup: &Setup,
    rule: Option<Rule<T>>,
) -> Result<(), &'static str> {
    let value = T::read(text).ok_or(T::EXPECTED)?;
    if let Some((broken, _)) = rule.filter(|(_, holds)| !holds(&value, setup)) {
        return Err(broken);
    }
    *option = value;
    Ok(())
}

macro_rules! options {
    ($($(#[$about:meta])* $key:literal $field:ident: $type:ty = $default:expr $(, $rule:literal if $valid:expr)?;)*) => {
        #[derive(Clone, Debug, PartialEq)]
        pub struct Options {
            $($(#[$about])* pub $field: $type,)*
            /// The range shown on each axis that the user zoomed, by the axis's id.
            pub zoom: Zooms,
        }

        impl Default for Options {
            fn default() -> Options {
                Options { $($field: $default,)* zoom: Zooms::default() }
            }
        }

        impl Options {
            pub(crate) const KEYS: &[&str] = &[$($key),*];

            /// Sets an option from its text, or says what was expected. `None` if there is no such key.
            pub fn set(&mut self, key: &str, text: &str, setup: &Setup) -> Option<Result<(), &'static str>> {
                Some(match key {
                    $($key => assign(&mut self.$field, text, setup, None$(.or(Some::<Rule<$type>>(($rule, $valid))))?),)*
                    _ => {
                        let axis = key.strip_prefix(ZOOM)?;
                        let range = Value::read(text).ok_or(<(f64, f64)>::EXPECTED);
                        range.map(|range| self.zoom.set(axis, range))
                    }
                })
            }

            /// The text of an option, which is empty if there is no such key.
            pub(crate) fn text(&self, key: &str) -> String {
                match key {
                    $($key => self.$field.write(),)*
                    _ => String::new(),
                }
            }

            /// The keys and values of the options that are not at their defaults.
            pub(crate) fn pairs(&self) -> Vec<(String, String)> {
                let (mut pairs, defaults) = (Vec::new(), Options::default());
                for &key in Options::KEYS {
                    let text = self.text(key);
                    if text != defaults.text(key) {
                        pairs.push((key.to_owned(), text));
                    }
                }
                pairs.extend(self.zoom.iter().map(|(axis, range)| (format!("{ZOOM}{axis}"), range.write())));
                pairs
            }
        }
    };
}

options! {
    /// Whether densities are on logarithmic axes.
    "show.log" log: bool = false;
    "show.nullclines" nullclines: bool = true;
    /// Whether to follow a second orbit from a nearby start.
    "show.twin" twin: bool = false;
    /// How far away that start is, as a share of each variable.
    "twin.offset" twin_offset: f64 = 1e-4, "above 0 and at most 1" if |x, _| *x > 0.0 && *x <= 1.0;
    /// The twin's start itself, in place of the offset.
    "twin.start" twin_start: Option<Vec<f64>> = None, "a start in the model's domain" if is_start;
    /// The setting whose curves stay in grey. A value or start that it lacks is the present one.
    "keep.control" kept_control: Option<Control> = None;
    "keep.values" kept_values: Vec<(String, f64)> = vec![], "values of the model's parameters" if |values, setup| {
        let is_gain = |name: &str| Control::ALL.iter().any(|&law| setup.with_control(Some(law)).value(name).is_some());
        values.iter().all(|(name, _)| setup.value(name).is_some() || is_gain(name))
    };
    "keep.start" kept_start: Option<Vec<f64>> = None, "a start in the model's domain" if is_start;
    "keep.noise" kept_randomness: Randomness = Randomness::None;
    "keep.sigma" kept_sigma: f64 = Noise::USUAL_SIGMA, "0 or more" if |sigma, _| *sigma >= 0.0;
    "keep.threshold" kept_threshold: Threshold = Threshold(None);
    /// Unless it is chosen, see [`State::randomness`](crate::State::randomness).
    "noise.kind" randomness: Option<Randomness> = None;
    "noise.sigma" sigma: f64 = Noise::USUAL_SIGMA, "0 or more" if |sigma, _| *sigma >= 0.0;
    "noise.threshold" threshold: Threshold = Threshold(None);
    "noise.seed" seed: u64 = 1, "below 2⁵³" if |seed, _| *seed <= limits::SEED;
    "chance.runs" runs: u64 = 2000, "from 20 to 100000" if |n, _| (20..=100_000).contains(n);
    /// The generations within which dying out counts.
    "chance.steps" horizon: u64 = 100, "from 1 to 10000" if |n, _| (1..=10_000).contains(n);
    "risk.vary" risk_span: Option<Span> = None, "a parameter and its range" if |span, setup| {
        is_parameter(span, setup) || span.iter().all(|span| span.name == Noise::SIGMA)
    };
    "space.width" width: u64 = 64, "from 1 to 1024" if is_side;
    "space.height" height: u64 = 64, "from 1 to 1024" if is_side;
    "space.neighbours" neighbours: Neighbours = Neighbours::Eight;
    "space.edges" edges: Edges = Edges::Absorbing;
    /// Unless it is chosen, see [`State::dispersal`](crate::State::dispersal).
    "space.dispersal" dispersal: Option<Vec<f64>> = None, "a share from 0 to 1 for each variable" if |shares, setup| {
        shares.iter().all(|all| all.len() == setup.dimension() && all.iter().all(|x| (0.0..=1.0).contains(x)))
    };
    "space.start" founding: Founding = Founding::Cell;
    /// The cell in which the populations begin, and the one whose history is shown.
    "space.at" founded_cell: Option<[usize; 2]> = None;
    "space.watch" watched_cell: Option<[usize; 2]> = None;
    /// The one variable that the lattice shows; if there is none, two together.
    "space.show" shown_variable: Option<String> = None, "a variable" if |name, setup| {
        name.iter().all(|name| setup.model().variable_index(name).is_some())
    };
    /// The parameter that has another value in the painted patch, and that value.
    "space.patch" patch: Vec<(String, f64)> = vec![], "one parameter and its value" if |patch, setup| {
        matches!(&patch[..], [(name, _)] if setup.value(name).is_some())
    };
    "space.paint" dabs: Vec<Dab> = vec![], "a painting with the model's variables" if |dabs, setup| {
        dabs.iter().all(|dab| !matches!(dab.tool, Tool::Release(v) if v >= setup.dimension()))
    };
    "space.earlier" earlier: Vec<Earlier> = vec![];
    /// The steps that the lattice has taken, and those that it takes in a second.
    "space.step" lattice_step: u64 = 0, "at most 10000000" if |n, _| *n <= MOST_STEPS;
    "space.speed" speed: u64 = 10, "from 1 to 1000" if |n, _| (1..=1000).contains(n);
    "space.paused" is_paused: bool = false;
    "persistence.runs" lattice_runs: u64 = 40, "from 10 to 1000" if |n, _| (10..=1000).contains(n);
    "persistence.steps" lattice_horizon: u64 = 500, "from 1 to 10000" if |n, _| (1..=10_000).contains(n);
    /// The counts to fit. Without any, they are simulated from the model.
    "fit.data" table: TableText = TableText::default();
    /// The fingerprint of a table that is too long for a link.
    "fit.absent" absent_table: Option<String> = None;
    "fit.decimal" decimal: Option<Decimal> = None;
    /// For each variable that is no delay.
    "fit.columns" columns: Vec<Pick> = vec![];
    "fit.time" time_column: Pick = Pick::Auto;
    "fit.replicates" replicate_column: Pick = Pick::Auto;
    /// The time that one generation takes.
    "fit.step" time_step: Option<f64> = None, "above 0" if |step, _| step.iter().all(|step| *step > 0.0);
    "fit.error" errors: Errors = Errors::Process;
    /// Unless it is chosen, it is the logarithm, or the scale of a simulated example.
    "fit.scale" error_scale: Option<Scale> = None;
    "fit.variance" variance: Variance = Variance::Separate;
    /// The parameters that keep their sliders' values.
    "fit.held" held: Vec<String> = vec![], "a list of parameters" if are_parameters;
    "fit.starts" fits_starts: bool = true;
    /// Unless it is chosen, the best fit is shown for a table, and hidden for an example.
    "fit.best" shows_best: Option<bool> = None;
    /// The replicate that is shown, counted from 1.
    "fit.series" replicate: u64 = 1;
    /// The two parameters of the confidence region.
    "fit.pair" region_pair: Vec<String> = vec![], "a list of parameters" if are_parameters;
    "fit.ahead" ahead: u64 = 10, "from 1 to 200" if |n, _| (1..=200).contains(n);
    "fit.compare" compares: bool = false;
    /// The generation up to which the orbit has been played.
    "play.at" played: Option<u64> = None;
    /// What an embedded view shows; if empty, all but the worked analysis.
    "show.figures" figures: Vec<String> = vec![], "a list of figures' names" if |names, _| {
        names.iter().all(|name| View::ALL.iter().any(|view| view.has_figure(name)))
    };
    /// The parameters, and `start`, that have sliders under `embed=controls`; if empty, all.
    "show.sliders" sliders: Vec<String> = vec![], "a list of parameters, or start" if |names, setup| {
        let is_added = |name: &str| name == "start" || name == Noise::SIGMA || name.starts_with(DISPERSAL_PREFIX);
        names.iter().all(|name| is_added(name) || setup.parameter_index(name).is_ok())
    };
    /// Light or dark; `auto` follows the reader's system.
    "show.theme" scheme: Scheme = Scheme::Auto;
    "lesson.name" lesson: Option<String> = None;
    "series.steps" series_steps: u64 = 100, "from 1 to 100000" if |n, _| (1..=100_000).contains(n);
    "series.discard" series_discard: u64 = 0, "at most 10000000" if |n, _| *n <= 10_000_000;
    /// A helper that is shown under the time series.
    "series.helper" helper: Option<String> = None, "the name of a helper" if |name, setup| {
        name.iter().all(|name| setup.model().quantities().contains(&name.as_str()))
    };
    "phase.steps" phase_steps: u64 = 3000, "from 1 to 100000" if |n, _| (1..=100_000).contains(n);
    "phase.discard" phase_discard: u64 = 0, "at most 10000000" if |n, _| *n <= 10_000_000;
    /// The two variables of the phase portrait; the first two if empty.
    "phase.axes" phase_axes: Vec<String> = vec![], "two different variables" if |names, setup| {
        matches!(&names[..], [x, y] if x != y && [x, y].iter().all(|v| setup.model().variable_index(v).is_some()))
    };
    /// The starts of further orbits.
    "phase.starts" starts: Vec<Vec<f64>> = vec![], "at most 12 starts in the model's domain" if |starts, setup| {
        starts.len() <= MOST_STARTS && starts.iter().all(|start| setup.clone().set_start(start).is_ok())
    };
    /// Whether the phase portrait shows the curve that a Neimark-Sacker normal form predicts.
    "phase.predicted" predicted: bool = false;
    /// Whether the phase portrait shows the manifolds of saddles.
    "phase.manifolds" phase_manifolds: bool = false;
    /// The period of those saddles, there and over the basins.
    "manifolds.period" saddle_period: Period = Period(None);
    "manifolds.length" manifold_length: u64 = ManifoldOptions::LENGTH, "from 1 to 100" if |n, _| (1..=ManifoldOptions::LONGEST).contains(n);
    /// The period of the cycles that are followed. Without one, they are all that the diagram shows.
    "branch.period" period: Period = Period(None);
    /// The branch whose eigenvalues are shown, counted from 1; 0 leaves the choice to the page.
    "branch.shown" branch: u64 = 0;
    /// The generation at which the Control view switches the control on.
    "switch.at" switch: u64 = 30, "at most 100000" if |n, _| *n <= 100_000;
    "plane.x" plane_x: Option<Span> = None, "a parameter and its range" if is_parameter;
    "plane.y" plane_y: Option<Span> = None, "a parameter and its range" if is_parameter;
    "plane.show" colouring: Show = Show::Stability;
    "plane.curves" curves: bool = true;
    "plane.tongues" tongues: bool = true;
    /// Above 1, the curves of cycles of this period are shown beside those of fixed points.
    "plane.period" curve_period: u64 = 1, "from 1 to 64" if |n, _| (1..=limits::PERIOD).contains(n);
    "plane.discard" plane_discard: u64 = 1000, "at most 1000000" if |n, _| *n <= 1_000_000;
    "plane.steps" plane_steps: u64 = 500, "from 1 to 1000000" if |n, _| (1..=1_000_000).contains(n);
    "basins.x" basins_x: Option<Span> = None, "a variable and its range" if is_variable;
    "basins.y" basins_y: Option<Span> = None, "a variable and its range" if is_variable;
    "basins.steps" basins_steps: u64 = 20_000, "from 1 to 1000000" if |n, _| (1..=1_000_000).contains(n);
    "basins.manifolds" basin_manifolds: bool = true;
    /// Whether the diagram is of a sweep up and a sweep down, and not of orbits from the start.
    "diagram.both" both_ways: bool = false;
    "diagram.discard" diagram_discard: u64 = 3000, "at most 1000000" if |n, _| *n <= 1_000_000;
    "diagram.keep" diagram_keep: u64 = 1000, "from 1 to 1000000" if |n, _| (1..=1_000_000).contains(n);
}

fn is_side(cells: &u64, _: &Setup) -> bool {
    (1..=limits::SIDE).contains(cells)
}

fn is_start(start: &Option<Vec<f64>>, setup: &Setup) -> bool {
    start.iter().all(|start| setup.clone().set_start(start).is_ok())
}

fn is_parameter(span: &Option<Span>, setup: &Setup) -> bool {
    span.iter().all(|span| setup.parameter_index(&span.name).is_ok())
}

#[allow(clippy::ptr_arg, reason = "a rule takes its option's own type")]
fn are_parameters(names: &Vec<String>, setup: &Setup) -> bool {
    names.iter().all(|name| setup.parameter_index(name).is_ok())
}

fn is_variable(span: &Option<Span>, setup: &Setup) -> bool {
    span.iter().all(|span| setup.variable_index(&span.name).is_ok())
}

impl Options {
    /// Those options that also make sense for another setup.
    pub fn for_setup(&self, setup: &Setup) -> Options {
        let mut kept = Options::default();
        for (key, value) in self.pairs() {
            kept.set(&key, &value, setup);
        }
        kept
    }

    /// Forgets the zoom of each axis whose id begins with `figure`.
    pub fn reset_zoom(&mut self, figure: &str) {
        self.zoom.retain(|axis| !axis.starts_with(figure));
    }

    /// Leaves an orbit in the phase portrait, in place of the oldest if there are too many.
    pub fn keep_start(&mut self, start: Vec<f64>) {
        self.starts.push(start);
        self.starts.drain(..self.starts.len().saturating_sub(MOST_STARTS));
    }
}

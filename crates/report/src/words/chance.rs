//! What many noisy runs say about dying out, beside what the skeleton does.

use encarsia_dynamics::equations::formula::Distribution;
use encarsia_dynamics::equations::number::readable;
use encarsia_dynamics::*;

use super::who::Who;
use super::{count, stop};

/// Demographic noise on a skeleton smaller than this suggests that its unit is no single animal.
const FEW_ANIMALS: f64 = 3.0;

/// All that the sentences are made from.
pub struct Prospect<'a> {
    /// The skeleton.
    pub setup: &'a Setup,
    pub chance: Chance,
    pub runs: u64,
    pub ensemble: &'a Ensemble,
    /// The 5% and 95% quantiles of the first variable at the last step.
    pub spread: Option<[f64; 2]>,
    pub skeleton: &'a Orbit,
    /// The skeleton's, if it has one and that is known yet.
    pub fate: Option<&'a Fate>,
}

/// A share in percent, with the decimals that keep it apart from 0 and from 100.
pub fn percent(share: f64) -> String {
    let nearness = 100.0 * share.min(1.0 - share);
    let decimals =
        [2.0, 0.1, 0.01].iter().take_while(|&&least| nearness < least && nearness > 0.0).count();
    format!("{:.decimals$}", 100.0 * share)
}

impl Prospect<'_> {
    /// A headline, and its details.
    pub fn sentences(&self) -> [String; 2] {
        let mut species: Vec<&Extinction> =
            self.ensemble.species.iter().filter(|own| own.present > 0.0).collect();
        sorting::sort_by_value(&mut species, |own| -own.by_step.iter().sum::<f64>());
        sorting::sort_by_value(&mut species, |own| -own.share());
        let (stopped, mut details) = (self.ensemble.stopped[self.steps()], Vec::new());
        let headline = match species.first() {
            first if stopped > first.map_or(0.0, |own| own.share()) => {
                details.extend(
                    species
                        .iter()
                        .filter(|own| own.share() > 0.0)
                        .map(|own| self.further_loss(own)),
                );
                format!(
                    "The orbit stops {} in {}{}.",
                    self.within(),
                    self.share(stopped),
                    self.skeleton_of(&[])
                )
            }
            Some(first) if first.share() > 0.0 => {
                details.extend(self.half_time(first));
                details.extend(species[1..].iter().take(3).map(|own| self.further_loss(own)));
                details.extend(self.false_zeros());
                details.extend(self.skeleton_crossing(first));
                let rest = format!(
                    "{} {} in {}",
                    Self::loss(first).1,
                    self.within(),
                    self.share(first.share())
                );
                format!(
                    "{}{}.",
                    self.who(first).does(Self::loss(first).0, &rest),
                    self.skeleton_of(&first.variables)
                )
            }
            Some(_) if self.can_reach_zero() => {
                details.extend(self.range().map(|range| format!("{range}.")));
                let (runs, most) = (count(self.runs), percent(share_interval(0.0, self.runs).1));
                let skeleton = self.skeleton_of(&[]);
                format!(
                    "Nothing dies out {} in {runs} runs (a chance below {most}%){skeleton}.",
                    self.within()
                )
            }
            _ => {
                let can_dwindle = self.setup.model().is_of_populations() && !species.is_empty();
                details.extend(can_dwindle.then(|| {
                    "This noise alone never makes a population exactly zero, however small it gets. \
                    To ask whether it dies out, set a threshold or add demographic noise.".into()
                }));
                format!("{}{}.", self.range().unwrap_or_default(), self.skeleton_of(&[0]))
            }
        };
        let threshold = self.chance.threshold.filter(|least| *least > 0.0);
        details.extend(
            threshold.map(|least| {
                format!("A population ends when it falls below {}.", readable(least, 6))
            }),
        );
        details.extend(species.iter().filter_map(|own| self.returns(own)).take(2));
        details.extend(self.stops(stopped));
        details.extend(self.units());
        [headline, details.join(" ")]
    }

    fn steps(&self) -> usize {
        self.ensemble.stopped.len() - 1
    }

    fn generations(&self, steps: usize) -> String {
        count(steps as u64 * self.setup.stride())
    }

    fn within(&self) -> String {
        match self.generations(self.steps()) {
            one if one == "1" => "in one generation".into(),
            many => format!("within {many} generations"),
        }
    }

    fn who(&self, species: &Extinction) -> Who {
        Who::of(self.setup.model(), &species.variables)
    }

    /// A verb and its particle. What can come back has not died out.
    fn loss(species: &Extinction) -> (&'static str, &'static str) {
        if species.returns > 0.0 { ("fall", " to zero") } else { ("die", " out") }
    }

    /// With its 95% interval.
    fn share(&self, share: f64) -> String {
        let (low, high) = share_interval(share, self.runs);
        let part = match share {
            1.0 => format!("all {} runs", count(self.runs)),
            _ => format!("{}% of runs", percent(share)),
        };
        format!("{part} ({} to {}%)", percent(low), percent(high))
    }

    fn further_loss(&self, species: &Extinction) -> String {
        let ((verb, particle), share) = (Self::loss(species), species.share());
        let rest = match share {
            0.0 => format!("{particle} in no run."),
            _ => format!("{particle} in {}.", self.share(share)),
        };
        self.who(species).does(verb, &rest)
    }

    fn half_time(&self, species: &Extinction) -> Option<String> {
        let step = species.by_step.iter().position(|&share| share >= 0.5)?;
        Some(format!(
            "In half of all runs that has happened by generation {}.",
            self.generations(step)
        ))
    }

    fn returns(&self, species: &Extinction) -> Option<String> {
        let rest = format!(" back from zero in {}% of runs.", percent(species.returns));
        (species.returns > 0.0).then(|| self.who(species).does("come", &rest))
    }

    fn range(&self) -> Option<String> {
        let ([low, high], name) = (self.spread?, Who::variable(self.setup.model(), 0).name);
        let (after, [low, high]) =
            (self.generations(self.steps()), [low, high].map(|x| readable(x, 3)));
        let between =
            if low == high { format!("at {low}") } else { format!("between {low} and {high}") };
        Some(format!("At generation {after}, 90% of runs have {name} {between}"))
    }

    fn can_reach_zero(&self) -> bool {
        use Distribution::*;
        let is_count =
            |draw: &(Distribution, _)| matches!(draw.0, Poisson | Binomial | NegativeBinomial);
        self.chance.threshold.is_some_and(|least| least > 0.0)
            || self.chance.noise.is_some_and(Noise::is_demographic)
            || self.setup.model().draws().iter().any(is_count)
    }

    fn false_zeros(&self) -> Option<String> {
        let is_smooth = !self.can_reach_zero()
            && self.chance.threshold.is_none()
            && !self.setup.system().may_have_borders();
        is_smooth.then(|| "With no threshold, zero means below 10⁻³²³; set one to ask about real numbers of animals.".into())
    }

    /// A loss that needs no noise. The skeleton is the orbit with a threshold until that first acts.
    fn skeleton_crossing(&self, species: &Extinction) -> Option<String> {
        let (least, series) = (self.chance.threshold?, &self.skeleton.series);
        let is_cut = |step: &usize| {
            series.iter().any(|values| values[*step] < least && values[*step] != 0.0)
        };
        let step = (1..series[0].len()).find(is_cut)?;
        species.variables.iter().all(|&v| series[v][step] < least).then(|| {
            format!("The threshold alone would do that at generation {}.", self.generations(step))
        })
    }

    fn stops(&self, share: f64) -> Option<String> {
        let first = self.ensemble.first_stop?;
        let advice = match first.reason {
            Reason::LeftDomain => " A threshold, even of 0, counts that as dying out.",
            Reason::Undefined
                if self.chance.noise.is_some_and(Noise::is_demographic)
                    && !self.setup.model().is_of_populations() =>
            {
                " Demographic noise needs a next value that is 0 or more."
            }
            _ => "",
        };
        let earliest = stop(self.setup.model(), first);
        Some(format!(
            "{}% of runs stop, and are left out from then on; in the earliest, {earliest}.{advice}",
            percent(share)
        ))
    }

    fn units(&self) -> Option<String> {
        let peak = largest(self.skeleton.series.iter().flatten().copied());
        (self.chance.noise.is_some_and(Noise::is_demographic) && peak < FEW_ANIMALS).then(|| {
            format!("Demographic noise counts one unit as one animal, and the skeleton never has more than {}. If its unit is larger, rescale the model.", readable(peak, 2))
        })
    }

    /// What the skeleton does with some variables, or else with all, as the end of a sentence.
    fn skeleton_of(&self, variables: &[usize]) -> String {
        let (Some(fate), model) = (self.fate, self.setup.model()) else { return String::new() };
        let all: Vec<usize> = (0..self.setup.dimension()).collect();
        let (extinct, own) =
            (fate.extinct(model), if variables.is_empty() { &all } else { variables });
        let is_subject = !variables.is_empty();
        let has_crashed =
            |v: &usize| fate.losses.iter().any(|loss| loss.variable == *v && loss.crash.is_some());
        let named = |variables: &[usize]| match Who::of(model, variables) {
            who if variables == own && is_subject => who.pronoun().to_owned(),
            who => who.name,
        };
        let (who, does) = match &fate.regime {
            _ if own.iter().any(has_crashed) => (named(own), "crash in the end".into()),
            _ if own.iter().all(|v| extinct.contains(v)) => {
                (named(own), "dwindle to nothing".into())
            }
            _ if own.iter().any(|v| extinct.contains(v)) => {
                (named(&extinct), "dwindle to nothing".into())
            }
            Regime::Extinction => (named(own), "dwindle to nothing".into()),
            Regime::Cycle { repelling: true, .. } | Regime::Undecided(_) => return String::new(),
            Regime::Cycle { points, .. } => match (points.len() as u64, self.setup.period()) {
                (1, 1) => (named(own), "settle".into()),
                (length, period) => (named(own), format!("cycle with period {}", length * period)),
            },
            Regime::ClosedCurve | Regime::Quasiperiodic => {
                (named(own), "oscillate for ever".into())
            }
            Regime::Chaos => (named(own), "fluctuate in chaos".into()),
            Regime::Stopped(at) if at.reason == Reason::Overflow => {
                (named(&[at.variable]), "grow without bound".to_owned())
            }
            Regime::Stopped(_) => ("the orbit".into(), "stop".into()),
        };
        let without = if self.chance.threshold.is_some() { "noise or threshold" } else { "noise" };
        format!("; without {without} {who} would {does}")
    }
}

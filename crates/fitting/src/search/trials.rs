//! Many descents, until the best point has been reached from several sides. The random numbers are
//! the same each time.
//!
//! The likelihood of an orbit has many narrow valleys. Two ways lead into the right one: the orbit
//! is first pulled towards the counts and then let go, or it is fitted to a few rows and then to more.

use encarsia_dynamics::eval::Draws;

use super::{Effort, Guesses, Optimum, descend};
use crate::Errors;
use crate::likelihood::{Likelihood, UnknownKind};

/// Deviances that differ by less are of one optimum.
const SAME: f64 = 0.01;
/// The search ends when so many descents from fresh points have reached the best.
const AGREEING: usize = 4;
/// The operations after which it ends all the same.
const WORK: f64 = 1.5e9;
/// The steps by which an orbit is let go.
const PULLS: [f64; 4] = [0.5, 0.25, 0.1, 0.03];

pub struct Found {
    /// The best first, each with the descents from fresh points that reached it.
    pub optima: Vec<(Optimum, usize)>,
    /// For an orbit: the point that best predicts each row from the one before.
    pub stepwise: Option<Optimum>,
}

struct Search<'a> {
    target: &'a mut Likelihood,
    /// `None` under process error, whose likelihood is smooth enough.
    guide: Option<Likelihood>,
    guesses: &'a Guesses,
    draws: Draws,
    all: Vec<usize>,
    /// Without the sizes of the errors.
    means: Vec<usize>,
    optima: Vec<(Optimum, usize)>,
    guided: Vec<Optimum>,
}

/// `optima` is empty if the model predicted the counts nowhere. A border of the map puts a kink in
/// the likelihood for each count that can cross it, so a map that `has_borders` is searched for longer.
pub fn search(target: &mut Likelihood, guesses: &Guesses, has_borders: bool) -> Found {
    let design = target.design.clone();
    let all: Vec<usize> = (0..design.unknowns.len()).collect();
    let means = all
        .iter()
        .copied()
        .filter(|&index| !matches!(design.unknowns[index].kind, UnknownKind::ErrorSize { .. }));
    let mut search = Search {
        guide: (design.options.errors != Errors::Process).then(|| target.guide()),
        target,
        guesses,
        draws: Draws::seeded(1),
        means: means.collect(),
        all,
        optima: vec![],
        guided: vec![],
    };
    search.run(if has_borders { 8 } else { 1 });
    let Search { mut optima, guided, all, .. } = search;
    for (optimum, _) in optima.iter_mut().take(1) {
        *optimum = descend(target, &optimum.point, &all, Effort::Full).unwrap_or(optimum.clone());
    }
    Found { optima, stepwise: guided.into_iter().min_by(|a, b| a.deviance.total_cmp(&b.deviance)) }
}

impl Search<'_> {
    fn run(&mut self, care: usize) {
        let unknowns = self.all.len();
        let (patience, most) = (care * (2 + 4 * unknowns), 100 + 60 * unknowns);
        let own = descend(self.target, &self.guesses.own(), &self.all, Effort::Usual);
        self.record(own, true);
        let mut improved_at = 0;
        for trial in 0..most.min(100 * unknowns) {
            let before = self.best();
            let reached = match trial % 3 {
                _ if trial == 0 => self.guided_from(self.guesses.converted()),
                0 => self.fresh_point(true).and_then(|point| self.guided_from(point)),
                1 => self.fresh_point(false).and_then(|point| self.lengthened_from(point)),
                _ => self.hop(),
            };
            self.record(reached, trial % 3 < 2);
            improved_at = if self.best() < before - SAME { trial } else { improved_at };
            let is_agreed = self.optima.first().is_some_and(|(_, agreeing)| *agreeing >= AGREEING);
            // Where there are many valleys, agreement on one says less.
            let wait = patience + 2 * self.optima.len().saturating_sub(4);
            let work = self.target.work + self.guide.as_ref().map_or(0.0, |guide| guide.work);
            if is_agreed && trial >= improved_at + wait || work > WORK {
                break;
            }
        }
    }

    fn best(&self) -> f64 {
        self.optima.first().map_or(f64::INFINITY, |(best, _)| best.deviance)
    }

    fn record(&mut self, reached: Option<Optimum>, is_fresh: bool) {
        let Some(reached) = reached else { return };
        match self
            .optima
            .iter_mut()
            .find(|(known, _)| (known.deviance - reached.deviance).abs() < SAME)
        {
            Some((known, agreeing)) => {
                *agreeing += usize::from(is_fresh);
                // Along a ridge the earlier point stays, which is nearer to the model's own values.
                if reached.deviance < known.deviance - 1e-5 {
                    *known = reached;
                }
            }
            None => self.optima.push((reached, usize::from(is_fresh))),
        }
        self.optima.sort_by(|a, b| a.0.deviance.total_cmp(&b.0.deviance));
    }

    /// The best of a few draws. More are made while none gives a prediction.
    fn fresh_point(&mut self, is_guided: bool) -> Option<Vec<f64>> {
        let (few, first_rows) = (4 + self.draws.below(8 * self.all.len()), self.first_horizon());
        let judge = match &mut self.guide {
            Some(guide) => {
                guide.pull(if is_guided { 1.0 } else { 0.0 });
                guide.horizon = if is_guided { usize::MAX } else { 2 * first_rows };
                guide
            }
            None => &mut *self.target,
        };
        let mut best = (f64::INFINITY, None);
        for drawn in 0..200 + few {
            let point = self.guesses.draw(&mut self.draws);
            let deviance = judge.deviance(&point);
            if deviance < best.0 {
                best = (deviance, Some(point));
            }
            if drawn >= few && best.1.is_some() {
                break;
            }
        }
        best.1
    }

    /// Enough rows to say something of each unknown.
    fn first_horizon(&self) -> usize {
        let design = &self.target.design;
        let rows: usize = design.rows.iter().map(|rows| rows.len()).sum();
        (self.means.len() + 3) * rows / design.observations().min(rows)
    }

    /// A rough descent of the guide, or the same point where that cannot begin.
    fn eased(&mut self, point: Vec<f64>, pull: f64, horizon: usize) -> Optimum {
        let reached = self.guide.as_mut().and_then(|guide| {
            guide.pull(pull);
            guide.horizon = horizon;
            descend(guide, &point, &self.means, Effort::Rough)
        });
        reached.unwrap_or(Optimum { point, deviance: f64::INFINITY })
    }

    fn finished(&mut self, point: &[f64]) -> Option<Optimum> {
        let rough = descend(self.target, point, &self.all, Effort::Rough)?;
        let could_win = rough.deviance < self.best() + 10.0;
        if could_win {
            descend(self.target, &rough.point, &self.all, Effort::Usual)
        } else {
            Some(rough)
        }
    }

    /// Lets the orbit go from a pull on, or under both errors only halfway.
    fn released(&mut self, mut point: Vec<f64>, from: usize) -> Option<Optimum> {
        let is_orbit = self.target.design.options.errors == Errors::Observation;
        let until = if is_orbit { PULLS.len() } else { self.draws.below(3) };
        for &pull in PULLS.iter().take(until).skip(from) {
            point = self.eased(point, pull, usize::MAX).point;
        }
        self.finished(&point)
    }

    fn guided_from(&mut self, point: Vec<f64>) -> Option<Optimum> {
        let pulled = self.eased(point, 1.0, usize::MAX);
        // From a valley that is known, the way would be the same, and agreement would mean nothing.
        let is_known =
            self.guided.iter().any(|known| (known.deviance - pulled.deviance).abs() < 10.0 * SAME);
        let has_one_way = self.means.len() == self.all.len();
        if is_known && has_one_way {
            return None;
        }
        self.guided.extend((pulled.deviance < f64::INFINITY && !is_known).then(|| pulled.clone()));
        if !is_known && !has_one_way {
            // The filter must do at least as well as process error alone, which is a case of it.
            let nearly_exact = self.guesses.with_errors(&pulled.point, 0.05);
            let reached = self.finished(&nearly_exact);
            self.record(reached, false);
        }
        self.released(pulled.point, 0)
    }

    fn lengthened_from(&mut self, mut point: Vec<f64>) -> Option<Optimum> {
        let design = &self.target.design;
        let longest = design.longest_series();
        if design.options.errors == Errors::Observation {
            let mut horizon = self.first_horizon() * (1 + self.draws.below(3));
            // It grows by half each time, so the limit on rows bounds this.
            while horizon < longest {
                point = self.eased(point, 0.0, horizon).point;
                horizon += horizon.div_ceil(2);
            }
        }
        self.finished(&point)
    }

    /// From one of the best points with a few unknowns drawn anew, which brings back one that has run
    /// off to where it has no effect, or with all of them shaken.
    fn hop(&mut self) -> Option<Optimum> {
        let among = if self.draws.uniform() < 0.7 { 1 } else { self.optima.len().min(4) };
        let mut point = self.optima.get(self.draws.below(among))?.0.point.clone();
        let (other, usual) = (self.guesses.draw(&mut self.draws), self.guesses.converted());
        let (chosen, shake) = (self.draws.below(point.len()), self.draws.uniform().powi(2));
        let is_shaken = self.draws.uniform() < 0.4;
        for (index, value) in point.iter_mut().enumerate() {
            let has_run_off = libm::log10((*value / usual[index]).abs()).abs() > 3.0;
            if is_shaken {
                *value *= libm::exp(shake * self.draws.normal());
            } else if index == chosen || has_run_off && self.draws.uniform() < 0.7 {
                *value = other[index];
            }
        }
        let from = 1 + self.draws.below(2 * PULLS.len());
        self.released(point, from)
    }
}

//! A signal that follows the answer to a changing job.
//!
//! One job is in flight at a time, and only the newest waits behind it. Its answer is shown even
//! if it is already stale, so that a figure keeps moving during a drag.

use std::sync::Arc;
use std::time::Duration;

use encarsia_jobs::{Job, Message, Subject, decode};
use js_sys::Date;
use leptos::prelude::*;

use super::pool::{self, Priority, Ticket};

/// A stale job that has not ended after this long is given up.
const PATIENCE: Duration = Duration::from_millis(300);
/// A job that ends within two refreshes of the screen is followed by the next at once.
const QUICK: Duration = Duration::from_millis(33);
const LONGEST_REST: Duration = Duration::from_millis(120);

/// An answer, with the question that it answers.
pub struct Done<J: Job> {
    pub subject: Subject,
    pub job: J,
    pub output: J::Output,
}

pub struct Computed<J: Job> {
    request: Memo<Option<(Subject, J)>>,
    latest: RwSignal<Option<Result<Arc<Done<J>>, String>>>,
    in_flight: RwSignal<Option<Ticket>>,
    /// Whether the request changed while a job was in flight.
    outdated: StoredValue<bool>,
    /// Nothing is computed until something reads the answer, so a hidden figure costs nothing.
    wanted: RwSignal<bool>,
}

impl<J: Job> Clone for Computed<J> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<J: Job> Copy for Computed<J> {}

pub fn computed<J: Job>(
    request: impl Fn() -> Option<(Subject, J)> + Send + Sync + 'static,
) -> Computed<J> {
    follow(Box::new(request))
}

type Request<J> = Box<dyn Fn() -> Option<(Subject, J)> + Send + Sync>;

/// Compiled once for each job, and not for each caller.
fn follow<J: Job>(request: Request<J>) -> Computed<J> {
    let computed = Computed {
        request: Memo::new(move |_| request()),
        latest: RwSignal::new(None),
        in_flight: RwSignal::new(None),
        outdated: StoredValue::new(false),
        wanted: RwSignal::new(false),
    };
    Effect::new(move || {
        if computed.wanted.get() {
            computed.request.track();
            computed.refresh();
        }
    });
    on_cleanup(move || {
        computed.in_flight.try_get_untracked().flatten().into_iter().for_each(pool::cancel)
    });
    computed
}

impl<J: Job> Computed<J> {
    /// The newest answer, which may be to an earlier request, even about another model.
    pub fn get(self) -> Option<Arc<Done<J>>> {
        if !self.wanted.get_untracked() {
            self.wanted.set(true);
        }
        self.latest.get()?.ok()
    }

    /// The newest answer, if it is about this subject's model.
    pub fn for_model_of(self, subject: &Subject) -> Option<Arc<Done<J>>> {
        self.get().filter(|done| done.subject.has_model_of(subject))
    }

    /// The answer to the present request, once it is there.
    pub fn current(self) -> Option<Arc<Done<J>>> {
        let answers = |done: &Arc<Done<J>>| {
            self.request.with(|now| {
                now.as_ref()
                    .is_some_and(|(subject, job)| *subject == done.subject && *job == done.job)
            })
        };
        self.get().filter(answers)
    }

    /// Whether anything has read the answer.
    pub fn is_wanted(self) -> bool {
        self.wanted.get()
    }

    pub fn error(self) -> Option<String> {
        self.latest.get()?.err()
    }

    pub fn is_busy(self) -> bool {
        self.in_flight.get().is_some()
    }

    fn refresh(self) {
        match self.in_flight.get_untracked() {
            None => self.launch(),
            Some(_) if std::mem::replace(&mut *self.outdated.write_value(), true) => {}
            Some(_) => self.launch_after(PATIENCE),
        }
    }

    /// In place of the present job, unless another has replaced it by then.
    fn launch_after(self, wait: Duration) {
        let ticket = self.in_flight.get_untracked();
        let replace = move || {
            if self.in_flight.try_get_untracked() == Some(ticket) {
                ticket.into_iter().for_each(pool::cancel);
                self.launch();
            }
        };
        set_timeout(replace, wait);
    }

    fn launch(self) {
        self.outdated.set_value(false);
        let Some((subject, job)) = self.request.get_untracked() else {
            self.latest.set(None);
            return self.in_flight.set(None);
        };
        let (message, began) = (Message::of_job(&subject, &job), Date::now());
        let receive = move |reply| {
            let done = decode::<J>(reply).map(|output| Arc::new(Done { subject, job, output }));
            self.latest.set(Some(done));
            // During a drag, a slow job rests as long as it ran, and leaves the cores to the screen.
            let took = Duration::from_millis((Date::now() - began) as u64);
            match self.outdated.try_get_value() {
                Some(true) if took <= QUICK => self.launch(),
                Some(true) => self.launch_after(took.min(LONGEST_REST)),
                _ => self.in_flight.set(None),
            }
        };
        self.in_flight.set(Some(pool::submit(message, Priority::Now, receive)));
    }
}

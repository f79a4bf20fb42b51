//! The thread that reasons over one ontology. It never takes the workspace's lock, so it never holds up an edit.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};
use tokio::sync::watch;

use crate::ide::Reasoning;
use crate::ide::diagnostics::{Anchor, Code, Findings, Note, Notes, Severity};
use crate::reasoner::{Budget, Outcome, Progress, Reasoner};
use crate::workspace::Edits;

/// How far reasoning has come with the latest edit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    #[default]
    Behind,
    Saturated,
    /// The stronger engines and the slow inspections are done too.
    Finished,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub stage: Stage,
    /// Whether the reasoner stopped on an internal error.
    pub has_failed: bool,
    pub classes: usize,
    pub is_consistent: bool,
    pub is_complete: bool,
    /// Of the latest change to the axioms.
    pub time: Duration,
    /// Grows whenever the taxonomy may have changed.
    pub taxonomy_version: u64,
    /// Grows whenever the diagnostics may have changed.
    pub findings_version: u64,
}

#[derive(Default)]
struct Mailbox {
    edits: Option<Edits>,
    /// Whether a save came after those edits, and the edits that came after it.
    is_saved: bool,
    unsaved: Option<Edits>,
    outcomes: Vec<std::thread::Result<Outcome>>,
    /// How many requests want the reasoner. Slow inspections yield to them.
    requests: usize,
    refining: Budget,
    is_stopped: bool,
    summary: Summary,
}

pub struct Session {
    pub findings: Mutex<Findings>,
    pub progress: Arc<Progress>,
    /// Of the latest run of the slow checks. None while one is due.
    pub(super) checks: Mutex<Option<Budget>>,
    reasoning: Mutex<Reasoning>,
    mailbox: Mutex<Mailbox>,
    mail: Condvar,
    changes: watch::Sender<()>,
}

/// A request's hold on the reasoner.
pub struct ReasonerLock<'a> {
    session: &'a Session,
    pub reasoning: Option<MutexGuard<'a, Reasoning>>,
}

impl Drop for ReasonerLock<'_> {
    fn drop(&mut self) {
        self.reasoning = None;
        self.session.post(|mailbox| mailbox.requests -= 1);
    }
}

fn queue(waiting: &mut Option<Edits>, edits: Edits) {
    match waiting {
        Some(waiting) => waiting.merge(&edits),
        none => *none = Some(edits),
    }
}

impl Session {
    /// `changes` is told of all progress.
    pub fn start(budget: Duration, changes: watch::Sender<()>) -> Arc<Session> {
        let mut reasoning = Reasoning::for_editor();
        reasoning.reasoner.set_budget(budget);
        let session = Arc::new(Session {
            findings: Mutex::default(),
            checks: Mutex::default(),
            progress: reasoning.reasoner.progress(),
            reasoning: Mutex::new(reasoning),
            mailbox: Mutex::default(),
            mail: Condvar::new(),
            changes,
        });
        let mut worker =
            Worker { session: session.clone(), budget, job: Budget::unlimited(), changed_at: Instant::now() };
        let started = super::spawn("reasoner", move || {
            if catch_unwind(AssertUnwindSafe(|| worker.run())).is_err() {
                worker.session.fail();
            }
            worker.job.cancel();
        });
        started.unwrap_or_else(|_| session.fail());
        session
    }

    fn post(&self, change: impl FnOnce(&mut Mailbox)) {
        change(&mut self.mailbox.lock());
        self.mail.notify_one();
    }

    /// Edits that are still waiting are merged with these.
    pub fn send(&self, edits: Edits) {
        self.findings.lock().edited(&edits);
        self.post(|mailbox| {
            mailbox.summary.findings_version += 1;
            if !edits.is_empty() && !mailbox.summary.has_failed {
                queue(if mailbox.is_saved { &mut mailbox.unsaved } else { &mut mailbox.edits }, edits);
                mailbox.summary.stage = Stage::Behind;
                mailbox.refining.cancel();
            }
        });
    }

    pub(super) fn check_again(&self) {
        self.checks.lock().take().inspect(Budget::cancel);
        self.changes.send_replace(());
    }

    /// The edits so far are those of the saved version.
    pub fn save(&self) {
        self.check_again();
        self.post(|mailbox| {
            if let Some(edits) = mailbox.unsaved.take() {
                queue(&mut mailbox.edits, edits);
            }
            if !mailbox.summary.has_failed {
                (mailbox.is_saved, mailbox.summary.stage) = (true, Stage::Behind);
                mailbox.summary.findings_version += 1;
                mailbox.refining.cancel();
            }
        });
    }

    pub fn stop(&self) {
        self.progress.cancel();
        self.checks.lock().iter().for_each(Budget::cancel);
        self.post(|mailbox| {
            mailbox.is_stopped = true;
            mailbox.refining.cancel();
        });
    }

    pub fn summary(&self) -> Summary {
        self.mailbox.lock().summary
    }

    /// Waits for the reasoner to be free, but not past the deadline.
    pub fn lock_reasoner(&self, deadline: Option<Instant>) -> ReasonerLock<'_> {
        self.post(|mailbox| {
            mailbox.requests += 1;
            mailbox.refining.cancel();
        });
        let reasoning =
            deadline.map_or_else(|| Some(self.reasoning.lock()), |until| self.reasoning.try_lock_until(until));
        ReasonerLock { session: self, reasoning }
    }

    fn report(&self, notes: Notes, stage: Stage) {
        let has_notes = !notes.is_empty();
        if has_notes {
            self.findings.lock().noted(notes);
        }
        let mut mailbox = self.mailbox.lock();
        let before = mailbox.summary;
        mailbox.summary.findings_version += u64::from(has_notes);
        if mailbox.edits.is_none() && !mailbox.is_saved {
            mailbox.summary.stage = stage;
        }
        if mailbox.summary != before {
            drop(mailbox);
            self.changes.send_replace(());
        }
    }

    fn fail(&self) {
        let message = "the reasoner stopped on an internal error, and starts again with the next edit";
        let note = Note::new(Code::Incomplete, move |_, diagnostic| diagnostic.message = message.into());
        let mut notes = Notes::default();
        notes.set(Anchor::OneOf([].into()), [note.with_level(|_| Some(Severity::Error))]);
        self.post(|mailbox| {
            (mailbox.edits, mailbox.is_saved) = (None, false);
            (mailbox.summary.has_failed, mailbox.summary.is_complete) = (true, false);
        });
        self.report(notes, Stage::Finished);
    }
}

struct Worker {
    session: Arc<Session>,
    budget: Duration,
    /// Of the stronger engines' current job.
    job: Budget,
    changed_at: Instant,
}

impl Worker {
    fn run(&mut self) {
        let session = self.session.clone();
        let mut is_refined = true;
        loop {
            let mut mailbox = session.mailbox.lock();
            let has_mail = |it: &Mailbox| it.edits.is_some() || it.is_saved || !it.outcomes.is_empty();
            session
                .mail
                .wait_while(&mut mailbox, |it| !it.is_stopped && !has_mail(it) && (is_refined || it.requests > 0));
            if mailbox.is_stopped {
                return;
            }
            if has_mail(&mailbox) {
                let (edits, outcomes) = (mailbox.edits.take(), std::mem::take(&mut mailbox.outcomes));
                let is_saved = std::mem::take(&mut mailbox.is_saved);
                mailbox.edits = mailbox.unsaved.take();
                drop(mailbox);
                self.reason(edits, is_saved, outcomes);
                is_refined = false;
                continue;
            }
            let budget = Budget::of(self.budget);
            mailbox.refining = budget.clone();
            drop(mailbox);

            let mut reasoning = session.reasoning.lock();
            session.report(reasoning.inspect(), Stage::Saturated);
            let notes = reasoning.refine(&budget, false);
            is_refined = !budget.is_cancelled();
            // A question that an inspection asked can leave work for the stronger engines.
            self.dispatch(&mut reasoning.reasoner);
            let is_finished = is_refined && !reasoning.reasoner.is_pending();
            session.report(notes, if is_finished { Stage::Finished } else { Stage::Saturated });
            if is_refined {
                reasoning.prepare_for_edits();
            }
        }
    }

    fn reason(&mut self, edits: Option<Edits>, is_saved: bool, outcomes: Vec<std::thread::Result<Outcome>>) {
        let session = self.session.clone();
        let mut reasoning = session.reasoning.lock();
        let started = Instant::now();
        let mut is_change = edits.is_some_and(|edits| reasoning.saturate(edits));
        if is_change {
            self.changed_at = started;
        }
        if is_saved {
            reasoning.save();
        }
        for outcome in outcomes {
            reasoning.absorb(outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            is_change = true;
        }
        let reasoner = &mut reasoning.reasoner;
        self.dispatch(reasoner);
        tracing::debug!("reasoned for {:?}", started.elapsed());

        let (classes, is_consistent, is_complete) =
            (reasoner.class_count(), reasoner.is_consistent(), reasoner.is_complete());
        let mut mailbox = session.mailbox.lock();
        mailbox.summary = Summary { classes, is_consistent, is_complete, ..mailbox.summary };
        if is_change {
            mailbox.summary.time = self.changed_at.elapsed();
            mailbox.summary.taxonomy_version += 1;
        }
        drop(mailbox);
        session.report(Notes::default(), Stage::Saturated);
    }

    /// Cancels a job that is of no more use, and starts the next.
    fn dispatch(&mut self, reasoner: &mut Reasoner) {
        let job = reasoner.job();
        if job.is_some() || !reasoner.is_pending() {
            self.job.cancel();
        }
        let Some(job) = job else { return };
        self.job = Budget::of(self.budget);
        let (session, budget) = (self.session.clone(), self.job.clone());
        let started = super::spawn("engines", move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| job.run(&budget)));
            session.post(|mailbox| mailbox.outcomes.push(outcome));
        });
        started.expect("a thread for the stronger engines starts");
    }
}

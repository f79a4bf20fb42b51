//! What an editor's threads share: the workspace, a session for each ontology, and the client's own `documents`.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::{Mutex, RwLock, RwLockWriteGuard};
use rustc_hash::FxHashMap;
use tokio::sync::watch;

use super::session::{Session, Stage};
use crate::ide::Context;
use crate::reasoner::Budget;
use crate::workspace::{FileId, Ontology, OntologyId, Workspace};

/// How many chunks are lowered under one hold of the lock: some milliseconds' worth.
const SLICE: usize = 64;
/// The same, after an edit that comes while a large one is still being read.
const SLIVER: usize = 4;

pub struct State<D> {
    pub workspace: Workspace,
    pub documents: D,
    pub sessions: FxHashMap<OntologyId, Arc<Session>>,
    /// For the stronger engines, and for each request.
    pub budget: Duration,
    /// Grows whenever files are read again from disk.
    pub disk_version: u64,
    is_lowering: bool,
}

#[derive(Default)]
struct Readers {
    waiting_writers: usize,
    budgets: FxHashMap<u64, Budget>,
    next: u64,
}

pub struct Host<D> {
    pub state: RwLock<State<D>>,
    /// Is told whenever there may be something new to wait for, or to tell the client.
    pub changes: watch::Sender<()>,
    readers: Mutex<Readers>,
}

impl<D> State<D> {
    /// The sessions of the ontologies that a file belongs to, the one that it is shown in first.
    pub fn sessions_of(&self, file: FileId) -> impl Iterator<Item = &Arc<Session>> {
        self.workspace.ontologies_of(file).map(|ontology| &self.sessions[&ontology.id()])
    }

    /// Whether a large edit is still being read.
    pub fn is_reading(&self) -> bool {
        self.workspace.backlog() > 0
    }

    /// Whether all diagnostics but the syntax errors would keep the client waiting.
    pub fn is_far_behind(&self, file: FileId) -> bool {
        let is_behind = |ontology: Ontology| self.sessions[&ontology.id()].findings.lock().is_far_behind(ontology);
        self.is_reading() || self.workspace.ontologies_of(file).any(is_behind)
    }

    pub fn is_finished(&self, file: FileId) -> bool {
        !self.is_reading() && self.sessions_of(file).all(|session| session.summary().stage == Stage::Finished)
    }

    /// The context of a file in an ontology, for a feature that may work for as long as the stronger engines.
    pub fn context<'a>(&'a self, ontology: Ontology<'a>, file: FileId, budget: &Budget) -> Context<'a> {
        Context::new(ontology, file, &self.sessions[&ontology.id()].findings, budget.within(self.budget))
    }

    /// Starts all reasoning afresh.
    pub fn restart(&mut self) {
        for (_, session) in self.sessions.drain() {
            session.stop();
        }
    }

    pub fn refresh(&mut self) {
        self.workspace.refresh();
        self.disk_version += 1;
    }
}

impl<D: Default + Send + Sync + 'static> Host<D> {
    pub fn new(budget: Duration) -> Arc<Host<D>> {
        let (workspace, documents, sessions) = (Workspace::for_editor(), D::default(), FxHashMap::default());
        let state = RwLock::new(State { workspace, documents, sessions, budget, disk_version: 0, is_lowering: false });
        Arc::new(Host { state, changes: watch::Sender::new(()), readers: Mutex::default() })
    }

    /// Changes the state, ahead of all requests. What a large change leaves to do is done in the background.
    pub fn change<T>(self: &Arc<Self>, change: impl FnOnce(&mut State<D>) -> T) -> T {
        {
            let mut readers = self.readers.lock();
            readers.waiting_writers += 1;
            readers.budgets.values().for_each(Budget::cancel);
        }
        let mut state = self.state.write();
        self.readers.lock().waiting_writers -= 1;
        let result = change(&mut state);
        let limit = if state.is_lowering { SLIVER } else { SLICE };
        self.catch_up(&mut state, limit);
        if state.is_reading() && !state.is_lowering {
            let host = self.clone();
            state.is_lowering = super::spawn("lowering", move || host.lower_the_rest()).is_ok();
        }
        drop(state);
        self.changes.send_replace(());
        result
    }

    fn lower_the_rest(&self) {
        let mut is_lowering = true;
        while is_lowering {
            let mut state = self.state.write();
            self.catch_up(&mut state, SLICE);
            is_lowering = state.is_reading();
            state.is_lowering = is_lowering;
            RwLockWriteGuard::unlock_fair(state);
        }
        self.changes.send_replace(());
    }

    /// Lowers a slice. Once all is lowered, each session hears what has changed.
    fn catch_up(&self, state: &mut State<D>, limit: usize) {
        let State { workspace, sessions, budget, .. } = state;
        workspace.catch_up(limit);
        let all = if workspace.is_lowered() { workspace.take_edits() } else { Vec::new() };
        sessions.retain(|id, session| {
            let is_due =
                session.summary().has_failed && all.iter().any(|(other, edits)| other == id && !edits.is_empty());
            let stays = !is_due && workspace.ontologies().any(|ontology| ontology.id() == *id);
            if !stays {
                session.stop();
            }
            stays
        });
        for ontology in workspace.ontologies() {
            sessions.entry(ontology.id()).or_insert_with(|| Session::start(*budget, self.changes.clone()));
        }
        for (ontology, (id, edits)) in workspace.ontologies().zip(all) {
            let is_new = sessions[&id].summary().findings_version == 0;
            sessions[&id].send(if is_new { ontology.as_edits() } else { edits });
            if is_new {
                sessions[&id].save();
            }
        }
    }

    /// Reads the state under a budget that the next change cancels. None if that happened.
    pub fn read<T>(&self, budget: &Budget, read: impl FnOnce(&State<D>) -> T) -> Option<T> {
        struct Registered<'a>(&'a Mutex<Readers>, u64);
        impl Drop for Registered<'_> {
            fn drop(&mut self) {
                self.0.lock().budgets.remove(&self.1);
            }
        }
        let state = self.state.read();
        let mut readers = self.readers.lock();
        if readers.waiting_writers > 0 {
            return None;
        }
        readers.next += 1;
        let registered = Registered(&self.readers, readers.next);
        readers.budgets.insert(registered.1, budget.clone());
        drop(readers);
        Some(read(&state)).filter(|_| !budget.is_cancelled())
    }

    /// Takes in files that changed on disk.
    pub fn look_at_disk(self: &Arc<Self>, thorough: bool) {
        super::checks::look_at_config(self);
        let is_stale = self.state.read().workspace.is_stale(thorough);
        if is_stale {
            self.change(State::refresh);
        }
    }
}

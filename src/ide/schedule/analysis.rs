//! A workspace with its reasoners on one thread, for the command, the library and tests. It reasons only when asked.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::ide::config::Config;
use crate::ide::diagnostics::{self, Diagnostic, Findings, Queries, Selection};
use crate::ide::{Context, DEFAULT_BUDGET, Reasoning};
use crate::reasoner::{Budget, Progress, Reasoner};
use crate::services::diff::Diff;
use crate::workspace::{Edits, FileId, Ontology, OntologyId, Workspace};

#[derive(Default)]
struct Session {
    reasoning: Reasoning,
    unreasoned: Option<Edits>,
    findings: Mutex<Findings>,
}

pub struct Analysis {
    workspace: Workspace,
    sessions: FxHashMap<OntologyId, Session>,
    /// For the stronger engines, and for each feature.
    pub budget: Duration,
}

impl Analysis {
    pub fn new(workspace: Workspace) -> Analysis {
        let mut analysis = Analysis { workspace, sessions: FxHashMap::default(), budget: DEFAULT_BUDGET };
        analysis.change(|_| ());
        analysis
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// Opens, edits or closes files.
    pub fn change<T>(&mut self, change: impl FnOnce(&mut Workspace) -> T) -> T {
        let result = change(&mut self.workspace);
        self.workspace.catch_up(usize::MAX);
        let all = self.workspace.take_edits();
        self.sessions.retain(|id, _| all.iter().any(|(other, _)| other == id));
        for (id, edits) in all {
            let session = self.sessions.entry(id).or_default();
            session.findings.get_mut().edited(&edits);
            session.unreasoned.get_or_insert_default().merge(&edits);
        }
        result
    }

    /// The ontology in which a loaded file is shown.
    pub fn ontology(&self, file: FileId) -> Ontology<'_> {
        self.workspace.ontologies_of(file).next().expect("every loaded file is in an ontology")
    }

    /// Puts another configuration in place of the `eland.toml` of a file's ontology.
    pub fn configure(&mut self, file: FileId, config: Arc<Config>) {
        self.sessions[&self.ontology(file).id()].findings.lock().configure(Some(config));
    }

    /// Runs the SPARQL checks of a file's ontology, and meanwhile some other work. Returns whether all checks ran.
    pub fn query_while(&mut self, file: FileId, work: impl FnOnce(&mut Analysis) + Send) -> bool {
        let (ontology, time) = (self.ontology(file), self.budget);
        let (id, config) = (ontology.id(), self.sessions[&ontology.id()].findings.lock().config(ontology).clone());
        let queries = Queries::of(ontology, config);
        let ((), rows) = rayon::join(|| work(self), || queries.run(&Budget::unlimited(), time));
        let is_whole = !rows.is_partial;
        self.sessions[&id].findings.lock().set_rows(rows);
        is_whole
    }

    /// For a feature that needs only the text.
    pub fn context(&self, file: FileId) -> Context<'_> {
        let ontology = self.ontology(file);
        Context::new(ontology, file, &self.sessions[&ontology.id()].findings, Budget::of(self.budget)).for_command()
    }

    /// For a feature that needs the reasoner. Every engine has run.
    pub fn reasoned(&mut self, file: FileId) -> (Context<'_>, &mut Reasoner) {
        self.after(file, Session::reason)
    }

    /// For a feature that asks the stronger engines itself, and only what it needs.
    pub fn saturated(&mut self, file: FileId) -> (Context<'_>, &mut Reasoner) {
        self.after(file, |session, _| session.saturate())
    }

    fn after(&mut self, file: FileId, work: fn(&mut Session, Duration)) -> (Context<'_>, &mut Reasoner) {
        let ontology = self.workspace.ontologies_of(file).next().expect("every loaded file is in an ontology");
        let session = self.sessions.get_mut(&ontology.id()).expect("every ontology has a session");
        work(session, self.budget);
        (
            Context::new(ontology, file, &session.findings, Budget::of(self.budget)).for_command(),
            &mut session.reasoning.reasoner,
        )
    }

    /// Changes the workspace, and tells what that did to the taxonomy of a file's ontology.
    pub fn impact_of(&mut self, file: FileId, change: impl FnOnce(&mut Workspace)) -> Diff {
        self.after(file, |session, budget| {
            session.reason(budget);
            session.reasoning.save();
        });
        self.change(change);
        self.reasoned(file);
        let session = self.sessions.get_mut(&self.ontology(file).id()).expect("every ontology has a session");
        let (reasoner, mut impact) = (&session.reasoning.reasoner, session.reasoning.impact.take().unwrap_or_default());
        impact.settle(reasoner, &Budget::unlimited());
        impact.diff(reasoner)
    }

    /// How far the saturation of a file's ontology has come.
    pub fn progress(&self, file: FileId) -> Arc<Progress> {
        self.sessions[&self.ontology(file).id()].reasoning.reasoner.progress()
    }

    /// Whether no answer about a file's ontology can be missing.
    pub fn is_complete(&mut self, file: FileId) -> bool {
        let (cx, reasoner) = self.reasoned(file);
        cx.ontology.is_whole() && reasoner.is_complete()
    }

    /// Those of every ontology that the file belongs to.
    pub fn diagnostics(&mut self, file: FileId, selection: Selection) -> Vec<Diagnostic> {
        for ontology in self.workspace.ontologies_of(file) {
            let session = self.sessions.get_mut(&ontology.id()).expect("every ontology has a session");
            session.reason(self.budget);
            session.findings.get_mut().noted(session.reasoning.inspect());
            let notes = session.reasoning.refine(&Budget::of(self.budget), selection == Selection::Errors);
            session.findings.get_mut().noted(notes);
        }
        let contexts = (self.workspace.ontologies_of(file))
            .map(|ontology| Context::new(ontology, file, &self.sessions[&ontology.id()].findings, Budget::unlimited()));
        diagnostics::of_file(&contexts.collect::<Vec<_>>(), selection)
    }
}

impl Session {
    fn saturate(&mut self) {
        if let Some(edits) = self.unreasoned.take() {
            self.reasoning.saturate(edits);
        }
    }

    fn reason(&mut self, budget: Duration) {
        self.reasoning.reasoner.set_budget(budget);
        self.saturate();
        self.reasoning.finish(&Budget::of(budget));
    }
}

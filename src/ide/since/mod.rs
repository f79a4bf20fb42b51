//! `--since`: the findings that were there at a git revision, and so which of today's are new.

mod checkout;
mod git;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::checkout::Checkout;
use super::Analysis;
use super::config::Config;
use super::diagnostics::{Code, Diagnostic, Related, Selection};
use crate::model::{Axiom, Iri};
use crate::workspace::{FileId, FileRange, Ontology, Workspace};

/// What is checked today.
#[derive(Default)]
pub struct Scope {
    /// The open files, each with the configuration of its ontology.
    files: Vec<(PathBuf, Arc<Config>)>,
    closure: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

impl Scope {
    pub fn of<'a>(ontologies: impl IntoIterator<Item = (Ontology<'a>, Arc<Config>)>) -> Scope {
        let mut scope = Scope::default();
        for (ontology, config) in ontologies {
            let open = ontology.files().filter(|file| file.is_open());
            scope.files.extend(open.map(|file| (file.path().to_owned(), config.clone())));
            scope.closure.extend(ontology.files().map(|file| file.path().to_owned()));
            scope.folders = ontology.workspace.folders().to_vec();
        }
        scope
    }
}

/// What makes two findings the same.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    code: Code,
    subject: Option<Iri>,
    query: Option<String>,
    /// What one without a subject stands on. For a row, which may stand nowhere, its message.
    text: String,
}

fn text(workspace: &Workspace, diagnostic: &Diagnostic) -> String {
    workspace.file(diagnostic.range.file).text(diagnostic.range.range)
}

impl Key {
    fn of(workspace: &Workspace, diagnostic: &Diagnostic) -> Key {
        let Diagnostic { code, subject, .. } = *diagnostic;
        let text = match code {
            _ if subject.is_some() => String::new(),
            Code::Inconsistent => String::new(),
            Code::Query => diagnostic.message.clone(),
            _ if code.is_obo_rule() => diagnostic.message.clone(),
            _ => text(workspace, diagnostic),
        };
        Key { code, subject, query: diagnostic.query.clone(), text }
    }
}

#[derive(Default)]
pub struct Baseline {
    /// The message of each finding, and the text that it stood on.
    findings: FxHashMap<Key, Vec<(String, String)>>,
    axioms: FxHashSet<Arc<Axiom>>,
}

impl Baseline {
    /// Checks the files as they were, by today's rules and queries.
    pub fn at(revision: &str, scope: &Scope, budget: Duration) -> Result<Baseline, String> {
        let files: Vec<PathBuf> = scope.files.iter().map(|(file, _)| file.clone()).collect();
        let checkout = Checkout::of(revision, &files, &scope.closure, &scope.folders)?;
        let mut analysis = Analysis::new(checkout.prepare(Workspace::default()));
        analysis.budget = budget;
        // A file that could not be read then has no findings to excuse.
        analysis.change(|it| files.iter().filter_map(|file| checkout.copy_of(file)).for_each(|copy| _ = it.open(copy)));
        let roots: Vec<FileId> = analysis.workspace().ontologies().map(|ontology| ontology.root().id).collect();
        for root in roots {
            let original = checkout.original_of(analysis.workspace().file(root).path());
            let own = scope.files.iter().find(|(file, _)| Some(&**file) == original).unwrap_or(&scope.files[0]);
            let mut config = Config::clone(&own.1);
            config.named = config.named.iter().filter_map(|file| checkout.copy_of(file)).map(Into::into).collect();
            analysis.configure(root, config.into());
            analysis.query_while(root, |analysis| _ = analysis.is_complete(root));
        }
        let mut baseline = Baseline::default();
        for file in analysis.workspace().files().map(|file| file.id).collect::<Vec<_>>() {
            for found in analysis.diagnostics(file, Selection::All) {
                let (key, text) = (Key::of(analysis.workspace(), &found), text(analysis.workspace(), &found));
                baseline.findings.entry(key).or_default().push((found.message, text));
            }
            let stated = analysis.workspace().file(file).chunks().flat_map(|chunk| chunk.lowered().stated());
            baseline.axioms.extend(stated.map(|(_, it)| &it.axiom).filter(|axiom| axiom.is_logical()).cloned());
        }
        crate::model::discard(analysis);
        Ok(baseline)
    }

    /// Whether a finding was there that stood on the same text.
    pub fn has(&self, code: Code, subject: Option<Iri>, text: &str) -> bool {
        let key = Key { code, subject, query: None, text: if subject.is_some() { "" } else { text }.into() };
        self.findings.get(&key).is_some_and(|all| all.iter().any(|(_, old)| old == text))
    }

    pub fn has_row(&self, query: &str, subject: Option<Iri>) -> bool {
        self.findings.contains_key(&Key { code: Code::Query, subject, query: Some(query.into()), text: String::new() })
    }

    /// Each old finding excuses one of today's with its code and subject: the most alike, if there are several.
    pub fn only_new(mut self, workspace: &Workspace, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut left: Vec<_> =
            diagnostics.into_iter().map(|it| (Key::of(workspace, &it), text(workspace, &it), it)).collect();
        for least_likeness in [2, 1, 0] {
            left.retain(|(key, text, new)| {
                // A check that could not run is never excused, or the gate would pass without it.
                let Some(all) = self.findings.get_mut(key).filter(|_| new.code != Code::Config) else { return true };
                let is_alike = |old: &(String, String)| {
                    u8::from(old.0 == new.message) + u8::from(old.1 == *text) >= least_likeness
                };
                all.iter().position(is_alike).map(|at| all.swap_remove(at)).is_none()
            });
        }
        left.into_iter().map(|(.., new)| self.on_changed_line(workspace, new)).collect()
    }

    /// Moves what the reasoner found to a new axiom that is to blame for it, unless it stands on one.
    fn on_changed_line(&self, workspace: &Workspace, mut diagnostic: Diagnostic) -> Diagnostic {
        let is_new = |place: FileRange| {
            let stated = workspace.file(place.file).statements_in(place.range).last();
            stated.and_then(|it| it.axiom()).is_some_and(|axiom| axiom.is_logical() && !self.axioms.contains(axiom))
        };
        let is_inferred = matches!(
            diagnostic.code,
            Code::Unsatisfiable | Code::UnsatisfiableRole | Code::Inconsistent | Code::Equivalent | Code::Cycle
        );
        let culprits = diagnostic.related.iter().map(|it| it.range).filter(|&place| is_inferred && is_new(place));
        if let Some(culprit) = culprits.min_by_key(|place| !workspace.file(place.file).is_open())
            && !is_new(diagnostic.range)
        {
            let own = std::mem::replace(&mut diagnostic.range, culprit);
            diagnostic
                .related
                .insert(0, Related { range: own, message: "without `--since`, it is reported here".into() });
        }
        diagnostic
    }
}

//! An obsolete term still has a logical axiom. It then stays in the hierarchy, and can take part in what is inferred of
//! other terms. A parent that is itself obsolete, or is `oboInOwl:ObsoleteClass` or `ObsoleteProperty`, is not
//! reported. The quick fix removes the axiom.
//!
//! ```obo obsolete-axiom
//! [Term]
//! id: ZZ:1
//! name: obsolete jug
//! is_obsolete: true
//! is_a: ZZ:2
//! ```

use super::{Code, Fix, Found, Lint, Stale, TextChange};
use crate::formats::OBO_IN_OWL;
use crate::ide::edit::Edit;
use crate::model::{Axiom, Iri};
use crate::syntax::{StatementKind, subject};
use crate::workspace::{Chunk, Ontology};

pub struct ObsoleteAxiom;

/// Whether it only files its subject among the obsolete.
fn is_filing(ontology: Ontology, axiom: &Axiom) -> bool {
    let parent = match axiom {
        Axiom::SubClass(_, parent) => parent.as_class(),
        Axiom::SubRole(_, parent) => Some(parent.name()),
        Axiom::SubDataProperty(_, parent) => Some(*parent),
        _ => None,
    };
    parent.is_some_and(|parent| {
        let is_shelf = matches!(parent.as_str().strip_prefix(OBO_IN_OWL), Some("ObsoleteClass" | "ObsoleteProperty"));
        is_shelf || parent.is_built_in() || ontology.is_deprecated(parent)
    })
}

impl Lint for ObsoleteAxiom {
    fn edited(&mut self, change: &TextChange, stale: &mut Stale) {
        for axiom in change.update.added.iter().chain(&change.update.removed) {
            if let Axiom::AnnotationAssertion { property: Iri::DEPRECATED, subject, .. } = **axiom {
                stale.name(subject);
            }
        }
    }

    fn find(&mut self, ontology: Ontology, chunk: Chunk, found: &mut Found) {
        for stated in chunk.statements().filter(|it| it.statement.kind == StatementKind::Axiom) {
            let Some(axiom) = stated.axiom().filter(|axiom| axiom.is_logical()) else { continue };
            let Some((term, _)) = subject(axiom).filter(|(term, _)| ontology.is_deprecated(term.iri)) else { continue };
            if is_filing(ontology, axiom) {
                continue;
            }
            found.add_about(Code::ObsoleteAxiom, stated.statement.head(), Some(term.iri), move |cx, diagnostic| {
                diagnostic.message = format!("{} is obsolete, but still has this logical axiom", cx.quoted(term.iri));
                let stated = cx.file.statement_at(diagnostic.range.range.end());
                diagnostic
                    .fix(|| Fix::of("Remove the axiom".into(), Edit::new(cx.ontology, cx.file.id).remove(stated?)));
            });
        }
    }
}

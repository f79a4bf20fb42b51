//! The reasoner as a whole, on seeded random ontologies.

mod completeness;
mod edits;
mod naive;
mod routing;
mod scale;
mod textbook;

use std::sync::Arc;

use crate::model::Axiom;

/// Statements with `; ` between them.
fn axioms(text: &str) -> Vec<Arc<Axiom>> {
    let (document, errors) = crate::syntax::read_document(&text.replace("; ", "\n"), 0);
    assert!(errors.is_empty(), "{errors:?}");
    document.axioms.into_iter().map(|annotated| annotated.axiom).collect()
}

fn axiom(text: &str) -> Arc<Axiom> {
    axioms(text).remove(0)
}

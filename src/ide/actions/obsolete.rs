//! Makes a term obsolete.
//!
//! ```text
//! [Term]                      [Term]
//! id: X:2                     id: X:2
//! name: myocyte         ⟶     name: obsolete myocyte
//! is_a: X:1 ! cell            is_obsolete: true
//! ```

use super::{ActionKind, Actions, target};
use crate::ide::{Context, outline, terms};
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;

pub fn offer(cx: &Context, _: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let (stated, term) = target::entity(cx, range)?;
    let is_subject = outline::subject(stated)?.mention.iri == term.iri;
    if is_subject && cx.ontology.label(term.iri).is_some() && !cx.ontology.is_deprecated(term.iri) {
        let title = format!("Make {} obsolete", cx.reader().name(term.iri));
        actions.offer_term("obsolete", ActionKind::Rewrite, title, || terms::obsolete(cx, term, None));
    }
    Some(())
}

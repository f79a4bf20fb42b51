//! States of a class what all its subclasses have in common, and it lacks. That builds an ontology from the bottom up.
//!
//! ```text
//! class Pet                        class Pet
//! Cat ⊑ Pet ⊓ ∃eats.Meat     ⟶     Pet ⊑ ∃eats.Meat
//! Dog ⊑ Pet ⊓ ∃eats.Meat           …
//! ```

use std::time::Duration;

use super::{ActionKind, Actions, Resolve, target};
use crate::ide::Context;
use crate::ide::lcs::simple::{few, shared};
use crate::model::{Axiom, Concept};
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;

/// How long a listing compares the subclasses.
const GLANCE: Duration = Duration::from_millis(150);

pub fn offer(cx: &Context, reasoner: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let budget = match actions.resolve {
        Resolve::One(id) => id.starts_with("state-common").then(|| cx.budget.clone())?,
        _ => cx.budget.within(GLANCE),
    };
    let ((stated, class), reasoner) = (target::class(cx, range)?, reasoner?);
    let mut children = reasoner.children(class);
    children.retain(|&child| !cx.ontology.is_deprecated(child));
    let conjuncts = (children.len() > 1).then(|| shared(cx, reasoner, &children, &budget))??;
    for conjunct in few(reasoner, &Concept::class(class), conjuncts) {
        let (count, text) = (children.len(), cx.reader().concept(&conjunct));
        let title = format!("State of {} what its {count} subclasses have in common: {text}", cx.reader().name(class));
        actions.offer(format!("state-common {conjunct:?}"), ActionKind::Rewrite, title, || {
            cx.edit().near(stated).add(Axiom::SubClass(Concept::class(class), conjunct)).text_edits()
        });
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::Fixture;

    #[test]
    fn only_what_the_class_lacks_is_offered() {
        let text =
            "$0Pet ⊑ ∃has.Owner\nCat ⊑ Pet ⊓ ∃eats.Fish ⊓ ∃r.A\nDog ⊑ Pet ⊓ ∃eats.Beef ⊓ ∃r.B\nFish ⊔ Beef ⊑ Meat\n";
        let mut fixture = Fixture::new(text);
        assert_eq!(fixture.actions().matches("in common").count(), 1);
        assert!(fixture.act("in common").starts_with("Pet ⊑ ∃has.Owner\nPet ⊑ ∃eats.Meat\nCat"));
    }
}

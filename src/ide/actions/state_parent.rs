//! States a parent that is only inferred.
//!
//! ```text
//! Valve ⊑ ∃part-of.Heart          Valve ⊑ ∃part-of.Heart
//! HeartPart ≡ ∃part-of.Heart  ⟶   Valve ⊑ HeartPart
//!                                 HeartPart ≡ ∃part-of.Heart
//! ```

use super::{ActionKind, Actions, Resolved, target};
use crate::ide::{Context, hierarchy};
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;
use crate::workspace::Stated;

const MOST_OFFERED: usize = 8;

pub fn offer(cx: &Context, reasoner: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let (stated, class) = target::class(cx, range)?;
    for parent in hierarchy::unstated_parents(cx.ontology, reasoner?, class).into_iter().take(MOST_OFFERED) {
        let title = format!("State the inferred parent {}", cx.quoted(parent));
        actions
            .offer(format!("state-parent {parent}"), ActionKind::Rewrite, title, || edit(cx, stated, class, &[parent]));
    }
    Some(())
}

/// Adds a statement for each parent.
pub fn edit<'a>(cx: &Context<'a>, stated: Stated<'a>, class: Iri, parents: &[Iri]) -> Resolved {
    let axioms = parents.iter().map(|&parent| Axiom::SubClass(Concept::class(class), Concept::class(parent)));
    cx.edit().near(stated).add_all(axioms).text_edits()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn the_parent_is_stated_in_the_block_of_the_class_and_in_the_style_of_the_file() {
        let mut fixture = Fixture::new(
            "Valve SubClassOf part-of some Heart\nValve SubClassOf Flap # soft\nMitral SubClassOf $0Valve\n\
             C001 EquivalentTo part-of some Heart\nclass C001\n  @label \"heart part\"\n",
        );
        expect![[r#"
            Valve SubClassOf part-of some Heart
            Valve SubClassOf Flap # soft
            Valve SubClassOf C001 |heart part|
            Mitral SubClassOf Valve
            C001 EquivalentTo part-of some Heart
            class C001
              @label "heart part"
        "#]]
        .assert_eq(&fixture.act("State the inferred parent"));
        assert!(!fixture.actions().contains("State"));
    }
}

//! Pins down what follows about a class or an individual, so that no later edit loses it unnoticed.
//!
//! ```text
//! Valve ⊑ ∃part-of.Heart          Valve ⊑ ∃part-of.Heart
//! HeartPart ≡ ∃part-of.Heart  ⟶   expect Valve ⊑ HeartPart
//!                                 HeartPart ≡ ∃part-of.Heart
//! ```

use super::{ActionKind, Actions, target};
use crate::ide::{Context, TextEdit, hierarchy, outline};
use crate::model::{Axiom, Concept, Entity, EntityKind, Expectation};
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;

const MOST_OFFERED: usize = 5;

pub fn offer(cx: &Context, reasoner: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let (stated, entity) = target::entity(cx, range).filter(|_| cx.file.is_el())?;
    let facts = facts(cx, reasoner.filter(|reasoner| reasoner.is_consistent())?, entity).into_iter();
    for fact in facts.filter(|fact| cx.ontology.tests_of(Expectation::Expect, fact).is_empty()).take(MOST_OFFERED) {
        let (id, title) = (format!("expect {fact:?}"), format!("Add `expect {}`", cx.writer().axiom(&fact)));
        actions.offer(id, ActionKind::Refactor, title, || {
            let last = outline::end_of_block(target::place_for(cx, stated, entity));
            Ok(vec![TextEdit::below(last, &cx.writer().test(Expectation::Expect, &fact.into()))])
        });
    }
    Some(())
}

/// What is only inferred; where nothing is, the stated parents.
fn facts(cx: &Context, reasoner: &Reasoner, Entity { kind, iri }: Entity) -> Vec<Axiom> {
    let own = || Concept::class(iri);
    match kind {
        EntityKind::Individual => reasoner
            .direct_types(iri)
            .into_iter()
            .map(|class| Axiom::ClassAssertion(iri, Concept::class(class)))
            .collect(),
        EntityKind::Class if !reasoner.is_satisfiable(iri) => vec![Axiom::SubClass(own(), Concept::Bottom)],
        EntityKind::Class => {
            let unstated = Some(hierarchy::unstated_parents(cx.ontology, reasoner, iri)).filter(|all| !all.is_empty());
            let parents = unstated.unwrap_or_else(|| reasoner.parents(iri)).into_iter().map(Concept::class);
            let equivalents = reasoner.equivalents(iri).into_iter().map(Concept::class);
            let equivalences = equivalents.map(|other| Axiom::EquivalentClasses([own(), other].into()));
            parents.map(|parent| Axiom::SubClass(own(), parent)).chain(equivalences).collect()
        }
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn what_follows_becomes_a_test_once() {
        let texts = ["$0A ⊑ ∃r.B ⊓ S\nP ≡ ∃r.B\n", "$0a ∈ ∃r.B\nP ≡ ∃r.B\n", "$0A ⊑ B ⊓ ¬B\n"];
        let results = texts.map(|text| {
            let mut fixture = Fixture::new(text);
            let result = fixture.act("Add `expect");
            assert!(!fixture.actions().contains("Add `expect") && fixture.diagnostics().is_empty(), "{result}");
            result
        });
        expect![[r#"
            A ⊑ ∃r.B ⊓ S
            expect A ⊑ P
            P ≡ ∃r.B

            a ∈ ∃r.B
            expect a ∈ P
            P ≡ ∃r.B

            A ⊑ B ⊓ ¬B
            expect A ⊑ ⊥
        "#]]
        .assert_eq(&results.join("\n"));
    }
}

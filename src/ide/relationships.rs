//! The most specific `part of some X` and the like that follow for a class.

use super::{Context, markdown, shortened};
use crate::model::{Axiom, Concept, Entity, EntityKind, Iri, Role};
use crate::reasoner::Reasoner;
use crate::services::picture;
use crate::services::structure::expansion;
use crate::syntax::StatementKind;

/// How many a hover lists.
const SHOWN: usize = 12;

pub struct Relationship {
    pub role: Iri,
    pub filler: Iri,
    /// Whether a statement about the class says it outright.
    pub is_stated: bool,
}

impl Relationship {
    pub fn concept(&self) -> Concept {
        Concept::exists(Role::named(self.role), Concept::class(self.filler))
    }

    /// What "why?" asks.
    pub fn axiom(&self, class: Iri) -> Axiom {
        Axiom::SubClass(Concept::class(class), self.concept())
    }
}

pub fn relationships(cx: &Context, reasoner: &Reasoner, class: Iri) -> Vec<Relationship> {
    let statements = cx.ontology.statements_about(EntityKind::Class.entity(class)).into_iter();
    let axioms =
        statements.filter(|it| !matches!(it.statement.kind, StatementKind::Test(_))).filter_map(|it| it.axiom());
    let sides = axioms.filter_map(|axiom| expansion(axiom)).filter(|(name, _)| *name == class).flat_map(|it| it.1);
    let stated: Vec<&Concept> = sides.flat_map(Concept::conjuncts).collect();
    let relationship = |(role, filler)| {
        let fillers = stated
            .iter()
            .filter(|it| matches!(it, Concept::Exists(over, _) | Concept::Nary(over, _) if *over == Role::named(role)));
        let is_stated =
            fillers.flat_map(|it| it.operands()).flat_map(Concept::conjuncts).any(|it| it.as_class() == Some(filler));
        Relationship { role, filler, is_stated }
    };
    picture::relationships(reasoner, class, &cx.budget).into_iter().map(relationship).collect()
}

/// False where axioms beyond EL bear on the class, and may give it relationships that saturation does not find.
pub fn are_all(reasoner: &mut Reasoner, class: Iri) -> bool {
    reasoner.models(&[Concept::class(class)])[0].is_exact()
}

/// The section of a hover. The stated ones are among its statements already.
pub fn section(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    let mut all = relationships(cx, reasoner, Some(entity).filter(|it| it.kind == EntityKind::Class)?.iri);
    all.retain(|it| !it.is_stated);
    let item = |it: &Relationship| {
        let why = cx.why.as_ref().map_or(String::new(), |offer| offer(&it.axiom(entity.iri)));
        markdown::code(&cx.reader().concept(&it.concept())) + &why
    };
    let items = shortened(all.iter().map(item), SHOWN);
    (!items.is_empty()).then(|| {
        let caveat = if are_all(reasoner, entity.iri) { "" } else { " *(axioms beyond EL may give more)*" };
        format!("**Inferred relationships**{caveat}\n{}", markdown::bullets(&items))
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;
    use crate::reasoner::testing::{Features, Generator, name, seeds, show};
    use crate::reasoner::{Answer, Budget};

    #[test]
    fn only_the_most_specific_that_nobody_stated_are_listed() {
        let mut fixture = Fixture::new(
            "role part-of transitive\nrole from ∘ part-of ⊑ from\nrole from range Thingy
Cell ⊑ ∃part-of.Body\nLiverCell ⊑ Cell ⊓ ∃part-of.Lobe ⊓ ∃from.Bud\nLobe ⊑ Tissue ⊓ ∃part-of.Liver\nLiver ⊑ ∃part-of.Body
Bud ⊑ ∃part-of.Embryo\nHepatocyte ⊑ LiverCell ⊓ ∃makes.Bile ⊓ ∃part-of.Tissue",
        );
        let (cx, reasoner) = fixture.reasoned();
        let section = section(&cx.offering(|_| " why?".into()), reasoner, EntityKind::Class.entity(name("Hepatocyte")));
        expect![[r#"
            **Inferred relationships** *(axioms beyond EL may give more)*
            - `∃from.Bud` why?
            - `∃part-of.Lobe` why?"#]]
        .assert_eq(&section.unwrap());
    }

    #[test]
    fn it_says_where_an_axiom_beyond_el_may_give_more() {
        let mut fixture = Fixture::new("A ⊑ B ⊓ (C ⊔ D)\nB ⊑ ∃r.E\nC ⊑ ∃s.F\nD ⊑ ∃s.F");
        let (cx, reasoner) = fixture.reasoned();
        assert!(section(&cx, reasoner, EntityKind::Class.entity(name("A"))).unwrap().contains("may give more"));
        assert!(are_all(reasoner, name("B")));
    }

    #[test]
    fn each_follows() {
        let mut listed = 0;
        for seed in seeds(150) {
            let mut generator = Generator::new(seed, Features { roles: true, ..Features::default() });
            let axioms = generator.ontology(12);
            let mut reasoner = Reasoner::of(axioms.clone());
            for &class in &generator.classes {
                let found = picture::relationships(&reasoner, class, &Budget::unlimited());
                for &(role, filler) in &found {
                    let axiom = Relationship { role, filler, is_stated: false }.axiom(class);
                    assert_eq!(
                        reasoner.entails(&axiom, &Budget::unlimited()),
                        Answer::Yes,
                        "{axiom:?} in\n{}",
                        show(&axioms)
                    );
                }
                listed += found.len();
            }
        }
        assert!(listed > 100, "{listed}");
    }
}

//! How explanations read, for each engine.

use expect_test::{Expect, expect};

use super::*;
use crate::ide::fixture::Fixture;
use crate::services::explain::{Limits, explain};
use crate::syntax::parse_axiom;

fn check(text: &str, question: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let (cx, reasoner) = fixture.reasoned();
    let question = parse_axiom(question, cx.file.prefixes()).unwrap();
    let explanation = explain(reasoner, &question, Limits::default(), &cx.budget);
    expected.assert_eq(&report(&cx, &question, &explanation, Medium::Text(&|file| file.name())));
}

const HEART: &str = r#"
role part-of ⊑ cont-in
role has-loc ∘ cont-in ⊑ has-loc
class C001
  @label "inflammation of the lining"
C001 ⊑ Inflammation ⊓ ∃has-loc.Endocardium
Inflammation ⊑ Disease
Endocardium ⊑ Tissue ⊓ ∃part-of.Heart
HeartDisease ≡ Disease ⊓ ∃has-loc.Heart
"#;

#[test]
fn a_subsumption_in_labels() {
    check(HEART, "C001 ⊑ HeartDisease", expect![]);
}

#[test]
fn missing_conjuncts_and_a_countermodel() {
    check(HEART, "Inflammation ⊓ ∃has-loc.Tissue ⊑ HeartDisease", expect![]);
}

#[test]
fn an_equivalence() {
    check("A ⊑ B\nB ⊑ C\nC ⊑ A", "A ≡ B", expect![]);
}

#[test]
fn an_unsatisfiable_class() {
    check("disjoint Plant, Animal\nrole eats range Plant\nCow ⊑ ∃eats.Sheep\nSheep ⊑ Animal", "Cow ⊑ ⊥", expect![]);
}

#[test]
fn an_inconsistency_among_individuals() {
    check("disjoint Cat, Dog\nrole barks-at domain Dog\ntom ∈ Cat\n(tom, rex) ∈ barks-at", "⊤ ⊑ ⊥", expect![]);
}

#[test]
fn a_simulation() {
    check("gfp Line ≡ Noble ⊓ ∃heir.Line\nKing ⊑ Noble ⊓ ∃heir.Queen\nQueen ⊑ Noble ⊓ ∃heir.King", "King ⊑ Line", expect![]);
}

#[test]
fn a_matching() {
    check("Parent ≡ ∃child.(Doctor, Nurse, Poet)\nDoctor ⊑ Rich\nBusy ≡ ∃child.(Rich, Poet)", "Parent ⊑ Busy", expect![]);
}

#[test]
fn cases_and_universals() {
    let text = "Pet ⊑ Cat ⊔ Dog\nCat ⊑ Mammal\nDog ⊑ Mammal\nOwner ⊑ ∃has.Toy\nOwner ⊑ ∀has.Pet\nFan ≡ ∃has.Mammal";
    check(text, "Owner ⊑ Fan", expect![]);
}

#[test]
fn a_countermodel_from_the_tableau() {
    check("Pet ⊑ (Cat ⊔ Dog) ⊓ ∃age.xsd:integer[>= 0]\ndisjoint Cat, Dog", "Pet ⊑ Cat", expect![]);
}

//! How explanations read, for each engine.

use expect_test::{Expect, expect};

use super::*;
use crate::ide::fixture::Fixture;
use crate::services::explain::{Limits, explain};
use crate::syntax::parse_axiom;

fn check(text: &str, question: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let (cx, reasoner) = fixture.reasoned();
    let question = parse_axiom(question, cx.vocabulary()).unwrap();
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
    check(
        HEART,
        "C001 ⊑ HeartDisease",
        expect![[r#"
            `'inflammation of the lining' ⊑ HeartDisease` follows from 6 statements:

              [1] main.el:5  'inflammation of the lining' ⊑ Inflammation ⊓ ∃has-loc.Endocardium
              [2] main.el:6  Inflammation ⊑ Disease
              [3] main.el:7  Endocardium ⊑ Tissue ⊓ ∃part-of.Heart
              [4] main.el:1  role part-of ⊑ cont-in
              [5] main.el:2  role has-loc ∘ cont-in ⊑ has-loc
              [6] main.el:8  HeartDisease ≡ Disease ⊓ ∃has-loc.Heart

            Proof:

              1. 'inflammation of the lining' ⊑ Disease
                   by way of `Inflammation`, from [1] and [2] (CR3)
              2. 'inflammation of the lining' ⊑ ∃has-loc.Heart
                   as `has-loc` followed by `part-of` gives `has-loc`, from [1], [3], [4] and [5] (R∘)
              3. 'inflammation of the lining' ⊑ HeartDisease
                   as it meets the condition `Disease ⊓ ∃has-loc.Heart`, from step 1, step 2 and [6] (CR4)
        "#]],
    );
}

#[test]
fn missing_conjuncts_and_a_countermodel() {
    check(
        HEART,
        "Inflammation ⊓ ∃has-loc.Tissue ⊑ HeartDisease",
        expect![[r#"
        `Inflammation ⊓ ∃has-loc.Tissue ⊑ HeartDisease` does not follow.

        `Inflammation ⊓ ∃has-loc.Tissue` against the definition of `HeartDisease`:

          met:     Disease
          missing: ∃has-loc.Heart

        In this countermodel `#1` is in `Inflammation ⊓ ∃has-loc.Tissue` and not in `HeartDisease`.

          #1: Disease, Inflammation
            has-loc → #2
          #2: Tissue
    "#]],
    );
}

#[test]
fn an_equivalence() {
    check(
        "A ⊑ B\nB ⊑ C\nC ⊑ A",
        "A ≡ B",
        expect![[r#"
            `A ≡ B` follows from 3 statements:

              [1] main.el:2  B ⊑ C
              [2] main.el:3  C ⊑ A
              [3] main.el:1  A ⊑ B

            Proof:

              1. B ⊑ A
                   by way of `C`, from [1] and [2] (CR3)
              2. A ≡ B
                   as each part of it holds, from step 1 and [3]
        "#]],
    );
}

#[test]
fn an_unsatisfiable_class() {
    check(
        "disjoint Plant, Animal\nrole eats range Plant\nCow ⊑ ∃eats.Sheep\nSheep ⊑ Animal",
        "Cow ⊑ ⊥",
        expect![[r#"
            `Cow ⊑ ⊥` follows from 4 statements:

              [1] main.el:3  Cow ⊑ ∃eats.Sheep
              [2] main.el:2  role eats range Plant
              [3] main.el:4  Sheep ⊑ Animal
              [4] main.el:1  disjoint Plant, Animal

            Proof:

              1. Cow ⊑ ∃eats.(Sheep ⊓ Plant)
                   by the range of `eats`, from [1] and [2] (range)
              2. Sheep ⊓ Plant ⊑ ⊥
                   as it would be both `Plant` and `Animal`, and nothing is, from [3] and [4] (clash)
              3. Cow ⊑ ⊥
                   as it needs some `Sheep ⊓ Plant`, and there can be none, from step 1 and step 2 (R⊥)
        "#]],
    );
}

#[test]
fn an_inconsistency_among_individuals() {
    check(
        "disjoint Cat, Dog\nrole barks-at domain Dog\ntom ∈ Cat\n(tom, rex) ∈ barks-at",
        "⊤ ⊑ ⊥",
        expect![[r#"
            `⊤ ⊑ ⊥` follows from 4 statements:

              [1] main.el:4  (tom, rex) ∈ barks-at
              [2] main.el:2  role barks-at domain Dog
              [3] main.el:3  tom ∈ Cat
              [4] main.el:1  disjoint Cat, Dog

            Proof:

              1. tom ∈ Dog
                   by the domain of `barks-at`, from [1] and [2] (domain)
              2. tom ∈ ⊥
                   as it would be both `Cat` and `Dog`, and nothing is, from step 1, [3] and [4] (clash)
              3. ⊤ ⊑ ⊥
                   as the ontology contradicts itself, so that everything follows, from step 2 (ex falso)
        "#]],
    );
}

#[test]
fn a_simulation() {
    check(
        "gfp Line ≡ Noble ⊓ ∃heir.Line\nKing ⊑ Noble ⊓ ∃heir.Queen\nQueen ⊑ Noble ⊓ ∃heir.King",
        "King ⊑ Line",
        expect![[r#"
            `King ⊑ Line` follows from 3 statements:

              [1] main.el:2  King ⊑ Noble ⊓ ∃heir.Queen
              [2] main.el:3  Queen ⊑ Noble ⊓ ∃heir.King
              [3] main.el:1  gfp Line ≡ Noble ⊓ ∃heir.Line

            Proof:

              1. King ⊑ Line
                   by a simulation: take `King` as `Line` and `Queen` as `Line`, and each meets its `gfp` definition, from [1], [2] and [3] (simulation)
        "#]],
    );
}

#[test]
fn a_matching() {
    check(
        "Parent ≡ ∃child.(Doctor, Nurse, Poet)\nDoctor ⊑ Rich\nBusy ≡ ∃child.(Rich, Poet)",
        "Parent ⊑ Busy",
        expect![[r#"
            `Parent ⊑ Busy` follows from 3 statements:

              [1] main.el:1  Parent ≡ ∃child.(Doctor, Nurse, Poet)
              [2] main.el:2  Doctor ⊑ Rich
              [3] main.el:3  Busy ≡ ∃child.(Rich, Poet)

            Proof:

              1. Parent ⊑ ∃child.(Rich, Poet)
                   by a matching that gives each filler a successor of its own: `Doctor` for `Rich` and `Poet` for `Poet`, from [1] and [2] (matching)
              2. Parent ⊑ Busy
                   as it meets the condition `∃child.(Rich, Poet)`, from step 1 and [3] (CR3)
        "#]],
    );
}

#[test]
fn cases_and_universals() {
    let text = "Pet ⊑ Cat ⊔ Dog\nCat ⊑ Mammal\nDog ⊑ Mammal\nOwner ⊑ ∃has.Toy\nOwner ⊑ ∀has.Pet\nFan ≡ ∃has.Mammal";
    check(
        text,
        "Owner ⊑ Fan",
        expect![[r#"
            `Owner ⊑ Fan` follows from 6 statements:

              [1] main.el:4  Owner ⊑ ∃has.Toy
              [2] main.el:5  Owner ⊑ ∀has.Pet
              [3] main.el:1  Pet ⊑ Cat ⊔ Dog
              [4] main.el:2  Cat ⊑ Mammal
              [5] main.el:3  Dog ⊑ Mammal
              [6] main.el:6  Fan ≡ ∃has.Mammal

            Proof:

              1. Owner ⊑ ∃has.(Toy ⊓ Pet)
                   as every successor over `has` is in `Pet`, from [1] and [2] (∀-rule)
              2. Pet ⊑ Mammal
                   by cases on `Cat` and `Dog`, from [3], [4] and [5] (⊔-rule)
              3. Owner ⊑ ∃has.Mammal
                   as `Toy ⊓ Pet` falls under `Mammal`, from step 1 and step 2 (CR5)
              4. Owner ⊑ Fan
                   as it meets the condition `∃has.Mammal`, from step 3 and [6] (CR5)
        "#]],
    );
}

#[test]
fn a_countermodel_from_the_tableau() {
    check(
        "Pet ⊑ (Cat ⊔ Dog) ⊓ ∃age.xsd:integer[>= 0]\ndisjoint Cat, Dog",
        "Pet ⊑ Cat",
        expect![[r#"
        `Pet ⊑ Cat` does not follow.

        In this countermodel `#1` is in `Pet` and not in `Cat`.

          #1: Dog, Pet
            ∃age.xsd:integer[>= 0]
    "#]],
    );
}

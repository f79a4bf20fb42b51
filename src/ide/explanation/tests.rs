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

#[test]
fn an_inverse_a_chain_and_a_domain_take_a_step_each() {
    let text = "role has-part inverse-of part-of\nrole has-part ⊑ overlaps\nrole part-of ∘ overlaps ⊑ near
role near domain Place\nShore ⊑ Land ⊓ ∃part-of.Lake\nCoast ≡ Place ⊓ ∃near.Land";
    check(
        text,
        "Shore ⊑ Coast",
        expect![[r#"
            `Shore ⊑ Coast` follows from 6 statements:

              [1] main.el:1  role has-part inverse-of part-of
              [2] main.el:2  role has-part ⊑ overlaps
              [3] main.el:5  Shore ⊑ Land ⊓ ∃part-of.Lake
              [4] main.el:3  role part-of ∘ overlaps ⊑ near
              [5] main.el:4  role near domain Place
              [6] main.el:6  Coast ≡ Place ⊓ ∃near.Land

            Proof:

              1. role part-of⁻ ⊑ overlaps
                   by the role axioms, from [1] and [2] (role box)
              2. Shore ⊑ ∃part-of.(Lake ⊓ ∃overlaps.Land)
                   as `part-of⁻` leads back to it from that successor, which is therefore in `∃overlaps.Land`, from step 1 and [3] (inverse)
              3. Shore ⊑ ∃near.Land
                   as `part-of` followed by `overlaps` gives `near`, from step 2 and [4] (R∘)
              4. Shore ⊑ Place
                   by the domain of `near`, from step 3 and [5] (domain)
              5. Shore ⊑ Coast
                   as it meets the condition `Place ⊓ ∃near.Land`, from step 3, step 4 and [6] (CR4)
        "#]],
    );
}

#[test]
fn value_restrictions_are_collected_and_compared() {
    check(
        "A ⊑ ∀r.P ⊓ ∀r.Q\nP ⊓ Q ⊑ R\nB ≡ ∀r.R",
        "A ⊑ B",
        expect![[r#"
        `A ⊑ B` follows from 3 statements:

          [1] main.el:1  A ⊑ ∀r.P ⊓ ∀r.Q
          [2] main.el:2  P ⊓ Q ⊑ R
          [3] main.el:3  B ≡ ∀r.R

        Proof:

          1. A ⊑ ∀r.(P ⊓ Q)
               by collecting the value restrictions on `r`, from [1] (∀-merge)
          2. A ⊑ ∀r.R
               as `P ⊓ Q` falls under `R`, from step 1 and [2] (∀-comparison)
          3. A ⊑ B
               as it meets the condition `∀r.R`, from step 2 and [3] (CR3)
    "#]],
    );
}

#[test]
fn a_refutation() {
    check(
        "Calm ≡ ¬∃hears.Noise\nA ⊑ ∀hears.Music\ndisjoint Music, Noise",
        "A ⊑ Calm",
        expect![[r#"
            `A ⊑ Calm` follows from 3 statements:

              [1] main.el:3  disjoint Music, Noise
              [2] main.el:2  A ⊑ ∀hears.Music
              [3] main.el:1  Calm ≡ ¬∃hears.Noise

            Proof:

              1. ∀hears.Music ⊓ ∃hears.Noise ⊑ ∃hears.(Noise ⊓ Music)
                   as every successor over `hears` is in `Music` (∀-rule)
              2. Noise ⊓ Music ⊑ ⊥
                   as it would be both `Noise` and `Music`, and nothing is, from [1] (clash)
              3. ∀hears.Music ⊓ ∃hears.Noise ⊑ ⊥
                   as it needs some `Noise ⊓ Music`, and there can be none, from step 1 and step 2 (R⊥)
              4. A ⊑ ¬∃hears.Noise
                   as it cannot be in `∃hears.Noise`, from step 3 and [2] (refutation)
              5. A ⊑ Calm
                   as it meets the condition `¬∃hears.Noise`, from step 4 and [3] (CR3)
        "#]],
    );
}

#[test]
fn a_functional_role_and_data_values() {
    let text = "role head functional\nA ⊑ ∃head.Dean ⊓ ∃head.(age value 70)\nOld ≡ age some xsd:integer[>= 65]";
    check(
        text,
        "A ⊑ ∃head.(Dean ⊓ Old)",
        expect![[r#"
        `A ⊑ ∃head.(Dean ⊓ Old)` follows from 3 statements:

          [1] main.el:1  role head functional
          [2] main.el:2  A ⊑ ∃head.Dean ⊓ ∃head.(age value 70)
          [3] main.el:3  Old ≡ ∃age.xsd:integer[>= 65]

        Proof:

          1. A ⊑ ∀head.Dean
               as it has such a successor over `head`, and may have only one, from [1] and [2] (≤-rule)
          2. A ⊑ ∃head.(age value 70 ⊓ Dean)
               as every successor over `head` is in `Dean`, from step 1 and [2] (∀-rule)
          3. age value 70 ⊑ ∃age.xsd:integer[>= 65]
               by comparing the data values (datatypes)
          4. age value 70 ⊑ Old
               as it meets the condition `∃age.xsd:integer[>= 65]`, from step 3 and [3] (CR3)
          5. A ⊑ ∃head.(Dean ⊓ Old)
               as `age value 70 ⊓ Dean` falls under `Dean ⊓ Old`, from step 2 and step 4 (CR5)
    "#]],
    );
}

//! Chosen examples, as `.el` files whose tests must hold.

use std::time::Duration;

use super::{is_folded, task};
use crate::model::{Axiom, Expectation};
use crate::reasoner::engines::program::{Goal, Term, Unfolding, compile};
use crate::reasoner::engines::tableau::{Outcome, Tableau, Test};
use crate::reasoner::engines::theory::Theory;
use crate::reasoner::engines::{Findings, Task, countermodel, decide, fragment};
use crate::reasoner::testing::name;
use crate::reasoner::{Answer, Budget, Engine, Obstacle};

fn read(text: &str) -> (Task, Vec<Answer>) {
    let text: String = text.split([';', '\n']).map(|line| format!("{}\n", line.trim())).collect();
    let (document, errors) = crate::syntax::read_document(&text, 0);
    assert!(errors.is_empty(), "{errors:?}");
    let axioms: Vec<_> = document.axioms.into_iter().map(|annotated| annotated.axiom).collect();
    let test = |(expectation, annotated): (Expectation, crate::model::Annotated)| {
        (annotated.axiom, if expectation == Expectation::Expect { Answer::Yes } else { Answer::No })
    };
    let (questions, answers) = document.tests.into_iter().map(test).unzip();
    (task(&axioms, questions), answers)
}

#[track_caller]
fn check(text: &str) -> Findings {
    let (task, answers) = read(text);
    let findings = decide(&task, &Budget::of(Duration::from_secs(60)));
    assert_eq!(findings.answers, answers);
    assert!(findings.classes.iter().chain(&findings.individuals).all(|found| found.complete));
    findings
}

fn engines(findings: &Findings) -> Vec<Engine> {
    findings.efforts.iter().map(|effort| effort.engine).collect()
}

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn frames_are_compared_without_being_expanded() {
    let definitions = repeated(60, |i| format!("A{0} ≡ ∀r.A{i} ⊓ ∀s.A{i}; B{0} ≡ ∀r.B{i} ⊓ ∀s.B{i}", i + 1));
    let findings = check(&format!("{definitions} A0 ≡ P ⊓ ≥2 r.⊤; B0 ≡ ∃r.⊤; expect A60 ⊑ B60; refute B60 ⊑ A60"));
    assert_eq!(engines(&findings), [Engine::Structural]);
}

#[test]
fn eli_builds_only_the_sets_that_it_needs() {
    let universals = repeated(60, |i| format!("∃r⁻.A ⊑ A{i}"));
    let findings = check(&format!("{universals} A ⊑ ∃r.⊤; expect A ⊑ ∃r.(A1 ⊓ A59); refute ∃r.⊤ ⊑ ∃r.A1"));
    assert_eq!(engines(&findings), [Engine::Eli]);
}

#[test]
fn at_most_that_nothing_can_break_need_no_tableau() {
    let findings = check("role r functional; role s inverse-of t; A ⊑ ∃r.B ⊓ ∃s.C; ∃t.A ⊑ D; expect A ⊑ ∃s.D");
    assert_eq!(engines(&findings), [Engine::Eli]);
}

#[test]
fn backjumping_passes_over_unrelated_choices() {
    let choices = repeated(60, |i| format!("X ⊑ C{i} ⊔ D{i}"));
    check(&format!("X ⊑ ∀r.(A ⊓ F) ⊔ ∀r.(B ⊓ F); {choices} X ⊑ ∃r.(¬A ⊓ ¬B ⊔ ¬F); expect X ⊑ ⊥"));
}

#[test]
fn large_numbers_are_counted_and_not_built() {
    check(
        "disjoint A, B; X ≡ ≥1000000 r.A ⊓ ≥1000000 r.B; Y ≡ =4000000000 r.C
        expect X ⊑ ≥2000000 r.⊤; refute X ⊑ ≥2000001 r.⊤; expect Y ⊑ ≥5 r.C; expect X ⊑ ∃r.(A, B, A)",
    );
    check("refute ≥200 r.A ⊓ ≥200 r.B ⊓ ≤250 r.⊤ ⊑ ⊥; expect ≥20 r.A ⊓ ≥20 r.B ⊓ ≤30 r.⊤ ⊑ ≥10 r.(A ⊓ B)");
    check("expect ≥40 r.⊤ ⊓ ≤20 r.A ⊑ ≥20 r.¬A; refute ≥40 r.⊤ ⊓ ≤20 r.A ⊑ ≥21 r.¬A");
}

#[test]
fn nested_counting_is_not_unfolded_into_a_tree() {
    check(&format!("A ≡ B ⊓ {}C; expect A ⊑ ∃r.∃r.⊤", "=2 r.".repeat(40)));
}

#[test]
fn some_models_are_infinite() {
    check("role f inverse-functional; N ⊑ ∃f.N; Zero ≡ N ⊓ ∀f⁻.⊥; refute Zero ⊑ ⊥; expect Zero ⊑ ∀f.∀f⁻.Zero");
    check("role f functional; role g functional; A ⊑ ∃f⁻.A ⊓ ∃f.B; expect A ⊑ B; refute B ⊑ A");
}

#[test]
fn a_nominal_bounds_the_elements_that_point_at_it() {
    let chain = "role next inverse-functional; N ⊑ ∃next.N ⊓ in-set value o; Zero ≡ N ⊓ ∀next⁻.⊥";
    check(&format!("{chain}; o ∈ ≤3 in-set⁻.⊤; expect Zero ⊑ ⊥; refute N ⊑ ⊥"));
    check(&format!("{chain}; o ∈ ¬∃in-set⁻.(N, N, Rare); refute Zero ⊑ ⊥; expect Zero ⊓ Rare ⊑ ⊥"));
    check("Day ≡ {mon, tue}; expect ≥3 r.Day ⊑ ⊥; refute ≥2 r.Day ⊑ ⊥; expect ∃r.(Day, Day) ⊑ r value tue");
}

#[test]
fn a_defined_subsumer_can_rest_on_many_individuals_that_only_its_negation_reaches() {
    let path = repeated(30, |i| format!("(i{i}, i{}) ∈ s", i + 1));
    let (task, _) = read(&format!("role s transitive; A ≡ ∀r.¬{{i0}}; X ⊑ ∀r.∀s.D; i30 ∈ ¬D; {path}"));
    let findings = decide(&task, &Budget::of(Duration::from_secs(60)));
    let found = &findings.classes[task.classes.iter().position(|class| class.name == name("X")).unwrap()];
    assert_eq!(found.subsumers, [name("A")]);
    assert!(found.complete);
}

#[test]
fn the_top_and_bottom_roles() {
    check(
        "∃owl:topObjectProperty.A ⊑ B; a ∈ A; ∃owl:topObjectProperty.C ⊑ D; expect ⊤ ⊑ B; expect C ⊑ D; refute ⊤ ⊑ D",
    );
    check("role r ∘ s ⊑ owl:bottomObjectProperty; expect ∃r.∃s.⊤ ⊑ ⊥; refute ∃s.∃r.⊤ ⊑ ⊥");
}

#[test]
fn questions_about_roles() {
    check(
        "role r inverse-of s; role r transitive; role t ⊑ r; role r ∘ u ⊑ u; role v asymmetric; role w ⊑ v
        expect role s transitive; expect role t ∘ t ∘ u ⊑ u; refute role t transitive; refute role r functional
        expect role w irreflexive; refute role r reflexive; expect owl DisjointObjectProperties(:w ObjectInverseOf(:v))",
    );
}

#[test]
fn data_values_are_counted_and_compared() {
    check(
        "expect d min 3 xsd:boolean ⊑ ⊥; refute d min 256 xsd:byte ⊑ ⊥; expect d min 257 xsd:byte ⊑ ⊥
        expect d min 2 xsd:boolean ⊑ d value true; expect d some xsd:integer[>= 1, <= 2] ⊑ d value 1 ⊔ d value 2.0
        owl DatatypeDefinition(:Small DatatypeRestriction(xsd:integer xsd:maxInclusive \"3\"^^xsd:integer))
        owl DataPropertyRange(:e :Small); expect e value 4 ⊑ ⊥; refute e value 3 ⊑ ⊥",
    );
}

#[test]
fn keys_merge_named_individuals() {
    let flags = "owl HasKey(:P () (:flag)); P ⊑ flag some xsd:boolean; a ∈ P; b ∈ P; c ∈ P; different a, b";
    check(&format!("{flags}; refute same a, c; expect c ∈ {{a, b}}"));
    check(
        "owl HasKey(:P (:r) ()); role r transitive; a ∈ P; b ∈ P; (a, x) ∈ r; (x, y) ∈ r; (b, y) ∈ r; expect same a, b",
    );
}

#[test]
fn large_disjointness_axioms_exclude_every_pair() {
    let names: Vec<_> = (0..300).map(|index| format!("C{index}")).collect();
    check(&format!("disjoint {}; expect disjoint C0, C1, C16, C256, C299; refute C17 ⊑ ⊥", names.join(", ")));
}

#[test]
fn what_cannot_be_decided_is_named_and_spoils_only_what_reaches_it() {
    let cases = [
        ("role r ∘ s ⊑ s; role s ∘ r ⊑ r; A ⊑ ∃r.B", Obstacle::IrregularChain),
        ("A ⊑ ≤1 r.B; role r transitive", Obstacle::NonSimpleRole),
        ("gfp X ≡ ∃r.X; A ⊑ ∃r.A", Obstacle::Gfp),
        ("A ⊑ d value \"P1D\"^^xsd:duration", Obstacle::Datatype),
    ];
    for (text, obstacle) in cases {
        let (task, _) = read(&format!("{text}; A ⊑ C ⊔ D; C ⊑ E; D ⊑ E; expect A ⊑ E; refute A ⊑ C; refute C ⊑ A"));
        let findings = decide(&task, &Budget::unlimited());
        assert_eq!(findings.answers, [Answer::Yes, Answer::Unknown, Answer::No], "{text}");
        assert_eq!(findings.obstacles[0], (task.axioms[0].clone(), obstacle));
    }
}

#[test]
fn labels_that_grow_from_below_are_blocked_early() {
    let levels = |i| format!("⊤ ⊑ ∃r.C{i}; ∃r.(C{i} ⊓ (A ⊔ B)) ⊑ D{i}; ∃r.D{i} ⊑ E{i}; ∃r.E{i} ⊑ F{i}");
    let (task, _) = read(&format!("⊤ ⊑ A ⊔ B; {}", repeated(12, levels)));
    let budget = Budget::unlimited();
    let program = compile(Theory::of(&task), Unfolding::Lazy, &budget).unwrap();
    let mut tableau = Tableau::new(&program, None, &budget);
    // Waiting for labels to become equal takes over 200,000 steps.
    tableau.allowance = 50_000;
    assert_eq!(tableau.test(Test::of(Goal { individual: None, term: Term::TOP }), 0), Outcome::Satisfiable);
}

#[test]
fn a_spent_budget_leaves_everything_open() {
    let (task, _) = read("A ⊑ B ⊔ C; refute A ⊑ B");
    let findings = decide(&task, &Budget::of(Duration::ZERO));
    assert_eq!((findings.consistent, findings.answers[0]), (Answer::Unknown, Answer::Unknown));
    assert!(findings.classes.iter().all(|found| !found.complete));
}

#[test]
fn a_countermodel_shows_values_copies_and_folds() {
    let (task, _) = read("A ⊑ ∃r.A ⊓ ≥3 s.B ⊓ d value 5; refute A ⊑ B");
    let model = countermodel(&task.axioms, &task.questions[0], &Budget::unlimited()).unwrap();
    assert_eq!(model.elements[model.witness].values.len(), 1);
    assert!(model.elements.iter().any(|element| element.copies == 3) && is_folded(&model));
    assert_eq!(countermodel(&task.axioms, &task.axioms[0], &Budget::unlimited()), None);
}

#[test]
fn fragments_have_their_usual_names() {
    let cases = [
        ("A ⊑ ∃r.B", "EL"),
        ("A ⊑ ∃r.B; role r transitive", "EL+"),
        ("disjoint A, B; A ⊑ r value a", "EL++"),
        ("A ⊑ ∀r.B; ∃s⁻.B ⊑ C; role r ⊑ s", "ELHI"),
        ("A ≡ ∀r.B ⊓ ∃r.⊤", "FL⁻"),
        ("A ≡ ¬B ⊓ ≤2 r.⊤", "ALN"),
        ("A ⊑ B ⊔ C", "ALC"),
        ("A ⊑ ≤2 r⁻.B; role s transitive; role r ⊑ s", "SHIQ"),
        ("A ⊑ ∃r.(B, C); gfp X ≡ ∃r.X", "EL with n-ary restrictions and gfp definitions"),
    ];
    for (text, name) in cases {
        assert_eq!(fragment(read(text).0.axioms.iter().map(|axiom| -> &Axiom { axiom })), name);
    }
}

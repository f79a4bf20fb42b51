//! What goes to the stronger engines, and when.

use super::{axiom, axioms};
use crate::model::Iri;
use crate::reasoner::testing::name;
use crate::reasoner::{Answer, Budget, Changes, Delta, Obstacle, Reasoner};
use crate::syntax::{Prefixes, parse_concept};

fn reasoner(text: &str) -> Reasoner {
    Reasoner::of(axioms(text))
}

fn names(text: &str) -> Vec<Iri> {
    text.split_whitespace().map(name).collect()
}

/// Saturation does not try the cases of a union of individuals.
const PETS: &str = "Pet ⊑ {tom, rex}; tom ∈ Animal; rex ∈ Animal; Puppy ⊑ Pet; Oak ⊑ Tree";

#[test]
fn only_the_classes_that_reach_a_union_are_routed() {
    let job = reasoner(PETS).job().unwrap();
    assert_eq!(job.task.classes.iter().map(|class| class.name).collect::<Vec<_>>(), names("Pet Puppy"));
    assert_eq!(job.task.axioms.len(), 4);
}

#[test]
fn an_axiom_beyond_el_that_no_model_meets_costs_nothing() {
    let reasoner = reasoner("A ⊑ ∀r.B; C ⊑ ∃s.A; role t symmetric");
    assert!(reasoner.is_complete() && !reasoner.is_pending());
}

#[test]
fn results_outlive_the_edits_outside_their_module() {
    let mut reasoner = reasoner(PETS);
    assert!(!reasoner.is_complete());
    reasoner.finish(&Budget::unlimited());
    reasoner.apply(Delta { added: vec![axiom("Tree ⊑ Plant")], ..Delta::default() });
    assert!(reasoner.is_complete());
    assert_eq!(reasoner.parents(name("Pet")), names("Animal"));

    reasoner.apply(Delta { removed: vec![axiom("rex ∈ Animal")], ..Delta::default() });
    assert!(reasoner.is_pending());
    assert_eq!(reasoner.parents(name("Pet")), []);
}

#[test]
fn a_stale_or_cancelled_job_is_dropped() {
    let mut reasoner = reasoner(PETS);
    let stale = reasoner.job().unwrap().run(&Budget::unlimited());
    reasoner.apply(Delta { removed: vec![axiom("rex ∈ Animal")], ..Delta::default() });
    assert_eq!(reasoner.absorb(stale), Changes::Classes(Vec::new()));

    let cancelled = Budget::unlimited();
    cancelled.cancel();
    let outcome = reasoner.job().unwrap().run(&cancelled);
    reasoner.absorb(outcome);
    assert!(reasoner.job().is_some() && !reasoner.is_subclass(name("Pet"), name("Animal")));
}

#[test]
fn a_spent_budget_names_the_axiom_and_its_classes() {
    let mut reasoner = reasoner(&format!("{PETS}; Oak ⊑ ∀r.Leaf"));
    reasoner.finish(&Budget::of(std::time::Duration::ZERO));
    let gaps: Vec<_> = reasoner.gaps().into_iter().map(|gap| (gap.axiom, gap.obstacle, gap.examples)).collect();
    assert_eq!(gaps, [(axiom("Pet ⊑ {tom, rex}"), Obstacle::BudgetSpent, names("Pet Puppy"))]);
}

#[test]
fn a_gfp_name_that_nothing_mentions_is_in_the_module() {
    let mut reasoner = reasoner("gfp X ≡ ∃r.X; A ⊑ ∃r.⊤ ⊓ ∀r.A");
    reasoner.finish(&Budget::unlimited());
    assert_ne!(reasoner.entails(&axiom("A ⊑ X"), &Budget::unlimited()), Answer::No);
    assert!(
        reasoner.is_subclass(name("A"), name("X")) || reasoner.gaps().iter().any(|gap| gap.obstacle == Obstacle::Gfp)
    );
}

#[test]
fn what_one_individual_lacks_may_reach_a_class_through_another() {
    let mut reasoner = reasoner("b ∈ ∀r.C; (b, a) ∈ r; A ⊑ ∃s.{a}; ∃s.C ⊑ D");
    reasoner.finish(&Budget::unlimited());
    assert!(reasoner.is_complete());
    assert_eq!(reasoner.parents(name("A")), names("D"));
}

#[test]
fn a_range_on_an_implied_role_is_followed() {
    let reasoner = reasoner("role t ∘ u ⊑ r; role r range R; A ⊑ ∃t.∃u.B; ∃t.∃u.R ⊑ C");
    assert!(reasoner.is_complete());
    assert_eq!(reasoner.parents(name("A")), names("C"));
}

#[test]
fn any_concept_is_placed() {
    let mut reasoner =
        reasoner("Pet ⊑ Cat ⊔ Dog; Cat ⊑ Animal; Dog ⊑ Animal; Puppy ⊑ Pet; rex ∈ Puppy; Animal ⊑ Being");
    let mut place = |text| reasoner.place(&parse_concept(text, &Prefixes::default()).unwrap(), &Budget::unlimited());
    let union = place("Cat ⊔ Dog");
    assert!(union.complete && union.satisfiable && union.equivalents.is_empty());
    assert_eq!((union.parents, union.children, union.instances), (names("Animal"), names("Cat Dog Pet"), names("rex")));
    let same = place("Animal ⊓ Being");
    assert_eq!(
        (same.equivalents, same.parents, same.children),
        (names("Animal"), names("Being"), names("Cat Dog Pet"))
    );
    assert!(!place("Pet ⊓ ¬Animal").satisfiable);
}

#[test]
fn a_malformed_literal_is_not_passed_over() {
    let mut reasoner = reasoner("(a, \"x\"^^xsd:integer) ∈ d; (a, \"x\"^^<urn:unit>) ∈ e");
    reasoner.finish(&Budget::unlimited());
    let gaps = reasoner.gaps();
    assert!(
        gaps.iter().any(|gap| gap.axiom == axiom("(a, \"x\"^^xsd:integer) ∈ d") && gap.obstacle == Obstacle::Datatype)
    );
}

#[test]
fn saturation_alone_finishes_what_real_imports_say() {
    let cases = [
        ("role has inverse-of of; A ⊑ N ⊓ ∃of.B; B ⊓ ∃has.N ⊑ C; D ≡ ∃of.C", "D N"),
        ("role r transitive; A ⊑ ∀r.B ⊓ ∃r.∃r.C; B ⊓ C ⊑ E; D ≡ ∃r.E", "D"),
        ("A ⊑ B ⊔ C; B ⊑ D; C ⊑ D", "D"),
        ("A ⊑ ∃r.(B ⊔ C); D ≡ ∃r.B; E ≡ ∃r.C; F ≡ ∃r.⊤", "F"),
        ("A ⊑ B; C ≡ B ⊓ ¬∃r.N; D ≡ B ⊓ ∃r.N", "B"),
        ("role r transitive; ∃r.N ≡ ∃r.P ⊔ ∃r.Q; disjoint ∃r.P, ∃r.Q; B ⊑ ∃r.N; A ⊑ C ⊓ ∃r.Q ⊓ ∃r.B", "C"),
        ("role r symmetric; A ⊑ B ⊓ =1 r.A", "B"),
        ("role r transitive; A ⊑ B ⊓ =1 r.C", "B"),
    ];
    for (text, parents) in cases {
        let reasoner = reasoner(text);
        assert_eq!((reasoner.is_complete(), reasoner.parents(name("A"))), (true, names(parents)), "{text}");
    }
}

#[test]
fn a_built_in_leaves_a_gap_only_where_the_rest_of_its_body_holds() {
    let rule = "owl DLSafeRule(Body(ClassAtom(P Variable(x)) DataPropertyAtom(age Variable(x) Variable(v)) \
                BuiltInAtom(<urn:odd> Variable(v))) Head(ClassAtom(Q Variable(x))))";
    for (facts, is_complete) in [("a ∈ P; (b, 3) ∈ age", true), ("a ∈ P; (a, 3) ∈ age", false)] {
        let mut reasoner = reasoner(&format!("{rule}; {facts}"));
        reasoner.finish(&Budget::unlimited());
        assert_eq!((reasoner.is_complete(), reasoner.types(name("a"))), (is_complete, names("P")), "{facts}");
    }
}

#[test]
fn an_unknown_datatype_matters_only_beside_another_range() {
    for (other, is_complete) in [("rdfs:Literal", true), ("xsd:integer", false), ("xsd:gDay", false)] {
        let mut reasoner = reasoner(&format!("A ⊑ d only xsd:gMonth ⊓ d some {other}"));
        reasoner.finish(&Budget::unlimited());
        assert_eq!(reasoner.is_complete(), is_complete, "{other}");
    }
}

#[test]
fn what_saturation_has_no_time_for_goes_to_the_engines() {
    let mut reasoner = Reasoner::new();
    reasoner.set_budget(std::time::Duration::ZERO);
    reasoner.apply(Delta { added: axioms("A ⊑ ∀r.B ⊓ ∃r.C; ∃r.(B ⊓ C) ⊑ D"), ..Delta::default() });
    assert!(!reasoner.is_complete());
    reasoner.finish(&Budget::unlimited());
    assert_eq!((reasoner.is_complete(), reasoner.parents(name("A"))), (true, names("D")));
}

#[test]
fn a_cancelled_saturation_promises_nothing() {
    let mut reasoner = Reasoner::new();
    reasoner.progress().cancel();
    reasoner.apply(Delta {
        added: axioms("A ⊑ B ⊓ ∃r.({a} ⊓ (C ⊔ D))"), asked: axioms("A ⊑ B"), ..Delta::default()
    });
    assert_eq!((reasoner.is_complete(), reasoner.answer(&axiom("A ⊑ B"))), (false, Answer::Unknown));
}

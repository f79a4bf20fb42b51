//! The text of results, and the actions that insert it.

use expect_test::{Expect, expect};

use super::{Request, define, given_name, individual, operand};
use crate::ide::fixture::Fixture;

/// Prints `L` for some operands, or for one individual, and checks that appending it brings no new kind of diagnostic.
#[track_caller]
fn check(text: &str, operands: &[&str], depth: Option<u32>, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let codes = |fixture: &mut Fixture| {
        let all = fixture.diagnostics();
        all.split(['[', ']']).skip(1).step_by(2).map(str::to_owned).collect::<Vec<_>>()
    };
    let before = codes(&mut fixture);
    let (cx, reasoner) = fixture.reasoned();
    let read = if operands.len() == 1 { individual } else { operand };
    let defined = operands.iter().map(|text| read(&cx, text)).collect::<Result<Vec<_>, _>>().and_then(|operands| {
        define(&cx, reasoner, &Request { name: Some(given_name(&cx, "L")?), depth, ..Request::of(operands) })
    });
    let edit = defined.map(|definition| definition.insertion(cx.file, None));
    drop(cx);
    expected.assert_eq(edit.as_ref().map_or_else(|error| error, |edit| &edit.text).trim());
    fixture.apply(Vec::from_iter(edit));
    assert!(codes(&mut fixture).iter().all(|code| before.contains(code)), "{}", fixture.diagnostics());
}

#[track_caller]
fn of_a_and_b(text: &str, expected: Expect) {
    check(text, &["A", "B"], None, expected);
}

#[test]
fn names_stand_for_their_expansions() {
    of_a_and_b("A ⊑ P ⊓ Q ⊓ ∃r.X\nB ⊑ P ⊓ ∃r.(X ⊓ Y)\nN ≡ P ⊓ ∃r.X", expect!["L ≡ N"]);
    of_a_and_b("A ⊑ ∃s.(P ⊓ ∃r.X ⊓ Y)\nB ⊑ ∃s.(P ⊓ ∃r.X ⊓ Z)\nN ≡ P ⊓ ∃r.X", expect!["L ≡ ∃s.N"]);
    of_a_and_b("B ⊑ A\nA ≡ A0 ⊓ ∃r.P", expect!["L ≡ A"]);
    of_a_and_b("A ⊑ P ⊓ ∃r.A\nB ⊑ P ⊓ ∃r.B\ngfp G ≡ P ⊓ ∃r.G", expect!["L ≡ G"]);
}

#[test]
fn no_conjunct_follows_from_the_others() {
    let both = |body: &str, rest: &str| format!("A ⊑ {body}\nB ⊑ {body}\n{rest}");
    of_a_and_b(&both("∃r.(X ⊓ ∃r.Y)", "role r transitive"), expect!["L ≡ ∃r.(X ⊓ ∃r.Y)"]);
    of_a_and_b(&both("∃r.∃s.Y", "role r ∘ s ⊑ t"), expect!["L ≡ ∃r.∃s.Y"]);
    of_a_and_b(&both("∃r.X", "role r domain D\nrole r range R"), expect!["L ≡ ∃r.X"]);
    of_a_and_b(&both("P ⊓ Q", "P ⊓ Q ⊑ R ⊓ ∃r.X"), expect!["L ≡ P ⊓ Q"]);
    of_a_and_b(&both("P", "role r reflexive\n⊤ ⊑ ∃s.X"), expect!["L ≡ P"]);
    of_a_and_b("A ⊑ P ⊓ ∃r.∃s.A\nB ⊑ P ⊓ ∃r.∃s.B\nrole r ∘ s ⊑ t", expect!["gfp L ≡ P ⊓ ∃r.∃s.L"]);
}

#[test]
fn a_conjunct_that_only_supports_itself_stays() {
    of_a_and_b("A ⊑ P ⊓ ∃r.A\nB ⊑ P ⊓ ∃r.B\n∃r.P ⊑ P", expect!["gfp L ≡ P ⊓ ∃r.L"]);
    of_a_and_b("A ⊑ ∃t.A ⊓ ∃t.∃t.E\nB ⊑ ∃t.B ⊓ ∃t.∃t.E\nrole t transitive", expect!["gfp L ≡ ∃t.E ⊓ ∃t.L"]);
}

#[test]
fn gfp_stands_only_on_a_cycle_that_is_needed() {
    let lasso = "A ⊑ ∃s.A1\nB ⊑ ∃s.B1\nA1 ⊑ P ⊓ ∃r.A1\nB1 ⊑ P ⊓ ∃r.B1";
    of_a_and_b(
        lasso,
        expect![[r#"
        L ≡ ∃s.L_1
        gfp L_1 ≡ P ⊓ ∃r.L_1"#]],
    );
    of_a_and_b(
        &format!("profile hybrid\n{lasso}"),
        expect![[r#"
        gfp L ≡ ∃s.L_1
        gfp L_1 ≡ P ⊓ ∃r.L_1"#]],
    );
    of_a_and_b(&format!("profile hybrid\ngfp G ≡ P ⊓ ∃r.G\n{lasso}"), expect!["gfp L ≡ ∃s.G"]);
    of_a_and_b("A ⊑ P ⊓ Q\nB ⊑ P ⊓ Q\nP ⊓ Q ⊑ ∃r.(P ⊓ Q)", expect!["L ≡ P ⊓ Q"]);
    of_a_and_b("A ⊑ P ⊓ ∃r.Q\nB ⊑ P ⊓ ∃r.Q\nP ⊓ ∃r.Q ⊑ ∃r.(Q ⊓ ∃s.(P ⊓ ∃r.Q))", expect!["L ≡ P ⊓ ∃r.Q"]);
}

#[test]
fn only_a_large_shared_part_gets_a_name() {
    let body = "∃r.(P ⊓ Q) ⊓ ∃s.(P ⊓ Q) ⊓ ∃t.(X ⊓ Y ⊓ ∃r.Z ⊓ ∃s.Z) ⊓ ∃u.(X ⊓ Y ⊓ ∃r.Z ⊓ ∃s.Z)";
    of_a_and_b(
        &format!("A ⊑ {body}\nB ⊑ {body}\nL_1 ⊑ P"),
        expect![[r#"
        L ≡ ∃r.(P ⊓ Q) ⊓ ∃s.(P ⊓ Q) ⊓ ∃t.L_2 ⊓ ∃u.L_2
        L_2 ≡ X ⊓ Y ⊓ ∃r.Z ⊓ ∃s.Z"#]],
    );
}

#[test]
fn it_has_the_style_and_the_hints_of_the_file() {
    let text =
        "prefix X: <urn:x:>\nclass X:0001\n  @label \"heart\"\nA SubClassOf r some X:0001\nB SubClassOf r some X:0001";
    of_a_and_b(text, expect!["L EquivalentTo r some X:0001 |heart|"]);
    check(text, &["heart", "urn:x:0001"], None, expect!["L EquivalentTo X:0001 |heart|"]);
}

#[test]
fn nary_restrictions_are_paired_without_a_clash() {
    of_a_and_b(
        "A ≡ ∃r.(P ⊓ X, Q ⊓ X, R)\nB ≡ ∃r.(Q ⊓ Y, P ⊓ Y)",
        expect![[r#"
        # The result may not be least: n-ary restrictions were paired by one best matching.
        L ≡ ∃r.(P, Q)"#]],
    );
    of_a_and_b(
        "A ≡ ∃r.(P ⊓ Q, R)\nB ≡ ∃r.(P ⊓ Q ⊓ R)",
        expect![[r#"
        # The result may not be least: n-ary restrictions were paired by one best matching.
        L ≡ ∃r.(P ⊓ Q)"#]],
    );
    of_a_and_b(
        "A ⊑ ≥1000000 r.(P ⊓ X)\nB ⊑ ≥7 r.(P ⊓ Y)",
        expect![[r#"
        # The result may not be least: n-ary restrictions were paired by one best matching.
        L ≡ ≥7 r.P"#]],
    );
    of_a_and_b(
        "profile restricted\nN ≡ K ⊓ ∃r.(P, P)\nA ≡ K ⊓ X ⊓ ∃r.(P ⊓ Q, P, Z)\nB ≡ K ⊓ Y ⊓ ∃r.(P, P ⊓ Q)",
        expect![[r#"
        # The result may not be least: n-ary restrictions were paired by one best matching.
        L ≡ K ⊓ ∃r.(P, P ⊓ Q)"#]],
    );
    of_a_and_b(
        "profile restricted\nN ≡ K ⊓ ∃r.P\nA ≡ K ⊓ ∃r.(P ⊓ Q ⊓ X)\nB ≡ K ⊓ ∃r.(P ⊓ Q ⊓ Y)",
        expect!["L ≡ K ⊓ ∃r.(P ⊓ Q)"],
    );
    of_a_and_b(
        "A ⊑ P ⊓ ∃r.(A, A)\nB ⊑ P ⊓ ∃r.(B, B)",
        expect![[r#"
        # The result may not be least: n-ary restrictions were paired by one best matching.
        L ≡ P ⊓ ∃r.(L_1, L_1)
        gfp L_1 ≡ P ⊓ ∃r.L_1"#]],
    );
    of_a_and_b(
        "A ⊑ ∃s.A ⊓ ∃r.(P, Q)\nB ⊑ ∃s.B ⊓ ∃r.(P, Q)",
        expect![[r#"
        # The result may not be least: n-ary restrictions were paired by one best matching.
        gfp L ≡ L_1 ⊓ ∃s.L
        L_1 ≡ ∃r.(P, Q)"#]],
    );
}

#[test]
fn what_is_not_exact_says_so() {
    check(
        "A ⊑ P ⊓ ∃r.A\nB ⊑ P ⊓ ∃r.B",
        &["A", "B"],
        Some(1),
        expect![[r#"
        # The result is bounded to depth 1, so it may not be least.
        L ≡ P ⊓ ∃r.P"#]],
    );
    of_a_and_b(
        "A ⊑ X ⊔ Y\nX ⊑ P\nY ⊑ P\nB ⊑ P",
        expect![[r#"
        # The result may not be least: axioms beyond EL bear on it.
        L ≡ P"#]],
    );
    of_a_and_b(
        "A ⊑ P\nB ⊑ P\nC ⊑",
        expect![[r#"
        # The result may not be least: the verdict on the ontology is incomplete.
        L ≡ P"#]],
    );
}

#[test]
fn bad_operands_are_ignored_or_refused() {
    let text = "Heart ⊑ Organ\nLung ⊑ Organ\nBad ⊑ ⊥\nann ∈ Heart";
    check(
        text,
        &["Heart", "Bad", "Lung"],
        None,
        expect![[r#"
        # `Bad` is unsatisfiable, and was ignored.
        L ≡ Organ"#]],
    );
    check(text, &["Bad", "⊥"], None, expect!["every operand is unsatisfiable, so the only answer is `owl:Nothing`"]);
    check(text, &["Haert", "Lung"], None, expect!["the ontology does not mention `Haert`; it has `Heart`"]);
    check(text, &["Heart ⊓", "Lung"], None, expect!["cannot read `Heart ⊓`: expected a concept after `⊓`"]);
    check(text, &["Heart"], None, expect!["`Heart` is a class, and no individual"]);
    of_a_and_b("A ⊑ L\nB ⊑ L", expect!["the ontology has a class `L` already: choose a fresh name"]);
    of_a_and_b("A ⊑ B\n⊤ ⊑ ⊥", expect!["the ontology is inconsistent, so every concept subsumes every other"]);
}

#[test]
fn a_selection_offers_its_subjects_or_else_its_names() {
    let mut fixture =
        Fixture::new("$0Cat ⊑ Pet ⊓ ∃eats.Mouse\nDog ⊑ Pet\n$0Dog ⊑ ∃eats.Bone  # mostly\nLikeCatAndDog ⊑ Pet\n");
    expect![[r#"
        Define the least common subsumer of Cat and Dog in full: 2 names
    "#]]
    .assert_eq(&of_subsumers(&mut fixture));
    expect![[r#"
        Cat ⊑ Pet ⊓ ∃eats.Mouse
        Dog ⊑ Pet
        Dog ⊑ ∃eats.Bone  # mostly

        LikeCatAndDog2 ≡ Pet ⊓ ∃eats.⊤

        LikeCatAndDog ⊑ Pet
    "#]]
    .assert_eq(&fixture.act("least common subsumer"));
    let mut fixture = Fixture::new("Cat ⊑ Pet\nDog ⊑ Pet\ndisjoint $0Cat, Dog$0");
    assert_eq!(of_subsumers(&mut fixture), "Show the least common subsumer of Cat and Dog: it is Pet\n");
    assert_eq!(fixture.act("least common subsumer"), "Cat ⊑ Pet\nDog ⊑ Pet\ndisjoint Cat, Dog");
}

#[test]
fn a_class_offers_its_most_similar_sibling() {
    let siblings = "Ant ⊑ Pet\nBat ⊑ Pet ⊓ ∃eats.Meat ⊓ Shy\nCow ⊑ Pet ⊓ ∃eats.Hay\n";
    let mut fixture =
        Fixture::new(&format!("$0Cat ⊑ Pet ⊓ ∃eats.Meat ⊓ Shy ⊓ Soft\nRex ⊑ Bat ⊓ Tame\n{siblings}Bat ⊑ ∃r.A\n"));
    expect![[r#"
        Define the least common subsumer of Cat and the similar Bat: Pet ⊓ ∃eats.Meat ⊓ Shy
    "#]]
    .assert_eq(&of_subsumers(&mut fixture));
    assert!(fixture.act("least common").contains("LikeCatAndBat ≡ Pet ⊓ Shy ⊓ ∃eats.Meat"));
}

#[test]
fn in_obo_the_result_is_a_term_in_a_form_that_a_stanza_can_say() {
    let term = |id, name, rest: &str| format!("\n[Term]\nid: T:000{id}\nname: {name}\n{rest}");
    let cell = |organ| format!("is_a: T:0001\nrelationship: RO:0001 T:0002\nrelationship: RO:0002 T:000{organ}\n");
    let text = [
        "#- t.obo\nontology: t\n".into(),
        term(1, "cell", ""),
        term(2, "liver", ""),
        term(3, "$0hepatocyte", &cell(1)),
        term(4, "stellate$0 cell", &cell(2)),
        term(5, "Kupffer cell", &cell(3)),
        "\n[Typedef]\nid: RO:0001\nname: part of\n".into(),
    ];
    let mut fixture = Fixture::new(&text.concat());
    expect![[r#"
        Define the least common subsumer of hepatocyte and 'stellate cell' in a simple form (not exact): cell ⊓ ∃'part of'.liver, also above 'Kupffer cell'
        Define the least common subsumer of hepatocyte and 'stellate cell' in full: 4 names
    "#]].assert_eq(&of_subsumers(&mut fixture));
    let text = fixture.act("least common subsumer");
    expect![[r#"
        id: T:0006
        name: cell part of liver
        intersection_of: T:0001 ! cell
        intersection_of: RO:0001 T:0002 ! part of liver

        [Typedef]
        id: RO:0001
        name: part of
    "#]]
    .assert_eq(&text[text.find("id: T:0006").unwrap()..]);
}

#[test]
fn an_individual_offers_its_most_specific_concept() {
    let text = "$0ann ∈ Doctor\n(ann, ann) ∈ trusts\n";
    expect![[r#"
        ann ∈ Doctor
        (ann, ann) ∈ trusts

        gfp LikeAnn ≡ Doctor ⊓ ∃trusts.LikeAnn
    "#]]
    .assert_eq(&Fixture::new(text).act("most specific concept"));
    expect![[r#"
        ann ∈ Doctor
        (ann, ann) ∈ trusts

        # The result is bounded to depth 2, so it may not be most specific.
        LikeAnn ≡ Doctor ⊓ ∃trusts.(Doctor ⊓ ∃trusts.Doctor)
    "#]]
    .assert_eq(&Fixture::new(text).act("bounded"));
}

#[test]
fn an_anonymous_individual_gives_its_label_to_the_name() {
    // In any file but the first, its IRI also has the number of the file.
    let mut fixture = Fixture::new("import \"b.el\"\n#- b.el\n$0_:b ∈ P\n");
    assert_eq!(fixture.act("most specific concept"), "_:b ∈ P\n\nLikeB ≡ P\n");
}

fn of_subsumers(fixture: &mut Fixture) -> String {
    fixture.actions().split_inclusive('\n').filter(|title| title.contains("subsumer")).collect()
}

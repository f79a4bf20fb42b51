//! What formatted text looks like.

use expect_test::expect;

use super::*;

#[test]
fn spaces_and_indentation_are_settled_and_all_else_is_kept() {
    let text = "\n\n# Top  \nprefix  p:<urn:p:>\n\n\n\nA⊑B  ⊓∃ r . ( C,D )   # why\nX EquivalentTo  A\n\n      and r some ( B\n # inner\n or  C )\n\
                class\tA\n\t@label   \"a\"\n\t\t\t@p:by  p:me\nB ⊑  ∃r.(  \nA<=d some xsd:int [ >=5,<7 ]\nowl HasKey (A (r)( ))\n\n";
    expect![[r##"
        # Top
        prefix p: <urn:p:>

        A ⊑ B ⊓ ∃r.(C, D)   # why
        X EquivalentTo A
          and r some (B
            # inner
            or C)
        class A
          @label "a"
            @p:by p:me
        B ⊑  ∃r.(  
        A <= d some xsd:int[>= 5, < 7]
        owl HasKey(A (r) ())
    "##]]
    .assert_eq(&format(text, None));
    assert_eq!(format(SAMPLE, None), SAMPLE);
}

#[test]
fn line_ends_and_the_byte_order_mark_stay() {
    assert_eq!(format("\u{feff}A⊑B\r\n ⊓ C\r\n\r\n\r\nB ⊑ C", None), "\u{feff}A ⊑ B\r\n  ⊓ C\r\n\r\nB ⊑ C\r\n");
    assert_eq!(format(" \n", None), "");
}

#[test]
fn a_style_respells_every_operator() {
    let words = format(&SAMPLE[SAMPLE.find("role has-loc").unwrap()..], Some(Style::Words));
    expect![[r#"
        role has-loc o cont-in SubClassOf has-loc
        role r EquivalentTo inverse s
        role r inverse-of s
        role r domain A or B

        class Endocarditis
          @label "endocarditis"@en
            @source <urn:a> # where from
          @GO:1 |definition| "a \"b\"\n"

        # allow: cycle
        Endocarditis SubClassOf Inflammation and has-loc some Endocardium
        HeartDisease EquivalentTo Disease
          # in between
          and has-loc some Heart
        Myocyte SubClassOf has-part some GO:0005739 |mitochondrion| and not (inverse r min 2 {a, _:b})
        gfp X EquivalentTo r some (A, B and C) and inverse r only (s Self or r value a)
        disjoint A, dose some xsd:decimal[>= 5, < 7.5], dose value "2020-01-01"^^xsd:date
        (a, 5) in dose
        a in r max 1
        same a, b
        owl HasKey(A (r) (dose))
        expect :role some Thing SubClassOf :and
        refute role r SubClassOf s
        prefix GO: <http://purl.obolibrary.org/obo/GO_>
    "#]]
    .assert_eq(&words);
    let symbols = format("not (r some (s only A)) <= r some s value a and inverse(r) min 2", Some(Style::Symbols));
    assert_eq!(symbols, "¬∃r.∀s.A ⊑ ∃r.(s value a) ⊓ ≥2 r⁻\n");
    assert_eq!(format("∃role.A ⊑ B", Some(Style::Words)), ":role some A SubClassOf B\n");
}

#[test]
fn a_long_line_is_wrapped_at_its_outermost_operators() {
    let names =
        |count: usize, separator| (0..count).map(|n| format!("RatherLongName{n}")).collect::<Vec<_>>().join(separator);
    let text = format!("A ≡ B ⊓ ∃r.({}) ⊓ ∃r.({})\n{} ⊑ A\n", names(7, " ⊓ "), names(12, ", "), names(7, " ⊔ "));
    expect![[r#"
        A ≡ B
          ⊓ ∃r.(RatherLongName0
            ⊓ RatherLongName1
            ⊓ RatherLongName2
            ⊓ RatherLongName3
            ⊓ RatherLongName4
            ⊓ RatherLongName5
            ⊓ RatherLongName6)
          ⊓ ∃r.(RatherLongName0, RatherLongName1, RatherLongName2, RatherLongName3, RatherLongName4, RatherLongName5,
            RatherLongName6, RatherLongName7, RatherLongName8, RatherLongName9, RatherLongName10, RatherLongName11)
        RatherLongName0
          ⊔ RatherLongName1
          ⊔ RatherLongName2
          ⊔ RatherLongName3
          ⊔ RatherLongName4
          ⊔ RatherLongName5
          ⊔ RatherLongName6
          ⊑ A
    "#]]
    .assert_eq(&format(&text, None));
}

//! What the errors say, and what their fixes do.

use std::fmt::Write;

use expect_test::expect;

use super::*;

fn report(texts: &[&str]) -> String {
    let mut out = String::new();
    for &text in texts {
        writeln!(out, "{}", text.replace('\n', "⏎").replace('\u{200b}', "·")).unwrap();
        for SyntaxError { range, code, message, fix } in lowered(text).errors {
            writeln!(out, "  {} at {:?}: {message}", crate::ide::diagnostics::Code::from(code).name(), &text[range])
                .unwrap();
            if let Some(fix) = fix {
                let mut fixed = text.to_owned();
                fixed.replace_range(std::ops::Range::<usize>::from(fix.range), &fix.replacement);
                writeln!(out, "  {}: {fixed:?}", fix.title).unwrap();
            }
        }
    }
    out
}

#[test]
fn errors_say_what_was_expected() {
    expect![[r#"
        A
          syntax at "A": expected `⊑` (or `SubClassOf`) or `≡` (or `EquivalentTo`) after `A`
        X ⊑ ∃r.(A ⊓⏎B ⊑ C
          syntax at "⊓": expected a concept after `⊓`
        A ⊑ ∃r
          syntax at "∃r": expected `.` and a concept after `r`: for any successor at all, write `∃r.⊤`
          Replace with `∃r.⊤`: "A ⊑ ∃r.⊤"
        A ⊑ (B
          syntax at "B": expected `)` after `B`
        A ⊑ B)
          syntax at ")": expected the end of the statement after `B`, found `)`, which closes nothing
        A ⊑ B, C
          syntax at ",": expected the end of the statement after `B`, found `,`: join concepts with `⊓` (or `and`)
        A ⊑ B ⊑ C
          syntax at "⊑": expected the end of the statement after `B`, found `⊑`
        A ⊑ ∀r.(B, C)
          syntax at ",": expected `)`: only `∃r.(C, D)`, or `r some (C, D)`, takes several concepts
        A ⊑ ≥ r.B
          syntax at "r": expected a whole number after `≥`, found `r`
        A ⊑ ≥99999999999 r.B
          limit at "99999999999": expected a number up to 4294967295
        A ⊑ and B
          syntax at "and": expected a concept after `⊑`, found `and`
        A ⊑ GO:
          syntax at "GO:": expected the rest of the name directly after `GO:`
        A ⊑ GO:1
          unknown-prefix at "GO:1": the prefix `GO:` is not declared: expected `prefix GO: <iri>` in this file
        A ⊑ _:b
          syntax at "_:b": `_:b` is an anonymous individual, and a name with an IRI was expected
        A ⊑ 'heart disease'
          syntax at "'heart disease'": expected a concept after `⊑`, found `'heart disease'`: a name has no quotes, and its label may follow it as in `GO:0005623 |cell|`
        A ⊑ B |cell
          syntax at "|cell": expected a `|` that closes this label hint
        A ⊑ <http://a b>
          syntax at "<http://a": expected a `>` that closes this IRI, which holds no white space
          syntax at "b": expected the end of the statement after `<http://a`, found `b`
        A ⊑ dose some 5
          syntax at "5": expected a concept after `some`, found `5`: for one value write `d value 5` or `∃d.{5}`
        A ⊑ ∃d.{1, a}
          syntax at "a": expected a literal, since the rest of this filler is about data
        A ⊑ B⏎  C ⊑ D
          syntax at "C": expected the end of the statement after `B`, found `C`: an indented line continues the statement above it
        role dose range xsd:decimal
          syntax at "xsd:decimal": `xsd:decimal` is a datatype, and a class was expected: a datatype is the filler of a restriction, as in `dose some xsd:decimal`, or a range, as in `owl DataPropertyRange(dose xsd:decimal)`
        data dose functional
          syntax at "functional": expected the end of the statement after `dose`, found `functional`: write axioms about data properties as in `owl DataPropertyRange(d xsd:decimal)`
        class A ⊑ B
          syntax at "⊑": expected the end of the statement after `A`, found `⊑`: an axiom is a statement of its own
        disjoint A
          syntax at "A": expected `,` and another concept after `A`
        expect gfp X ≡ A
          syntax at "gfp": expected an axiom that can follow from others, which a `gfp` statement is not
        gfp ⊤ ≡ A
          syntax at "⊤": expected a name of your own: `⊤` and `⊥` are built in
        class A⏎  @label⏎  @comment "a
          syntax at "label": expected a `"string"`, a number or a name after `label`
          syntax at "\"a": expected a closing `"`: a string stands on one line, with `\n` for a break
        prefix p: <urn:a>⏎prefix p: <urn:b>
          syntax at "prefix p: <urn:b>": `p:` already stands for <urn:a>, and a prefix holds for its whole file
        import a.el
          syntax at "a": expected a `"path"` or an `<iri>` after `import`, found `a`
        profile el⏎  @label "a"
          syntax at "@": an annotation stands under a declaration, an axiom or `ontology`
        owl SubClassOf(A)
          syntax at ")": expected a class, found `)`
        owl SubClassOf(A p:B)
          unknown-prefix at "p:B": the prefix `p:` is not declared: expected `prefix p: <iri>` in this file
    "#]].assert_eq(&report(&[
        "A",
        "X ⊑ ∃r.(A ⊓\nB ⊑ C",
        "A ⊑ ∃r",
        "A ⊑ (B",
        "A ⊑ B)",
        "A ⊑ B, C",
        "A ⊑ B ⊑ C",
        "A ⊑ ∀r.(B, C)",
        "A ⊑ ≥ r.B",
        "A ⊑ ≥99999999999 r.B",
        "A ⊑ and B",
        "A ⊑ GO:",
        "A ⊑ GO:1",
        "A ⊑ _:b",
        "A ⊑ 'heart disease'",
        "A ⊑ B |cell",
        "A ⊑ <http://a b>",
        "A ⊑ dose some 5",
        "A ⊑ ∃d.{1, a}",
        "A ⊑ B\n  C ⊑ D",
        "role dose range xsd:decimal",
        "data dose functional",
        "class A ⊑ B",
        "disjoint A",
        "expect gfp X ≡ A",
        "gfp ⊤ ≡ A",
        "class A\n  @label\n  @comment \"a",
        "prefix p: <urn:a>\nprefix p: <urn:b>",
        "import a.el",
        "profile el\n  @label \"a\"",
        "owl SubClassOf(A)",
        "owl SubClassOf(A p:B)",
    ]));
}

#[test]
fn slips_and_look_alikes_name_their_cause_and_have_a_fix() {
    expect![[r#"
        A ⊆ B ∩ C
          syntax at "⊆": `⊆` (U+2286) is a look-alike: the symbol for `SubClassOf` is `⊑`
          Replace with `⊑`: "A ⊑ B ∩ C"
          syntax at "∩": `∩` (U+2229) is a look-alike: the symbol for `and` is `⊓`
          Replace with `⊓`: "A ⊆ B ⊓ C"
        A = B
          syntax at "=": expected `⊑` (or `SubClassOf`) or `≡` (or `EquivalentTo`) after `A`, found `=`: did you mean `≡`?
          Replace with `≡`: "A ≡ B"
        A v B
          syntax at "v": expected `⊑` (or `SubClassOf`) or `≡` (or `EquivalentTo`) after `A`, found `v`: did you mean `⊑`?
          Replace with `⊑`: "A ⊑ B"
        A SubClassOf: B
          syntax at "SubClassOf:": expected `⊑` (or `SubClassOf`) or `≡` (or `EquivalentTo`) after `A`, found `SubClassOf:`: did you mean `SubClassOf`?
          Replace with `SubClassOf`: "A SubClassOf B"
        A ⊑ B AND C
          syntax at "AND": expected the end of the statement after `B`, found `AND`: did you mean `and`?
          Replace with `and`: "A ⊑ B and C"
        A ⊑ ∃r⁻¹.B
          syntax at "⁻¹": the inverse of `r` is written `r⁻`
          Replace with `⁻`: "A ⊑ ∃r⁻.B"
        A ⊑ B.
          syntax at ".": a statement does not end with `.`
          Remove the `.`: "A ⊑ B"
        A ⊑ value
          syntax at "value": expected a concept after `⊑`, found `value`: that word is reserved, so as a name it is written `:value`
          Replace with `:value`: "A ⊑ :value"
        A ⊑ 2nd
          syntax at "2nd": expected a concept after `⊑`, found `2`: it starts with a digit, so as a name it is written `:2nd`
          Replace with `:2nd`: "A ⊑ :2nd"
        A ⊑ http://example.org/B
          syntax at "http://example.org/B": an IRI stands between `<` and `>`
          Replace with `<http://example.org/B>`: "A ⊑ <http://example.org/B>"
        Crohn’s ⊑ Dis·ease
          syntax at "’": `’` (U+2019) is a look-alike: a name is spelled with `'`
          Replace with `'`: "Crohn's ⊑ Dis\u{200b}ease"
          syntax at "\u{200b}": there is an invisible character here (U+200B)
          Remove the invisible character: "Crohn’s ⊑ Disease"
        class ⊑ B
          syntax at "class": `class` opens a statement here, so as a name it is written `:class`
          Replace with `:class`: ":class ⊑ B"
        clas A
          syntax at "clas": no statement starts with `clas`: did you mean `class`?
          Replace with `class`: "class A"
        Class: A
          syntax at "Class:": `Class:` opens no statement: write `class`
          Replace with `class`: "class A"
        r ∘ s ⊑ t
          syntax at "∘": a statement about roles starts with `role`
          Insert `role`: "role r ∘ s ⊑ t"
        role r transtive
          syntax at "transtive": expected `⊑`, `≡`, `∘`, `domain`, `range`, `inverse-of`, `transitive`, `reflexive`, `symmetric`, `functional`, `inverse-functional`, `irreflexive` or `asymmetric` after `r`, found `transtive`
          Replace with `transitive`: "role r transitive"
        profile EL
          syntax at "EL": expected `el`, `restricted`, `hybrid`, `eli`, `fl-` or `alc` after `profile`, found `EL`
          Replace with `el`: "profile el"
          A ⊑ B
          syntax at "A": a statement starts in column 0, and none is above this line
          Remove the indentation: "A ⊑ B"
        A ⊑ B⏎⊓ C
          syntax at "⊓": no statement starts with `⊓`: indent a line that continues the one above
          Indent the line: "A ⊑ B\n  ⊓ C"
        class A⏎@label "a"
          syntax at "@": no statement starts with `@`: indent a line that continues the one above
          Indent the line: "class A\n  @label \"a\""
        class A @label "a"
          syntax at "@": an annotation stands on an indented line of its own
          Move it to a line of its own: "class A\n  @label \"a\""
        class A⏎  @label "a" @en
          syntax at "@": a language tag stands directly after its string
          Remove the space: "class A\n  @label \"a\"@en"
        class A⏎  @label “a cell”
          syntax at "“a cell”": curly quotes, as a word processor writes them, do not make a string: use straight ones (`"`)
          Use straight quotes: "class A\n  @label \"a cell\""
        class A⏎  @label "a cell”@en
          syntax at "\"a cell”": curly quotes, as a word processor writes them, do not make a string: use straight ones (`"`)
          Use straight quotes: "class A\n  @label \"a cell\"@en"
        class A⏎  @label "C:\dir"
          syntax at "\\d": expected one of the escapes `\t \b \n \r \f \" \' \\`, `\uXXXX` or `\UXXXXXXXX`
          Double the backslash: "class A\n  @label \"C:\\\\dir\""
        <<<<<<< HEAD⏎A ⊑ B⏎=======⏎A ⊑ C⏎>>>>>>> main
          syntax at "<<<<<<< HEAD": this is a git conflict marker: keep one side of the conflict, and delete the marker lines
          syntax at "=======": this is a git conflict marker: keep one side of the conflict, and delete the marker lines
          syntax at ">>>>>>> main": this is a git conflict marker: keep one side of the conflict, and delete the marker lines
    "#]].assert_eq(&report(&[
        "A ⊆ B ∩ C",
        "A = B",
        "A v B",
        "A SubClassOf: B",
        "A ⊑ B AND C",
        "A ⊑ ∃r⁻¹.B",
        "A ⊑ B.",
        "A ⊑ value",
        "A ⊑ 2nd",
        "A ⊑ http://example.org/B",
        "Crohn’s ⊑ Dis\u{200b}ease",
        "class ⊑ B",
        "clas A",
        "Class: A",
        "r ∘ s ⊑ t",
        "role r transtive",
        "profile EL",
        "  A ⊑ B",
        "A ⊑ B\n⊓ C",
        "class A\n@label \"a\"",
        "class A @label \"a\"",
        "class A\n  @label \"a\" @en",
        "class A\n  @label “a cell”",
        "class A\n  @label \"a cell”@en",
        "class A\n  @label \"C:\\dir\"",
        "<<<<<<< HEAD\nA ⊑ B\n=======\nA ⊑ C\n>>>>>>> main",
    ]));
}

#[test]
fn a_second_ontology_statement_is_an_error() {
    let (document, errors) = read_document("ontology <urn:a>\nontology <urn:b>", 0);
    assert_eq!((document.iri.unwrap().as_str(), errors.len()), ("urn:a", 1));
}

#[test]
fn the_notation_of_papers_is_respelled() {
    expect![[r#"
        D ≡ Human ⊓ ∃has-child ⊓ ∀has-child.Human
          syntax at "∃has-child": expected `.` and a concept after `has-child`, found `⊓`: for any successor at all, write `∃has-child.⊤`
          Replace with `∃has-child.⊤`: "D ≡ Human ⊓ ∃has-child.⊤ ⊓ ∀has-child.Human"
        D ⊑ ∀r.∃r⁻
          syntax at "∃r⁻": expected `.` and a concept after `⁻`: for any successor at all, write `∃r⁻.⊤`
          Replace with `∃r⁻.⊤`: "D ⊑ ∀r.∃r⁻.⊤"
        ∃r ⊑ A
          syntax at "∃r": expected `.` and a concept after `r`, found `⊑`: for any successor at all, write `∃r.⊤`
          Replace with `∃r.⊤`: "∃r.⊤ ⊑ A"
        A ⊑ ∀r
          syntax at "r": expected `.` and a concept after `r`
        A ⊑ ∃r B
          syntax at "B": expected `.` and a concept after `r`, found `B`
          Insert the dot: "A ⊑ ∃r.B"
        a : C ⊓ D
          syntax at "a : C ⊓ D": an assertion is written `a ∈ C ⊓ D`
          Replace with `a ∈ C ⊓ D`: "a ∈ C ⊓ D"
        ann: ∃r.C
          syntax at "ann: ∃r.C": an assertion is written `ann ∈ ∃r.C`
          Replace with `ann ∈ ∃r.C`: "ann ∈ ∃r.C"
        a :C
          syntax at "a :C": an assertion is written `a ∈ C`
          Replace with `a ∈ C`: "a ∈ C"
        a:C
          syntax at "a:C": an assertion is written `a ∈ C`
          Replace with `a ∈ C`: "a ∈ C"
          unknown-prefix at "a:C": the prefix `a:` is not declared: expected `prefix a: <iri>` in this file
        (a, b) : r
          syntax at "(a, b) : r": an assertion is written `(a, b) ∈ r`
          Replace with `(a, b) ∈ r`: "(a, b) ∈ r"
        C(a)
          syntax at "C(a)": an assertion is written `a ∈ C`
          Replace with `a ∈ C`: "a ∈ C"
        expect (C ⊓ ∃r.(D ⊔ E))(a)
          syntax at "(C ⊓ ∃r.(D ⊔ E))(a)": an assertion is written `a ∈ C ⊓ ∃r.(D ⊔ E)`
          Replace with `a ∈ C ⊓ ∃r.(D ⊔ E)`: "expect a ∈ C ⊓ ∃r.(D ⊔ E)"
        (C)⊓(D)(a)
          syntax at "(C)⊓(D)(a)": an assertion is written `a ∈ (C)⊓(D)`
          Replace with `a ∈ (C)⊓(D)`: "a ∈ (C)⊓(D)"
        r(a,b)
          syntax at "r(a,b)": an assertion is written `(a,b) ∈ r`
          Replace with `(a,b) ∈ r`: "(a,b) ∈ r"
        dose(a, 5)
          syntax at "dose(a, 5)": an assertion is written `(a, 5) ∈ dose`
          Replace with `(a, 5) ∈ dose`: "(a, 5) ∈ dose"
        A ⊑ ∀r∘s.B
          syntax at "∀r∘s.": a restriction over a chain of roles is written `∀r.∀s.`
          Replace with `∀r.∀s.`: "A ⊑ ∀r.∀s.B"
        gfp A ≡ ∃(r o s ∘ t).B ⊓ C
          syntax at "∃(r o s ∘ t).": a restriction over a chain of roles is written `∃r.∃s.∃t.`
          Replace with `∃r.∃s.∃t.`: "gfp A ≡ ∃r.∃s.∃t.B ⊓ C"
        a ∈ ∀r⁻ ∘ s.B
          syntax at "∀r⁻ ∘ s.": a restriction over a chain of roles is written `∀r⁻.∀s.`
          Replace with `∀r⁻.∀s.`: "a ∈ ∀r⁻.∀s.B"
        ∃r.(A, B)
          syntax at ")": expected `⊑` (or `SubClassOf`) or `≡` (or `EquivalentTo`) after `)`
        Import(<urn:x>)
          syntax at "Import": no statement starts with `Import`: did you mean `import`?
          Replace with `import`: "import(<urn:x>)"
    "#]].assert_eq(&report(&[
        "D ≡ Human ⊓ ∃has-child ⊓ ∀has-child.Human",
        "D ⊑ ∀r.∃r⁻",
        "∃r ⊑ A",
        "A ⊑ ∀r",
        "A ⊑ ∃r B",
        "a : C ⊓ D",
        "ann: ∃r.C",
        "a :C",
        "a:C",
        "(a, b) : r",
        "C(a)",
        "expect (C ⊓ ∃r.(D ⊔ E))(a)",
        "(C)⊓(D)(a)",
        "r(a,b)",
        "dose(a, 5)",
        "A ⊑ ∀r∘s.B",
        "gfp A ≡ ∃(r o s ∘ t).B ⊓ C",
        "a ∈ ∀r⁻ ∘ s.B",
        "∃r.(A, B)",
        "Import(<urn:x>)",
    ]));
}

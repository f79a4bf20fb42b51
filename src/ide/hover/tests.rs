//! Snapshots of hovers.

use expect_test::{Expect, expect};

use crate::ide::fixture::Fixture;

fn check(text: &str, wanted: Expect) {
    let mut fixture = Fixture::new(text);
    let offset = fixture.offset();
    let (cx, reasoner) = fixture.reasoned();
    wanted.assert_eq(&super::hover(&cx, reasoner, offset).map_or("none".into(), |hover| hover.markdown + "\n"));
}

#[test]
fn a_class_across_files() {
    let text = r#"
prefix X: <urn:x:>
import "base.el"
X:0001 |cat$0| ⊑ Mammal ⊓ ∃eats.Mouse
Puss ≡ X:0001
Kitten ⊑ Puss
Hunter ≡ Animal ⊓ ∃eats.⊤
#- base.el
class <urn:x:0001>
  @label "Katze"@de
  @label "cat"@en
  @comment "Purrs, [says](command:x) <b>."
Mammal ⊑ Animal
Animal ⊑ Being
"#;
    check(
        text,
        expect![[r#"
            **cat** · class `X:0001`

            **Parents**
            - `Hunter` *(inferred)*
            - `Mammal`

            Purrs, \[says\](command:x) \<b\>.

            ```eland
            X:0001 |cat| ⊑ Mammal ⊓ ∃eats.Mouse
            ```

            **Equivalent to:** `Puss`

            **Further subsumers:** `Animal`, `Being`

            **Children:** `Kitten`
        "#]],
    );
}

#[test]
fn a_parent_can_be_stated_from_either_side() {
    check(
        "Pet ⊓ ∃says.Meow ≡ Cat$0\nexpect Cat ⊑ Talker\n∃says.⊤ ⊑ Talker",
        expect![[r#"
            class `Cat`

            **Parents**
            - `Pet`
            - `Talker` *(inferred)*

            **Inferred relationships**
            - `∃says.Meow`
        "#]],
    );
}

#[test]
fn an_individual() {
    check(
        "$0tom ∈ Cat\n(tom, jerry) ∈ chases\nrole chases domain Hunter\nCat ⊑ Animal",
        expect![[r#"
        individual `tom`

        ```eland
        tom ∈ Cat
        (tom, jerry) ∈ chases
        ```

        **Types:** `Cat`, `Hunter`

        **Further types:** `Animal`
    "#]],
    );
}

#[test]
fn a_role() {
    check(
        "role part-of transitive\nA ⊑ ∃part-$0of.B",
        expect![[r#"
        role `part-of`

        ```eland
        role part-of transitive
        ```
    "#]],
    );
}

#[test]
fn a_half_typed_statement_does_not_make_a_role_a_class() {
    check(
        "role r\nB ⊑ $0r som\n",
        expect![[r#"
        role `r`
    "#]],
    );
}

#[test]
fn an_unsatisfiable_class_beside_a_missing_import() {
    check(
        "import \"gone.el\"\n$0A ⊑ ⊥",
        expect![[r#"
            class `A`

            **Unsatisfiable:** it is equivalent to `owl:Nothing`, and can have no instance.

            ```eland
            A ⊑ ⊥
            ```

            *More may follow: a statement or an import could not be read.*
        "#]],
    );
}

#[test]
fn nothing_between_names() {
    check("A ⊑$0 B", expect!["none"]);
}

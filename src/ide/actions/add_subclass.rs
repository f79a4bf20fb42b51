//! Adds a subclass. Where classes have numbered ids, it gets a free one of the author's range, and a label to fill in.
//!
//! ```text
//! class X:0000007          class X:0000007
//!   @label "cell"            @label "cell"
//!                     ⟶
//!                          class X:0000008
//!                            @label "new cell"
//!                          X:0000008 ⊑ X:0000007 |cell|
//! ```

use super::{ActionKind, Actions, target};
use crate::ide::Context;
use crate::ide::terms::{NewTerm, new_term};
use crate::model::{Concept, EntityKind};
use crate::reasoner::Reasoner;
use crate::syntax::{TextRange, is_opaque};

pub fn offer(cx: &Context, _: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let (stated, parent) = target::class(cx, range)?;
    let how = if is_opaque(parent) { " with the next free id" } else { "" };
    actions.offer_term(
        "add-subclass",
        ActionKind::Refactor,
        format!("Add a subclass of {}{how}", cx.quoted(parent)),
        || {
            let label = format!("new {}", cx.ontology.label(parent).unwrap_or(parent.local_name()));
            let term = NewTerm { label, parents: vec![Concept::class(parent)], ..NewTerm::default() };
            new_term(cx, &term, Some(target::place_for(cx, stated, EntityKind::Class.entity(parent))))
        },
    );
    Some(())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn the_id_goes_on_from_the_highest_of_any_file() {
        let text = "prefix X: <urn:x:>\nimport \"b.el\"\nclass $0X:0007\n  @label \"cell\"@en\nX:0007 ⊑ X:0001\n\nA ⊑ B\n\
                    #- b.el\nrole <urn:x:0041>\nclass <urn:y:0099>\n";
        expect![[r#"
            prefix X: <urn:x:>
            import "b.el"
            class X:0007
              @label "cell"@en
            X:0007 ⊑ X:0001

            class X:0042 |new cell|
              @label "new cell"@en
            X:0042 |new cell| ⊑ X:0007 |cell|

            A ⊑ B
        "#]]
        .assert_eq(&Fixture::new(text).act("next free id"));
    }

    #[test]
    fn below_an_imported_class_it_is_one_of_the_own_ids() {
        let text = "import \"b.el\"\nclass Own100\nOwn100 ⊑ $0Other500\n#- b.el\nclass Other500\n";
        expect![[r#"
            import "b.el"
            class Own100
            Own100 ⊑ Other500

            class Own101 |new Other500|
              @label "new Other500"
            Own101 |new Other500| ⊑ Other500
        "#]]
        .assert_eq(&Fixture::new(text).act("next free id"));
    }

    #[test]
    fn without_numbers_it_gets_a_name() {
        expect![[r#"
            Heart ⊑ Organ

            class NewHeart
              @label "new Heart"
            NewHeart ⊑ Heart
        "#]]
        .assert_eq(&Fixture::new("$0Heart ⊑ Organ\n").act("Add a subclass"));
    }
}

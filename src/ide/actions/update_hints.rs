//! On a label that was changed, updates its hints in all files.
//!
//! ```text
//! class X:1                  class X:1
//!   @label "myocyte"     ⟶     @label "myocyte"
//! A ⊑ X:1 |muscle cell|      A ⊑ X:1 |myocyte|
//! ```

use super::{ActionKind, Actions, target};
use crate::ide::{Context, counted, labels};
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;

pub fn offer(cx: &Context, _: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let (name, _) = target::statement(cx, range)?.axioms().iter().find_map(|it| labels::of_axiom(&it.axiom))?;
    let edits =
        Some(labels::update_hints(cx, cx.ontology.kinds(name).min()?.entity(name))).filter(|it| !it.is_empty())?;
    let title = format!("Update {} to `{}`", counted(edits.len(), "label hint"), edits[0].text.trim());
    actions.offer("update-hints", ActionKind::QuickFix, title, || Ok(edits));
    Some(())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn it_is_offered_once_the_label_has_changed() {
        let mut fixture = Fixture::new(
            "import \"b.el\"\nclass C001\n  @label $0\"old\"\nA ⊑ C001 |old|\n#- b.el\nB ⊑ C001 |old| ⊓ C001\n",
        );
        assert!(!fixture.actions().contains("Update"));
        fixture.edit("old", "new");
        expect![[r#"
            import "b.el"
            class C001
              @label "new"
            A ⊑ C001 |new|
            #- b.el
            B ⊑ C001 |new| ⊓ C001
        "#]]
        .assert_eq(&fixture.act("Update 2 label hints to `|new|`"));
    }
}

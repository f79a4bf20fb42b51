//! Turns `⊑` into `≡`, and back.
//!
//! ```text
//! Mother ⊑ Woman ⊓ ∃child.⊤   ⟷   Mother ≡ Woman ⊓ ∃child.⊤
//!
//! Mother ⊑ Woman              ⟶   Mother ≡ Woman ⊓ ∃child.⊤
//! Mother ⊑ ∃child.⊤
//! ```

use super::{ActionKind, Actions, target};
use crate::ide::text_edit::rest_of_line;
use crate::ide::{Context, TextEdit};
use crate::model::{Annotated, Axiom, Concept, EntityKind};
use crate::reasoner::Reasoner;
use crate::syntax::{StatementKind, SyntaxKind as K, TextRange};
use crate::workspace::Stated;

const SPELLINGS: [(&str, &str); 3] = [("⊑", "≡"), ("SubClassOf", "EquivalentTo"), ("<=", "==")];

pub fn offer(cx: &Context, _: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let stated = target::statement(cx, range).filter(|it| it.statement.kind == StatementKind::Axiom)?;
    if !cx.file.is_el() {
        offer_on_axiom(cx, stated, actions);
        return offer_merge(cx, stated, actions);
    }
    let head = stated.node()?.head().filter(|head| matches!(head.kind(), K::Inclusion | K::Equivalence))?;
    let tokens = head.children_with_tokens().filter_map(|child| child.into_token());
    let mut operators = tokens.filter(|token| matches!(token.kind(), K::SubClassOf | K::EquivalentTo));
    let operator = operators.next().filter(|_| operators.next().is_none())?;
    let old = operator.text();
    let (_, new) = SPELLINGS.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).find(|(own, _)| *own == old)?;
    let edit = TextEdit::replace(stated.chunk.at(operator.text_range()), new);
    actions.offer("toggle-definition", ActionKind::Rewrite, format!("Turn `{old}` into `{new}`"), || Ok(vec![edit]));
    offer_merge(cx, stated, actions)
}

/// OBO and functional syntax have no operator to change, and the OWL API gives each conjunct its own line.
fn offer_on_axiom<'a>(cx: &Context<'a>, stated: Stated<'a>, actions: &mut Actions) -> Option<()> {
    let old = stated.axioms().first()?;
    let (title, new) = match &*old.axiom {
        Axiom::SubClass(sub @ Concept::Class(_), sup) => (
            "Turn the inclusion into an equivalence",
            vec![Axiom::EquivalentClasses([sub.clone(), sup.clone()].into())],
        ),
        Axiom::EquivalentClasses(all) if let [sub @ Concept::Class(_), sup] = &**all => {
            let each = sup.conjuncts().into_iter().map(|conjunct| Axiom::SubClass(sub.clone(), conjunct.clone()));
            ("Turn the definition into inclusions", each.collect())
        }
        _ => return None,
    };
    let new = new.into_iter().map(|axiom| Annotated { axiom: axiom.into(), ..old.clone() });
    let edits = cx.edit().replace(stated, new).text_edits().ok()?;
    actions.offer("toggle-definition", ActionKind::Rewrite, title, || Ok(edits));
    Some(())
}

/// The right side of `A ⊑ C`, unless a rewrite would lose an annotation or a comment.
fn superclass(stated: Stated<'_>) -> Option<&Concept> {
    let line = rest_of_line(stated);
    let has_comment =
        || stated.node().is_none_or(|it| it.syntax().descendants_with_tokens().any(|it| it.kind() == K::Comment));
    let is_bare = || !stated.chunk.file.is_el() || line.trim().is_empty() && !has_comment();
    match stated.axioms() {
        [only] if only.annotations.is_empty() && is_bare() => match &*only.axiom {
            Axiom::SubClass(Concept::Class(_), sup) => Some(sup),
            _ => None,
        },
        _ => None,
    }
}

fn offer_merge(cx: &Context, stated: Stated, actions: &mut Actions) -> Option<()> {
    let Axiom::SubClass(Concept::Class(class), _) = **stated.axiom()? else { return None };
    let mut all = cx.ontology.statements_about(EntityKind::Class.entity(class));
    all.retain(|it| {
        it.chunk.file.id == cx.file.id && it.axiom().is_some_and(|axiom| matches!(**axiom, Axiom::SubClass(..)))
    });
    let superclasses = all.iter().map(|&it| superclass(it)).collect::<Option<Vec<_>>>().filter(|all| all.len() > 1)?;
    let title = format!("Define {} by all its {} superclasses", cx.quoted(class), all.len());
    actions.offer("merge-definition", ActionKind::Rewrite, title, || {
        let body = Concept::and(superclasses.into_iter().flat_map(Concept::conjuncts).cloned());
        let mut edit = cx.edit();
        for &other in &all[1..] {
            edit.remove(other);
        }
        edit.replace(all[0], [Axiom::EquivalentClasses([Concept::Class(class), body].into())]).text_edits()
    });
    Some(())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn the_operator_keeps_its_kind_of_spelling() {
        let texts = ["$0A ⊑ B ⊓ C\n", "A EquivalentTo $0r some B\n", "A <=$0 B\n  @comment \"x\"\n"];
        expect![[r#"
            A ≡ B ⊓ C
            A SubClassOf r some B
            A == B
              @comment "x"
        "#]]
        .assert_eq(&texts.map(|text| Fixture::new(text).act("Turn")).concat());
    }

    #[test]
    fn what_has_no_counterpart_is_left() {
        for text in ["$0A ≡ B ≡ C\n", "gfp $0A ≡ ∃r.A\n", "expect $0A ⊑ A\n", "$0A ⊑\n"] {
            assert!(!Fixture::new(text).actions().contains("Turn"), "{text}");
        }
    }

    #[test]
    fn several_superclasses_become_one_definition() {
        expect![[r#"
            A ≡ B ⊓ C ⊓ (D ⊔ E) ⊓ ∃r.F
            X ⊑ A
        "#]]
        .assert_eq(&Fixture::new("A ⊑ B ⊓ C\nX ⊑ A\n$0A ⊑ D ⊔ E\nA ⊑ ∃r.F\n").act("all its 3"));
        assert!(!Fixture::new("$0A ⊑ B\nA ⊑ C # why\n").actions().contains("all its"));
        assert_eq!(Fixture::new("$0A ⊑ B\rA ⊑ C\r").act("all its 2"), "A ≡ B ⊓ C\r");
    }
}

//! Inlay hints: the label after a bare id, and the inferred parents that nobody stated.

use super::actions::state_parent;
use super::navigation::is_half_typed;
use super::{Context, TextEdit, hierarchy, labels, outline, shortened};
use crate::model::{Axiom, EntityKind};
use crate::reasoner::Reasoner;
use crate::syntax::{SyntaxKind, TextRange, TextSize, Usage, hint_for, is_opaque};
use crate::workspace::{Mentioned, Stated};

const SHOWN_PARENTS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Label,
    Parents,
}

#[derive(Debug)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub text: String,
    /// Writes into the file what the hint shows.
    pub edit: TextEdit,
}

/// In order. Without a reasoner there are only labels.
pub fn inlay_hints(cx: &Context, reasoner: Option<&Reasoner>, range: TextRange) -> Vec<InlayHint> {
    let mut all = Vec::new();
    for stated in cx.file.statements_in(range).take_while(|_| !cx.budget.is_cancelled()) {
        all.extend(stated.mentions().filter_map(|name| label(cx, stated, name)));
        all.extend(reasoner.and_then(|reasoner| parents(cx, reasoner, stated)));
    }
    all.retain(|hint| range.contains_inclusive(hint.offset));
    all.sort_by_key(|hint| hint.offset);
    all
}

fn label(cx: &Context, stated: Stated, name: Mentioned) -> Option<InlayHint> {
    let label = labels::telling(cx.ontology, name.mention.iri).filter(|_| name.mention.hint.is_none())?;
    let is_given_below = || stated.axioms().iter().any(|it| labels::of_axiom(&it.axiom).is_some());
    // A property such as `oboInOwl:hasDbXref` reads well enough, and stands on most lines.
    let is_plain_property = name.mention.kind == Some(EntityKind::AnnotationProperty) && !is_opaque(name.mention.iri);
    if is_plain_property || name.mention.usage == Usage::Declared && is_given_below() {
        return None;
    }
    let (offset, text) = (name.range().range.end(), hint_for(label));
    let edit = TextEdit::insert(cx.file, offset, format!(" {text}"));
    Some(InlayHint { offset, kind: HintKind::Label, text, edit })
}

/// They stand once, at the end of the class's definition or else of the first statement about it.
fn parents(cx: &Context, reasoner: &Reasoner, stated: Stated) -> Option<InlayHint> {
    let name = outline::subject(stated).filter(|&name| !is_half_typed(name))?;
    let class = name.mention.entity().filter(|entity| entity.kind == EntityKind::Class)?;
    if cx.ontology.site(class)?.range() != name.range() {
        return None;
    }
    let unstated = hierarchy::unstated_parents(cx.ontology, reasoner, class.iri);
    let reader = cx.reader();
    let names = shortened(unstated.iter().map(|&parent| reader.name(parent)), SHOWN_PARENTS);
    // After `disjoint A, B` it would seem to be about B.
    let is_plain = !matches!(**stated.axiom()?, Axiom::DisjointClasses(_));
    let subject = if is_plain { String::new() } else { reader.name(class.iri) + " " };
    (!unstated.is_empty()).then(|| InlayHint {
        offset: stated.head().range.end(),
        kind: HintKind::Parents,
        text: format!("{subject}{} {}", cx.style().spell(SyntaxKind::SubClassOf), names.join(", ")),
        edit: state_parent::edit(cx, stated, class.iri, &unstated),
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    const TEXT: &str = r#"
import "b.el"
class C001
  @label "myocyte"
C001 ⊑ C002 ⊓ ∃R001.C003 |heart| # comment
C001 ⊑ Heart-cell
Other ⊑ ∃R001.
#- b.el
class C002
  @label "cell"
class C003
  @label "heart"
class Heart-cell
  @label "heart cell"
role R001
  @label "part of"
C004 ≡ ∃R001.C003
class C004
  @label "heart part"
"#;

    fn hints(fixture: &mut Fixture) -> Vec<InlayHint> {
        let (cx, reasoner) = fixture.reasoned();
        inlay_hints(&cx, Some(reasoner), cx.file.whole().range)
    }

    #[test]
    fn labels_and_unstated_parents_are_shown() {
        let mut fixture = Fixture::new(TEXT);
        let mut text = fixture.text(fixture.file);
        for hint in hints(&mut fixture).into_iter().rev() {
            text.insert_str(hint.offset.into(), &format!("«{}»", hint.text));
        }
        expect![[r#"
            import "b.el"
            class C001
              @label "myocyte"
            C001«|myocyte|» ⊑ C002«|cell|» ⊓ ∃R001«|part of|».C003 |heart|«⊑ 'heart part'» # comment
            C001«|myocyte|» ⊑ Heart-cell
            Other ⊑ ∃R001«|part of|».
        "#]]
        .assert_eq(&text);
    }

    #[test]
    fn a_hint_that_is_written_out_is_gone() {
        let mut fixture = Fixture::new(TEXT);
        let edits = hints(&mut fixture).into_iter().map(|hint| hint.edit).collect();
        expect![[r#"
            import "b.el"
            class C001
              @label "myocyte"
            C001 |myocyte| ⊑ C002 |cell| ⊓ ∃R001 |part of|.C003 |heart| # comment
            C001 |myocyte| ⊑ Heart-cell
            C001 |myocyte| ⊑ C004 |heart part|
            Other ⊑ ∃R001 |part of|.
        "#]]
        .assert_eq(&fixture.apply(edits));
        assert!(hints(&mut fixture).is_empty());
    }
}

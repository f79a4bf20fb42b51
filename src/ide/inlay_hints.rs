//! Inlay hints: the label after a bare id, and the inferred parents that nobody stated.

use super::actions::state_parent;
use super::edit::spelling;
use super::navigation::{entity_of, is_half_typed};
use super::{Context, TextEdit, hierarchy, labels, outline, shortened};
use crate::model::{Axiom, EntityKind};
use crate::reasoner::Reasoner;
use crate::syntax::{Dialect, StatementKind, TextRange, TextSize, Usage, hint_for, is_opaque};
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
    /// They write into the file what the hint shows, if it has a place for that.
    pub edits: Vec<TextEdit>,
}

/// In order. Without a reasoner there are only labels.
pub fn inlay_hints(cx: &Context, reasoner: Option<&Reasoner>, range: TextRange) -> Vec<InlayHint> {
    let mut all = Vec::new();
    for stated in cx.file.statements_in(range).take_while(|_| !cx.budget.is_cancelled()) {
        let names = stated.mentions().filter(|name| range.contains_inclusive(name.range().range.end()));
        all.extend(names.take_while(|_| !cx.budget.is_cancelled()).filter_map(|name| label(cx, stated, name)));
        all.extend(reasoner.and_then(|reasoner| parents(cx, reasoner, stated)));
    }
    all.retain(|hint| range.contains_inclusive(hint.offset));
    all.sort_by_key(|hint| hint.offset);
    all
}

fn label(cx: &Context, stated: Stated, name: Mentioned) -> Option<InlayHint> {
    let label = labels::telling(cx.ontology, name.mention.iri).filter(|_| name.mention.hint.is_none())?;
    let is_given_here = || {
        let is_label = |it: Stated| it.axioms().iter().any(|it| labels::of_axiom(&it.axiom).is_some());
        match cx.file.dialect() {
            Some(Dialect::Obo) => name.mention.usage == Usage::Declared && stated.below().take(2).any(is_label),
            Some(Dialect::Functional) => is_label(stated),
            _ => name.mention.usage == Usage::Declared && is_label(stated),
        }
    };
    // A property such as `oboInOwl:hasDbXref` reads well enough, and stands on most lines.
    let is_plain_property = name.mention.kind == Some(EntityKind::AnnotationProperty) && !is_opaque(name.mention.iri);
    let is_in_comment = || cx.file.dialect() == Some(Dialect::Obo) && spelling::is_in_comment(name, label);
    // So does OBO's short name for a relation, such as `part_of`.
    let is_short_name = || cx.file.dialect() == Some(Dialect::Obo) && label.starts_with(&name.text().replace('_', " "));
    if is_plain_property || is_given_here() || is_in_comment() || is_short_name() {
        return None;
    }
    let text = if cx.file.is_el() { hint_for(label) } else { labels::on_one_line(label) };
    let edits = labels::update_hint(cx.ontology, name).into_iter().collect();
    Some(InlayHint { offset: name.range().range.end(), kind: HintKind::Label, text, edits })
}

/// They stand once: on the class's heading or `id` line, or else after its definition or the first statement about it.
fn parents<'a>(cx: &Context<'a>, reasoner: &Reasoner, stated: Stated<'a>) -> Option<InlayHint> {
    let name = outline::subject(stated).filter(|&name| !is_half_typed(name))?;
    let class = Some(entity_of(cx.ontology, name)).filter(|entity| entity.kind == EntityKind::Class)?;
    let is_home = match (cx.file.dialect(), stated.statement.kind) {
        (Some(Dialect::Obo), kind) => kind == StatementKind::Declaration,
        (_, StatementKind::Heading) => true,
        _ => {
            let is_heading = |it: &Stated| it.statement.kind == StatementKind::Heading;
            name.mention.kind.is_some()
                && cx.ontology.site(class)?.range() == name.range()
                && (cx.file.is_el() || !cx.ontology.statements_in(cx.file.id, class.iri).iter().any(is_heading))
        }
    };
    let unstated = is_home.then(|| hierarchy::unstated_parents(cx.ontology, reasoner, class.iri))?;
    let reader = cx.reader();
    let names = shortened(unstated.iter().map(|&parent| reader.name(parent)), SHOWN_PARENTS).join(", ");
    // After `disjoint A, B` it would seem to be about B.
    let is_plain = !stated.axiom().is_some_and(|axiom| matches!(**axiom, Axiom::DisjointClasses(_)));
    let subject = if is_plain { String::new() } else { format!(" of {}", reader.name(class.iri)) };
    (!unstated.is_empty()).then(|| InlayHint {
        offset: if cx.file.is_el() { stated.head() } else { stated.range() }.range.end(),
        kind: HintKind::Parents,
        text: format!("inferred parent{}{subject}: {names}", if unstated.len() > 1 { "s" } else { "" }),
        edits: state_parent::edit(cx, stated, class.iri, &unstated).unwrap_or_default(),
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
            C001«|myocyte|» ⊑ C002«|cell|» ⊓ ∃R001«|part of|».C003 |heart|«inferred parent: 'heart part'» # comment
            C001«|myocyte|» ⊑ Heart-cell
            Other ⊑ ∃R001«|part of|».
        "#]]
        .assert_eq(&text);
    }

    #[test]
    fn a_short_name_that_spells_its_label_gets_none() {
        let mut fixture = Fixture::new(
            "#- a.obo\nformat-version: 1.2\nontology: t\n\n[Term]\nid: T:0000001\nname: cell\nrelationship: part_of T:0000001\n\n\
             [Typedef]\nid: part_of\nname: part of\nxref: BFO:0000050\n",
        );
        assert_eq!(hints(&mut fixture).into_iter().map(|hint| hint.text).collect::<Vec<_>>(), ["cell"]);
    }

    #[test]
    fn a_hint_that_is_written_out_is_gone() {
        let mut fixture = Fixture::new(TEXT);
        let edits = hints(&mut fixture).into_iter().flat_map(|hint| hint.edits).collect();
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

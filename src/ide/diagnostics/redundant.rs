//! `redundant`: a stated parent that follows from the rest, and the fix that takes it out.

use super::{Anchor, Code, Diagnostic, Fix, Inspection, Note, Notes};
use crate::ide::{Context, TextEdit};
use crate::model::{Annotated, Axiom, Concept, EntityKind};
use crate::reasoner::{Budget, Changes, Reasoner};
use crate::services::redundancy::{Redundancy, Redundant};
use crate::syntax::{ConceptNode, SyntaxKind, TextRange};
use crate::workspace::{FileRange, Stated, Update};

impl Inspection for Redundancy {
    fn inspect(&mut self, reasoner: &Reasoner, update: &Update, changes: &Changes, _: &mut Notes) {
        self.edited(reasoner, &update.added, &update.removed, changes);
    }

    fn may_find_errors(&self) -> bool {
        false
    }

    fn refine(&mut self, reasoner: &mut Reasoner, budget: &Budget, notes: &mut Notes) {
        for (axiom, found) in self.test(reasoner, budget) {
            let note = |finding| Note::new(Code::Redundant, move |cx, diagnostic| describe(cx, &finding, diagnostic));
            notes.set(Anchor::Axiom(axiom), found.into_iter().map(note));
        }
    }
}

fn describe(cx: &Context, finding: &Redundant, diagnostic: &mut Diagnostic) {
    let (writer, head) = (cx.writer(), diagnostic.range.range);
    let (parent, class) = (writer.name(finding.parent), writer.name(finding.class));
    diagnostic.message = format!("the parent `{parent}` of `{class}` follows from the rest");
    diagnostic.range = conjunct(cx, head, finding).unwrap_or(diagnostic.range);
    diagnostic.fix(|| {
        let stated = cx.file.statement_at(head.start()).filter(|it| it.axiom() == Some(&finding.axiom))?;
        let edits = match is_supported(cx, stated, finding).then(|| cx.file.is_el())? {
            true => vec![removal(cx, stated, finding)?],
            false => {
                let annotations = stated.axioms()[0].annotations.clone();
                let rest = finding.remainder().map(|axiom| Annotated { axiom: axiom.into(), annotations });
                cx.edit().replace(stated, rest).text_edits().ok()?
            }
        };
        Some(Fix { title: format!("Remove the redundant parent `{parent}`"), edits })
    });
}

/// Where the parent stands, if the statement says more.
fn conjunct(cx: &Context, head: TextRange, finding: &Redundant) -> Option<FileRange> {
    let Axiom::SubClass(_, sup @ Concept::And(_)) = &*finding.axiom else { return None };
    let (parent, mut earlier) = (EntityKind::Class.entity(finding.parent), 0);
    for other in sup.conjuncts().into_iter().take_while(|it| it.as_class() != Some(finding.parent)) {
        other.each_entity(&mut |entity| earlier += usize::from(entity == parent));
    }
    let mentions = cx.file.statement_at(head.start()).filter(|_| cx.file.dialect().is_some())?.mentions();
    Some(mentions.filter(|it| it.mention.entity() == Some(parent)).nth(earlier)?.range())
}

/// The hint may be older than the text, and a file has to keep what it entails without the files that import it.
fn is_supported(cx: &Context, own: Stated, finding: &Redundant) -> bool {
    let files = cx.file.closure();
    let is_other = |it: &Stated| it.range() != own.range() && files.contains(&it.chunk.file.id);
    finding.support.iter().all(|axiom| cx.ontology.statements_of(axiom).iter().any(is_other))
}

fn removal(cx: &Context, stated: Stated, finding: &Redundant) -> Option<TextEdit> {
    let class = EntityKind::Class.entity(finding.class);
    let Some(remainder) = finding.remainder() else {
        return Some(match cx.ontology.mention_count(class) {
            1 => TextEdit::replace(stated.range(), cx.writer().axiom(&Axiom::Declaration(class))),
            _ => TextEdit::remove(stated),
        });
    };
    let Axiom::SubClass(_, sup) = &*finding.axiom else { return None };
    let written = stated.node().and_then(|node| node.concepts().pop());
    Some(match written.and_then(|node| cut(&node, sup, &Concept::Class(finding.parent))) {
        Some((range, kept)) => TextEdit::replace(stated.chunk.at(range), kept),
        None => TextEdit::replace(stated.head(), cx.writer().axiom(&remainder)),
    })
}

/// The range of a conjunct with one operator beside it, and the comments in there, which stay.
fn cut(node: &ConceptNode, concept: &Concept, conjunct: &Concept) -> Option<(TextRange, String)> {
    let (Concept::And(all), nodes) = (concept, node.operands()) else { return None };
    let at = all.iter().position(|it| it.conjuncts().contains(&conjunct)).filter(|_| nodes.len() == all.len())?;
    if all[at] != *conjunct {
        return cut(&nodes[at], &all[at], conjunct);
    }
    let range = match at {
        0 => TextRange::new(nodes[0].range().start(), nodes[1].range().start()),
        _ => TextRange::new(nodes[at - 1].range().end(), nodes[at].range().end()),
    };
    let tokens = node.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    let comments = tokens.filter(|it| it.kind() == SyntaxKind::Comment && range.contains_range(it.text_range()));
    Some((range, comments.map(|comment| format!(" {}\n  ", comment.text())).collect()))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn a_parent_that_is_the_reason_for_the_class_between_is_not_redundant() {
        let mut fixture = Fixture::new("A ⊑ P ⊓ ∃r.B\nBetween ≡ P ⊓ ∃r.B\nC ⊑ P\nC ⊑ Between\nD ⊑ Between ⊓ P ⊓ ∃r.B");
        expect![[r#"
            main.el:3:1 `C ⊑ P` hint[redundant]: the parent `P` of `C` follows from the rest
            main.el:5:5 `Between` hint[redundant]: the parent `Between` of `D` follows from the rest
            main.el:5:15 `P` hint[redundant]: the parent `P` of `D` follows from the rest
        "#]]
        .assert_eq(&fixture.diagnostics());
    }

    #[test]
    fn the_fix_takes_out_a_statement_or_a_conjunct() {
        for (before, after) in [
            ("A ⊑ B\nB ⊑ C\nA ⊑ $0C\n", "A ⊑ B\nB ⊑ C\n"),
            ("B ⊑ C\nA ⊑ $0C ⊓ B\n", "B ⊑ C\nA ⊑ B\n"),
            ("B ⊑ C\nA ⊑ (B and $0C)\n  and r some C\n", "B ⊑ C\nA ⊑ (B)\n  and r some C\n"),
            ("B ⊑ C\nA ⊑ B # why\n  ⊓ $0C\n", "B ⊑ C\nA ⊑ B # why\n  \n"),
            ("A ⊑ B\nA ⊑ $0B\n", "A ⊑ B\n"),
            ("⊤ ⊑ B\nA ⊑ $0B\n", "⊤ ⊑ B\nclass A\n"),
        ] {
            let mut fixture = Fixture::new(before);
            assert_eq!(fixture.act("redundant parent"), after);
            assert!(!fixture.diagnostics().contains("redundant"), "{after}");
        }
    }

    #[test]
    fn of_two_that_follow_from_each_other_one_stays() {
        let mut fixture = Fixture::new("B ≡ C\n$0A ⊑ B ⊓ C\n");
        assert_eq!(fixture.diagnostics().matches("redundant").count(), 2);
        assert_eq!(fixture.act("redundant parent"), "B ≡ C\nA ⊑ C\n");
        assert!(!fixture.actions().contains("redundant parent"));
    }

    #[test]
    fn an_imported_file_keeps_what_only_its_importer_would_give() {
        let mut fixture = Fixture::new("import \"base.el\"\nB ⊑ C\n#- base.el\nA ⊑ B\nA ⊑ $0C\n");
        assert!(!fixture.actions().contains("redundant parent"));
    }
}

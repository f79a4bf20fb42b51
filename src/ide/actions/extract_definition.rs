//! Gives the selected concept, or the one around the cursor, a name of its own.
//!
//! ```text
//! Valve ⊑ Flap ⊓ ∃part-of.Heart   ⟶   Valve ⊑ Flap ⊓ PartOfHeart
//!                                     PartOfHeart ≡ ∃part-of.Heart
//! ```

use super::{ActionKind, Actions, target};
use crate::formats::with_concept_replaced;
use crate::ide::lcs::simple::drafted_label;
use crate::ide::terms::{FreshNames, TermEdit, introduction};
use crate::ide::{Context, TextEdit, outline};
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::Reasoner;
use crate::syntax::{
    ConceptNode, Detail, Dialect, Place, StatementNode, SyntaxKind as K, TextRange, TextSize, is_opaque, parse_concept,
};
use crate::workspace::Stated;

/// How many of a concept's names make up its own.
const NAME_PARTS: usize = 3;

pub fn offer(cx: &Context, _: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let stated = target::statement(cx, range)?;
    let selected = range.intersect(stated.head().range)? - stated.chunk.start();
    let node = stated.node()?;
    let (outer, inner) = chosen(stated, &node, selected)?;
    let text = &stated.chunk.text()[inner];
    if !cx.file.is_el() {
        return offer_term(cx, stated, text, actions);
    }
    // It fails on a data range, and on the several fillers of an n-ary restriction.
    let concept = parse_concept(text, cx.vocabulary()).ok()?;
    let is_definition = matches!(**stated.axiom()?, Axiom::Gfp(..) | Axiom::EquivalentClasses(_));
    if is_definition
        && matches!(&node.concepts()[..], [name, body] if name.syntax().kind() == K::Name && body.range() == outer)
    {
        return None;
    }
    actions.offer("extract-definition", ActionKind::Extract, "Extract into a definition", || {
        let name = name_for(cx, &concept);
        // A plain definition on the cycle would no longer be read as a greatest fixpoint.
        let mut is_gfp = false;
        concept.each_entity(&mut |entity| is_gfp |= cx.ontology.is_gfp(entity.iri));
        let keyword =
            if is_gfp && matches!(stated.axiom().map(|it| &**it), Some(Axiom::Gfp(..))) { "gfp " } else { "" };
        let (name, operator) = (cx.printer().name(name), cx.style().spell(K::EquivalentTo));
        let definition = TextEdit::below(outline::end_of_block(stated), &format!("{keyword}{name} {operator} {text}"));
        Ok(vec![TextEdit::padded(stated.chunk, outer, &name), definition])
    });
    Some(())
}

/// In functional syntax the concept becomes a term. OBO has no nested concept to extract.
fn offer_term<'a>(cx: &Context<'a>, stated: Stated<'a>, text: &str, actions: &mut Actions) -> Option<()> {
    let text =
        cx.file.dialect().filter(|&it| it == Dialect::Functional).map(|_| format!("SubClassOf(owl:Thing {text})"))?;
    let lowered = cx.file.scope().lower(&text, Place::default(), Detail::Mentions, &|_| false);
    let Axiom::SubClass(_, concept) = &*lowered.axioms.first()?.axiom else { return None };
    let old = stated.axioms().first()?;
    if matches!(&*old.axiom, Axiom::EquivalentClasses(all) if all.contains(concept)) {
        return None;
    }
    actions.offer_term("extract-definition", ActionKind::Extract, "Extract into a definition".into(), || {
        let (label, like) = (drafted_label(cx, concept), outline::subject(stated).map(|it| it.mention.iri));
        let (name, mut edit) = (FreshNames::new(cx, like)?.next(&label)?, cx.edit());
        edit.replace(stated, [with_concept_replaced(old, concept, &Concept::Class(name))]);
        edit.add_all(introduction(cx, name, Some(&label), like));
        let edits = edit.add(Axiom::EquivalentClasses([Concept::Class(name), concept.clone()].into())).text_edits()?;
        Ok(TermEdit { name, edits, notes: Vec::new() })
    });
    Some(())
}

/// The smallest compound concept around a selection, with and without its parentheses. Of a conjunction or a
/// disjunction, it is just the selected operands.
fn chosen(stated: Stated, node: &StatementNode, selected: TextRange) -> Option<(TextRange, TextRange)> {
    let text = &stated.chunk.text()[selected];
    let start = selected.end() - TextSize::of(text.trim_start());
    let selected = TextRange::at(start, TextSize::of(text.trim()));
    let around = node.syntax().descendants().filter(|it| it.text_range().contains_range(selected));
    let is_compound = |it: &ConceptNode| !matches!(it.unwrapped().syntax().kind(), K::Name | K::Tuple);
    let concept = around.filter_map(ConceptNode::cast).filter(is_compound).last()?.unwrapped();

    let mut operands: Vec<TextRange> = concept.operands().iter().map(ConceptNode::range).collect();
    let count = operands.len();
    operands.retain(|operand| operand.intersect(selected).is_some_and(|common| !common.is_empty()));
    if matches!(concept.syntax().kind(), K::Conjunction | K::Disjunction) && (2..count).contains(&operands.len()) {
        return operands.into_iter().reduce(TextRange::cover).map(|part| (part, part));
    }
    let parentheses = concept.syntax().ancestors().skip(1).take_while(|it| it.kind() == K::Parenthesized);
    Some((parentheses.last().map_or(concept.range(), |it| it.text_range()), concept.range()))
}

fn name_for(cx: &Context, concept: &Concept) -> Iri {
    let mut parts = Vec::from_iter(matches!(concept, Concept::Not(_)).then_some("Non"));
    concept.each_entity(&mut |entity| {
        let label = cx.ontology.label(entity.iri).filter(|_| is_opaque(entity.iri));
        parts.push(label.unwrap_or(entity.iri.local_name()));
    });
    parts.truncate(NAME_PARTS);
    target::fresh_name(cx, &parts)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    const TITLE: &str = "Extract into a definition";

    #[test]
    fn the_concept_at_the_cursor_or_in_the_selection_gets_a_name() {
        let texts = [
            "Valve ⊑ Flap ⊓ ∃part-of.He$0art\nValve ⊑ PartOfHeart\n",
            "A ⊑ B ⊓$0 C ⊓ D $0⊓ E\n",
            "A SubClassOf not$0(B or C)$0\n",
            "∃r.$0C001 |cell wall| ⊑ A\nclass C001\n  @label \"cell wall\"\n",
            "gfp X ≡ P ⊓ $0∃r.X\n",
        ];
        expect![[r#"
            Valve ⊑ Flap ⊓ PartOfHeart2
            Valve ⊑ PartOfHeart
            PartOfHeart2 ≡ ∃part-of.Heart

            A ⊑ B ⊓ CD ⊓ E
            CD ≡ C ⊓ D

            A SubClassOf not BC
            BC EquivalentTo B or C

            RCellWall ⊑ A
            RCellWall ≡ ∃r.C001 |cell wall|
            class C001
              @label "cell wall"

            gfp X ≡ P ⊓ RX
            gfp RX ≡ ∃r.X
        "#]]
        .assert_eq(&texts.map(|text| Fixture::new(text).act(TITLE)).join("\n"));
    }

    #[test]
    fn the_name_is_never_a_built_in_class() {
        assert_eq!(Fixture::new("A ⊑ $0{thing}\n").act(TITLE), "A ⊑ Thing2\nThing2 ≡ {thing}\n");
        assert_eq!(Fixture::new("A ⊑ $0{nothing}\n").act(TITLE), "A ⊑ Nothing2\nNothing2 ≡ {nothing}\n");
    }

    #[test]
    fn names_data_ranges_and_whole_definitions_are_left() {
        for text in ["A ⊑ $0B\n", "A ≡ $0B ⊓ C$0\n", "A ⊑ d some (xsd:int o$0r xsd:string)\n", "A ⊑ $0∃r.B ⊓\n"]
        {
            assert!(!Fixture::new(text).actions().contains(TITLE), "{text}");
        }
    }
}

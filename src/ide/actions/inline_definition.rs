//! Puts the definition of a class in the place of its name: on a use just there, and on the definition everywhere.
//!
//! ```text
//! Valve ⊑ ∃in.HeartPart              ⟶   Valve ⊑ ∃in.(Part ⊓ ∃of.Heart)
//! HeartPart ≡ Part ⊓ ∃of.Heart           HeartPart ≡ Part ⊓ ∃of.Heart
//! ```

use super::{ActionKind, Actions, Resolved, target};
use crate::formats::with_concept_replaced;
use crate::ide::navigation::{entity_at, occurrences};
use crate::ide::{Context, TextEdit};
use crate::model::{Axiom, Concept, Entity, EntityKind};
use crate::reasoner::Reasoner;
use crate::syntax::{Dialect, STATEMENT_WORDS, StatementKind, Style, SyntaxKind as K, TextRange, Usage};
use crate::workspace::{Mentioned, Stated};

pub fn offer(cx: &Context, _: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    target::statement(cx, range)?;
    let (name, class) = entity_at(cx, range.start()).filter(|(_, it)| it.kind == EntityKind::Class)?;
    let (definition, body) = definition(cx, class)?;
    if !matches!(name.mention.usage, Usage::Defined | Usage::Declared) {
        let edits = inline_all(cx, &[name], body, None).ok()?;
        let title = format!("Inline the definition of {}", cx.quoted(class.iri));
        actions.offer("inline-definition", ActionKind::Inline, title, || Ok(edits));
    } else if cx.ontology.has_usage(class, Usage::Used) {
        let title = format!("Inline the definition of {} everywhere", cx.quoted(class.iri));
        actions.offer("inline-everywhere", ActionKind::Inline, title, || everywhere(cx, class, definition, body));
    }
    Some(())
}

/// The one definition of a class, unless that is `gfp` or mentions the class.
fn definition<'a>(cx: &Context<'a>, class: Entity) -> Option<(Stated<'a>, &'a Concept)> {
    let mut all = cx.ontology.statements_about(class).into_iter().filter_map(|stated| match &**stated.axiom()? {
        Axiom::EquivalentClasses(all) if all.len() == 2 => Some((stated, &all[1])),
        _ => None,
    });
    let (stated, body) = all.next().filter(|_| all.next().is_none() && !cx.ontology.is_gfp(class.iri))?;
    (!mentions(body, |entity| entity == class)).then_some((stated, body))
}

fn mentions(concept: &Concept, is_sought: impl Fn(Entity) -> bool) -> bool {
    let mut found = false;
    concept.each_entity(&mut |entity| found |= is_sought(entity));
    found
}

/// The definition goes too, unless something else is still about the class.
fn everywhere<'a>(cx: &Context<'a>, class: Entity, definition: Stated<'a>, body: &Concept) -> Resolved {
    let is_use = |it: &Mentioned| it.mention.kind.is_some() && matches!(it.mention.usage, Usage::Used | Usage::Subject);
    let (uses, others): (Vec<_>, Vec<_>) = occurrences(cx, class).into_iter().partition(is_use);
    let is_alone = others.len() == 1 && others[0].mention.usage == Usage::Defined;
    inline_all(cx, &uses, body, is_alone.then_some(definition))
}

/// In `.el` only the name is replaced, so that the rest of its statement stays as it is written.
fn inline_all<'a>(cx: &Context<'a>, uses: &[Mentioned<'a>], body: &Concept, gone: Option<Stated<'a>>) -> Resolved {
    let (mut edit, mut edits) = (cx.edit(), Vec::new());
    for &name in uses.iter().take_while(|_| !cx.budget.is_cancelled()) {
        let file = name.chunk.file;
        if file.editable()? == Dialect::El {
            edits.push(inlined(&cx.in_file(file.id), name, body)?);
            continue;
        }
        let stated = name.statement().filter(|it| name.mention.kind.is_some() && it.axiom().is_some());
        let stated = stated.ok_or_else(|| format!("{} has the name outside a concept", file.name()))?;
        edit.replace(stated, [with_concept_replaced(&stated.axioms()[0], &Concept::Class(name.mention.iri), body)]);
    }
    if let Some(definition) = gone {
        edit.remove(definition);
    }
    Ok([edits, edit.text_edits()?].concat())
}

fn inlined(cx: &Context, name: Mentioned, body: &Concept) -> Result<TextEdit, String> {
    let refusal = |why: &str| format!("{} has the name {why}", cx.file.name());
    let stated = name.statement().ok_or_else(|| refusal("outside a statement"))?;
    let statement = stated.node().filter(|_| stated.statement.kind != StatementKind::Broken);
    let statement = statement.ok_or_else(|| refusal("in a statement with an error"))?;
    let node = statement.syntax().covering_element(name.mention.range).ancestors().find(|it| it.kind() == K::Name);
    let (parent, node) =
        node.and_then(|node| Some((node.parent()?.kind(), node))).ok_or_else(|| refusal("outside a concept"))?;
    if matches!(parent, K::OwlAxiom | K::Declaration) {
        return Err(refusal("in an `owl` statement"));
    }
    let is_in_gfp = statement.head().is_some_and(|head| head.kind() == K::Gfp);
    if is_in_gfp && (!body.is_plain_el() || mentions(body, |entity| cx.ontology.is_gfp(entity.iri))) {
        return Err(refusal("in a `gfp` definition, whose meaning would change"));
    }
    let text = match body {
        Concept::Class(other) => cx.writer().name(*other),
        _ => cx.writer().concept(body),
    };
    let is_operand = parent.is_concept() && !matches!(parent, K::Parenthesized | K::Tuple);
    let is_filler = is_operand && !matches!(parent, K::Conjunction | K::Disjunction);
    // In words, a role at the start of a statement could be taken for the keyword that opens it.
    let opens_statement = node.text_range().start() == stated.statement.range.start();
    let needs_parentheses = match body {
        Concept::Class(_) | Concept::Top | Concept::Bottom | Concept::OneOf(_) => false,
        _ if opens_statement && STATEMENT_WORDS.contains(&text.split(' ').next().unwrap_or_default()) => true,
        Concept::Or(_) => is_operand && parent != K::Disjunction,
        Concept::And(_) => is_filler,
        _ => is_filler && cx.style() == Style::Words,
    };
    Ok(TextEdit::padded(name.chunk, node.text_range(), &if needs_parentheses { format!("({text})") } else { text }))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn a_use_gets_the_parentheses_and_the_spelling_that_it_needs() {
        let first_line = |text| Fixture::new(text).act("Inline").lines().next().unwrap().to_owned() + "\n";
        let texts = [
            "A ⊑ ∃r.$0D |d|\nD ≡ B ⊓ C\n",
            "A ⊑ E ⊓ $0D\nD ≡ B ⊓ C\n",
            "A ⊑ E ⊓ $0D\nD ≡ B ⊔ C\n",
            "A SubClassOf r some $0b:D\nprefix b: <urn:b:>\nimport \"b.el\"\n#- b.el\nprefix : <urn:b:>\nD ≡ ∃s.B\n",
            "$0D ⊑ A\nD ≡ :role ⊓ B\n",
        ];
        expect![[r#"
            A ⊑ ∃r.(B ⊓ C)
            A ⊑ E ⊓ B ⊓ C
            A ⊑ E ⊓ (B ⊔ C)
            A SubClassOf r some (b:s some b:B)
            (role ⊓ B) ⊑ A
        "#]]
        .assert_eq(&texts.map(first_line).concat());
    }

    #[test]
    fn on_the_definition_it_goes_everywhere() {
        expect![[r#"
            import "b.el"
            A ⊑ B ⊓ C
            #- b.el
            B ⊓ C ⊑ E
            F ⊑ ¬(B ⊓ C)
        "#]]
        .assert_eq(&Fixture::new("import \"b.el\"\n$0D ≡ B ⊓ C\nA ⊑ D\n#- b.el\nD ⊑ E\nF ⊑ ¬D\n").act("everywhere"));
    }

    #[test]
    fn what_would_change_the_meaning_is_not_offered() {
        let texts =
            ["A ⊑ $0X\ngfp X ≡ ∃r.X\n", "A ⊑ $0X\nX ≡ ∃r.X\n", "gfp X ≡ $0Y\nY ≡ ∃r.X\n", "class $0D\nD ≡ B ⊓ C\n"];
        assert!(texts.into_iter().all(|text| !Fixture::new(text).actions().contains("Inline")));
    }
}

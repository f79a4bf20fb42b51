//! Renames an entity in all files, or, on a label or a hint, changes that label and its hints.

use std::borrow::Cow;

use super::edit::spelling;
use super::navigation::{entity_at, occurrences, ontologies_sharing};
use super::{Context, TextEdit, labels, search};
use crate::model::{Annotated, AnnotationValue, Axiom, Entity, EntityKind, Iri, Literal};
use crate::syntax::{Dialect, TextSize, span};
use crate::workspace::{Encoding, FileRange, Mentioned, Ontology, Stated, preferred};

enum Target<'a> {
    Name(Mentioned<'a>, Entity),
    /// The range is that of its text, without quotes or the marks of a hint.
    Label(Entity, &'a Literal, FileRange),
}

fn inside_hint(cx: &Context, at: FileRange) -> FileRange {
    let text = cx.file.text(at.range);
    let (before, after) = match cx.file.dialect() {
        Some(Dialect::Obo) => (text.len() - text[1..].trim_start().len(), 0),
        _ => (1, 1),
    };
    cx.file.at(span(before, before.max(text.len() - after)) + at.range.start())
}

fn target<'a>(cx: &Context<'a>, offset: TextSize) -> Option<Target<'a>> {
    let Some((name, entity)) = entity_at(cx, offset) else {
        let stated = labels::stated_in(cx.file.statement_at(offset)?);
        let (name, label, range) = stated.into_iter().find(|(.., at)| at.range.contains_inclusive(offset))?;
        return Some(Target::Label(
            cx.ontology.kinds(name).min()?.entity(name),
            label,
            labels::unquoted(cx.ontology, range),
        ));
    };
    let Some((hint, range)) = labels::hint_of(name).filter(|_| offset > name.range().range.end()) else {
        return Some(Target::Name(name, entity));
    };
    let spelled = cx.ontology.labels(entity.iri).find(|label| labels::spells(&hint, &label.text));
    let label = spelled.or_else(|| preferred(cx.ontology.labels(entity.iri)));
    Some(label.map_or(Target::Name(name, entity), |label| Target::Label(entity, label, inside_hint(cx, range))))
}

/// The name that a rename at an offset bears on.
pub fn subject(cx: &Context, offset: TextSize) -> Option<Iri> {
    let (Target::Name(_, entity) | Target::Label(entity, ..)) = target(cx, offset)?;
    Some(entity.iri)
}

/// What would be renamed at an offset and its present text, or why it cannot be.
pub fn prepare(cx: &Context, offset: TextSize) -> Option<Result<(FileRange, String), String>> {
    Some(match target(cx, offset)? {
        Target::Name(name, entity) => renamable(cx, entity).map(|_| (name.range(), name.text().into())),
        Target::Label(entity, label, range) => {
            label_statements(cx, entity, label).map(|_| (range, label.text.to_string()))
        }
    })
}

pub fn rename(cx: &Context, offset: TextSize, new: &str) -> Option<Result<Vec<TextEdit>, String>> {
    Some(match target(cx, offset)? {
        Target::Name(_, entity) => rename_entity(cx, entity, new.trim()),
        Target::Label(entity, label, _) => relabel(cx, entity, label, new.trim()),
    })
}

/// Its mentions, if all of them can be changed.
fn renamable<'a>(cx: &Context<'a>, entity: Entity) -> Result<Vec<Mentioned<'a>>, String> {
    if entity.iri.is_built_in() {
        return Err(format!("{} is built in", cx.quoted(entity.iri)));
    }
    let all = reached(cx, entity);
    match all.iter().find(|it| it.chunk.file.editable().is_err()) {
        Some(it) => Err(format!("{} is also in {}, which is read-only", cx.quoted(entity.iri), it.chunk.file.name())),
        None => Ok(all),
    }
}

/// A buffer that stands for no file, such as an old revision, is changed only from within.
fn reached<'a>(cx: &Context<'a>, entity: Entity) -> Vec<Mentioned<'a>> {
    let mut all = occurrences(cx, entity);
    all.retain(|it| !it.chunk.file.is_detached() || it.chunk.file.id == cx.file.id);
    all
}

/// Classes, properties and individuals have a namespace each.
fn collide(a: EntityKind, b: EntityKind) -> bool {
    use EntityKind::{Class, Datatype, Individual};
    let namespace = |kind| match kind {
        Class | Datatype => 0,
        Individual => 1,
        _ => 2,
    };
    namespace(a) == namespace(b)
}

/// A mention of what the entity would be confused with under a new name. Annotations belong to a name and not to a
/// kind, so those of any other entity would become its own too.
fn collision(ontology: Ontology, entity: Entity, new: Iri) -> Option<Mentioned> {
    let others = ontology.kinds(new).map(|kind| kind.entity(new));
    let mut taken = others.filter(|&other| collide(other.kind, entity.kind) || !ontology.annotations(other).is_empty());
    ontology.site(taken.next()?)
}

fn rename_entity(cx: &Context, entity: Entity, new: &str) -> Result<Vec<TextEdit>, String> {
    let mut all = renamable(cx, entity)?;
    let mut iri = spelling::read_name(cx, new).map_err(|error| format!("`{new}` is no name: {error}"))?;
    if let Some(label) = iri.anonymous_label() {
        let scope = entity.iri.as_str().split_once(' ').and_then(|(_, scope)| scope.parse().ok());
        iri = Iri::anonymous(label, scope.unwrap_or(0));
    }
    if iri == entity.iri {
        return Ok(Vec::new());
    } else if iri.is_built_in() {
        return Err(format!("`{new}` is built in"));
    } else if iri.is_anonymous() && !entity.iri.is_anonymous() {
        return Err(format!("`{new}` is anonymous, and no other file could name it"));
    }
    let ontologies = ontologies_sharing(cx.ontology, entity.iri);
    if let Some(other) = ontologies.into_iter().find_map(|ontology| collision(ontology, entity, iri)) {
        let line = other.chunk.file.position(other.range().range.start(), Encoding::Utf8).line + 1;
        return Err(format!("{} already exists, at {}:{line}", cx.quoted(iri), other.chunk.file.name()));
    }
    // An annotation may as well mean the other entity that has the old name.
    if cx.ontology.kinds(entity.iri).any(|kind| all.iter().all(|it| it.mention.kind != Some(kind))) {
        all.retain(|it| it.mention.kind.is_some());
    }
    let mut edit = cx.edit();
    for name in all {
        edit.rename(name, iri);
    }
    edit.text_edits()
}

/// The statements that give a label, each with the range of its text.
fn label_statements<'a>(
    cx: &Context<'a>,
    entity: Entity,
    label: &Literal,
) -> Result<Vec<(Stated<'a>, FileRange)>, String> {
    let is_it = |(subject, own): (Iri, &Literal)| subject == entity.iri && own == label;
    let mut found = Vec::new();
    for file in cx.ontology.files() {
        for stated in cx.ontology.statements_in(file.id, entity.iri) {
            if file.editable().is_err()
                && stated.axioms().iter().filter_map(|it| labels::of_axiom(&it.axiom)).any(is_it)
            {
                return Err(format!("the label is stated in {}, which is read-only", file.name()));
            }
            found.extend(
                labels::stated_in(stated).into_iter().filter(|it| is_it((it.0, it.1))).map(|it| (stated, it.2)),
            );
        }
    }
    if found.is_empty() { Err("the label is not stated in a form that can be changed".into()) } else { Ok(found) }
}

fn relabel(cx: &Context, entity: Entity, old: &Literal, new: &str) -> Result<Vec<TextEdit>, String> {
    let statements = label_statements(cx, entity, old)?;
    if new.is_empty() {
        return Err("a label cannot be empty".into());
    } else if let Some(other) = search::labelled(cx, new, &[entity.kind]).into_iter().find(|&other| other != entity) {
        return Err(format!("`{}` already has this label", cx.printer().name(other.iri)));
    }
    let (mut edit, mut edits) = (cx.edit(), Vec::new());
    for (stated, range) in statements {
        if stated.chunk.file.is_el() {
            edits.push(TextEdit::replace(range, cx.printer().literal(&Literal::string(new))));
            continue;
        }
        let value = AnnotationValue::Literal(Literal { text: new.into(), ..old.clone() });
        let axiom = Axiom::AnnotationAssertion { property: Iri::LABEL, subject: entity.iri, value }.into();
        edit.replace(stated, [Annotated { axiom, ..stated.axioms()[0].clone() }]);
    }
    let label = |name| if name == entity.iri { Some(new) } else { cx.ontology.label(name) };
    let mut hints = Vec::new();
    for name in reached(cx, entity) {
        let is_old = |(text, _): (Cow<str>, _)| labels::spells(&text, &old.text) || labels::is_stale(cx.ontology, name);
        if !name.chunk.file.is_el() && cx.ontology.label(entity.iri) == Some(&old.text)
            || labels::hint_of(name).is_some_and(is_old)
        {
            hints.extend(spelling::hint(name, &label));
        }
    }
    edits.extend(edit.text_edits()?);
    hints.dedup();
    // The edit has put the hints right in the files that state the label.
    let is_done = |hint: &TextEdit| {
        edits.iter().any(|it| it.range.file == hint.range.file && it.range.range.contains_range(hint.range.range))
    };
    hints.retain(|hint| !is_done(hint));
    Ok([edits, hints].concat())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    fn renamed(text: &str, new: &str) -> String {
        let mut fixture = Fixture::new(text);
        let edits = rename(&fixture.context(), fixture.offset(), new).unwrap();
        edits.map_or_else(|reason| reason, |edits| fixture.apply(edits))
    }

    #[test]
    fn each_file_gets_its_own_spelling() {
        let text = "prefix an: <urn:an:>\nimport \"b.el\"\nX ⊑ ∃r.an:He$0art |heart|\nY ⊑ an:Heart ⊓\n\
                    #- b.el\nprefix : <urn:an:>\nclass Heart\n  @label \"heart\"\nZ ⊑ not<urn:an:Heart>\n  @seeAlso Heart\n";
        expect![[r#"
            prefix an: <urn:an:>
            import "b.el"
            X ⊑ ∃r.an:Cor |heart|
            Y ⊑ an:Cor ⊓
            #- b.el
            prefix : <urn:an:>
            class Cor
              @label "heart"
            Z ⊑ not Cor
              @seeAlso Cor
        "#]]
        .assert_eq(&renamed(text, "an:Cor"));
    }

    #[test]
    fn other_namespaces_keep_their_names() {
        expect![[r#"
            :role ⊑ ∃a.{a}
            :role ∈ :role
        "#]]
        .assert_eq(&renamed("$0a ⊑ ∃a.{a}\n:role ∈ a\n", "role"));
    }

    #[test]
    fn collisions_and_bad_names_are_refused() {
        let text = "import \"b.el\"\n$0A ⊑ B\n#- b.el\nC ⊑ D\nindividual e\n  @label \"e\"\n";
        let reasons = ["B", "<urn:el:C>", "e", "owl:Thing", "two words", "and", "x:y", "_:b", ""];
        expect![[r#"
            `B` already exists, at main.el:2
            `C` already exists, at b.el:1
            `e` already exists, at b.el:2
            `owl:Thing` is built in
            `two words` is no name: expected the end of the statement after `two`, found `words`
            `and` is no name: expected a name, found `and`: that word is reserved, so as a name it is written `:and`
            `x:y` is no name: the prefix `x:` is not declared: expected `prefix x: <iri>` in this file
            `_:b` is anonymous, and no other file could name it
            `` is no name: expected a name
        "#]]
        .assert_eq(&reasons.map(|new| renamed(text, new) + "\n").concat());
    }

    #[test]
    fn read_only_and_built_in_names_are_refused_at_once() {
        let prepared = |text: &str| {
            let fixture = Fixture::new(text);
            format!("{:?}\n", prepare(&fixture.context(), fixture.offset()).map(|it| it.map(|(_, text)| text)))
        };
        let foreign = "import \"b.ttl\"\nA ⊑ $0B\n#- b.ttl\n<urn:el:B> a <http://www.w3.org/2002/07/owl#Class> .\n";
        let texts =
            [foreign, "class A\n  @$0label \"a\"\n", "class A\n  @label \"$0a\\\"\"\n", "A $0⊑ B\n", "A$0 ⊑ B\n"];
        expect![[r#"
            Some(Err("`B` is also in b.ttl, which is read-only"))
            Some(Err("`rdfs:label` is built in"))
            Some(Ok("a\""))
            None
            Some(Ok("A"))
        "#]]
        .assert_eq(&texts.map(prepared).concat());
    }

    #[test]
    fn a_label_changes_with_its_hints() {
        let text = "import \"b.el\"\nA ⊑ C001 |ce$0ll| ⊓ C001 |Zelle| ⊓ C001\n#- b.el\nclass C001 |old|\n  \
                    @label \"cell\"@en\n    @comment \"x\"\n  @label \"Zelle\"@de\nclass C002\n  @label \"wall\"\n";
        expect![[r#"
            import "b.el"
            A ⊑ C001 |a "cell" \| unit| ⊓ C001 |Zelle| ⊓ C001
            #- b.el
            class C001 |a "cell" \| unit|
              @label "a \"cell\" | unit"@en
                @comment "x"
              @label "Zelle"@de
            class C002
              @label "wall"
        "#]]
        .assert_eq(&renamed(text, "a \"cell\" | unit"));
        expect!["`C002` already has this label"].assert_eq(&renamed(text, "wall"));
    }
}

//! Renames an entity in all files, or, on a label or a hint, changes that label and its hints.

use super::navigation::{entity_at, occurrences, ontologies_sharing};
use super::{Context, TextEdit, labels, search};
use crate::model::{Entity, EntityKind, Iri, Literal};
use crate::syntax::{TextRange, TextSize, Usage, hint_for, parse_name};
use crate::workspace::{Encoding, FileRange, Mentioned, Ontology, preferred};

enum Target<'a> {
    Name(Mentioned<'a>, Entity),
    /// The range is inside the quotes or bars.
    Label(Entity, &'a Literal, FileRange),
}

fn inside(FileRange { file, range }: FileRange) -> FileRange {
    FileRange {
        file,
        range: TextRange::at(range.start() + TextSize::new(1), range.len().max(2.into()) - TextSize::new(2)),
    }
}

fn target<'a>(cx: &Context<'a>, offset: TextSize) -> Option<Target<'a>> {
    let Some((name, entity)) = entity_at(cx, offset) else {
        let stated = labels::stated_in(cx.file.statement_at(offset)?);
        let (name, label, range) = stated.into_iter().find(|(.., at)| at.range.contains_inclusive(offset))?;
        return Some(Target::Label(cx.ontology.kinds(name).min()?.entity(name), label, inside(range)));
    };
    let Some((hint, range)) = labels::hint_of(name).filter(|_| offset > name.range().range.end()) else {
        return Some(Target::Name(name, entity));
    };
    let spelled = cx.ontology.labels(entity.iri).find(|label| labels::spells(&hint, &label.text));
    let label = spelled.or_else(|| preferred(cx.ontology.labels(entity.iri)));
    Some(label.map_or(Target::Name(name, entity), |label| Target::Label(entity, label, inside(range))))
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
            label_strings(cx, entity, label).map(|_| (range, label.text.to_string()))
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
    let all = occurrences(cx, entity);
    match all.iter().find(|it| !it.chunk.file.is_el()) {
        Some(it) => Err(format!("{} is also in {}, which is read-only", cx.quoted(entity.iri), it.chunk.file.name())),
        None => Ok(all),
    }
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
    let mut iri = parse_name(new, cx.vocabulary()).map_err(|error| format!("`{new}` is no name: {error}"))?;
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
    let edits = all.chunk_by(|a, b| a.chunk.file.id == b.chunk.file.id).flat_map(|in_file| {
        let mut spelling = cx.in_file(in_file[0].chunk.file.id).printer().name(iri);
        if entity.kind == EntityKind::AnnotationProperty && matches!(&*spelling, "label" | "comment") {
            spelling.insert(0, ':');
        }
        in_file.iter().map(move |it| TextEdit::padded(it.chunk, it.mention.range, &spelling))
    });
    Ok(edits.collect())
}

/// The quoted strings that state a label.
fn label_strings(cx: &Context, entity: Entity, label: &Literal) -> Result<Vec<FileRange>, String> {
    let names = cx.ontology.mentions(entity).filter(|it| it.mention.usage != Usage::Used || it.mention.kind.is_none());
    let mut strings = Vec::new();
    for name in names {
        let is_it = |(subject, own): (Iri, &Literal)| subject == entity.iri && own == label;
        if !name.chunk.file.is_el() {
            if name.chunk.lowered().stated().filter_map(|(_, it)| labels::of_axiom(&it.axiom)).any(is_it) {
                return Err(format!("the label is stated in {}, which is read-only", name.chunk.file.name()));
            }
        } else if let Some(stated) = name.statement() {
            strings.extend(labels::stated_in(stated).into_iter().filter(|it| is_it((it.0, it.1))).map(|it| it.2));
        }
    }
    strings.dedup();
    if strings.is_empty() { Err("the label is not a quoted string".into()) } else { Ok(strings) }
}

fn relabel(cx: &Context, entity: Entity, old: &Literal, new: &str) -> Result<Vec<TextEdit>, String> {
    let strings = label_strings(cx, entity, old)?;
    if new.is_empty() {
        return Err("a label cannot be empty".into());
    } else if let Some(other) = search::labelled(cx, new, &[entity.kind]).into_iter().find(|&other| other != entity) {
        return Err(format!("`{}` already has this label", cx.printer().name(other.iri)));
    }
    let (string, hint) = (cx.printer().literal(&Literal::string(new)), hint_for(new));
    let hints = occurrences(cx, entity).into_iter().filter_map(|name| {
        let (text, range) = labels::hint_of(name)?;
        (labels::spells(&text, &old.text) || labels::is_stale(cx.ontology, name))
            .then(|| TextEdit::replace(range, &hint))
    });
    Ok(strings.into_iter().map(|range| TextEdit::replace(range, &string)).chain(hints).collect())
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
    fn foreign_and_built_in_names_are_refused_at_once() {
        let prepared = |text: &str| {
            let fixture = Fixture::new(text);
            format!("{:?}\n", prepare(&fixture.context(), fixture.offset()).map(|it| it.map(|(_, text)| text)))
        };
        let foreign = "import \"b.ofn\"\nA ⊑ $0B\n#- b.ofn\nOntology(Declaration(Class(<urn:el:B>)))\n";
        let texts =
            [foreign, "class A\n  @$0label \"a\"\n", "class A\n  @label \"$0a\\\"\"\n", "A $0⊑ B\n", "A$0 ⊑ B\n"];
        expect![[r#"
            Some(Err("`B` is also in b.ofn, which is read-only"))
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

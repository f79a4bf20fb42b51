//! From a name to its definition and its other mentions.

use rustc_hash::FxHashSet;

use super::Context;
use super::outline::{SHOWN_STATEMENTS, window};
use crate::model::{Entity, EntityKind, Iri};
use crate::syntax::{Dialect, StatementKind, TextRange, TextSize, Usage};
use crate::workspace::{Chunk, FileRange, Mentioned, Ontology, Stated};

pub fn is_half_typed(name: Mentioned) -> bool {
    name.statement().is_some_and(|stated| stated.statement.kind == StatementKind::Broken)
}

/// What a mention means. An annotation does not tell a name's kind, and a half-typed statement only guesses it.
pub fn entity_of(ontology: Ontology, name: Mentioned) -> Entity {
    let iri = name.mention.iri;
    if let Some(entity) = name.mention.entity().filter(|_| !is_half_typed(name)) {
        return entity;
    }
    let mut kinds: Vec<EntityKind> = ontology.kinds(iri).collect();
    kinds.sort_by_key(|&kind| (Some(kind) != name.mention.kind, kind));
    let is_sure = |&kind: &EntityKind| {
        kinds.len() == 1
            || ontology.mentions(kind.entity(iri)).any(|it| it.mention.kind.is_some() && !is_half_typed(it))
    };
    kinds.iter().copied().find(is_sure).or(name.mention.kind).unwrap_or(EntityKind::Individual).entity(iri)
}

pub fn entity_at<'a>(cx: &Context<'a>, offset: TextSize) -> Option<(Mentioned<'a>, Entity)> {
    let name = cx.file.mention_at(offset)?;
    Some((name, entity_of(cx.ontology, name)))
}

pub fn class_at(cx: &Context, offset: TextSize) -> Option<Iri> {
    entity_at(cx, offset).filter(|(_, it)| it.kind == EntityKind::Class).map(|(_, class)| class.iri)
}

fn occurrences_in<'a>(ontology: Ontology<'a>, chunk: Chunk<'a>, entity: Entity) -> impl Iterator<Item = Mentioned<'a>> {
    let named = chunk.mentions().filter(move |it| it.mention.iri == entity.iri);
    named.filter(move |&it| it.mention.kind.is_none() || entity_of(ontology, it) == entity)
}

/// The ontology, and the others of the workspace that share a file with it in which the name stands.
pub fn ontologies_sharing(ontology: Ontology, name: Iri) -> Vec<Ontology> {
    let (workspace, mut all, mut next) = (ontology.workspace, vec![ontology], 0);
    while let Some(&known) = all.get(next) {
        let files: FxHashSet<_> = known.chunks_mentioning(name).map(|chunk| workspace.chunk(chunk).file.id).collect();
        for other in workspace.ontologies().filter(|other| files.iter().any(|&file| other.contains(file))) {
            if all.iter().all(|seen| seen.id() != other.id()) {
                all.push(other);
            }
        }
        next += 1;
    }
    all
}

/// Every mention of an entity in the [`ontologies_sharing`] it, in the order of the text.
pub fn occurrences<'a>(cx: &Context<'a>, entity: Entity) -> Vec<Mentioned<'a>> {
    let (mut seen, mut all) = (FxHashSet::default(), Vec::new());
    for ontology in ontologies_sharing(cx.ontology, entity.iri) {
        let chunks = ontology.chunks_mentioning(entity.iri).filter(|&chunk| seen.insert(chunk));
        let mut chunks: Vec<Chunk> = chunks.map(|chunk| ontology.workspace.chunk(chunk)).collect();
        chunks.sort_by_cached_key(|&chunk| ontology.order(chunk, 0.into()));
        let chunks = chunks.into_iter().take_while(|_| !cx.budget.is_cancelled());
        all.extend(chunks.flat_map(|chunk| occurrences_in(ontology, chunk, entity)));
    }
    all
}

/// The mentions of the first of these usages that the entity has.
fn by_usage<'a>(ontology: Ontology<'a>, entity: Entity, best_first: [Usage; 2]) -> Vec<Mentioned<'a>> {
    match best_first.into_iter().find(|&usage| ontology.has_usage(entity, usage)) {
        Some(usage) => ontology.mentions_as(entity, usage),
        None => ontology.site(entity).into_iter().collect(),
    }
}

/// For a declaration in functional syntax, the name at the top of its entity's block, if it has one.
pub fn at_block<'a>(ontology: Ontology<'a>, name: Mentioned<'a>) -> Mentioned<'a> {
    if name.mention.usage != Usage::Declared || name.chunk.file.dialect() != Some(Dialect::Functional) {
        return name;
    }
    let mut own = ontology.statements_in(name.chunk.file.id, name.mention.iri).into_iter();
    own.find(|it| it.statement.kind != StatementKind::Declaration).and_then(Stated::subject).unwrap_or(name)
}

/// Its declaration, or else its definition, the first statement about it, or its first mention.
pub fn home(ontology: Ontology, entity: Entity) -> Option<Mentioned> {
    by_usage(ontology, entity, [Usage::Declared, Usage::Defined]).into_iter().next().map(|it| at_block(ontology, it))
}

/// The definitions of the name at an offset, or else its [`home`]. On an `import`, the start of that file.
pub fn definitions(cx: &Context, offset: TextSize) -> Vec<FileRange> {
    targets(cx, offset, [Usage::Defined, Usage::Declared])
}

pub fn declarations(cx: &Context, offset: TextSize) -> Vec<FileRange> {
    targets(cx, offset, [Usage::Declared, Usage::Defined])
}

fn targets(cx: &Context, offset: TextSize, best_first: [Usage; 2]) -> Vec<FileRange> {
    let Some((_, entity)) = entity_at(cx, offset) else {
        let here = links(cx).into_iter().filter(|(link, _)| link.range.contains_inclusive(offset));
        return here.map(|(_, target)| target).collect();
    };
    let all = by_usage(cx.ontology, entity, best_first).into_iter();
    all.map(|it| if best_first[0] == Usage::Defined { at_block(cx.ontology, it) } else { it }.range()).collect()
}

/// The path or IRI of each `import` that was found, and the start of its file.
pub fn links(cx: &Context) -> Vec<(FileRange, FileRange)> {
    let found = cx.file.imports().filter_map(|(range, target)| Some((range, *target.as_ref().ok()?)));
    found.map(|(range, file)| (range, FileRange { file, range: TextRange::default() })).collect()
}

pub fn references(cx: &Context, offset: TextSize, with_declarations: bool) -> Option<Vec<FileRange>> {
    let (_, entity) = entity_at(cx, offset)?;
    let is_wanted = |it: &Mentioned| with_declarations || !matches!(it.mention.usage, Usage::Declared | Usage::Defined);
    let mut all: Vec<_> = occurrences(cx, entity).into_iter().filter(is_wanted).map(Mentioned::range).collect();
    // In a read-only format, the mentions whose spelling was not found have their line as their place.
    all.dedup();
    Some(all)
}

/// The mentions in this file of the name at an offset, each with whether its statement is about it.
pub fn highlights(cx: &Context, offset: TextSize) -> Option<Vec<(FileRange, bool)>> {
    let (_, entity) = entity_at(cx, offset)?;
    let chunks = cx.file.chunks_in(window(cx.file, cx.file.whole().range, offset, SHOWN_STATEMENTS));
    let all = chunks.flat_map(|chunk| occurrences_in(cx.ontology, chunk, entity));
    Some(all.map(|it| (it.range(), it.mention.usage != Usage::Used)).collect())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    fn places(text: &str, feature: impl Fn(&Context, TextSize) -> Vec<FileRange>) -> String {
        let fixture = Fixture::new(text);
        feature(&fixture.context(), fixture.offset()).into_iter().map(|range| fixture.place(range) + "\n").collect()
    }

    #[test]
    fn a_definition_goes_before_a_declaration_also_across_files() {
        let text = "import \"b.el\"\nA ⊑ C\nX ⊑ $0A\n#- b.el\nclass A\nA ≡ P ⊓ Q\n";
        expect![[r#"
            b.el:2:1 `A`
        "#]]
        .assert_eq(&places(text, definitions));
        expect![[r#"
            b.el:1:7 `A`
        "#]]
        .assert_eq(&places(text, declarations));
    }

    #[test]
    fn a_hint_leads_into_a_file_of_another_format() {
        let text = "import \"b.obo\"\nprefix GO: <http://purl.obolibrary.org/obo/GO_>\nX ⊑ GO:001 |ce$0ll| ⊓\n\
                    #- b.obo\nformat-version: 1.2\n\n[Term]\nid: GO:001\nname: cell\n";
        expect![[r#"
            b.obo:4:5 `GO:001`
        "#]]
        .assert_eq(&places(text, definitions));
    }

    #[test]
    fn an_import_leads_to_its_file() {
        let text = "import \"$0b.el\"\nimport \"missing.el\"\n#- b.el\nA ⊑ B\n";
        expect![[r#"
            b.el:1:1 ``
        "#]]
        .assert_eq(&places(text, definitions));
        expect![[r#"
            main.el:1:8 `"b.el"`
        "#]]
        .assert_eq(&places(text, |cx, _| links(cx).into_iter().map(|link| link.0).collect()));
    }

    #[test]
    fn references_keep_namespaces_apart_and_see_half_typed_statements() {
        let text = "import \"b.el\"\nrole $0r\nr ∈ A\nB ⊑ r som\n#- b.el\nC ⊑ ∃<urn:el:r>.D\n  @seeAlso r\n";
        expect![[r#"
            main.el:2:6 `r`
            main.el:4:5 `r`
            b.el:1:6 `<urn:el:r>`
            b.el:2:12 `r`
        "#]]
        .assert_eq(&places(text, |cx, at| references(cx, at, true).unwrap()));
        expect![[r#"
            main.el:4:5 `r`
            b.el:1:6 `<urn:el:r>`
            b.el:2:12 `r`
        "#]]
        .assert_eq(&places(text, |cx, at| references(cx, at, false).unwrap()));
    }

    #[test]
    fn a_class_is_also_found_in_an_annotation() {
        let class = |text: &str| {
            let fixture = Fixture::new(text);
            class_at(&fixture.context(), fixture.offset()).map(Iri::local_name)
        };
        assert_eq!(class("A ⊑ B\nC ⊑ D\n  @seeAlso $0A\n"), Some("A"));
        assert_eq!(class("role r\nB ⊑ $0r som\n"), None);
    }

    #[test]
    fn highlights_stay_in_the_file_and_tell_subjects() {
        let fixture = Fixture::new("import \"b.el\"\nA$0 ⊑ B\nC ⊑ ∃r.A\n#- b.el\nA ⊑ D\n");
        let all = highlights(&fixture.context(), fixture.offset()).unwrap().into_iter();
        expect![[r#"
            main.el:2:1 `A` true
            main.el:3:8 `A` false
        "#]]
        .assert_eq(&all.map(|(range, own)| format!("{} {own}\n", fixture.place(range))).collect::<String>());
    }
}

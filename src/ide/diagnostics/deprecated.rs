//! `deprecated`: a use of an entity that is `owl:deprecated`.

use rustc_hash::FxHashSet;

use super::{Code, Diagnostic, Fix, Found, Lint, Stale, TextChange};
use crate::formats::known_namespace;
use crate::ide::navigation::is_half_typed;
use crate::ide::{Context, TextEdit, outline, prefixes};
use crate::model::{AnnotationValue, Axiom, Entity, Iri};
use crate::syntax::{Usage, parse_name};
use crate::workspace::{Chunk, Mentioned, Ontology};

/// The properties that name a successor, and the one that names entities to choose among.
const REPLACED_BY: [&str; 2] = ["http://purl.obolibrary.org/obo/IAO_0100001", "http://purl.org/dc/terms/isReplacedBy"];
const CONSIDER: [&str; 1] = ["http://www.geneontology.org/formats/oboInOwl#consider"];

#[derive(Default)]
pub struct Deprecated {
    names: FxHashSet<Iri>,
}

impl Lint for Deprecated {
    fn reset(&mut self, ontology: Ontology) {
        self.names = ontology.deprecated().collect();
    }

    fn edited(&mut self, change: &TextChange, stale: &mut Stale) {
        for axiom in change.update.added.iter().chain(&change.update.removed) {
            if let Axiom::AnnotationAssertion { property: Iri::DEPRECATED, subject, .. } = **axiom {
                self.names.remove(&subject);
                self.names.extend(Some(subject).filter(|&name| stale.ontology.is_deprecated(name)));
                stale.name(subject);
            }
        }
    }

    fn find(&mut self, _: Ontology, chunk: Chunk, found: &mut Found) {
        let is_deprecated = |name: &Mentioned| self.names.contains(&name.mention.iri);
        // What is said about a deprecated entity is part of its remains, and may use others.
        let is_about_one =
            |name: &Mentioned| name.statement().and_then(outline::subject).is_some_and(|it| is_deprecated(&it));
        let uses =
            chunk.mentions().filter(|it| is_deprecated(it) && it.mention.usage == Usage::Used && !is_about_one(it));
        for (name, entity) in uses.filter(|&it| !is_half_typed(it)).filter_map(|it| Some((it, it.mention.entity()?))) {
            found.add(Code::Deprecated, name.mention.range, move |cx, diagnostic| describe(cx, diagnostic, entity));
        }
    }
}

/// The values of some annotations of an entity, as names. OBO files give them as text, such as `"GO:0005739"`.
fn successors(cx: &Context, entity: Entity, properties: &[&str]) -> Vec<Iri> {
    let values =
        cx.ontology.annotations(entity).into_iter().filter(|(property, _)| properties.contains(&property.as_str()));
    let names = values.filter_map(|(_, value)| match value {
        AnnotationValue::Iri(name) => Some(*name),
        AnnotationValue::Literal(literal) => parse_name(&literal.text, cx.vocabulary()).ok().or_else(|| {
            let known = |(prefix, local)| Some(Iri::joined(&known_namespace(prefix)?, local));
            Iri::existing(&literal.text).or_else(|| literal.text.split_once(':').and_then(known))
        }),
    });
    names.filter(|&name| name != entity.iri).collect()
}

fn describe(cx: &Context, diagnostic: &mut Diagnostic, entity: Entity) {
    let replacements = Some(successors(cx, entity, &REPLACED_BY)).filter(|names| !names.is_empty());
    let (advice, names) =
        replacements.map_or_else(|| ("consider", successors(cx, entity, &CONSIDER)), |it| ("use", it));
    let written: Vec<_> = names.into_iter().map(|name| (prefixes::written(cx, name).0, name)).collect();
    diagnostic.message = format!("{} is deprecated", cx.quoted(entity.iri));
    if let Some(names) = written.iter().map(|(text, _)| format!("`{text}`")).reduce(|a, b| format!("{a} or {b}")) {
        diagnostic.message += &format!(": {advice} {names}");
    }
    let Some(name) = cx.file.mention_at(diagnostic.range.range.start()) else { return };
    let replace = |(text, new): (String, Iri)| {
        let edits = cx.edit().substitute(name, new).text_edits().ok()?;
        Some(Fix { title: format!("Replace with `{text}`"), edits })
    };
    let allow = |start| Fix {
        title: "Keep it, with `# allow: deprecated`".into(),
        edits: vec![TextEdit::insert(cx.file, start, "# allow: deprecated\n")],
    };
    let stated = name.statement().filter(|_| cx.file.is_el());
    diagnostic.fix(|| written.into_iter().filter_map(replace).chain(stated.map(|it| allow(it.range().range.start()))));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    const TEXT: &str = r#"
prefix obo: <http://purl.obolibrary.org/obo/>
import "go.obo"
A ⊑ $0obo:GO_001 |obsolete cell| ⊓ obo:GO_002
class Old
  @owl:deprecated true
Old ⊑ obo:GO_001
expect B ⊑ Old ⊔ ⊤
  @seeAlso Old
#- go.obo
format-version: 1.2

[Term]
id: GO:001
name: obsolete cell
is_obsolete: true
replaced_by: GO:003

[Term]
id: GO:002
is_obsolete: true
consider: GO:003

[Term]
id: GO:003
name: cell
"#;

    #[test]
    fn uses_are_reported_with_their_successors() {
        expect![[r#"
            main.el:3:5 `obo:GO_001` warning[deprecated]: `obo:GO_001 |obsolete cell|` is deprecated: use `obo:GO_003 |cell|`
            main.el:3:34 `obo:GO_002` warning[deprecated]: `obo:GO_002` is deprecated: consider `obo:GO_003 |cell|`
            main.el:7:12 `Old` warning[deprecated]: `Old` is deprecated
        "#]].assert_eq(&Fixture::new(TEXT).diagnostics());
    }

    #[test]
    fn a_use_can_be_replaced_or_allowed() {
        expect!["A ⊑ obo:GO_003 |cell| ⊓ obo:GO_002"]
            .assert_eq(Fixture::new(TEXT).act("Replace with").lines().nth(2).unwrap());
        let mut fixture = Fixture::new(TEXT);
        fixture.act("Keep it");
        assert!(!fixture.diagnostics().contains("GO_00"));
    }
}

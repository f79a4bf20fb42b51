//! Finds entities by what an author would type: a part of an id, a label or a synonym.

use super::Context;
use crate::model::{Entity, EntityKind, Iri};
use crate::workspace::{Closeness, Hit, Query};

pub const ALL_KINDS: &[EntityKind] = &[
    EntityKind::Class,
    EntityKind::Role,
    EntityKind::DataProperty,
    EntityKind::AnnotationProperty,
    EntityKind::Individual,
    EntityKind::Datatype,
];

/// The word that declares an entity of a kind in `.el`.
pub fn kind_name(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "class",
        EntityKind::Role => "role",
        EntityKind::DataProperty => "data",
        EntityKind::AnnotationProperty => "annotation",
        EntityKind::Individual => "individual",
        EntityKind::Datatype => "datatype",
    }
}

/// More entities than this do not share a label.
const MOST_NAMESAKES: usize = 20;

/// Best first. `GO:mito` seeks `mito` among the names of that prefix, and `<http://x` those whose IRI starts so.
pub fn search<'a>(cx: &Context<'a>, text: &str, kinds: &[EntityKind], limit: usize) -> Vec<Hit<'a>> {
    let prefixed = || text.split_once(':').and_then(|(name, rest)| Some((cx.prefixes().namespace(name)?, rest)));
    let full =
        text.strip_prefix('<').or(text.contains("://").then_some(text)).map(|iri| (iri.trim_end_matches('>'), ""));
    let (namespace, text) = full.or_else(prefixed).unwrap_or(("", text));
    let accepts = |name: Iri| name.as_str().starts_with(namespace) && !name.is_anonymous();
    cx.ontology.search(&Query { text, kinds, limit, accepts: &accepts }, &cx.budget)
}

/// The entities that have just this label.
pub fn labelled(cx: &Context, label: &str, kinds: &[EntityKind]) -> Vec<Entity> {
    let accepts = |name| cx.ontology.labels(name).any(|own| *own.text == *label);
    let hits = cx.ontology.search(&Query { text: label, kinds, limit: MOST_NAMESAKES, accepts: &accepts }, &cx.budget);
    hits.into_iter().filter(|hit| hit.closeness == Closeness::Exact).map(|hit| hit.entity).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    fn found(fixture: &Fixture, text: &str, limit: usize) -> String {
        let cx = fixture.context();
        let hits = search(&cx, text, ALL_KINDS, limit).into_iter();
        hits.map(|hit| format!("{} {:?} {:?}\n", cx.printer().name(hit.entity.iri), hit.closeness, hit.text)).collect()
    }

    #[test]
    fn the_best_come_first_and_each_once() {
        let fixture = Fixture::new(
            r#"
prefix GO: <http://purl.obolibrary.org/obo/GO_>
prefix skos: <http://www.w3.org/2004/02/skos/core#>
class GO:001
  @label "cell wall"
  @skos:altLabel "cellular wall"
class GO:002
  @label "wall"
  @skos:altLabel "cell boundary"
class GO:003
  @label "cell"
class CellA
  @owl:deprecated true
StemCell ⊑ Miscellany
"#,
        );
        expect![[r#"
            GO:003 Exact Some("cell")
            GO:001 Prefix Some("cell wall")
            GO:002 Prefix Some("cell boundary")
            CellA Prefix None
            StemCell FromWord None
            Miscellany Inside None
        "#]]
        .assert_eq(&found(&fixture, "cell", 9));
        expect![[r#"
            GO:003 Exact Some("cell")
            GO:001 Prefix Some("cell wall")
        "#]]
        .assert_eq(&found(&fixture, "GO:cell", 2));
        expect![[r#"
            GO:002 FromWord None
        "#]]
        .assert_eq(&found(&fixture, "GO:002", 2));
    }

    #[test]
    fn a_search_after_any_edits_equals_a_fresh_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut line = move || match (random.u8(0..3), random.u8(0..9), random.u8(0..9)) {
            (0, a, b) => format!("class A{a}\n  @label \"a label {b}\"\n"),
            (1, a, b) => format!("A{a} ⊑ ∃a{b}.⊤\n"),
            (_, a, b) => format!("a{a} ∈ A{b}\n"),
        };
        let mut fixture = Fixture::new("# end\n");
        let mut lines = std::collections::VecDeque::new();
        for _ in 0..100 {
            lines.push_back(line());
            fixture.edit("# end", &format!("{}# end", lines.back().unwrap()));
            if lines.len() > 6 {
                fixture.edit(&lines.pop_front().unwrap(), "");
            }
            let fresh = Fixture::new(&fixture.text(fixture.file));
            assert_eq!(found(&fixture, "a", 8), found(&fresh, "a", 8));
            assert_eq!(found(&fixture, "label", 8), found(&fresh, "label", 8));
        }
    }
}

//! The symbols of a file, for its outline, and those of the workspace that match a query.

use rustc_hash::FxHashSet;

use super::search::{ALL_KINDS, search};
use super::{Context, labels, navigation, outline};
use crate::model::{Entity, EntityKind};
use crate::syntax::{StatementKind, TextRange, is_opaque};
use crate::workspace::FileRange;

const MOST_MATCHES: usize = 128;

#[derive(Debug)]
pub struct Symbol {
    /// On one line.
    pub name: String,
    pub detail: Option<String>,
    /// None for a test.
    pub kind: Option<EntityKind>,
    pub is_deprecated: bool,
    pub range: FileRange,
    /// What to select within the range.
    pub focus: FileRange,
}

fn symbol(cx: &Context, entity: Entity, spelling: String, range: FileRange, focus: FileRange) -> Symbol {
    let (name, detail) = labels::title_and_detail(cx.ontology, entity.iri, spelling);
    Symbol { name, detail, kind: Some(entity.kind), is_deprecated: cx.ontology.is_deprecated(entity.iri), range, focus }
}

/// At the entity's home.
pub fn of_entity(cx: &Context, entity: Entity) -> Option<Symbol> {
    let home = navigation::home(cx.ontology, entity)?;
    let spelling = if !home.chunk.file.is_el() { cx.printer().name(entity.iri) } else { home.text().into() };
    Some(symbol(cx, entity, spelling, home.range(), home.range()))
}

/// The first block about each entity in a range, and each test.
pub fn of_file(cx: &Context, range: TextRange) -> Vec<Symbol> {
    let mut seen = FxHashSet::default();
    let blocks = outline::blocks(cx, range).into_iter().filter(|block| seen.insert(block.entity));
    let entities = blocks
        .map(|block| symbol(cx, block.entity, block.name.text().into(), cx.file.at(block.range), block.name.range()));
    let tests = cx.file.statements_in(range).filter(|it| matches!(it.statement.kind, StatementKind::Test(_)));
    let tests = tests.map(|test| {
        let (name, range, focus) = (labels::on_one_line(test.text()), test.range(), test.head());
        Symbol { name, detail: None, kind: None, is_deprecated: false, range, focus }
    });
    let mut all: Vec<Symbol> = entities.chain(tests).collect();
    all.sort_by_key(|symbol| symbol.range.range.start());
    all
}

/// The best matches in some ontologies. Editors filter them by name once more, so each name holds what matched.
pub fn matching(contexts: &[Context], query: &str) -> Vec<Symbol> {
    let hits =
        contexts.iter().flat_map(|cx| search(cx, query, ALL_KINDS, MOST_MATCHES).into_iter().map(move |it| (cx, it)));
    let mut hits: Vec<_> = hits.collect();
    hits.sort_by_key(|(_, hit)| hit.closeness);
    let mut seen = FxHashSet::default();
    let symbols = hits.into_iter().filter_map(|(cx, hit)| {
        let mut symbol = of_entity(cx, hit.entity)?;
        let id = symbol.detail.clone().filter(|_| is_opaque(hit.entity.iri));
        if let Some(matched) =
            hit.text.map(labels::on_one_line).or(id).filter(|it| *it != symbol.name && !query.is_empty())
        {
            symbol.name = format!("{} ({matched})", symbol.name);
        }
        // VS Code seeks what follows a space in the query in the container.
        if query.contains(' ') {
            symbol.detail = Some(symbol.detail.map_or(symbol.name.clone(), |id| format!("{id} · {}", symbol.name)));
        }
        seen.insert((hit.entity, symbol.range)).then_some(symbol)
    });
    symbols.take(MOST_MATCHES).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    const TEXT: &str = r#"
prefix GO: <http://purl.obolibrary.org/obo/GO_>
import "b.el"
role part-of transitive
class GO:0005739
  @label "mitochondrion"
GO:0005739 ⊑ Organelle
Cor ⊑ ∃part-of.
expect Cor
  ⊑ Organ
GO:0005739 ⊑ ∃part-of.Cell
#- b.el
class Cor
  @label "heart"
  @<http://www.w3.org/2004/02/skos/core#altLabel> "ticker"
"#;

    fn shown(fixture: &Fixture, symbols: Vec<Symbol>) -> String {
        let line = |it: Symbol| format!("{} {:?} {:?} at {:?}\n", it.name, it.detail, it.kind, fixture.place(it.range));
        symbols.into_iter().map(line).collect()
    }

    #[test]
    fn the_outline_has_blocks_and_tests() {
        let fixture = Fixture::new(TEXT);
        let cx = fixture.context();
        expect![[r#"
            part-of None Some(Role) at "main.el:3:1 `role part-of transitive`"
            mitochondrion Some("GO:0005739") Some(Class) at "main.el:4:1 `class GO:0005739\n  @label \"mitochondrion\"\nGO:0005739 ⊑ Organelle`"
            Cor Some("heart") Some(Class) at "main.el:7:1 `Cor ⊑ ∃part-of.`"
            expect Cor ⊑ Organ None None at "main.el:8:1 `expect Cor\n  ⊑ Organ`"
        "#]].assert_eq(&shown(&fixture, of_file(&cx, cx.file.whole().range)));
    }

    #[test]
    fn the_workspace_is_searched_by_label_id_and_synonym() {
        let fixture = Fixture::new(TEXT);
        let all = ["mito", "GO:5739", "tick", "heart"].map(|query| matching(&[fixture.context()], query));
        expect![[r#"
            mitochondrion Some("GO:0005739") Some(Class) at "main.el:4:7 `GO:0005739`"
            mitochondrion (GO:0005739) Some("GO:0005739") Some(Class) at "main.el:4:7 `GO:0005739`"
            Cor (ticker) Some("heart") Some(Class) at "b.el:1:7 `Cor`"
            Cor (heart) Some("heart") Some(Class) at "b.el:1:7 `Cor`"
        "#]]
        .assert_eq(&shown(&fixture, all.into_iter().flatten().collect()));
    }
}

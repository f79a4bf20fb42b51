//! Seeded random walks of edits, against a plain string and a fresh reading of it.

use std::path::Path;
use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::model::{Axiom, EntityKind};
use crate::syntax::{self, Dialect, TextRange, TextSize};

const PIECES: &[&str] = &[
    "A ⊑ B\n",
    "B ⊑ ∃r.𝒜\r\n",
    "p:C ≡ A ⊓ B\r",
    "class A\n  @label \"é\"\n",
    "expect A ⊑ B\n",
    "prefix p: <urn:p:>\n",
    "prefix : <urn:q:>\n",
    "  ⊓ C\n",
    "# note\n",
    "\n",
    "\r",
    " ",
    "#",
    "⊓",
    "A",
    "p:",
    "",
];

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

fn random_edit(rng: &mut Rng, text: &str) -> (usize, usize, String) {
    let start = text.floor_char_boundary(rng.usize(..=text.len()));
    let length = if rng.u8(..12) == 0 { rng.usize(..200) } else { rng.usize(..4) };
    let count = if rng.u8(..8) == 0 { rng.usize(..25) } else { 1 };
    (start, text.floor_char_boundary(start + length), (0..count).map(|_| PIECES[rng.usize(..PIECES.len())]).collect())
}

fn assert_same(workspace: &Workspace, id: FileId, text: &str, axioms: &mut [Arc<Axiom>], rng: &mut Rng) {
    let (file, ontology) = (workspace.file(id), workspace.ontologies().next().unwrap());
    assert_eq!(file.text(file.whole().range), text);
    for encoding in [Encoding::Utf8, Encoding::Utf16] {
        let offset = text.floor_char_boundary(rng.usize(..=text.len()));
        assert_eq!(file.position(TextSize::new(offset as u32), encoding), position(text, offset, encoding), "{text:?}");
        let anywhere = Position { line: rng.u32(..60), column: rng.u32(..15) };
        assert_eq!(usize::from(file.offset(anywhere, encoding)), text::offset(text, anywhere, encoding), "{text:?}");
    }

    let prefixes = syntax::prefix_declarations(text).iter().collect();
    let fresh = syntax::lower(text, &prefixes, 0, syntax::Detail::Mentions);
    let mut wanted: Vec<_> = fresh.stated().map(|(_, annotated)| annotated.axiom.clone()).collect();
    wanted.sort();
    axioms.sort();
    assert_eq!(axioms, wanted, "{text:?}");
    let errors =
        file.chunks().flat_map(|chunk| chunk.lowered().errors.iter().map(move |error| chunk.at(error.range).range));
    assert_eq!(
        errors.collect::<Vec<_>>(),
        fresh.errors.iter().map(|error| error.range).collect::<Vec<_>>(),
        "{text:?}"
    );

    wanted.dedup();
    for axiom in wanted {
        let mut places: Vec<_> =
            fresh.stated().filter(|(_, it)| it.axiom == axiom).map(|(statement, _)| statement.range).collect();
        places.dedup();
        assert_eq!(
            ontology.statements_of(&axiom).iter().map(|it| it.range().range).collect::<Vec<_>>(),
            places,
            "{text:?}"
        );
    }
    let mut entities: Vec<_> = fresh.mentions.iter().filter_map(|mention| mention.entity()).collect();
    entities.sort();
    entities.dedup();
    assert_eq!(ontology.entities().count(), entities.len(), "{text:?}");
    for entity in entities.into_iter().filter(|entity| entity.kind == EntityKind::Class) {
        let mentions =
            fresh.mentions.iter().filter(|it| it.iri == entity.iri && it.kind.is_none_or(|kind| kind == entity.kind));
        let places: Vec<_> = mentions.map(|mention| mention.range).collect();
        assert_eq!(ontology.mentions(entity).map(|it| it.range().range).collect::<Vec<_>>(), places, "{text:?}");
        assert_eq!(ontology.mention_count(entity), places.len());
    }
}

#[test]
fn a_walk_of_edits_equals_a_fresh_reading() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let (mut workspace, mut text, mut axioms) =
            (Workspace::with_chunk_bytes(rng.usize(1..40)), String::new(), Vec::new());
        let id = workspace.open_buffer(Path::new("walk"), "", Dialect::El);
        for _ in 0..60 {
            // Several edits at a time, of which some are left half lowered, and some come as a whole text.
            let is_whole = rng.u8(..4) == 0;
            for _ in 0..rng.usize(1..4) {
                let (start, end, replacement) = random_edit(&mut rng, &text);
                text.replace_range(start..end, &replacement);
                if !is_whole {
                    workspace.edit(id, range(start, end), &replacement);
                    workspace.catch_up(rng.usize(..3));
                }
            }
            workspace.set_text(id, &text);
            workspace.catch_up(usize::MAX);
            let update = workspace.take_edits()[0].1.update(|_| true);
            axioms.extend(update.added);
            for axiom in update.removed {
                axioms.swap_remove(axioms.iter().position(|other| *other == axiom).expect("it was added before"));
            }
            assert_same(&workspace, id, &text, &mut axioms, &mut rng);
        }
    }
}

fn chain(length: usize) -> (Workspace, FileId, String) {
    let text: String = (0..length).map(|n| format!("C{n:04} ⊑ C{:04}\n", n + 1)).collect();
    let mut workspace = Workspace::with_chunk_bytes(160);
    let id = workspace.open_buffer(Path::new("chain"), &text, Dialect::El);
    workspace.catch_up(usize::MAX);
    workspace.take_edits();
    (workspace, id, text)
}

/// How many chunks the last changes touched, and how many axioms they added and removed.
fn cost(workspace: &mut Workspace) -> (usize, usize, usize) {
    workspace.catch_up(usize::MAX);
    let edits = workspace.take_edits().remove(0).1;
    let update = edits.update(|_| true);
    (edits.after().count(), update.added.len(), update.removed.len())
}

#[test]
fn an_edit_lowers_only_the_chunks_that_it_changes() {
    let (mut workspace, id, text) = chain(1000);
    workspace.edit(id, range(8000, 8000), "\n");
    assert_eq!(cost(&mut workspace), (1, 0, 0));
    workspace.set_text(id, &text);
    assert_eq!(cost(&mut workspace), (1, 0, 0));
    let text = text.replace("⊑ C0100", "⊑ X").replace("⊑ C0900", "⊑ Y");
    workspace.set_text(id, &text);
    assert_eq!(cost(&mut workspace), (2, 2, 2));
    workspace.edit(id, range(0, 0), "prefix unused: <urn:u:>\n");
    assert_eq!(cost(&mut workspace), (1, 0, 0));
}

#[test]
fn edits_reuse_their_inputs_and_their_unchanged_axioms() {
    let (mut workspace, id, _) = chain(100);
    let first = |workspace: &Workspace| workspace.file(id).chunk(0).lowered().axioms[0].axiom.clone();
    let (before, inputs) = (first(&workspace), workspace.chunks.len());
    for _ in 0..50 {
        workspace.edit(id, range(16, 32), "C0001 ⊑ C0002\n");
        workspace.catch_up(usize::MAX);
    }
    assert!(Arc::ptr_eq(&before, &first(&workspace)));
    assert!(workspace.chunks.len() <= inputs + 1);
}

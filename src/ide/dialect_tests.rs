//! What holds of the documents of all three dialects alike.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use fastrand::Rng;

use super::actions::{Resolve, actions};
use super::diagnostics::Selection;
use super::{Analysis, TextEdit, completion, folding, hover, inlay_hints, rename, selection, symbols, tokens};
use crate::syntax::{Dialect, TextRange, TextSize, span};
use crate::workspace::{FileId, Workspace};

fn open(mut workspace: Workspace, text: &str, dialect: Dialect) -> (Analysis, FileId) {
    let file = workspace.open_buffer(Path::new("file"), text, dialect);
    (Analysis::new(workspace), file)
}

/// A header, the text for the class with a number, an end, and a line for the header that changes no meaning.
fn chain(dialect: Dialect) -> (&'static str, fn(usize) -> String, &'static str, &'static str) {
    match dialect {
        Dialect::El => ("prefix X: <urn:x:>\n", |n| format!("X:{n} ⊑ X:{}\n", n + 1), "", "# a note\n"),
        Dialect::Obo => {
            ("ontology: x\n", |n| format!("\n[Term]\nid: X:{n}\nis_a: X:{}\n", n + 1), "", "remark: a note\n")
        }
        Dialect::Functional => (
            "Prefix(X:=<urn:x:>)\nOntology(\n",
            |n| format!("SubClassOf(X:{n} X:{})\n", n + 1),
            ")\n",
            "Import(<urn:y>)\n",
        ),
    }
}

#[test]
fn an_edit_runs_only_the_queries_of_its_chunk() {
    for dialect in [Dialect::El, Dialect::Obo, Dialect::Functional] {
        let ((header, class, end, note), log) = (chain(dialect), Arc::default());
        let text = [header, &(1000..3000).map(class).collect::<String>(), end].concat();
        let (mut analysis, file) = open(Workspace::logging(Arc::clone(&log)), &text, dialect);
        let mut queries = |at: usize, new: &str| {
            analysis.change(|workspace| workspace.edit(file, span(at, at), new));
            analysis.diagnostics(file, Selection::All);
            let mut counts = BTreeMap::<String, usize>::new();
            for name in log.lock().drain(..) {
                *counts.entry(name).or_default() += 1;
            }
            counts
        };
        let at = text.find("X:2000").unwrap() + "X:2".len();
        assert!(queries(at, "0")["violations"] > 10);
        // A chunk that is replaced is lowered once more, as empty, which frees what was kept for it.
        let counts = queries(at, "0");
        assert!(
            counts["lowered"] <= 2 && counts["violations"] == 1 && !counts.contains_key("scope"),
            "{dialect:?} {counts:?}"
        );
        let counts = queries(header.len(), note);
        assert!(
            counts["lowered"] <= 2 && counts["scope_used"] == 1 && counts["violations"] == 1,
            "{dialect:?} {counts:?}"
        );
    }
}

fn pieces(dialect: Dialect) -> &'static [&'static str] {
    match dialect {
        Dialect::El => &[
            "A ⊑ B\n",
            "B ⊑ ∃r.C ⊓ D\n",
            "class A\n  @label \"é\"\n",
            "disjoint B, C\n",
            "A |é| ⊑ C\n",
            "\"",
            "(",
            "|",
        ],
        Dialect::Obo => &[
            "\n[Term]\nid: X:1\nname: é\n",
            "\n[Term]\nid: X:2\nis_a: X:1 ! é\n",
            "\n[Typedef]\nid: r\nxref: RO:1\n",
            "relationship: r X:3 {source=\"a\"} ! c\n",
            "intersection_of: X:1\nintersection_of: r X:2\n",
            "disjoint_from: X:1\n",
            "is_obsolete: true\n",
            "idspace: X urn:x:\n",
            "owl-axioms: Ontology(SubClassOf(<urn:x:1> <urn:x:2>))\n",
            "def: \"a\" [B:1]\n",
            "[",
            "{",
            "\"",
            "!",
            "\\",
        ],
        Dialect::Functional => &[
            "SubClassOf(:A :B)\n",
            "EquivalentClasses(:C ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r :A)))\n",
            "Declaration(Class(:A))\n",
            "DisjointClasses(:A :B)\n",
            "# Class: :A (é)\n\n",
            "AnnotationAssertion(rdfs:label :A \"é\")\n",
            "AnnotationAssertion(rdfs:comment :B \"two\nSubClassOf(:A :C)\nlines\")\n",
            "Prefix(p:=<urn:p:>)\n",
            "p:D",
            "(",
            ")",
            "\"",
            "#",
            "<",
        ],
    }
}

/// What an author sees of a file.
fn seen(analysis: &mut Analysis, file: FileId) -> String {
    let diagnostics = analysis.diagnostics(file, Selection::All).into_iter().filter(|it| !it.is_on_recent_axiom());
    let mut diagnostics: Vec<_> = diagnostics.map(|it| format!("{:?} {:?}", it.range.range, it.code)).collect();
    diagnostics.sort();
    let (cx, reasoner) = analysis.reasoned(file);
    let mut classes = reasoner.classes();
    classes.sort();
    let parents: Vec<_> = classes.into_iter().map(|class| (class, reasoner.parents(class))).collect();
    let axioms: Vec<_> = cx.file.statements().flat_map(|it| it.axioms()).collect();
    let names: Vec<_> =
        cx.file.chunks().flat_map(|chunk| chunk.mentions()).map(|it| (it.range().range, it.mention.iri)).collect();
    format!("{diagnostics:#?}\n{parents:?}\n{axioms:?}\n{names:?}")
}

/// No feature may panic, and the edits of each must apply.
fn use_features(analysis: &mut Analysis, file: FileId, offset: TextSize) {
    let (cx, reasoner) = analysis.reasoned(file);
    let whole = cx.file.whole().range;
    let trees: String = cx.file.chunks().map(|chunk| chunk.tree().unwrap().to_string()).collect();
    assert_eq!(trees, cx.file.text(whole));
    drop((completion::complete(&cx, offset), hover::hover(&cx, reasoner, offset), selection::selections(&cx, offset)));
    drop((symbols::of_file(&cx, whole), folding::folds(&cx, whole), tokens::tokens(&cx, Some(reasoner), whole)));
    let hints = inlay_hints::inlay_hints(&cx, Some(reasoner), whole).into_iter().map(|hint| hint.edits);
    let offered = actions(&cx, Some(reasoner), TextRange::empty(offset), Resolve::All).into_iter().map(|it| it.edits);
    for edits in offered.chain([rename::rename(&cx, offset, "owl2:new")]).flatten().flatten().chain(hints) {
        TextEdit::applied(cx.file, &edits);
    }
}

#[test]
fn a_walk_of_edits_ends_equal_to_a_fresh_run() {
    let seeds = 0..8 * std::env::var("ELAND_SEEDS").map_or(1, |times| times.parse().unwrap());
    for (seed, dialect) in seeds.flat_map(|seed| [Dialect::El, Dialect::Obo, Dialect::Functional].map(|it| (seed, it)))
    {
        let (mut random, pieces) = (Rng::with_seed(seed), pieces(dialect));
        let mut text =
            String::from(if dialect == Dialect::Functional { "Prefix(:=<urn:x:>)\nOntology(\n\n)\n" } else { "" });
        let (mut analysis, file) = open(Workspace::with_chunk_bytes(random.usize(1..60)), &text, dialect);
        for step in 0..50 {
            // Most edits put whole lines in, so that there is something to break.
            let anywhere = text.floor_char_boundary(random.usize(..=text.len()));
            let is_garbage = random.u8(..4) == 0;
            let start = if is_garbage {
                anywhere
            } else {
                crate::formats::lines::next_line(&text, anywhere).unwrap_or(anywhere)
            };
            let end = if is_garbage { text.floor_char_boundary(start + random.usize(..12)) } else { start };
            let new = [pieces[random.usize(..pieces.len())], "\r\n", ""][random.usize(..8).saturating_sub(5)];
            text.replace_range(start..end, new);
            analysis.change(|workspace| workspace.edit(file, span(start, end), new));
            let live = seen(&mut analysis, file);
            if step % 5 == 4 {
                let (mut fresh, own) = open(Workspace::default(), &text, dialect);
                assert_eq!(live, seen(&mut fresh, own), "seed {seed}:\n{text}");
            }
            let offset = text.floor_char_boundary(random.usize(..=text.len()));
            use_features(&mut analysis, file, span(offset, offset).start());
        }
    }
}

//! After each step of a seeded random walk of edits to files that import each other, the live state equals a fresh run.

use std::path::Path;

use fastrand::Rng;

use super::Analysis;
use super::diagnostics::Selection;
use crate::syntax::{Dialect, TextRange, TextSize};
use crate::workspace::{FileId, Workspace, canonical};

const FILES: [&str; 4] = ["a.el", "b.el", "c.el", "d.el"];

fn statement(rng: &mut Rng) -> String {
    let mut name = || rng.char('A'..='F');
    let (a, b, c) = (name(), name(), name());
    let text = match rng.u8(..28) {
        0..6 => format!("{a} ⊑ {b}"),
        6..9 => format!("{a} ⊑ ∃r.{b}"),
        9..12 => format!("{a} ≡ {b} ⊓ ∃r.{c}"),
        12 => format!("{a} ≡ {b}"),
        13 => format!("disjoint {a}, {b}"),
        14 => format!("x ∈ {a}"),
        15 => format!("expect {a} ⊑ {b}"),
        16 => format!("refute {a} ⊑ {b}"),
        17 => format!("expect {a} ≡ {b}"),
        18 => format!("expect {a} ⊑ ⊥"),
        19 => format!("{a} ⊑ {b} ⊔ ∀r.{c}"),
        20 => format!("gfp G ≡ {a} ⊓ ∃r.G"),
        21 => "role r transitive".into(),
        22 => format!("class {a}\n  @label \"{b}\""),
        23 => "# allow: equivalent, expectation".into(),
        _ => format!("import \"{}\"", rng.choice(FILES).unwrap()),
    };
    text + ["\n", "\n", "\r\n", "\r"][rng.usize(..4)]
}

fn text(analysis: &Analysis, file: FileId) -> String {
    let file = analysis.workspace().file(file);
    file.text(file.whole().range)
}

fn random_edit(rng: &mut Rng, text: &str) -> (TextRange, String) {
    let lines: Vec<usize> = [0].into_iter().chain(crate::workspace::line_starts(text)).chain([text.len()]).collect();
    let line = rng.usize(..lines.len() - 1);
    let (start, end, replacement) = match rng.u8(..10) {
        0..5 => (lines[line], lines[line], statement(rng)),
        5..9 => (lines[line], lines[line + 1], String::new()),
        _ => {
            let at = text.floor_char_boundary(rng.usize(..=text.len()));
            (at, text.ceil_char_boundary(at + 1), ["", " ", "\n"][rng.usize(..3)].into())
        }
    };
    (TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)), replacement)
}

/// The diagnostics of every file, and the taxonomy of every ontology.
fn state(analysis: &mut Analysis) -> Vec<String> {
    let mut lines = Vec::new();
    for (file, name) in analysis.workspace().files().map(|file| (file.id, file.name())).collect::<Vec<_>>() {
        let found = analysis.diagnostics(file, Selection::Nearest);
        assert_eq!(found, analysis.diagnostics(file, Selection::All), "the words that were kept are out of date");
        let found = found.into_iter().filter(|it| !it.is_on_recent_axiom());
        lines.extend(found.map(|it| format!("{name} {:?} {:?} {}", it.range.range, it.code, it.message)));
    }
    for root in analysis.workspace().ontologies().map(|ontology| ontology.root().id).collect::<Vec<_>>() {
        let (cx, reasoner) = analysis.reasoned(root);
        let place = |class| {
            format!("{} {class:?} {:?} {:?}", cx.file.name(), reasoner.parents(class), reasoner.equivalents(class))
        };
        lines.extend(reasoner.classes().into_iter().map(place));
    }
    lines.sort();
    lines
}

/// Opens the same buffers. The roots go first, since of files that import each other the older is the root.
fn afresh(live: &Analysis) -> Analysis {
    let mut fresh = Analysis::new(Workspace::default());
    let roots = live.workspace().ontologies().map(|ontology| ontology.root());
    fresh.change(|workspace| {
        for file in roots.chain(live.workspace().files()).filter(|file| file.is_open()) {
            workspace.open_buffer(file.path(), &text(live, file.id), file.dialect().unwrap());
        }
    });
    fresh
}

fn walk(seed: u64, folder: &Path) {
    let mut rng = Rng::with_seed(seed);
    for name in FILES {
        std::fs::write(folder.join(name), (0..3).map(|_| statement(&mut rng)).collect::<String>()).unwrap();
    }
    let mut live = Analysis::new(Workspace::with_chunk_bytes(rng.usize(1..40)));
    let open = &FILES[..rng.usize(1..=FILES.len())];
    let files: Vec<FileId> =
        open.iter().map(|name| live.change(|it| it.open_buffer(&folder.join(name), "", Dialect::El))).collect();
    for step in 0..40 {
        for _ in 0..rng.usize(1..3) {
            let file = files[rng.usize(..files.len())];
            let (range, replacement) = random_edit(&mut rng, &text(&live, file));
            live.change(|workspace| workspace.edit(file, range, &replacement));
        }
        let texts =
            |live: &Analysis| live.workspace().files().map(|it| (it.name(), text(live, it.id))).collect::<Vec<_>>();
        let mut fresh = afresh(&live);
        assert_eq!(state(&mut live), state(&mut fresh), "seed {seed}, step {step}: {:#?}", texts(&live));
    }
}

#[test]
fn the_live_state_equals_a_fresh_run() {
    let folder = tempfile::tempdir().unwrap();
    for seed in crate::reasoner::testing::seeds(8) {
        walk(seed, &canonical(folder.path()));
    }
}

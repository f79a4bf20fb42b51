//! A workspace for tests, from one text.
//!
//! `$0` marks the cursor, and two of them a selection. A line `#- name.el` starts another file; the text before the
//! first is `main.el`. All are written to a scratch folder. The first and the one with the cursor are open, and the
//! others only imported.

use std::fmt::Write;

use super::actions::{self, Resolve};
use super::diagnostics::Selection;
use super::{Analysis, Context, TextEdit};
use crate::reasoner::Reasoner;
use crate::syntax::{TextRange, TextSize};
use crate::workspace::{Encoding, FileId, FileRange, Workspace};

pub struct Fixture {
    pub analysis: Analysis,
    /// The file with the cursor, or else the first.
    pub file: FileId,
    pub range: TextRange,
    _folder: tempfile::TempDir,
}

impl Fixture {
    pub fn new(text: &str) -> Fixture {
        let mut files = vec![("main.el", String::new())];
        for line in text.strip_prefix('\n').unwrap_or(text).split_inclusive('\n') {
            match line.strip_prefix("#- ") {
                Some(name) => files.push((name.trim(), String::new())),
                None => files.last_mut().unwrap().1.push_str(line),
            }
        }
        if files.len() > 1 && files[0].1.is_empty() {
            files.remove(0);
        }
        let folder = tempfile::tempdir().unwrap();
        // Small chunks, so that features meet their boundaries.
        let mut workspace = Workspace::with_chunk_bytes(48);
        let (mut file, mut range) = (None, TextRange::default());
        for (name, marked) in &files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(&path, marked.replace("$0", "")).unwrap();
            let offsets =
                marked.match_indices("$0").zip(0..).map(|((at, _), earlier)| TextSize::new(at as u32 - 2 * earlier));
            let marks = offsets.map(TextRange::empty).reduce(TextRange::cover);
            if file.is_none() || marks.is_some() {
                (file, range) = (Some(workspace.open(&path).unwrap()), marks.unwrap_or_default());
            }
        }
        Fixture { analysis: Analysis::new(workspace), file: file.unwrap(), range, _folder: folder }
    }

    pub fn offset(&self) -> TextSize {
        self.range.start()
    }

    pub fn context(&self) -> Context<'_> {
        self.analysis.context(self.file)
    }

    pub fn reasoned(&mut self) -> (Context<'_>, &mut Reasoner) {
        self.analysis.reasoned(self.file)
    }

    /// Replaces the first `old` in the file with the cursor, as a keystroke would.
    #[track_caller]
    pub fn edit(&mut self, old: &str, new: &str) {
        let start = self.text(self.file).find(old).expect("the text to replace is there");
        let (file, range) = (self.file, TextRange::at(TextSize::new(start as u32), TextSize::of(old)));
        self.analysis.change(|workspace| workspace.edit(file, range, new));
    }

    pub fn text(&self, file: FileId) -> String {
        let file = self.analysis.workspace().file(file);
        file.text(file.whole().range)
    }

    /// ``main.el:3:5 `text` ``, counted from 1.
    pub fn place(&self, range: FileRange) -> String {
        let file = self.analysis.workspace().file(range.file);
        let start = file.position(range.range.start(), Encoding::Characters);
        format!("{}:{}:{} `{}`", file.name(), start.line + 1, start.column + 1, file.text(range.range))
    }

    /// Those of all files, with their details and related places.
    pub fn diagnostics(&mut self) -> String {
        let mut out = String::new();
        for file in self.analysis.workspace().files().map(|file| file.id).collect::<Vec<_>>() {
            for it in self.analysis.diagnostics(file, Selection::All) {
                writeln!(out, "{} {}[{}]: {}", self.place(it.range), it.severity.name(), it.code.name(), it.message)
                    .unwrap();
                for line in it.details.iter().flat_map(|detail| detail.lines()) {
                    writeln!(out, "  {line}").unwrap();
                }
                for it in &it.related {
                    writeln!(out, "  {}: {}", self.place(it.range), it.message).unwrap();
                }
            }
        }
        out
    }

    fn offered(&mut self, resolve: Resolve) -> Vec<actions::Action> {
        self.analysis.diagnostics(self.file, Selection::All);
        let range = self.range;
        let (cx, reasoner) = self.reasoned();
        actions::actions(&cx, Some(reasoner), range, resolve)
    }

    /// The titles of the quick fixes and actions at the cursor, one a line.
    pub fn actions(&mut self) -> String {
        self.offered(Resolve::None).into_iter().map(|action| action.title + "\n").collect()
    }

    /// Applies the first quick fix or action whose title contains a text. Returns what [`Fixture::apply`] does.
    #[track_caller]
    pub fn act(&mut self, title: &str) -> String {
        let action = self.offered(Resolve::None).into_iter().find(|action| action.title.contains(title));
        let action = action.unwrap_or_else(|| panic!("no action {title:?} among:\n{}", self.actions()));
        let edits = action.edits.or_else(|| self.offered(Resolve::One(&action.id)).pop()?.edits);
        self.apply(edits.expect("the action resolves").expect("the action succeeds"))
    }

    /// Applies edits. Returns the text of the file with the cursor, and then of each other file that changed.
    pub fn apply(&mut self, mut edits: Vec<TextEdit>) -> String {
        edits.sort_by_key(|edit| (edit.range.file, edit.range.range.start(), edit.range.range.end()));
        self.analysis.change(|workspace| {
            for edit in edits.iter().rev() {
                workspace.edit(edit.range.file, edit.range.range, &edit.text_for(workspace.file(edit.range.file)));
            }
        });
        edits.dedup_by_key(|edit| edit.range.file);
        let others = edits.iter().map(|edit| edit.range.file).filter(|&file| file != self.file);
        let others =
            others.map(|file| format!("#- {}\n{}", self.analysis.workspace().file(file).name(), self.text(file)));
        std::iter::once(self.text(self.file)).chain(others).collect()
    }
}

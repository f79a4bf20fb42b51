//! Diagnostics as text, with their source lines.

use std::io::IsTerminal;
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Snippet};
use rustc_hash::FxHashMap;

use crate::ide::diagnostics::{Diagnostic, Severity};
use crate::syntax::{Printer, TextRange, TextSize};
use crate::workspace::{Encoding, File, FileId, FileRange, Workspace, canonical};

/// Of a longer line, only the part around the span is shown.
const LONG_LINE: u32 = 2000;
const SHOWN_BYTES: u32 = 60;

/// Of a longer statement only the start is shown.
const SHOWN_LINES: u32 = 6;

/// A longer axiom in OWL is shown with labels, in the place of its source.
const WIDE_STATEMENT: usize = 100;

/// How files are named: as on the command line, or else from the current folder.
pub struct Paths {
    given: FxHashMap<FileId, PathBuf>,
    here: PathBuf,
}

impl Paths {
    pub fn new(given: impl IntoIterator<Item = (FileId, PathBuf)>) -> Paths {
        Paths { given: given.into_iter().collect(), here: canonical(Path::new(".")) }
    }

    pub fn of<'a>(&'a self, file: File<'a>) -> &'a Path {
        self.given.get(&file.id).map_or_else(|| self.relative(file.path()), PathBuf::as_path)
    }

    pub fn relative<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.here).unwrap_or(path)
    }
}

/// Some lines of a file, and a span in them.
struct Excerpt {
    path: String,
    /// Counted from 0.
    line: u32,
    text: String,
    span: Range<usize>,
    /// Where the span starts, counted from 1, if the text is only a part of its line.
    column: Option<usize>,
}

pub struct Renderer {
    paths: Paths,
    style: annotate_snippets::Renderer,
}

impl Renderer {
    /// With colours if the stream is a terminal, unless `NO_COLOR` is set.
    pub fn new(paths: Paths, stream: &impl IsTerminal) -> Renderer {
        let is_coloured = stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let style =
            if is_coloured { annotate_snippets::Renderer::styled() } else { annotate_snippets::Renderer::plain() };
        Renderer { paths, style }
    }

    fn excerpt(&self, workspace: &Workspace, FileRange { file, range }: FileRange) -> Excerpt {
        let file = workspace.file(file);
        let path = self.paths.of(file).display().to_string();
        let [start, end] = [range.start(), range.end()].map(|offset| file.position(offset, Encoding::Utf8));
        let line = file.line_range(start.line);
        if line.len() > LONG_LINE.into() {
            let (chunk, margin) = (file.chunk_at(range.start()), TextSize::new(SHOWN_BYTES));
            let at = |offset: TextSize| {
                chunk.text().floor_char_boundary((offset.clamp(line.start(), line.end()) - chunk.start()).into())
            };
            let shown = TextRange::at(range.start(), range.len().min(margin));
            let [from, first, last, to] = [
                shown.start().checked_sub(margin).unwrap_or_default(),
                shown.start(),
                shown.end(),
                shown.end() + margin,
            ]
            .map(at);
            let column = Some(file.position(range.start(), Encoding::Characters).column as usize + 1);
            return Excerpt {
                path,
                line: start.line,
                text: chunk.text()[from..to].into(),
                span: first - from..last - from,
                column,
            };
        }
        let is_short = |&line: &u32| file.line_range(line).len() <= LONG_LINE.into();
        let last = (start.line..=end.line).take(SHOWN_LINES as usize).take_while(is_short).last().unwrap_or(start.line);
        let lines: Vec<String> = (start.line..=last).map(|line| file.text(file.line_range(line))).collect();
        let (text, last_length) = (lines.join("\n"), lines[lines.len() - 1].len());
        let left_out = if last == end.line { last_length.saturating_sub(end.column as usize) } else { 0 };
        Excerpt { path, line: start.line, span: start.column as usize..text.len() - left_out, text, column: None }
    }

    pub fn diagnostic(&self, workspace: &Workspace, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Hint => Level::HELP.with_name("hint"),
        };
        let title = Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code.name()));
        let mut group = match labelled(workspace, diagnostic) {
            Some(axiom) => {
                let (path, line, column) = self.place(workspace, diagnostic.range);
                title
                    .element(Origin::path(path).line(line).char_column(column))
                    .element(Level::NOTE.with_name("in").message(axiom))
            }
            None => self.excerpt(workspace, diagnostic.range).add_to(title, None),
        };
        // In OWL and OBO the source line is all ids, and the message has the labels.
        let (in_el, in_others): (Vec<_>, Vec<_>) =
            diagnostic.related.iter().partition(|related| workspace.file(related.range.file).is_el());
        for related in in_el {
            let excerpt = self.excerpt(workspace, related.range);
            // An editor lists the message alone, so it may quote the line that stands right above it here.
            let repeats = related.message == format!("because `{}`", excerpt.text.trim());
            group = excerpt.add_to(group, Some(if repeats { "because of this" } else { &related.message }));
        }
        let places = in_others.into_iter().map(|related| {
            let (path, line, _) = self.place(workspace, related.range);
            format!("{path}:{line}: {}", related.message)
        });
        let notes = places.chain(diagnostic.details.iter().cloned()).map(|note| Level::NOTE.message(printable(&note)));
        self.style.render(&[group.elements(notes)]) + "\n"
    }

    /// The path, and the line and column counted from 1.
    fn place(&self, workspace: &Workspace, FileRange { file, range }: FileRange) -> (String, usize, usize) {
        let start = workspace.file(file).position(range.start(), Encoding::Characters);
        (self.paths.of(workspace.file(file)).display().to_string(), start.line as usize + 1, start.column as usize + 1)
    }

    /// On one line, as compilers have it.
    pub fn line(&self, workspace: &Workspace, diagnostic: &Diagnostic) -> String {
        let ((path, line, column), Diagnostic { severity, code, message, .. }) =
            (self.place(workspace, diagnostic.range), diagnostic);
        printable(
            &format!("{path}:{line}:{column}: {}[{}]: {message}", severity.name(), code.name()).replace('\n', " "),
        )
    }
}

/// The logical axiom that a diagnostic stands on, with labels, where its source is a long line of IRIs.
fn labelled(workspace: &Workspace, diagnostic: &Diagnostic) -> Option<String> {
    let file = Some(workspace.file(diagnostic.range.file)).filter(|file| !file.is_el())?;
    let stated = file.statement_at(diagnostic.range.range.start()).filter(|it| it.text().len() > WIDE_STATEMENT)?;
    let (axiom, ontology) =
        (stated.axiom().filter(|axiom| axiom.is_logical())?, workspace.ontologies_of(file.id).next()?);
    let label = |name| ontology.label(name).map(str::to_owned);
    Some(printable(&Printer::new(file.chosen_prefixes(), file.style()).with_labels(&label).axiom(axiom)))
}

impl Excerpt {
    /// With no label, as the place that the diagnostic is about.
    fn add_to<'a>(self, group: Group<'a>, label: Option<&'a str>) -> Group<'a> {
        let line = self.line as usize + 1;
        if self.text.is_empty() {
            return group
                .element(Origin::path(self.path).line(line))
                .elements(label.map(|it| Level::NOTE.message(printable(it))));
        }
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        let snippet = Snippet::source(self.text).line_start(line).annotation(kind.span(self.span).label(label));
        match self.column {
            Some(column) => group.element(Origin::path(self.path).line(line).char_column(column)).element(snippet),
            None => group.element(snippet.path(self.path)),
        }
    }
}

/// Users' text without the characters that steer a terminal.
pub fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', " ")
}

//! The forms in which `eland check` reports. Lines and columns count from 1, and columns count characters.

use std::io::{Result, Write};

use serde_json::{Value, json};

use super::stats::Stats;
use crate::cli::render::Paths;
use crate::formats;
use crate::ide::diagnostics::{Code, Diagnostic, Severity};
use crate::ide::{counted, listed};
use crate::workspace::{Encoding, FileRange, Workspace};

pub struct Report<'a> {
    pub workspace: &'a Workspace,
    pub diagnostics: Vec<Diagnostic>,
    pub is_complete: bool,
    pub stats: Vec<Stats>,
}

impl Report<'_> {
    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }

    pub fn summary(&self) -> String {
        let counts = [Severity::Error, Severity::Warning, Severity::Hint]
            .map(|severity| (self.count(severity), severity.name()));
        let counts = counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun));
        let found = if self.diagnostics.is_empty() { "no problems".into() } else { listed(counts, 0) };
        let statements =
            self.workspace.files().flat_map(|file| file.chunks()).flat_map(|chunk| &chunk.lowered().statements);
        let tests =
            statements.filter(|statement| matches!(statement.kind, crate::syntax::StatementKind::Test(_))).count();
        let tests = if tests > 0 { format!(" with {}", counted(tests, "test")) } else { String::new() };
        let verdict = if self.is_complete { "" } else { "; the verdict is incomplete" };
        format!("checked {}{tests}: {found}{verdict}", counted(self.workspace.files().count(), "file"))
    }

    /// The line and column of the start, and then of the end.
    fn corners(&self, FileRange { file, range }: FileRange) -> [u32; 4] {
        let [start, end] =
            [range.start(), range.end()].map(|at| self.workspace.file(file).position(at, Encoding::Characters));
        [start.line + 1, start.column + 1, end.line + 1, end.column + 1]
    }

    pub fn json(&self, paths: &Paths, out: &mut dyn Write) -> Result<()> {
        let placed = |range: FileRange, message: &str| {
            let [line, column, end_line, end_column] = self.corners(range);
            let file = paths.of(self.workspace.file(range.file)).to_string_lossy();
            json!({ "file": file, "line": line, "column": column, "end_line": end_line, "end_column": end_column, "message": message })
        };
        let diagnostics = self.diagnostics.iter().map(|diagnostic| {
            let mut item = placed(diagnostic.range, &diagnostic.full_message());
            item["severity"] = diagnostic.severity.name().into();
            item["code"] = diagnostic.code.name().into();
            if let Some(subject) = diagnostic.subject {
                item["subject"] = subject.as_str().into();
            }
            if let Some(query) = &diagnostic.query {
                item["query"] = query.as_str().into();
            }
            item["related"] =
                diagnostic.related.iter().map(|related| placed(related.range, &related.message)).collect();
            item
        });
        let mut report = json!({ "complete": self.is_complete });
        report["diagnostics"] = diagnostics.collect();
        if !self.stats.is_empty() {
            report["stats"] = json!(self.stats);
        }
        writeln!(out, "{report:#}")
    }

    /// SARIF 2.1.0. `failures` say why files could not be read.
    pub fn sarif(&self, paths: &Paths, failures: &[String], out: &mut dyn Write) -> Result<()> {
        let level = |severity: Severity| if severity == Severity::Hint { "note" } else { severity.name() };
        // Braces mark placeholders in SARIF's messages, and brackets links.
        let message = |text: &str| json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "\\](") });
        let location = |range: FileRange| {
            let [line, column, end_line, end_column] = self.corners(range);
            let file = self.workspace.file(range.file);
            let region =
                json!({ "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column });
            json!({ "physicalLocation": { "artifactLocation": { "uri": uri(paths.relative(file.path())) }, "region": region } })
        };
        let results = self.diagnostics.iter().map(|diagnostic| {
            let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
                let mut location = location(related.range);
                (location["id"], location["message"]) = (id.into(), message(&related.message));
                location
            });
            json!({
                "ruleId": diagnostic.code.name(),
                "ruleIndex": diagnostic.code as usize,
                "level": level(diagnostic.severity),
                "message": message(&diagnostic.full_message()),
                "locations": [location(diagnostic.range)],
                "relatedLocations": related.collect::<Value>(),
            })
        });
        let rules = Code::ALL.iter().map(|code| {
            let help = without_page_links(if code.text().is_empty() { code.summary() } else { code.text() });
            let opening = help.split("\n\n").next().unwrap_or_default().replace('\n', " ");
            json!({
                "id": code.name(),
                "shortDescription": message(code.summary()),
                "fullDescription": message(&opening),
                "help": { "text": message(&help)["text"], "markdown": help },
                "defaultConfiguration": { "level": level(code.severity()) },
            })
        });
        let failures: Vec<_> =
            failures.iter().map(|failure| json!({ "level": "error", "message": message(failure) })).collect();
        let mut run = json!({
            "tool": { "driver": { "name": "eland", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>() } },
            "invocations": [{ "executionSuccessful": failures.is_empty(), "toolExecutionNotifications": failures }],
            "columnKind": "unicodeCodePoints",
            "properties": { "complete": self.is_complete, "stats": self.stats },
        });
        run["results"] = results.collect();
        let mut log = json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0" });
        log["runs"] = vec![run].into();
        writeln!(out, "{log:#}")
    }
}

/// A link to another page of the manual leads nowhere on a code host, so only its text stays.
fn without_page_links(markdown: &str) -> String {
    let (mut plain, mut rest) = (String::new(), markdown);
    while let Some((before, after)) = rest.split_once("](")
        && let Some(((outside, text), (target, after))) = before.rsplit_once('[').zip(after.split_once(')'))
    {
        let link = if target.contains("://") { format!("[{text}]({target})") } else { text.to_owned() };
        plain.extend([outside, &link]);
        rest = after;
    }
    plain + rest
}

/// A relative reference for a relative path, which is what code hosts want.
fn uri(path: &std::path::Path) -> String {
    if path.is_absolute() {
        return formats::file_iri(path);
    }
    let escaped = |byte: &u8| match byte {
        b'-' | b'.' | b'_' | b'~' => char::from(*byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(*byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    path.iter().map(|part| part.as_encoded_bytes().iter().map(escaped).collect()).collect::<Vec<String>>().join("/")
}

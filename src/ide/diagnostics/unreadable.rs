//! What could not be read: `syntax`, `unknown-prefix`, `limit`, `import`, `reading` and `unknown-code`.

use super::{Code, Fix, Found, Lint, Stale, TextChange};
use crate::ide::actions::add_prefix;
use crate::ide::{Context, TextEdit, listed, naming, prefixes};
use crate::syntax::{TextRange, span};
use crate::workspace::{Chunk, Ontology};

pub struct Unreadable;

impl Lint for Unreadable {
    fn reads_imports(&self) -> bool {
        true
    }

    /// What an import leads to, and which `ontology` statement is the first, can change without an edit to it.
    fn edited(&mut self, _: &TextChange, stale: &mut Stale) {
        let headers = stale.ontology.files().flat_map(|file| file.header_chunks());
        let has_either = |chunk: &Chunk| !chunk.lowered().imports.is_empty() || !chunk.lowered().ontologies.is_empty();
        for chunk in headers.filter(has_either) {
            stale.chunk(chunk.id);
        }
    }

    fn find(&mut self, _: Ontology, chunk: Chunk, found: &mut Found) {
        for error in chunk.lowered().errors.iter().chain(&chunk.lowered().warnings).cloned() {
            let code = Code::from(error.code);
            found.add(code, error.range, move |cx, diagnostic| {
                diagnostic.message.clone_from(&error.message);
                let chunk_start = diagnostic.range.range.start() - error.range.start();
                if code == Code::UnknownPrefix {
                    let name = diagnostic.range.range;
                    diagnostic.fix(|| add_prefix::fixes(cx, &cx.file.text(name)));
                }
                let at = diagnostic.range.range;
                diagnostic.fix(|| write_ids(cx, at));
                diagnostic.fix(|| {
                    let fix = error.fix.clone()?;
                    let edit = TextEdit::replace(cx.file.at(fix.range + chunk_start), fix.replacement);
                    Some(Fix { title: fix.title, edits: vec![edit] })
                });
            });
        }
        for link in chunk.imports().filter(|link| !link.is_repeated || chunk.file.is_buffer()) {
            if let Err(reason) = &link.target {
                found.say(Code::Import, link.range, reason.clone());
            }
        }
        for header in &chunk.lowered().ontologies {
            let first =
                chunk.file.header_chunks().flat_map(|chunk| &chunk.lowered().ontologies).find(|it| it.iri.is_some());
            if first.is_some_and(|first| header.renames((first.iri, first.version))) {
                let message = "this file has an `ontology` statement already, and cannot be converted with two names";
                found.say(Code::Reading, header.range, message.into());
            }
        }
        for allow in chunk.lowered().allows.iter().filter(|allow| Code::from_name(&allow.code).is_none()) {
            found.say(Code::UnknownAllowance, allow.range, format!("there is no diagnostic named `{}`", allow.code));
        }
    }
}

/// Where an error stands on a label in quotes, puts ids with their hints in the place of the statement's labels.
fn write_ids(cx: &Context, error: TextRange) -> Option<Fix> {
    let stated =
        cx.file.statement_at(error.start()).filter(|_| cx.file.is_el() && cx.file.text(error).starts_with('\''))?;
    let rest = &stated.chunk.text()
        [TextRange::new(error.start(), stated.head().range.end().max(error.end())) - stated.chunk.start()];
    let (mut edits, mut ids) = (Vec::new(), Vec::new());
    for (range, name) in naming::labels(cx, rest).ok()? {
        let (text, prefix) = prefixes::written(cx, name);
        edits.extend(prefix.filter(|prefix| !edits.contains(prefix)));
        edits.push(TextEdit::replace(cx.file.at(span(range.start, range.end) + error.start()), &text));
        ids.push(format!("`{text}`"));
    }
    (!ids.is_empty()).then(|| Fix { title: format!("Write {}", listed(ids.clone(), ids.len())), edits })
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::Fixture;

    #[test]
    fn a_second_name_is_reported_for_as_long_as_there_is_a_first() {
        let filler = "class A\n".repeat(30);
        let mut fixture = Fixture::new(&format!("ontology <urn:a>\n{filler}ontology <urn:b>\n"));
        assert!(fixture.diagnostics().starts_with("main.el:32:1 `ontology <urn:b>` warning[reading]"));
        fixture.edit("urn:a", "urn:b");
        assert_eq!(fixture.diagnostics(), "");
    }
}

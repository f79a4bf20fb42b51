//! Spelling a name in a file that may have no prefix for it, and declaring one.

use super::{Context, TextEdit};
use crate::formats::{known_namespace, known_prefix};
use crate::model::Iri;
use crate::syntax::{Prefixes, Printer, StatementKind, Style, TextSize, is_name_char, write_iri};
use crate::workspace::{Chunk, File, Ontology, Stated};

pub fn statement(file: File, name: &str, namespace: &str) -> String {
    if !file.is_el() {
        return format!("Prefix({name}:=<{namespace}>)");
    }
    let mut line = format!("prefix {name}: ");
    write_iri(&mut line, namespace);
    line
}

/// Adds a `prefix` statement below the others, or else below `ontology`, or else at the top.
pub fn declare(file: File, name: &str, namespace: &str) -> TextEdit {
    let line = statement(file, name, namespace);
    let last = |keyword: &str| {
        let is_one = |it: &Stated| it.statement.kind == StatementKind::Header && it.text().starts_with(keyword);
        file.header_chunks().flat_map(Chunk::statements).filter(is_one).last()
    };
    // The OWL API writes the short names first.
    let mut earlier = file.chunk(0).statements().filter(|it| {
        let own = it.text().strip_prefix("Prefix(").and_then(|rest| rest.split(':').next()).filter(|_| !file.is_el());
        own.is_some_and(|own| (own.len(), own) < (name.len(), name))
    });
    match earlier.next_back().or_else(|| last("prefix")).or_else(|| last("ontology")) {
        Some(above) => TextEdit::below(above, &line),
        None => {
            let mark = Some('\u{feff}').filter(|&mark| file.chunk(0).text().starts_with(mark));
            TextEdit::insert(file, mark.map_or(0.into(), TextSize::of), line + "\n")
        }
    }
}

/// What a prefix stands for in the workspace's other files, and what it usually does.
pub fn namespaces_of(cx: &Context, name: &str) -> Vec<String> {
    let files = cx.ontology.files().chain(cx.ontology.workspace.files());
    let declared = files.flat_map(|file| file.prefixes().iter()).filter(|it| it.0 == name).map(|it| it.1.to_owned());
    let named_alike = cx.ontology.files().filter(|&file| stem(file) == name);
    let own = named_alike.filter_map(|file| file.prefixes().namespace("").map(str::to_owned));
    let mut all: Vec<String> = Vec::new();
    for namespace in declared.chain(own).chain(known_namespace(name)) {
        if !all.contains(&namespace) {
            all.push(namespace);
        }
    }
    all
}

/// The name of a file, as a prefix.
fn stem(file: File) -> String {
    file.name().split('.').next().unwrap_or_default().replace(|c| !is_name_char(c), "-")
}

/// A prefix that this file lacks and that would shorten a name, and the namespace of it.
pub fn missing_for(ontology: Ontology, file: File, name: Iri) -> Option<(String, String)> {
    if !file.is_el() || !Printer::new(file.prefixes(), Style::Symbols).name(name).starts_with('<') {
        return None;
    }
    let declared = ontology.files().flat_map(|file| {
        let all = file.prefixes().iter().filter(|(_, namespace)| name.as_str().starts_with(namespace));
        all.map(move |(own, namespace)| (if own.is_empty() { stem(file) } else { own.into() }, namespace.to_owned()))
    });
    let known = known_prefix(name.as_str()).map(|(own, namespace)| (own.to_owned(), namespace.to_owned()));
    let is_usable = |prefix: &(String, String)| {
        file.prefixes().namespace(&prefix.0).is_none() && !spelled_with(prefix, name).starts_with('<')
    };
    known.into_iter().chain(declared).filter(is_usable).min_by_key(|(_, namespace)| std::cmp::Reverse(namespace.len()))
}

pub fn spelled_with(prefix: &(String, String), name: Iri) -> String {
    Printer::new(&Prefixes::new([prefix.clone()]), Style::Symbols).name(name)
}

/// A name with its hint, to be put into this file, and the `prefix` statement that this needs.
pub fn written(cx: &Context, name: Iri) -> (String, Option<TextEdit>) {
    let text = cx.writer().name(name);
    let Some(prefix) = missing_for(cx.ontology, cx.file, name) else { return (text, None) };
    let hint = text.find(' ').map_or("", |space| &text[space..]);
    (spelled_with(&prefix, name) + hint, Some(declare(cx.file, &prefix.0, &prefix.1)))
}

/// A name as it would be put into this file, without a hint.
pub fn shortest(cx: &Context, name: Iri) -> String {
    let prefix = missing_for(cx.ontology, cx.file, name);
    prefix.map_or_else(|| super::edit::spelling::name(cx.file, name), |prefix| spelled_with(&prefix, name))
}

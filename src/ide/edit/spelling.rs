//! How each dialect spells a name, and the hint that repeats its label: `|label|`, `! label` or a heading's `(label)`.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Labels;
use crate::formats::functional::layout::{Spellings, heading_hint};
use crate::formats::lines::{line_end, line_start};
use crate::formats::obo::{self, Ids, Proposer, layout};
use crate::formats::span;
use crate::ide::{Context, TextEdit};
use crate::model::Iri;
use crate::syntax::{Dialect, Names, Printer, SyntaxError, TextRange, hint_for, hint_text, parse_name};
use crate::workspace::{File, Mentioned};

/// How many chunks at the top of a file, and how many in its middle, tell how it spells strings.
const SAMPLE: usize = 8;

pub(super) fn functional(file: File) -> Spellings {
    let chunks = || file.chunks().take(SAMPLE).chain(file.chunks().skip(file.chunk_ids().len() / 2).take(SAMPLE));
    let count = |end: &str| chunks().map(|chunk| chunk.text().matches(end).count()).sum::<usize>();
    Spellings { prefixes: file.prefixes().declared(), has_typed_strings: count("\"^^xsd:string)") > count("\")") }
}

/// The short names that OBO's `[Typedef]`s give their relations.
pub(super) fn shorthands(ids: &Ids) -> FxHashMap<Iri, String> {
    let mut all: Vec<&String> = ids.typedefs.keys().collect();
    all.sort_by(|a, b| b.cmp(a));
    all.into_iter().map(|id| (ids.property(id), id.clone())).collect()
}

/// A name as a file spells it, without a hint.
pub fn name(file: File, name: Iri) -> String {
    match &file.scope().names {
        Names::Obo(ids) => Proposer { ids, own_ids: &shorthands(ids), labels: &FxHashMap::default() }.id(name),
        Names::Functional(..) => Spellings { prefixes: file.prefixes().declared(), has_typed_strings: false }.of(name),
        Names::El => Printer::new(file.prefixes(), file.style()).name(name),
    }
}

/// Reads a name as the file spells it. A bare word in OBO is an id of the ontology's own.
pub fn read_name(cx: &Context, text: &str) -> Result<Iri, SyntaxError> {
    match &cx.file.scope().names {
        Names::Obo(ids) if !text.is_empty() && !text.contains([' ', '\t', '<', '!', '{', '"']) => {
            Ok(ids.property(text))
        }
        _ => parse_name(text, cx.vocabulary()),
    }
}

/// The label that a mention's hint spells. A heading that repeats the name spells none.
pub fn hinted_label(name: Mentioned) -> Option<Cow<str>> {
    let hint = &name.chunk.text()[name.mention.hint?];
    Some(match name.chunk.file.dialect()? {
        Dialect::El => hint_text(hint),
        Dialect::Obo => hint[1..].trim().into(),
        Dialect::Functional => Some(&hint[1..hint.len() - 1]).filter(|&label| label != name.text())?.into(),
    })
}

/// The ids of the OBO line that a mention is in, without those of its qualifiers; its tag; and where its comment goes.
fn obo_line(name: Mentioned<'_>) -> Option<(Vec<Mentioned<'_>>, &str, TextRange)> {
    let (chunk, at) = (name.chunk, name.mention.range.start().into());
    let (start, end) = (line_start(chunk.text(), at), line_end(chunk.text(), at));
    let line = chunk.text()[start..end].trim_end();
    let clause = obo::clause::parse(line, obo::Section::Typedef).ok().flatten()?;
    let values = span(start, start + clause.values.last()?.range.end);
    let ids = chunk.lowered().mentions_in(values).iter().map(|mention| Mentioned { chunk, mention }).collect();
    let head = line[..clause.comment.unwrap_or(line.len())].trim_end();
    Some((ids, clause.tag, span(start + head.len(), start + line.len())))
}

/// In OBO, the relation whose label may stand before that of a mention in its comment.
pub fn relation_before(name: Mentioned) -> Option<Mentioned> {
    let (ids, ..) = obo_line(name).filter(|_| name.chunk.file.dialect() == Some(Dialect::Obo))?;
    ids.first().copied().filter(|_| ids.len() > 1)
}

/// Whether the comment on a mention's line of OBO has a label.
pub fn is_in_comment(name: Mentioned, label: &str) -> bool {
    obo_line(name).is_some_and(|(.., comment)| name.chunk.text()[comment].contains(label))
}

/// Gives a mention the hint for these labels. None where it has that hint, or its dialect has no place for one.
pub fn hint<'l>(name: Mentioned, label: &dyn Fn(Iri) -> Option<&'l str>) -> Option<TextEdit> {
    let own = label(name.mention.iri);
    let (range, text) = match (name.chunk.file.editable().ok()?, name.mention.hint) {
        (Dialect::El, Some(hint)) => (hint, hint_for(own?)),
        (Dialect::El, None) => (TextRange::empty(name.mention.range.end()), format!(" {}", hint_for(own?))),
        (Dialect::Functional, hint) => (hint?, heading_hint(own, name.text())),
        (Dialect::Obo, hint) => {
            let (ids, tag, range) = obo_line(name).filter(|(_, tag, _)| hint.is_some() || layout::has_comment(tag))?;
            let ids = ids.iter().skip(usize::from(!layout::has_comment(tag) && ids.len() > 1));
            let comment = layout::comment(&ids.map(|id| (id.text(), label(id.mention.iri))).collect::<Vec<_>>());
            (range, comment.map(|comment| format!(" {comment}")).unwrap_or_default())
        }
    };
    (name.chunk.text()[range] != text).then(|| TextEdit::replace(name.chunk.at(range), text))
}

/// The edits that have a file's hints follow the labels that change. The author of `.el` chooses which names have one.
pub(super) fn changed_hints(file: File, labels: &Labels) -> Vec<TextEdit> {
    let ontology = labels.ontology;
    let chunks = labels.changed.keys().flat_map(|&name| ontology.chunks_mentioning(name));
    let mut chunks: Vec<_> = chunks.filter_map(|id| ontology.chunk(id)).filter(|it| it.file.id == file.id).collect();
    chunks.sort_by_key(|chunk| chunk.ordinal());
    chunks.dedup_by_key(|chunk| chunk.id);
    let names = chunks.into_iter().flat_map(|chunk| chunk.mentions());
    let names = names.filter(|it| labels.changed.contains_key(&it.mention.iri));
    let hinted = names.filter(|it| it.mention.hint.is_some() || !file.is_el());
    let mut edits: Vec<TextEdit> = hinted.filter_map(|name| hint(name, &|name| labels.of(name))).collect();
    edits.dedup();
    edits
}

//! Chooses among the findings of a file, and words them.

use super::findings::{Bucket, Finding};
use super::wordings::Wordings;
use super::{Code, Diagnostic, Findings, Found, Lint, unreadable};
use crate::ide::{Context, counted};
use crate::syntax::TextRange;
use crate::workspace::{Chunk, File, FileId};

/// How many of one code the editor shows in a file.
const SHOWN: usize = 100;

/// How many of an import's axioms are named as the cause of an incomplete verdict.
const NAMED_GAPS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    All,
    /// Every error, and perhaps not all the rest.
    Errors,
    /// Of each code, those nearest the last edit.
    Nearest,
    /// Those that touch a range, with their fixes.
    Fixable(TextRange),
}

type Placed<'a> = (Chunk<'a>, &'a Finding);

/// The diagnostics of one file in the order of its text, given its context in each ontology that it belongs to.
/// They are incomplete if a budget was cancelled.
pub fn of_file(contexts: &[Context], selection: Selection) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> = Vec::new();
    for cx in contexts {
        let mut findings = cx.findings.lock();
        if findings.catch_up(cx.ontology, || cx.budget.is_cancelled()) {
            let mut own = in_ontology(cx, &mut findings, selection);
            if !all.is_empty() {
                let known: rustc_hash::FxHashSet<_> = all.iter().map(|it| (it.code, it.range)).collect();
                own.retain(|it| !known.contains(&(it.code, it.range)));
            }
            if selection == Selection::Nearest {
                let mut counts = [0; Code::ALL.len()];
                for it in all.iter() {
                    counts[it.code as usize] += 1;
                }
                own.retain(|it| {
                    counts[it.code as usize] += 1;
                    counts[it.code as usize] <= SHOWN
                });
            }
            all.append(&mut own);
        }
    }
    sorted(all)
}

/// The errors of the chunks that have been lowered. It needs no findings, and so can be had in the midst of a large edit.
pub fn syntax_errors(cx: &Context) -> Vec<Diagnostic> {
    let mut buckets = std::collections::BTreeMap::<Code, Bucket>::new();
    for chunk in cx.file.chunks().filter(|chunk| !chunk.lowered().errors.is_empty()) {
        let mut found = Found::default();
        unreadable::Unreadable.find(cx.ontology, chunk, &mut found);
        for finding in found.0 {
            let bucket = buckets.entry(finding.code).or_default();
            bucket.count += 1;
            bucket.chunks.entry(chunk.id).or_default().push(finding);
        }
    }
    sorted(
        buckets.values().flat_map(|bucket| worded(cx, bucket, Selection::Nearest, &mut Wordings::default())).collect(),
    )
}

fn sorted(mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let place = |it: &Diagnostic| (it.range.range.start(), it.code, it.range.range.end());
    all.sort_by(|a, b| place(a).cmp(&place(b)).then_with(|| a.message.cmp(&b.message)));
    all
}

fn in_ontology(cx: &Context, findings: &mut Findings, selection: Selection) -> Vec<Diagnostic> {
    let shown = findings
        .buckets
        .iter()
        .filter(|((file, code), _)| *file == cx.file.id && (cx.file.is_open() || !code.is_gap()));
    let mut all = Vec::new();
    if cx.file.is_open() && !matches!(selection, Selection::Fixable(_)) {
        all.extend(imported_gaps(cx, findings));
    }
    all.extend(shown.flat_map(|(_, bucket)| worded(cx, bucket, selection, &mut findings.wordings)));
    all
}

fn worded(cx: &Context, bucket: &Bucket, selection: Selection, wordings: &mut Wordings) -> Vec<Diagnostic> {
    let chosen = match selection {
        Selection::Nearest if bucket.count > SHOWN => nearest(cx.file, bucket),
        Selection::Nearest | Selection::All | Selection::Errors => everything(cx, bucket).collect(),
        Selection::Fixable(range) => {
            let around = cx.file.chunks_in(range).flat_map(|chunk| in_chunk(bucket, chunk));
            around.filter(|(chunk, finding)| chunk.at(finding.range).range.intersect(range).is_some()).collect()
        }
    };
    let mut all = match selection {
        Selection::Nearest => wordings.of(cx, &chosen, |placed| word(cx, placed, selection)),
        _ => chosen.into_iter().map(|placed| word(cx, placed, selection)).collect(),
    };
    if selection == Selection::Nearest && bucket.count > SHOWN {
        let more = format!(" ({} more `{}` in this file are not shown)", bucket.count - SHOWN, all[0].code.name());
        all[0].message += &more;
    }
    all
}

fn word(cx: &Context, (chunk, finding): Placed, selection: Selection) -> Diagnostic {
    let mut diagnostic = Diagnostic {
        severity: finding.severity,
        fixes: matches!(selection, Selection::Fixable(_)).then(Vec::new),
        subject: finding.subject,
        ..Diagnostic::new(finding.code, chunk.at(finding.range), String::new())
    };
    (finding.describe)(cx, &mut diagnostic);
    diagnostic
}

fn in_chunk<'a>(bucket: &'a Bucket, chunk: Chunk<'a>) -> impl Iterator<Item = Placed<'a>> {
    bucket.chunks.get(&chunk.id).into_iter().flatten().map(move |finding| (chunk, finding))
}

fn everything<'a>(cx: &'a Context, bucket: &'a Bucket) -> impl Iterator<Item = Placed<'a>> {
    bucket.chunks.keys().flat_map(|&chunk| in_chunk(bucket, cx.ontology.workspace.chunk(chunk)))
}

/// The nearest comes first.
fn nearest<'a>(file: File<'a>, bucket: &'a Bucket) -> Vec<Placed<'a>> {
    let centre = file.last_edit().min(file.len());
    let home = file.chunk_at(centre).ordinal();
    let mut near: Vec<Placed> = in_chunk(bucket, file.chunk(home)).collect();
    let mut gather = |ordinals: &mut dyn Iterator<Item = usize>| {
        let enough = near.len() + SHOWN;
        for ordinal in ordinals.filter(|&ordinal| bucket.chunks.contains_key(&file.chunk_ids()[ordinal])) {
            near.extend(in_chunk(bucket, file.chunk(ordinal)));
            if near.len() >= enough {
                break;
            }
        }
    };
    gather(&mut (0..home).rev());
    gather(&mut (home + 1..file.chunk_ids().len()));
    near.sort_by_cached_key(|(chunk, finding)| {
        let start = u32::from(chunk.start() + finding.range.start());
        (start.abs_diff(centre.into()), start)
    });
    near.truncate(SHOWN);
    near
}

/// One warning at each `import` whose files make the verdict incomplete, since theirs are not shown.
fn imported_gaps(cx: &Context, findings: &Findings) -> Vec<Diagnostic> {
    let mut seen: Vec<FileId> = Vec::new();
    let summaries = cx.file.imports().filter_map(|(range, target)| {
        let first = seen.len();
        let mut pending = vec![*target.as_ref().ok()?];
        while let Some(file) = pending.pop().map(|file| cx.ontology.workspace.file(file)) {
            if !file.is_open() && !seen.contains(&file.id) {
                seen.push(file.id);
                pending.extend(file.imports().filter_map(|(_, target)| target.as_ref().ok()));
            }
        }
        let keys = seen[first..].iter().flat_map(|&file| [(file, Code::Incomplete), (file, Code::IrregularRoles)]);
        let buckets: Vec<&Bucket> = keys.filter_map(|key| findings.buckets.get(&key)).collect();
        let mut gaps: Vec<Placed> = buckets.into_iter().flat_map(|bucket| everything(cx, bucket)).collect();
        let (count, chunk) = (gaps.len(), cx.file.chunk_at(range.range.start()));
        if count == 0 || chunk.allows(Code::Incomplete.name(), range.range - chunk.start()) {
            return None;
        }
        gaps.sort_by_cached_key(|(chunk, finding)| cx.ontology.order(*chunk, finding.range.start()));
        let gaps_level = gaps.iter().map(|(_, gap)| gap.severity).min()?;
        let named = gaps.into_iter().take(NAMED_GAPS).map(|gap| word(&cx.in_file(gap.0.file.id), gap, Selection::All));
        let message = format!("subsumptions may be missing because of {} of this import", counted(count, "axiom"));
        Some(Diagnostic {
            severity: gaps_level,
            related: named.map(|gap| super::Related { range: gap.range, message: gap.message }).collect(),
            ..Diagnostic::new(Code::Incomplete, range, message)
        })
    });
    summaries.collect()
}

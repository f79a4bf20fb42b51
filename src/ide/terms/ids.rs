//! The names for new terms: the free ids of the author's range, or those after the highest.

use std::ops::RangeInclusive;
use std::path::Path;
use std::process::{Command, Stdio};

use rustc_hash::FxHashMap;

use super::ranges::{self, Ranges};
use crate::formats::order::split;
use crate::ide::lcs::capitalized;
use crate::ide::{Context, labels};
use crate::model::{EntityKind, Iri};
use crate::syntax::{Usage, is_opaque};

/// Gives names that nothing mentions, each once.
pub struct FreshNames<'a> {
    cx: &'a Context<'a>,
    /// The IRI before a number, or the namespace where names have none.
    stem: String,
    /// The width of a number, and those that are left.
    numbers: Option<(usize, Vec<RangeInclusive<u64>>)>,
    owner: Option<String>,
    given: Vec<Iri>,
}

/// The IRI of a numbered id before its number, and the digits.
fn numbered(name: Iri) -> Option<(&'static str, &'static str)> {
    let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &name.as_str()[stem.len()..];
    (is_opaque(name) && digits.parse::<u64>().is_ok()).then_some((stem, digits))
}

fn git_setting(folder: &Path, key: &str) -> Option<String> {
    let output =
        Command::new("git").args(["config", "--get", key]).current_dir(folder).stdin(Stdio::null()).output().ok()?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned()).filter(|value| !value.is_empty())
}

/// The ranges of the ontology, if it has any.
pub fn ranges(cx: &Context) -> Result<Option<Ranges>, String> {
    let beside = || [cx.file, cx.ontology.root()].into_iter().find_map(|file| ranges::file_beside(file.path()));
    let path = cx.findings.lock().config(cx.ontology).id_ranges.clone().or_else(beside);
    path.map(|path| Ranges::read(&path)).transpose()
}

/// The one who was named, or else the one in git's settings.
pub fn owner(cx: &Context, ranges: &Ranges) -> Result<String, String> {
    let setting = |key| git_setting(cx.file.path().parent()?, key);
    let named = cx.range_owner.clone().or_else(|| setting("eland.range"));
    let cause = match named.clone().or_else(|| setting("user.name")) {
        Some(owner) if !ranges.of(&owner).is_empty() => return Ok(owner),
        Some(owner) if named.is_some() => format!("no id range belongs to {owner:?}"),
        Some(owner) => format!("no id range belongs to git's user, {owner:?}"),
        None => "the ontology has id ranges, and none is known to be yours".into(),
    };
    Err(format!(
        "{cause}. Name yours with `git config eland.range OWNER`. The owners are: {}",
        ranges.owners().join("; ")
    ))
}

/// One of the classes that the file itself introduces, of the sort that it has most of, unless `like` is one of them.
fn own_class(cx: &Context, like: Option<Iri>) -> Option<Iri> {
    let is_class = |&name: &Iri| cx.ontology.has(EntityKind::Class.entity(name)) && !name.is_built_in();
    let axioms = cx.file.chunks().flat_map(|chunk| chunk.lowered().stated());
    let mut own: Vec<Iri> =
        axioms.filter_map(|(_, it)| Some(labels::of_axiom(&it.axiom)?.0)).filter(is_class).collect();
    if own.is_empty() {
        let described =
            cx.file.chunks().flat_map(|chunk| &chunk.lowered().mentions).filter(|it| it.usage != Usage::Used);
        own = described.map(|it| it.iri).filter(is_class).collect();
    }
    let sort = |name| numbered(name).map_or((split(name).0, false), |(stem, _)| (stem, true));
    let mut counts = FxHashMap::<_, usize>::default();
    for &name in &own {
        *counts.entry(sort(name)).or_default() += 1;
    }
    // A file may label a few terms of others.
    let is_usual = |name: &Iri| own.contains(name) && counts[&sort(*name)] * 10 >= own.len();
    like.filter(is_usual).or_else(|| own.iter().copied().max_by_key(|&name| (counts[&sort(name)], name))).or(like)
}

impl<'a> FreshNames<'a> {
    /// `like` is a class that the new ones will stand near.
    pub fn new(cx: &'a Context<'a>, like: Option<Iri>) -> Result<FreshNames<'a>, String> {
        let mut names = FreshNames { cx, stem: String::new(), numbers: None, owner: None, given: Vec::new() };
        if let Some(ranges) = ranges(cx)? {
            let owner = owner(cx, &ranges)?;
            (names.numbers, names.owner) = (Some((ranges.digits, ranges.of(&owner))), Some(owner));
            return Ok(FreshNames { stem: ranges.stem, ..names });
        }
        let own = own_class(cx, like);
        let Some((stem, digits)) = own.and_then(numbered) else {
            let usual = own.filter(|_| !cx.file.is_el()).map(|name| split(name).0);
            return Ok(FreshNames { stem: usual.or(cx.prefixes().namespace("")).unwrap_or_default().into(), ..names });
        };
        // The id of a term that was removed from the middle is not given out again.
        let all = cx.ontology.workspace.ontologies().flat_map(|ontology| ontology.names());
        let highest = all.filter_map(|name| name.as_str().strip_prefix(stem)?.parse::<u64>().ok()).max().unwrap_or(0);
        let width = if digits.starts_with('0') { digits.len() } else { 0 };
        let numbers = Some((width, Vec::from_iter(highest.checked_add(1).map(|first| first..=u64::MAX))));
        Ok(FreshNames { stem: stem.into(), numbers, ..names })
    }

    /// Whether they are ids, which mean nothing without a label.
    pub fn are_numbered(&self) -> bool {
        self.numbers.is_some()
    }

    /// The next id, or else the words of the label as one name, such as `PartOfHeart` or `PartOfHeart2`.
    pub fn next(&mut self, label: &str) -> Result<Iri, String> {
        let is_free = |local: &String| {
            let is_taken =
                |name| self.cx.ontology.workspace.ontologies().any(|it| it.chunks_mentioning(name).next().is_some());
            Iri::existing(&[&*self.stem, local].concat())
                .is_none_or(|name| !is_taken(name) && !self.given.contains(&name))
        };
        let local = match &self.numbers {
            Some((width, ranges)) => {
                ranges.iter().cloned().flatten().map(|number| format!("{number:0width$}")).find(is_free)
            }
            None => {
                let words: String = label.split(|c: char| !c.is_alphanumeric()).map(capitalized).collect();
                let words = if words.starts_with(char::is_alphabetic) { words } else { format!("Class{words}") };
                [words.clone()].into_iter().chain((2..).map(|n| format!("{words}{n}"))).find(is_free)
            }
        };
        let owner = self.owner.as_deref().unwrap_or("the ontology");
        self.given.push(Iri::joined(&self.stem, &local.ok_or_else(|| format!("{owner} has no free id left"))?));
        Ok(self.given[self.given.len() - 1])
    }
}

//! `eland merge-driver`: git's merge of a file, by axiom.
//!
//! Git's own merge of the lines brings the header, the tests and the comments of both sides together. That text is then
//! edited until it has the axioms of the merge.

use std::path::{Path, PathBuf};
use std::process::Command;

use similar::{ChangeTag, TextDiff};

use super::{Failure, Status, input, output, rewrite};
use crate::formats::{self, Format, Options};
use crate::ide::edit::merge::{Topic, merge};
use crate::ide::edit::update::{set_of, update};
use crate::ide::{Analysis, TextEdit, labels};
use crate::model::{Annotated, Document, Iri};
use crate::syntax::{self, Dialect};
use crate::workspace::{Chunk, Workspace, canonical};

/// Merge two versions of an ontology by axiom, as git's merge driver
#[derive(clap::Args)]
#[command(after_help = "To set it up:
  git config merge.eland.driver 'eland merge-driver %O %A %B %P'
  echo '*-edit.obo merge=eland' >> .gitattributes")]
pub struct Args {
    base: PathBuf,
    /// It gets the result
    ours: PathBuf,
    theirs: PathBuf,
    /// Where the file lies, from where its imports are found [default: OURS]
    path: Option<PathBuf>,
}

struct Merge<'a> {
    place: &'a Path,
    format: Format,
    /// Base, ours and theirs.
    texts: [String; 3],
}

/// Runs `git merge-file`. Returns whether there was no conflict.
fn git_merge(options: &[&str], [base, ours, theirs]: [&Path; 3]) -> Result<bool, String> {
    let mut git = Command::new("git");
    git.args(["merge-file", "-q", "-L", "ours", "-L", "base", "-L", "theirs"])
        .args(options)
        .arg("--")
        .args([ours, base, theirs]);
    match git.status().map_err(|error| format!("cannot run git: {error}"))?.code() {
        Some(conflicts @ 0..=127) => Ok(conflicts == 0),
        _ => Err("git cannot merge the files".into()),
    }
}

/// The same, on texts. None if there is a conflict.
fn merged_lines(options: &[&str], texts: [&str; 3]) -> Option<String> {
    let folder = tempfile::tempdir().ok()?;
    let paths = ["base", "ours", "theirs"].map(|name| folder.path().join(name));
    paths.iter().zip(texts).try_for_each(|(path, text)| std::fs::write(path, text)).ok()?;
    git_merge(options, paths.each_ref().map(|path| &**path)).ok()?.then(|| std::fs::read_to_string(&paths[1]).ok())?
}

/// Two texts as one, with git's markers wherever they differ.
fn with_markers(ours: &str, theirs: &str) -> String {
    let (diff, line_break, mut out) = (TextDiff::from_lines(ours, theirs), syntax::line_break(ours), String::new());
    let changes: Vec<_> = diff.iter_all_changes().collect();
    for run in changes.chunk_by(|a, b| (a.tag() == ChangeTag::Equal) == (b.tag() == ChangeTag::Equal)) {
        let lines = |tag| run.iter().filter(move |it| it.tag() == tag);
        out.extend(lines(ChangeTag::Equal).map(|it| it.value()));
        for (marker, tag) in
            [("<<<<<<< ours", ChangeTag::Delete), ("=======", ChangeTag::Insert), (">>>>>>> theirs", ChangeTag::Equal)]
        {
            if run[0].tag() != ChangeTag::Equal {
                out.extend([marker, line_break]);
                out.extend(lines(tag).flat_map(|it| [it.value(), if it.missing_newline() { line_break } else { "" }]));
            }
        }
    }
    out
}

/// Whether `merged` has just the items that both sides kept, or that one added.
fn is_merge<T: PartialEq>([base, ours, theirs]: [&[T]; 3], merged: &[T]) -> bool {
    let is_wanted = |it: &T| {
        if base.contains(it) {
            ours.contains(it) && theirs.contains(it)
        } else {
            ours.contains(it) || theirs.contains(it)
        }
    };
    [ours, theirs, merged].into_iter().flatten().all(|it| is_wanted(it) == merged.contains(it))
}

impl Merge<'_> {
    /// None unless all of it can be read. An empty text is what git gives as the base of a file that both sides added.
    fn read(&self, text: &str) -> Option<Document> {
        match self.format {
            _ if text.trim().is_empty() => Some(Document::default()),
            Format::El => Some(syntax::read_document(text, 0)).filter(|(_, errors)| errors.is_empty()).map(|it| it.0),
            format => {
                let reading = formats::read(text, format, &Options::for_file(self.place)).ok()?;
                reading.omissions.is_empty().then_some(reading.document)
            }
        }
    }

    fn comments<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let is_layout = |line: &str| {
            formats::functional::heading_kind(line).is_some() || line.starts_with("####") || line.starts_with("#   ")
        };
        let is_comment = |line: &&str| match self.format {
            Format::El => line.trim_start().starts_with('#'),
            Format::Obo => line.trim_start().starts_with('!'),
            _ => line.trim_start().starts_with('#') && !is_layout(line),
        };
        text.lines().filter(is_comment).collect()
    }

    /// Where the axioms start.
    fn header_length(&self, text: &str) -> usize {
        let opens =
            if self.format == Format::Obo { formats::obo::opens_stanza } else { formats::functional::opens_axiom };
        text.split_inclusive('\n').take_while(|line| !opens(line)).map(str::len).sum()
    }

    /// Texts that may have all but the axioms of the merge, best first. Git's merge may break the OWL API's order.
    fn drafts(&self) -> impl Iterator<Item = String> {
        let texts = self.texts.each_ref().map(|text| &**text);
        let headers = texts.map(|text| &text[..self.header_length(text)]);
        (0..4).filter_map(move |attempt| match attempt {
            0 if self.format != Format::El => Some(merged_lines(&["--ours"], headers)? + &texts[1][headers[1].len()..]),
            1 => merged_lines(&[], texts),
            2 => merged_lines(&["--union"], texts),
            3 => Some(texts[1].into()),
            _ => None,
        })
    }

    fn has_all_but_axioms(&self, documents: &[Document; 3], draft: &str) -> Option<Document> {
        let (merged, [base, ours, theirs]) = (self.read(draft)?, documents);
        let comments = self.texts.each_ref().map(|text| self.comments(text));
        let names = |it: &Document| [it.iri, it.version];
        let is_whole = is_merge([&base.imports, &ours.imports, &theirs.imports], &merged.imports)
            && is_merge([&base.annotations, &ours.annotations, &theirs.annotations], &merged.annotations)
            && is_merge([&base.tests, &ours.tests, &theirs.tests], &merged.tests)
            && is_merge([&base.profiles, &ours.profiles, &theirs.profiles], &merged.profiles)
            && is_merge([&names(base), &names(ours), &names(theirs)], &names(&merged))
            && comments[1..].iter().flatten().all(|it| comments[0].contains(it) || draft.contains(it));
        is_whole.then_some(merged)
    }

    /// A draft with other axioms, and with the hints of the labels that either side changed.
    fn edited(&self, draft: &str, old: &[Annotated], new: &[Annotated], relabelled: &[Iri]) -> Result<String, String> {
        let mut workspace = Workspace::default();
        workspace.set_folders(input::folders(&[self.place]));
        let root = workspace.open_buffer(&canonical(self.place), draft, Dialect::of(self.format).unwrap_or_default());
        let mut analysis = Analysis::new(workspace);
        let edits = update(analysis.ontology(root), root, old, new)?;
        let text = TextEdit::applied(analysis.workspace().file(root), &edits);
        analysis.change(|workspace| workspace.set_text(root, &text));
        let (ontology, file) = (analysis.ontology(root), analysis.workspace().file(root));
        let names =
            file.chunks().flat_map(Chunk::mentions).filter(|it| relabelled.binary_search(&it.mention.iri).is_ok());
        let names = names.filter(|&it| !file.is_el() || labels::is_stale(ontology, it));
        let mut hints: Vec<TextEdit> = names.filter_map(|name| labels::update_hint(ontology, name)).collect();
        hints.dedup();
        let text = TextEdit::applied(file, &hints);
        let has = set_of(&self.read(&text).ok_or("the result cannot be read")?.axioms);
        let is_lost = |it: &Annotated| !matches!(*it.axiom, crate::model::Axiom::Declaration(_)) && !has.contains(it);
        if set_of(new).iter().any(is_lost) { Err("an axiom would be lost".into()) } else { Ok(text) }
    }

    /// The merged text, and its conflicts.
    fn run(&self) -> Result<(String, Vec<String>), String> {
        let [Some(base), Some(ours), Some(theirs)] = self.texts.each_ref().map(|text| self.read(text)) else {
            return Err("a version cannot be read".into());
        };
        let merged = merge(&base.axioms, [&ours.axioms, &theirs.axioms]);
        let labels = |it: &Document| {
            set_of(&it.axioms.iter().filter(|it| labels::of_axiom(&it.axiom).is_some()).cloned().collect::<Vec<_>>())
        };
        let changed = &labels(&ours) ^ &labels(&theirs);
        let mut relabelled: Vec<Iri> = changed.iter().filter_map(|it| Some(labels::of_axiom(&it.axiom)?.0)).collect();
        relabelled.sort();
        let documents = [base, ours, theirs];
        let (draft, old) = self
            .drafts()
            .find_map(|draft| self.has_all_but_axioms(&documents, &draft).map(|document| (draft, document)))
            .ok_or("both sides changed the header, a test or a comment")?;
        let edited = |new| self.edited(&draft, &old.axioms, new, &relabelled);
        let text = edited(&merged.versions[0])?;
        if merged.conflicts.is_empty() {
            return Ok((text, Vec::new()));
        }
        let prefixes = syntax::Prefixes::new(old.prefixes.clone()).with_usual();
        let conflicts = merged.conflicts.iter().map(|&(name, topic)| {
            let name = syntax::Printer::new(&prefixes, syntax::Style::Symbols).name(name);
            match topic {
                Topic::Id => format!("both sides gave `{name}` to a new term"),
                Topic::Label(_) => format!("both sides changed the label of `{name}`"),
                _ => format!("both sides changed the definition of `{name}`"),
            }
        });
        Ok((with_markers(&text, &edited(&merged.versions[1])?), conflicts.collect()))
    }
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let (paths, place) = ([&*args.base, &args.ours, &args.theirs], args.path.as_deref().unwrap_or(&args.ours));
    let by_axiom = || {
        let [base, ours, theirs] =
            paths.map(|path| formats::load(path).map(|it| it.text).map_err(|error| error.in_file(path)));
        let (texts, ours) = ([base?, ours.clone()?, theirs?], ours?);
        let format = Format::of(place, &ours);
        Dialect::of(format).ok_or_else(|| format!("{} is read-only", format.name()))?;
        Merge { place, format, texts }.run().map(|(text, conflicts)| (ours, text, conflicts))
    };
    let is_clean = match by_axiom() {
        Ok((old, new, conflicts)) => {
            rewrite::save(&args.ours, &old, &new)?;
            for conflict in conflicts.iter() {
                output::log(format!("conflict in {}: {conflict}", place.display()));
            }
            conflicts.is_empty()
        }
        Err(cause) => {
            output::note(format!("{} is merged by line: {cause}", place.display()));
            git_merge(&[], paths).map_err(Failure::usage)?
        }
    };
    Ok(if is_clean { Status::Fine } else { Status::Errors })
}

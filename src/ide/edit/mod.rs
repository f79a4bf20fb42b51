//! Axiom edits: add this, remove that, put one name for another. Features and commands ask for these, and only a
//! file's dialect turns them into text. They touch no lines but those of the axioms concerned.

mod el;
mod functional;
pub mod merge;
mod obo;
pub mod spelling;
#[cfg(test)]
mod tests;
pub mod update;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

pub use self::el::paragraph;
use super::{TextEdit, labels};
use crate::formats::{self, Leaf, each_leaf, order::ordered};
use crate::model::{Annotated, Entity, Iri, Literal, preferred};
use crate::syntax::{Dialect, StatementKind, TextSize};
use crate::workspace::{File, FileId, Mentioned, Ontology, Stated};

pub struct Edit<'a> {
    ontology: Ontology<'a>,
    /// Where new axioms go.
    file: FileId,
    plans: BTreeMap<FileId, Plan<'a>>,
    /// Each old name, and the one that takes its place.
    renamed: FxHashMap<Iri, Iri>,
}

/// What is asked of one file. Statements are found by where they start.
#[derive(Default)]
struct Plan<'a> {
    added: Vec<Annotated>,
    /// Each statement with those of its axioms that go.
    removed: BTreeMap<TextSize, (Stated<'a>, Vec<&'a Annotated>)>,
    replaced: BTreeMap<TextSize, (Stated<'a>, Vec<Annotated>)>,
    substituted: BTreeMap<TextSize, (Stated<'a>, Vec<(Mentioned<'a>, Iri)>)>,
    /// In `.el`, where axioms about a new name go. Without one they go to the end.
    anchor: Option<Stated<'a>>,
    /// Whether OBO may keep in its `owl-axioms` what no stanza can say.
    may_use_owl_axioms: bool,
}

/// The labels as they are after an edit.
struct Labels<'a> {
    ontology: Ontology<'a>,
    changed: FxHashMap<Iri, Option<String>>,
    renamed: FxHashMap<Iri, Iri>,
}

impl Labels<'_> {
    fn of(&self, name: Iri) -> Option<&str> {
        self.changed.get(&name).map_or_else(|| self.ontology.label(name), Option::as_deref)
    }
}

fn start(stated: Stated) -> TextSize {
    stated.range().range.start()
}

/// Visits each entity of an axiom and of its annotations, the datatypes of literals too.
fn each_entity(annotated: &Annotated, mut visit: impl FnMut(Entity)) {
    each_leaf(annotated, |leaf| {
        if let Leaf::Name(iri, Some(kind)) = leaf {
            visit(kind.entity(iri));
        }
    });
}

/// Why OWL, and so OBO, cannot say an axiom.
fn check_is_owl(file: File, annotated: &Annotated) -> Result<(), String> {
    let mut has_bad_iri = false;
    each_leaf(annotated, |leaf| {
        let is_bad = |iri: Iri| !iri.is_anonymous() && iri.as_str().contains(['<', '>', '\n', '\r']);
        has_bad_iri |= matches!(leaf, Leaf::Name(iri, _) if is_bad(iri));
    });
    let what = match formats::is_extended(&annotated.axiom) {
        true => "a `gfp` definition or an n-ary restriction",
        false if has_bad_iri => "an IRI with an angle bracket or a line break",
        false => return Ok(()),
    };
    Err(format!("{} is {}, which cannot say {what}", file.name(), file.format().name()))
}

impl<'a> Edit<'a> {
    pub fn new(ontology: Ontology<'a>, file: FileId) -> Edit<'a> {
        Edit { ontology, file, plans: BTreeMap::new(), renamed: FxHashMap::default() }
    }

    fn plan(&mut self, file: FileId) -> &mut Plan<'a> {
        self.plans.entry(file).or_default()
    }

    /// Where the file has no order of its own, axioms about a new name go below the block of this statement.
    pub fn near(&mut self, stated: Stated<'a>) -> &mut Self {
        self.plan(stated.chunk.file.id).anchor = Some(stated);
        self
    }

    /// Lets OBO keep in the header's `owl-axioms` what no stanza can say, as the OWL API does.
    pub fn allow_owl_axioms(&mut self) -> &mut Self {
        self.plan(self.file).may_use_owl_axioms = true;
        self
    }

    pub fn add(&mut self, axiom: impl Into<Annotated>) -> &mut Self {
        self.plan(self.file).added.push(axiom.into());
        self
    }

    pub fn add_all<T: Into<Annotated>>(&mut self, axioms: impl IntoIterator<Item = T>) -> &mut Self {
        self.plan(self.file).added.extend(axioms.into_iter().map(Into::into));
        self
    }

    /// Removes a statement from its file, with all its axioms.
    pub fn remove(&mut self, stated: Stated<'a>) -> &mut Self {
        self.plan(stated.chunk.file.id).removed.insert(start(stated), (stated, stated.axioms().iter().collect()));
        self
    }

    /// Removes one of the axioms of a statement. Only a declaration in `.el` has others that can stay.
    pub fn remove_axiom(&mut self, stated: Stated<'a>, axiom: &'a Annotated) -> &mut Self {
        self.plan(stated.chunk.file.id).removed.entry(start(stated)).or_insert((stated, Vec::new())).1.push(axiom);
        self
    }

    /// Puts other axioms into the file of a statement, in its place if the file has no order of its own.
    pub fn replace<T: Into<Annotated>>(&mut self, stated: Stated<'a>, new: impl IntoIterator<Item = T>) -> &mut Self {
        let new = new.into_iter().map(Into::into).collect();
        self.plan(stated.chunk.file.id).replaced.insert(start(stated), (stated, new));
        self
    }

    /// Puts another name in the place of a mention.
    pub fn substitute(&mut self, name: Mentioned<'a>, new: Iri) -> &mut Self {
        if let Some(stated) = name.statement() {
            let all = &mut self.plan(stated.chunk.file.id).substituted;
            all.entry(start(stated)).or_insert((stated, Vec::new())).1.push((name, new));
        }
        self
    }

    /// The same, where the entity keeps its label under the new name.
    pub fn rename(&mut self, name: Mentioned<'a>, new: Iri) -> &mut Self {
        self.renamed.insert(name.mention.iri, new);
        self.substitute(name, new)
    }

    fn labels(&self) -> Labels<'a> {
        let mut all = FxHashMap::<Iri, Vec<&Literal>>::default();
        for plan in self.plans.values() {
            let gone = plan.removed.values().flat_map(|(_, axioms)| axioms.iter().copied());
            let gone = gone.chain(plan.replaced.values().flat_map(|(stated, _)| stated.axioms()));
            let new = plan.added.iter().chain(plan.replaced.values().flat_map(|(_, new)| new));
            for (is_new, annotated) in gone.map(|it| (false, it)).chain(new.map(|it| (true, it))) {
                let Some((name, label)) = labels::of_axiom(&annotated.axiom) else { continue };
                let own = all.entry(name).or_insert_with(|| self.ontology.labels(name).collect());
                match own.iter().position(|&other| other == label) {
                    _ if is_new => own.push(label),
                    at => _ = at.map(|at| own.swap_remove(at)),
                }
            }
        }
        for (&old, &new) in &self.renamed {
            all.entry(new).or_insert_with(|| self.ontology.labels(old).collect());
        }
        let label = |own: Vec<&Literal>| preferred(own.into_iter()).map(|label| label.text.to_string());
        let changed = all.into_iter().map(|(name, own)| (name, label(own)));
        let changed = changed.filter(|(name, label)| label.as_deref() != self.ontology.label(*name)).collect();
        Labels { ontology: self.ontology, changed, renamed: self.renamed.clone() }
    }

    /// The edits to the text, or why a file cannot take them.
    pub fn text_edits(&mut self) -> Result<Vec<TextEdit>, String> {
        let (labels, mut all) = (self.labels(), Vec::new());
        for (file, mut plan) in std::mem::take(&mut self.plans) {
            let file = self.ontology.workspace.file(file);
            plan.drop_repeats(self.ontology, file);
            let edits = match file.editable()? {
                Dialect::El => el::edits(file, &plan, &labels),
                Dialect::Obo => obo::edits(file, &plan, &labels)?,
                Dialect::Functional => functional::edits(file, &plan, &labels)?,
            };
            all.extend(TextEdit::joined(edits, spelling::changed_hints(file, &labels)));
        }
        Ok(all)
    }
}

/// The statements of a file that have an axiom, whatever the order of its operands and annotations.
/// Without `annotations`, theirs do not count.
pub fn statements_with<'a>(
    ontology: Ontology<'a>,
    file: FileId,
    axiom: &Annotated,
    annotations: bool,
) -> Vec<(Stated<'a>, &'a Annotated)> {
    let mut names = Vec::new();
    each_leaf(&Annotated { axiom: axiom.axiom.clone(), annotations: Box::default() }, |leaf| {
        if let Leaf::Name(name, _) = leaf {
            names.extend(Some(name).filter(|name| !name.is_built_in()));
        }
    });
    if let crate::model::Axiom::AnnotationAssertion { subject, .. } = *axiom.axiom {
        names = vec![subject];
    }
    let mut chunks: Vec<_> = match names.into_iter().min_by_key(|&name| ontology.chunks_mentioning(name).count()) {
        Some(rarest) => ontology.chunks_mentioning(rarest).filter_map(|chunk| ontology.chunk(chunk)).collect(),
        None => ontology.workspace.file(file).chunks().collect(),
    };
    chunks.retain(|chunk| chunk.file.id == file);
    chunks.sort_by_key(|chunk| chunk.ordinal());
    chunks.dedup_by_key(|chunk| chunk.id);
    let wanted = ordered(axiom);
    let is_same = |own: &Annotated| {
        std::mem::discriminant(&*own.axiom) == std::mem::discriminant(&*wanted.axiom) && {
            let own = ordered(own);
            own.axiom == wanted.axiom && (!annotations || own.annotations == wanted.annotations)
        }
    };
    let stated = chunks.into_iter().flat_map(|chunk| chunk.statements());
    let stated = stated.filter(|it| !matches!(it.statement.kind, StatementKind::Test(_)));
    stated.flat_map(|it| it.axioms().iter().map(move |own| (it, own))).filter(|(_, own)| is_same(own)).collect()
}

impl<'a> Plan<'a> {
    /// Whether a statement's text does not stay as it is.
    fn changes(&self, stated: Stated) -> bool {
        let at = start(stated);
        self.removed.contains_key(&at) || self.replaced.contains_key(&at) || self.substituted.contains_key(&at)
    }

    /// Whether the file has an axiom, and goes on having it.
    fn keeps(&self, ontology: Ontology, file: File, axiom: &Annotated) -> bool {
        let stays = |(stated, own): &(Stated, &Annotated)| match self.removed.get(&start(*stated)) {
            Some((_, gone)) => file.is_el() && !gone.contains(own),
            None => !self.changes(*stated),
        };
        statements_with(ontology, file.id, axiom, true).iter().any(stays)
    }

    fn drop_repeats(&mut self, ontology: Ontology, file: File) {
        let (mut added, mut seen) = (std::mem::take(&mut self.added), rustc_hash::FxHashSet::default());
        added.retain(|axiom| seen.insert(ordered(axiom)) && !self.keeps(ontology, file, axiom));
        self.added = added;
        self.replaced.retain(|at, _| !self.removed.contains_key(at));
        self.substituted.retain(|at, _| !self.removed.contains_key(at) && !self.replaced.contains_key(at));
    }

    /// The statements that go as a whole, in a file that has its order.
    fn gone(&self) -> impl Iterator<Item = Stated<'a>> {
        self.removed.values().map(|(stated, _)| *stated).chain(self.replaced.values().map(|(stated, _)| *stated))
    }

    /// The axioms that come, in a file that has its order.
    fn new_axioms(&self) -> impl Iterator<Item = &Annotated> {
        self.added.iter().chain(self.replaced.values().flat_map(|(_, new)| new))
    }
}

/// A range of a chunk, with other spellings for some of the names in it.
fn substituted(stated: Stated, range: crate::syntax::TextRange, names: &[(Mentioned, String)]) -> String {
    let mut names: Vec<_> = names.iter().filter(|(name, _)| range.contains_range(name.mention.range)).collect();
    names.sort_by_key(|(name, _)| std::cmp::Reverse(name.mention.range.start()));
    names.dedup_by_key(|(name, _)| name.mention.range);
    let mut text = stated.chunk.text()[range].to_owned();
    for (name, new) in names {
        text.replace_range(std::ops::Range::<usize>::from(name.mention.range - range.start()), new);
    }
    text
}

//! Nothing in the import closure declares or describes a name, in an ontology that declares its others. A dropped digit
//! makes a new term without a word of complaint, and the axiom is lost to the term that was meant. The quick fixes put
//! in the term that has the label beside it or is spelt nearly so, or declare the name.
//!
//! An ontology declares its others if two in three names of the same namespace or id space are declared, or three in
//! four of all its names. In the second case `.el` and OBO may still refer freely to another ontology: only up to three
//! numbered ids, or in OBO any three names, of one space are reported. It is silent while an import is missing.
//!
//! ```obo unknown-name
//! [Term]
//! id: ZZ:0000001
//!
//! [Term]
//! id: ZZ:0000002
//! is_a: ZZ:000001
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::misspelled::{is_well_known, slips_of};
use super::{Code, Diagnostic, Fix, Found, Lint, Stale, TextChange};
use crate::formats::known_prefix;
use crate::ide::edit::{Edit, spelling};
use crate::ide::navigation::is_half_typed;
use crate::ide::{Context, search};
use crate::model::{Axiom, Entity, EntityKind, Iri};
use crate::syntax::{Dialect, Usage, is_opaque};
use crate::workspace::{Chunk, Mentioned, Ontology};

/// More undeclared names than this in one space are a way of working, where the format has no need of declarations.
const STRAYS: usize = 3;

/// How many names are taken in between two looks at the budget.
const BATCH: usize = if cfg!(test) { 1 } else { 1024 };

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// It is not mentioned, or needs no declaration.
    Exempt,
    Declared,
    Described,
    Unknown,
    /// It is only the value of annotations.
    UnknownValue,
}

fn standing(ontology: Ontology, name: Iri) -> Standing {
    let has = |usage| ontology.kinds(name).any(|kind| ontology.has_usage(kind.entity(name), usage));
    let kind = ontology.kinds(name).next();
    let is_annotated = || !ontology.annotations(kind.unwrap_or(EntityKind::Class).entity(name)).is_empty();
    if name.is_built_in() || name.is_anonymous() || kind == Some(EntityKind::Datatype) {
        Standing::Exempt
    } else if has(Usage::Declared) {
        Standing::Declared
    } else if is_well_known(name) {
        Standing::Exempt
    } else if kind.is_none() {
        let is_value = is_opaque(name) && ontology.chunks_mentioning(name).next().is_some() && !is_annotated();
        if is_value { Standing::UnknownValue } else { Standing::Exempt }
    } else if has(Usage::Subject) || has(Usage::Defined) || is_annotated() {
        Standing::Described
    } else {
        Standing::Unknown
    }
}

/// A name without its number, or else its namespace.
fn space(name: Iri) -> &'static str {
    let text = name.as_str();
    match known_prefix(text) {
        Some((_, namespace)) => namespace,
        None if is_opaque(name) => text.trim_end_matches(|c: char| c.is_ascii_digit()),
        None => &text[..text.len() - name.local_name().len()],
    }
}

#[derive(Clone, Copy, Default)]
struct Tally {
    declared: usize,
    undeclared: usize,
}

impl Tally {
    fn count(&mut self, standing: Standing, change: isize) {
        match standing {
            Standing::Declared => self.declared = self.declared.saturating_add_signed(change),
            Standing::Described | Standing::Unknown => self.undeclared = self.undeclared.saturating_add_signed(change),
            Standing::Exempt | Standing::UnknownValue => {}
        }
    }
}

/// Why the names of a space are expected to be declared.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Habit {
    #[default]
    None,
    /// Most of its own are.
    OfSpace,
    /// Most of the ontology's are, and the space has just a few.
    Strays,
    OfOntology,
}

#[derive(Default)]
struct Space {
    tally: Tally,
    unknown: FxHashSet<Iri>,
    habit: Habit,
}

#[derive(Default)]
pub struct UnknownName {
    /// By the index of each name.
    standings: Vec<Standing>,
    spaces: FxHashMap<&'static str, Space>,
    all: Tally,
    /// What is left of the start.
    unfiled: Vec<Iri>,
}

impl UnknownName {
    fn standing(&self, name: Iri) -> Standing {
        self.standings.get(name.index()).copied().unwrap_or(Standing::Exempt)
    }

    /// Returns whether it became known or unknown.
    fn file(&mut self, ontology: Ontology, name: Iri) -> bool {
        let (old, new) = (self.standing(name), standing(ontology, name));
        if old == new {
            return false;
        }
        self.standings.resize(self.standings.len().max(name.index() + 1), Standing::Exempt);
        self.standings[name.index()] = new;
        let space = self.spaces.entry(space(name)).or_default();
        for tally in [&mut space.tally, &mut self.all] {
            tally.count(old, -1);
            tally.count(new, 1);
        }
        let is_unknown = matches!(new, Standing::Unknown | Standing::UnknownValue);
        let was_unknown = if is_unknown { !space.unknown.insert(name) } else { space.unknown.remove(&name) };
        is_unknown || was_unknown
    }

    /// `changed` is told of the unknown names whose verdict changes.
    fn judge_spaces(&mut self, ontology: Ontology, mut changed: impl FnMut(Iri)) {
        let has_imports = ontology.files().flat_map(|file| file.imports()).all(|(_, target)| target.is_ok());
        for space in self.spaces.values_mut().filter(|space| !space.unknown.is_empty()) {
            let Tally { declared, undeclared } = space.tally;
            let habit = match () {
                _ if !has_imports => Habit::None,
                _ if declared > 0 && declared >= 2 * undeclared => Habit::OfSpace,
                _ if self.all.declared < 3 * self.all.undeclared => Habit::None,
                _ if undeclared <= STRAYS => Habit::Strays,
                _ => Habit::OfOntology,
            };
            if std::mem::replace(&mut space.habit, habit) != habit {
                space.unknown.iter().copied().for_each(&mut changed);
            }
        }
    }

    fn is_reported(&self, name: Mentioned) -> bool {
        let (iri, dialect) = (name.mention.iri, name.chunk.file.dialect());
        let habit = || self.spaces[space(iri)].habit;
        match self.standing(iri) {
            // Annotations point at terms of other ontologies, which need not be imported.
            Standing::UnknownValue => {
                let subject = name.statement().and_then(|it| it.subject());
                habit() == Habit::OfSpace && subject.is_some_and(|it| space(it.mention.iri) == space(iri))
            }
            Standing::Unknown if name.mention.kind.is_some() => match (habit(), dialect) {
                (Habit::None, _) => false,
                // OBO has no way to declare these but a stanza, which few write.
                (_, Some(Dialect::Obo)) if name.mention.kind == Some(EntityKind::AnnotationProperty) => {
                    habit() == Habit::OfSpace && name.statement().is_some_and(|it| it.subject().is_some())
                }
                (Habit::OfSpace, _) => true,
                (habit, Some(Dialect::El)) => habit == Habit::Strays && is_opaque(iri),
                (habit, Some(Dialect::Obo)) => habit == Habit::Strays,
                _ => true,
            },
            _ => false,
        }
    }
}

impl Lint for UnknownName {
    fn reset(&mut self, ontology: Ontology) {
        self.unfiled = ontology.names().collect();
    }

    fn prepare(&mut self, ontology: Ontology) -> bool {
        let batch = self.unfiled.split_off(self.unfiled.len().saturating_sub(BATCH));
        for &name in &batch {
            self.file(ontology, name);
        }
        if !batch.is_empty() && self.unfiled.is_empty() {
            self.judge_spaces(ontology, |_| {});
        }
        !batch.is_empty()
    }

    fn edited(&mut self, change: &TextChange, stale: &mut Stale) {
        // A name can turn from the value of an annotation into its subject, and be mentioned as before.
        let subjects = change.update.added.iter().chain(&change.update.removed).filter_map(|axiom| match **axiom {
            Axiom::AnnotationAssertion { subject, .. } => Some(subject),
            _ => None,
        });
        for name in change.names.iter().copied().chain(subjects) {
            if self.file(stale.ontology, name) {
                stale.name(name);
            }
        }
        self.judge_spaces(stale.ontology, |name| stale.name(name));
    }

    fn find(&mut self, _: Ontology, chunk: Chunk, found: &mut Found) {
        for name in chunk.mentions().filter(|&name| self.is_reported(name) && !is_half_typed(name)) {
            let (iri, kind) = (name.mention.iri, name.mention.kind);
            found
                .add_about(Code::UnknownName, name.mention.range, Some(iri), move |cx, it| describe(cx, it, iri, kind));
        }
    }
}

/// The declared names that have the same number with more or fewer zeros, or that are a word one slip away.
fn near(cx: &Context, name: Iri, kind: Option<EntityKind>) -> Vec<Iri> {
    let (space, mut spellings) = (space(name), Vec::new());
    let local = &name.as_str()[space.len()..];
    match local.parse::<u64>() {
        Ok(number) => spellings.extend((1..=12).map(|width| format!("{number:0width$}"))),
        Err(_) => spellings.extend(slips_of(local)),
    }
    let mut near: Vec<Iri> = spellings.iter().filter_map(|local| Iri::existing(&[space, local].concat())).collect();
    near.retain(|&other| {
        let mut kinds = cx.ontology.kinds(other).filter(|&own| kind.is_none_or(|kind| kind == own));
        kinds.any(|kind| cx.ontology.has_usage(kind.entity(other), Usage::Declared))
    });
    near.sort();
    near.dedup();
    near
}

fn describe(cx: &Context, diagnostic: &mut Diagnostic, name: Iri, kind: Option<EntityKind>) {
    diagnostic.message = format!("nothing declares or describes {}", cx.quoted(name));
    let near = near(cx, name, kind);
    let mention = cx.file.mention_at(diagnostic.range.range.start());
    let label = mention.and_then(spelling::hinted_label);
    // The label beside it tells what was meant, better than the number does.
    let is_labelled = |other: &Iri| label.as_deref().is_none_or(|label| cx.ontology.label(*other) == Some(label));
    if let Some(&meant) = near.iter().find(|other| is_labelled(other)) {
        diagnostic.message += &format!(": did you mean {}?", cx.quoted(meant));
    }
    diagnostic.fix(|| {
        let kinds = kind.as_ref().map_or(search::ALL_KINDS, std::slice::from_ref);
        let labelled = label.iter().flat_map(|label| search::labelled(cx, label, kinds)).map(|entity| entity.iri);
        let meant: indexmap::IndexSet<Iri> = labelled.chain(near).collect();
        let changes = meant.into_iter().filter_map(|other| Fix::substitute(cx, mention?, other));
        changes.chain(kind.and_then(|kind| declare(cx, Entity { kind, iri: name }))).collect::<Vec<_>>()
    });
}

fn declare(cx: &Context, entity: Entity) -> Option<Fix> {
    let title = format!("Keep it, and declare {}", cx.quoted(entity.iri));
    Fix::of(title, Edit::new(cx.ontology, cx.file.id).add(Axiom::Declaration(entity)))
}

//! Normal forms, the engines, and the taxonomy. Takes axiom deltas, and knows nothing of text.
//!
//! An edit arrives at [`Reasoner::apply`]. `saturation` indexes its axioms and reaches a new fixpoint, and `taxonomy`
//! places the classes whose subsumers changed. `routing` hands the classes that are left open to `engines`, as a `job`
//! with their `locality` module, and takes the results in. The glossary is in `docs/architecture.md`.

pub mod datatypes;
pub mod engines;
mod hierarchy;
mod job;
mod locality;
pub mod matching;
pub mod normal_form;
mod occurrences;
mod questions;
pub mod roles;
mod routing;
mod saturation;
mod taxonomy;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod verdict;

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

pub use crate::model::Budget;
pub use job::Outcome;
pub use locality::{Signature, is_local, signature_of};
pub use occurrences::{may_have_left_side, needs_name};
pub use questions::Placement;
pub use roles::role_inclusions;
pub use saturation::{Element, Model, Progress, simplify, subsumptions};
pub use verdict::{Answer, Effort, Engine, Gap, Obstacle};

use crate::model::{Axiom, Entity, Iri, discard};
use occurrences::Occurrences;
use saturation::{ClassId, Saturation, Size};

/// With fewer axioms, a second thread would take longer to start than to index them.
const WORTH_A_THREAD: usize = 2000;
/// An edit of more than one in so many axioms, and this many on top, costs more than a fresh start.
const LARGE_EDIT_SHARE: usize = 4;
const MIN_LARGE_EDIT: usize = 500;

/// A change to the multisets of axioms and of questions. An axiom in both `added` and `removed` cancels out.
#[derive(Debug, Default)]
pub struct Delta {
    /// Annotation axioms are ignored. A declaration puts its class or individual in the taxonomy.
    pub added: Vec<Arc<Axiom>>,
    pub removed: Vec<Arc<Axiom>>,
    /// Axioms whose [`Reasoner::answer`] is kept up, such as those of tests. They add nothing to the ontology.
    pub asked: Vec<Arc<Axiom>>,
    pub withdrawn: Vec<Arc<Axiom>>,
}

/// The classes whose subsumers may have changed, or that came or went.
#[derive(Debug, PartialEq, Eq)]
pub enum Changes {
    Classes(Vec<Iri>),
    Everything,
}

#[derive(Default)]
struct Stated {
    count: u32,
    /// None until the saturation has the axiom; then whether it is its class's definition there.
    defines: Option<bool>,
}

pub struct Reasoner {
    axioms: IndexMap<Arc<Axiom>, Stated, FxBuildHasher>,
    questions: IndexMap<Arc<Axiom>, questions::Question, FxBuildHasher>,
    occurrences: OnceLock<Occurrences>,
    saturation: Saturation,
    taxonomy: taxonomy::Taxonomy,
    routing: routing::Routing,
    progress: Arc<Progress>,
    /// Whether `occurrences` is sure to be needed.
    is_inspected: bool,
    /// How long one change may be saturated beyond EL.
    budget: Duration,
    /// How long the last change took.
    time: Duration,
}

impl Default for Reasoner {
    fn default() -> Reasoner {
        Reasoner::new()
    }
}

impl Reasoner {
    pub fn new() -> Reasoner {
        Reasoner::of([])
    }

    /// For a caller that will ask for the axioms about names, as diagnostics do.
    pub fn for_inspection() -> Reasoner {
        Reasoner { is_inspected: true, ..Reasoner::new() }
    }

    /// Saturated; cheap for a few axioms.
    pub fn of(axioms: impl IntoIterator<Item = Arc<Axiom>>) -> Reasoner {
        let (started, progress) = (Instant::now(), Arc::<Progress>::default());
        let mut reasoner = Reasoner {
            axioms: IndexMap::default(),
            questions: IndexMap::default(),
            occurrences: OnceLock::new(),
            saturation: Saturation::new(std::iter::empty(), Size::default(), progress.clone()),
            taxonomy: taxonomy::Taxonomy::default(),
            routing: routing::Routing::default(),
            progress,
            is_inspected: false,
            budget: Duration::MAX,
            time: Duration::ZERO,
        };
        reasoner.state(axioms.into_iter().collect());
        reasoner.start_afresh();
        reasoner.time = started.elapsed();
        reasoner
    }

    /// Bounds the time that saturation spends beyond EL on one change. The stronger engines have a budget of their own.
    pub fn set_budget(&mut self, budget: Duration) {
        self.budget = budget;
    }

    /// Saturates and updates the taxonomy, on all cores where the work is large.
    pub fn apply(&mut self, delta: Delta) -> Changes {
        let (started, was_consistent, before) = (Instant::now(), self.is_consistent(), self.axioms.len());
        let mut added = self.state(delta.added);
        let known = self.axioms.len();
        let removed = self.unstate(&delta.removed);
        // Whether some axiom went before the saturation ever had it.
        if known - removed.len() != self.axioms.len() {
            added.retain(|axiom| self.axioms.contains_key(axiom));
        }
        let asked = self.count_questions(delta.asked, &delta.withdrawn);
        if added.is_empty() && removed.is_empty() && asked.is_empty() {
            return Changes::Classes(Vec::new());
        }

        let is_large = before == 0 || added.len() + removed.len() > before / LARGE_EDIT_SHARE + MIN_LARGE_EDIT;
        if is_large {
            discard(self.occurrences.take());
        } else if let Some(occurrences) = self.occurrences.get_mut() {
            occurrences.remove(removed.iter().map(|(axiom, _)| axiom));
            for axiom in added.iter() {
                occurrences.add(axiom);
            }
        }
        let edited = || added.iter().chain(removed.iter().map(|(axiom, _)| axiom));
        let forgotten =
            if edited().any(|axiom| self.routing.is_touched_by(axiom)) { self.routing.reset() } else { Vec::new() };
        let afresh =
            is_large || self.saturation.is_cluttered() || edited().any(|axiom| Saturation::is_structural(axiom));
        let changes = match (!afresh).then(|| self.edit(&added, &removed, &asked)).flatten() {
            Some(mut changed) => {
                changed.extend(self.ids(&forgotten));
                self.classify(changed)
            }
            None => {
                self.start_afresh();
                Changes::Everything
            }
        };
        self.time = started.elapsed();
        if self.is_consistent() == was_consistent { changes } else { Changes::Everything }
    }

    /// Counts the axioms in, and returns the new ones.
    fn state(&mut self, mut axioms: Vec<Arc<Axiom>>) -> Vec<Arc<Axiom>> {
        axioms.retain(|axiom| !axiom.is_annotation());
        self.axioms.reserve(axioms.len());
        axioms.retain(|axiom| {
            let stated = self.axioms.entry(axiom.clone()).or_default();
            stated.count += 1;
            stated.count == 1
        });
        axioms
    }

    /// Counts the axioms out, and returns those that the saturation has to let go.
    fn unstate(&mut self, axioms: &[Arc<Axiom>]) -> Vec<(Arc<Axiom>, bool)> {
        let mut gone = Vec::new();
        for axiom in axioms {
            let Entry::Occupied(mut entry) = self.axioms.entry(axiom.clone()) else { continue };
            entry.get_mut().count -= 1;
            if entry.get().count == 0 {
                let (axiom, stated) = entry.swap_remove_entry();
                gone.extend(stated.defines.map(|defines| (axiom, defines)));
            }
        }
        gone
    }

    /// Returns the new questions.
    fn count_questions(&mut self, mut asked: Vec<Arc<Axiom>>, withdrawn: &[Arc<Axiom>]) -> Vec<Arc<Axiom>> {
        asked.retain(|axiom| {
            let question = self.questions.entry(axiom.clone()).or_default();
            question.count += 1;
            question.count == 1
        });
        for axiom in withdrawn {
            let Entry::Occupied(mut entry) = self.questions.entry(axiom.clone()) else { continue };
            entry.get_mut().count -= 1;
            if entry.get().count == 0 {
                entry.swap_remove();
                self.routing.forget_question(axiom);
            }
        }
        asked.retain(|axiom| self.questions.contains_key(axiom));
        asked
    }

    /// None where it turns out that a fresh start is needed, or cheaper.
    fn edit(
        &mut self,
        added: &[Arc<Axiom>],
        removed: &[(Arc<Axiom>, bool)],
        asked: &[Arc<Axiom>],
    ) -> Option<Vec<ClassId>> {
        for (axiom, defines) in removed.iter() {
            self.saturation.remove(axiom, *defines);
        }
        for axiom in added {
            if self.saturation.redefines(axiom) {
                return None;
            }
            self.axioms[axiom].defines = Some(self.saturation.add(axiom));
        }
        for axiom in asked.iter() {
            self.questions[axiom].goals = self.saturation.ask(axiom);
        }
        self.saturation.ask_only(self.questions.values().flat_map(|question| question.goals.iter().flatten()));
        self.saturation.update(self.budget).ok()
    }

    fn start_afresh(&mut self) {
        self.taxonomy = taxonomy::Taxonomy::default();
        let size = self.saturation.size_for(self.axioms.len());
        // The old one goes first, so that the new one can have its memory.
        self.saturation = Saturation::new(std::iter::empty(), Size::default(), self.progress.clone());
        self.saturation = Saturation::new(self.axioms.keys().map(|axiom| &**axiom), size, self.progress.clone());
        let mut clock = Instant::now();
        let mut lap = || std::mem::replace(&mut clock, Instant::now()).elapsed().as_secs_f64() * 1000.0;
        let Reasoner { axioms, saturation, occurrences, .. } = self;
        let mut translate = || axioms.keys().map(|axiom| saturation.add(axiom)).collect::<Vec<bool>>();
        let defines = match self.is_inspected && axioms.len() > WORTH_A_THREAD {
            // Translation leaves a core idle.
            true => rayon::join(translate, || occurrences.get_or_init(|| Occurrences::of(axioms.keys()))).0,
            false => translate(),
        };
        for (stated, defines) in axioms.values_mut().zip(defines) {
            stated.defines = Some(defines);
        }
        for (axiom, question) in &mut self.questions {
            question.goals = self.saturation.ask(axiom);
        }
        let indexing_ms = lap();
        let changed = self.saturation.update(self.budget).expect("nothing was removed");
        let saturation_ms = lap();
        self.routing.forget_openness();
        self.classify(changed);
        tracing::debug!(axioms = self.axioms.len(), indexing_ms, saturation_ms, taxonomy_ms = lap(), "started afresh");
    }

    /// Brings the taxonomy and the routing up to date with these classes.
    fn classify(&mut self, mut changed: Vec<ClassId>) -> Changes {
        changed.sort_unstable();
        changed.dedup();
        self.taxonomy.update(taxonomy::Subsumption { saturation: &self.saturation, routing: &self.routing }, &changed);
        let mut names = Vec::with_capacity(changed.len());
        for id in changed {
            let class = self.saturation.class(id);
            self.routing.track(class.name, self.is_listed(id) && self.saturation.is_open(class.context));
            names.extend((id != ClassId::THING).then_some(class.name));
        }
        Changes::Classes(names)
    }

    /// Builds the tables that only edits need; otherwise the first edit pays for them.
    pub fn prepare_for_edits(&mut self) {
        self.saturation.prepare_for_edits();
        self.taxonomy.children(ClassId::THING);
    }

    pub fn progress(&self) -> Arc<Progress> {
        self.progress.clone()
    }

    /// What each engine did for the present answers.
    pub fn efforts(&self) -> Vec<Effort> {
        let is_finished = |class: &&saturation::Class| class.mentions > 0 && !self.saturation.is_open(class.context);
        let classes = self.saturation.classes().iter().filter(is_finished).count();
        let axioms = self.axioms().filter(|axiom| axiom.is_logical()).count();
        let saturation = Effort { engine: Engine::Saturation, axioms, classes, time: self.time };
        std::iter::once(saturation).chain(self.routing.efforts.iter().cloned()).collect()
    }

    /// The distinct axioms, in no order.
    pub fn axioms(&self) -> impl ExactSizeIterator<Item = &Arc<Axiom>> {
        self.axioms.keys()
    }

    /// Each axiom as often as it is stated.
    pub fn statements(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.axioms.iter().flat_map(|(axiom, stated)| std::iter::repeat_n(axiom, stated.count as usize))
    }

    pub fn is_gfp(&self, name: Iri) -> bool {
        self.occurrences().is_gfp(name)
    }

    fn occurrences(&self) -> &Occurrences {
        self.occurrences.get_or_init(|| Occurrences::of(self.axioms()))
    }

    /// The logical axioms that mention an entity. The first call builds an index, which edits then keep up.
    pub fn axioms_about(&self, entity: Entity) -> &[Arc<Axiom>] {
        self.occurrences().about(entity)
    }

    /// Of the axioms about a role, a data property or a datatype, those with a left side that needs no name.
    pub fn axioms_set_off_by(&self, entity: Entity) -> &[Arc<Axiom>] {
        self.occurrences().set_off_by(entity)
    }

    /// The axioms that are in every module, such as assertions, in no order.
    pub fn global_axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.occurrences().global()
    }

    /// The ⊥-locality module of a signature, sorted.
    pub fn module(&self, signature: impl IntoIterator<Item = Entity>) -> Vec<Arc<Axiom>> {
        self.occurrences().module(&mut signature.into_iter().collect())
    }
}

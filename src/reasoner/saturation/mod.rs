//! Consequence-based saturation for OWL 2 EL with inverses, `∀` and unions, `gfp` definitions and n-ary
//! restrictions, kept up under edits.
//!
//! The calculus is that of Kazakov, Krötzsch and Simančík, "The Incredible ELK" (2014). CR1 to CR5 are the names in
//! Baader, Horrocks, Lutz and Sattler, "An Introduction to Description Logic" (2017), chapter 6, and R1 to R3 those
//! in Sattler's lectures on the complexity of description logics.
//!
//! | Rule | From | To | In |
//! |---|---|---|---|
//! | R₀, R⊤ (CR1, CR2) | | `C ⊑ C`, `C ⊑ ⊤` | `rules::initialise` |
//! | R⊑, R⊓⁻, R∃⁻ (CR3, R2) | `C ⊑ D`, told `D ⊑ E ⊓ ∃r.F` | `C ⊑ E`, `C →r F` | `rules::apply_told` |
//! | R⊓⁺ (CR4, R1) | `C ⊑ D1`, `C ⊑ D2` | `C ⊑ D1 ⊓ D2` | `rules::compose_conjunctions` |
//! | R∃⁺ (CR5, R3) | `E →r C`, `C ⊑ F` | `E ⊑ ∃r.F` | `rules::compose_existentials` |
//! | R⊥ | `E →r C`, `C ⊑ ⊥` | `E ⊑ ⊥` | `index::propagate_bottom` |
//! | R∘ | `E →r C`, `C →s D`, `r ∘ s ⊑ t` | `E →t D` | `rules::compose_links` |
//! | R{} | `C ⊑ {a}`, `C` has an instance | `{a} ⊑ C` | `nominals::merge` |
//! | DefR | a simulation of the definition of `X` at `C` | `C ⊑ X` | `gfp::apply_def_r` |
//! | Matching | `C ⊑ ∃r.(C1, …, Cn)`, each `Dj` above its own `Ci` | `C ⊑ ∃r.(D1, …, Dm)` | `counting::apply_matching` |
//! | i.CR4 | `M →r N`, `M ⊑ F` | `M →r (N ⊓ ∃r⁻.F)` | `universals::apply_icr4` |
//! | ⊔ | `C ⊑ D1 ⊔ D2`, `C ⊓ D1 ⊑ A`, `C ⊓ D2 ⊑ A` | `C ⊑ A` | `cases::apply_or_rule` |
//!
//! The last five need whole subsumer sets, so they are *late rules*: `fixpoint` runs them when the others are quiet.
//!
//! Saturation uses the part of every axiom that it can, and marks as *open* the contexts whose canonical model may
//! break the rest. For every other context that model is a real one, and so its subsumers are complete. Where
//! a union is left undecided, `bounds` looks for a model that has no more subsumers.

mod assumption;
mod automata;
mod axioms;
mod bounds;
mod canonical;
mod cases;
mod concepts;
mod counting;
mod data;
mod decisions;
mod fact;
mod fixpoint;
mod gfp;
mod goals;
mod graph;
mod holders;
mod index;
mod nominals;
mod order;
mod overdeletion;
mod pool;
mod roles;
mod rules;
mod schedule;
mod table;
mod universals;
mod watches;

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

pub use canonical::{Element, Model};
pub use fact::{ClassId, Context};
pub use goals::{Goal, simplify, subsumptions};
pub use index::Class;
pub use overdeletion::TooCostly;
pub use schedule::Progress;

use crate::model::{Axiom, Budget, Iri};
use concepts::Translator;
use fact::{Fact, Marks, Term};
use index::{Index, Shape};
use roles::Roles;

/// Unused terms and contexts may grow by one part in so many, and by this many in any case, before a fresh start.
const CLUTTER_SHARE: usize = 10;
const MIN_CLUTTER: usize = 2000;
/// Over-deletion may look at one in so many facts, and at this many in any case. Past that a fresh start is cheaper,
/// since what is taken back is also derived again, and the first half runs on one thread.
const OVERDELETION_SHARE: usize = 3;
const MIN_OVERDELETION: usize = 50_000;

/// How much room a saturation is expected to need.
#[derive(Clone, Copy, Default)]
pub struct Size {
    terms: usize,
    contexts: usize,
}

pub struct Saturation {
    index: Index,
    graph: graph::Graph,
    /// Built when first needed: a batch run on plain EL never does.
    holders: Option<holders::Holders>,
    schedule: schedule::Schedule,
    progress: Arc<Progress>,
    values: data::DataValues,
    counting: counting::Counting,
    fixpoints: gfp::Fixpoints,
    nominals: nominals::Nominals,
    universals: universals::Universals,
    cases: cases::Cases,
    bounds: bounds::Bounds,
    /// Contexts that the next fixpoint is to report as changed in any case.
    recheck: Vec<Context>,
    /// The axioms that the model may break, each with its triggers.
    triggers: FxHashMap<Arc<Axiom>, Vec<Term>>,
    /// Of `⊤` and the individuals, those that hold `⊥` and those that are open.
    contradictory: FxHashSet<Context>,
    open_individuals: FxHashSet<Context>,
    /// The contexts of questions.
    asked: FxHashSet<Context>,
    assumed: FxHashMap<Context, assumption::Assumed>,
    /// The number of terms and contexts, and of facts, after the first saturation.
    fresh_size: (usize, usize),
}

impl Saturation {
    /// Reads the role box from all the axioms, each of which is then to be added.
    pub fn new<'a>(axioms: impl Iterator<Item = &'a Axiom>, size: Size, progress: Arc<Progress>) -> Saturation {
        let mut saturation = Saturation {
            index: Index::new(Roles::new(axioms)),
            graph: graph::Graph::default(),
            holders: None,
            schedule: schedule::Schedule::default(),
            progress,
            values: data::DataValues::default(),
            counting: counting::Counting::default(),
            fixpoints: gfp::Fixpoints::default(),
            nominals: nominals::Nominals::default(),
            universals: universals::Universals::default(),
            cases: cases::Cases::default(),
            bounds: bounds::Bounds::default(),
            recheck: Vec::new(),
            triggers: FxHashMap::default(),
            contradictory: FxHashSet::default(),
            open_individuals: FxHashSet::default(),
            asked: FxHashSet::default(),
            assumed: FxHashMap::default(),
            fresh_size: (0, 0),
        };
        // To grow would copy the tables several times over.
        saturation.index.reserve(size.terms);
        saturation.graph.reserve(size.contexts);
        saturation.translator().class(Iri::THING);
        saturation
    }

    /// The room for one that takes its place: a little more than its own, as far as the number of axioms bears that out.
    pub fn size_for(&self, axioms: usize) -> Size {
        let room = |own: usize, most: usize| if own < axioms / 8 { most } else { most.min(own + own / 8) };
        Size { terms: room(self.index.len(), 4 * axioms), contexts: room(self.graph.len(), 2 * axioms) }
    }

    fn translator(&mut self) -> Translator<'_> {
        let Saturation { index, graph, counting, values, .. } = self;
        Translator::new(index, graph, counting, values)
    }

    /// Whether adding or removing this axiom takes a fresh start.
    pub fn is_structural(axiom: &Axiom) -> bool {
        Roles::depends_on(axiom)
    }

    /// Whether the axiom would take the meaning from a `gfp` definition, which over-deletion cannot follow.
    pub fn redefines(&self, axiom: &Axiom) -> bool {
        matches!(axiom, Axiom::Gfp(name, _) if self.fixpoints.defines(*name))
    }

    /// Whether edits have left so much unused that a fresh start is due.
    pub fn is_cluttered(&self) -> bool {
        self.index.len() + self.graph.len() > self.fresh_size.0 + self.fresh_size.0 / CLUTTER_SHARE + MIN_CLUTTER
    }

    /// Returns whether the axiom became its class's definition, which [`Saturation::remove`] has to be told.
    pub fn add(&mut self, axiom: &Arc<Axiom>) -> bool {
        let defines = axioms::definition(axiom).is_some_and(|(name, _)| {
            let class = self.translator().class(name);
            !std::mem::replace(&mut self.index.classes[class.index()].defined, true)
        });
        let triggers = self.translate(axiom, defines, 1, Index::add_rule);
        if !triggers.is_empty() {
            self.triggers.insert(axiom.clone(), triggers);
        }
        defines
    }

    pub fn remove(&mut self, axiom: &Arc<Axiom>, defines: bool) {
        if let Some(class) = axioms::definition(axiom).filter(|_| defines).and_then(|(name, _)| self.class_named(name))
        {
            self.index.classes[class.index()].defined = false;
        }
        // A plain definition gives the same rules as a `gfp` one, but not what the simulation added.
        let remove = if matches!(**axiom, Axiom::Gfp(..)) { Index::remove_derived_rule } else { Index::remove_rule };
        if !self.translate(axiom, defines, -1, remove).is_empty() {
            self.triggers.remove(axiom);
        }
    }

    fn translate(
        &mut self,
        axiom: &Arc<Axiom>,
        defines: bool,
        step: i32,
        apply: impl Fn(&mut Index, fact::Rule),
    ) -> Vec<Term> {
        self.fixpoints.note(axiom, step > 0);
        let mut translator = self.translator();
        translator.mentions(axiom, step);
        translator.axiom(axiom, defines);
        let Translator { index, rules, mut triggers, mut beyond_el, .. } = translator;
        for rule in rules {
            apply(index, rule);
        }
        for (terms, marker) in [(&mut triggers, Term::OPEN), (&mut beyond_el, Term::BEYOND_EL)] {
            terms.sort_unstable();
            terms.dedup();
            for &term in terms.iter().filter(|&&term| term != marker) {
                apply(index, (term, Fact::holds(marker)));
            }
        }
        triggers.append(&mut beyond_el);
        triggers
    }

    /// Saturates after axioms and questions came and went. Returns the classes that may have changed.
    ///
    /// What is beyond EL can take exponential time, and is left to the stronger engines once it has taken `time`.
    pub fn update(&mut self, time: Duration) -> Result<Vec<ClassId>, TooCostly> {
        self.index.budget = self.progress.budget(time);
        let (first, were_open) = (!self.index.live, self.individuals_are_open());
        let mut changed = self.reach_fixpoint(self.fresh_size.1 / OVERDELETION_SHARE + MIN_OVERDELETION)?;
        self.compare_bounds(&mut changed)?;
        if first {
            let facts = self.graph.states.iter().map(|state| state.facts.len()).sum();
            self.fresh_size = (self.index.len() + self.graph.len(), facts);
            tracing::debug!(terms = self.index.len(), contexts = self.graph.len(), facts, "saturated");
        } else if were_open != self.individuals_are_open() {
            changed.extend(self.holders_of_all(&[Term::REACHES_NAMED]));
        }
        self.assume_instances(&mut changed);
        self.index.budget = Budget::unlimited();
        let mut classes = std::mem::take(&mut self.index.unannounced.relisted_classes);
        if first {
            return Ok((0..self.classes().len()).map(ClassId::at).collect());
        }
        classes.extend(changed.into_iter().filter_map(|context| self.class_at(context)));
        classes.sort_unstable();
        classes.dedup();
        Ok(classes)
    }

    pub fn prepare_for_edits(&mut self) {
        let Saturation { index, graph, holders, .. } = self;
        if holders.is_none() && graph.len() >= schedule::PARALLEL_FROM {
            *holders =
                Some(rayon::join(|| holders::Holders::new(graph, index.len()), || graph.list_backward_links()).0);
        }
        self.graph.list_backward_links();
        self.holders();
    }

    pub fn is_consistent(&self) -> bool {
        self.contradictory.is_empty()
    }

    /// Whether `⊤` or any individual is open. What one lacks may reach any other, so then all are.
    pub fn individuals_are_open(&self) -> bool {
        !self.open_individuals.is_empty()
    }

    fn facts(&self, context: Context) -> &[Fact] {
        self.assumed.get(&context).map_or(self.graph.facts(context), |assumed| &assumed.facts)
    }

    fn marks(&self, context: Context) -> Marks {
        self.assumed.get(&context).map_or(self.graph.marks(context), |assumed| assumed.marks)
    }

    pub fn is_satisfiable(&self, context: Context) -> bool {
        !self.marks(context).has(Term::BOTTOM)
    }

    /// Whether the context may have subsumers that were not derived.
    pub fn is_open(&self, context: Context) -> bool {
        let marks = self.marks(context);
        !marks.has(Term::BOTTOM)
            && (marks.has(Term::OPEN)
                || marks.has(Term::UNDECIDED) && !self.bounds.have_met(context)
                || marks.has(Term::REACHES_NAMED) && self.individuals_are_open())
    }

    /// The derived named subsumers, `owl:Thing` and the context's own class among them.
    pub fn subsumers(&self, context: Context) -> impl Iterator<Item = ClassId> {
        self.facts(context).iter().filter_map(|&fact| self.index.class_of(fact))
    }

    pub fn has_subsumer(&self, context: Context, class: ClassId) -> bool {
        Fact::holds(self.class(class).term).is_in(self.facts(context))
    }

    fn thing(&self) -> Context {
        self.class(ClassId::THING).context
    }

    /// Every class that has a context, mentioned or not.
    pub fn classes(&self) -> &[Class] {
        &self.index.classes
    }

    pub fn class(&self, class: ClassId) -> &Class {
        &self.index.classes[class.index()]
    }

    pub fn class_named(&self, name: Iri) -> Option<ClassId> {
        self.index.class_named(name)
    }

    fn class_at(&self, context: Context) -> Option<ClassId> {
        let class = self.index.class_of(*self.graph.network.root(context).last()?)?;
        (self.class(class).context == context).then_some(class)
    }

    pub fn mentioned_classes(&self) -> usize {
        self.index.mentioned_classes
    }

    pub fn individuals(&self) -> impl Iterator<Item = Iri> {
        self.index.individual_mentions.iter().filter(|(_, mentions)| **mentions > 0).map(|(&name, _)| name)
    }

    /// An individual of which nothing is said is like `⊤`.
    pub fn individual(&self, name: Iri) -> Context {
        self.index.find(&Shape::Nominal(name)).map_or(self.thing(), |nominal| self.index.individuals[&nominal])
    }

    pub fn is_recursive(&self, gfp_name: Iri) -> bool {
        self.fixpoints.is_recursive(gfp_name)
    }

    /// The axioms that can open a context.
    pub fn suspects(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.triggers.keys().chain(&self.fixpoints.faulty)
    }

    /// Whether a suspect leaves no choice, and so opens a context only through individuals or by its sheer cost.
    pub fn is_horn(&self, axiom: &Axiom) -> bool {
        let is_choice = |&term: &Term| {
            term != Term::BEYOND_EL && self.index.has_rule((term, Fact::holds(Term::OPEN)))
                || self.index.cases(term).is_some()
        };
        self.triggers.get(axiom).is_some_and(|terms| !terms.iter().any(is_choice))
    }

    /// The contexts that this axiom opens.
    pub fn opened_by(&mut self, axiom: &Axiom) -> FxHashSet<Context> {
        let triggers = self.triggers.get(axiom).cloned().unwrap_or_default();
        let holders: Vec<Context> = triggers.into_iter().flat_map(|trigger| self.holders_of_all(&[trigger])).collect();
        self.graph.ancestors(holders, |_| true)
    }
}

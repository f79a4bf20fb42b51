//! Upper bounds for the classes that reach an undecided union. See Song, Spencer and Du, "WSReasoner: A Prototype
//! Hybrid Reasoner for ALCHOI Ontology Classification Using a Weakening and Strengthening Approach" (2012).
//!
//! What saturation derives for a class is a lower bound of its subsumers. A *candidate* is a copy of its context, and of
//! all that this reaches, in which every union has been given a case. Unless it is open or unsatisfiable, it is a model,
//! and so an upper bound. Where the bounds meet, the class is finished. Edits keep candidates up like any other context.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Saturation;
use super::fact::{Context, Fact, Term};
use super::graph::Root;
use super::overdeletion::TooCostly;

#[derive(Default)]
pub struct Bounds {
    candidates: FxHashMap<Context, SmallVec<[Context; 3]>>,
    class_of: FxHashMap<Context, Context>,
    /// The classes whose bounds meet.
    met: FxHashSet<Context>,
}

impl Bounds {
    pub fn have_met(&self, class: Context) -> bool {
        self.met.contains(&class)
    }
}

impl Saturation {
    /// The candidates of a class that are models. Individuals are shared, so one that reaches any is not known to be.
    pub(super) fn candidate_models(&self, class: Context) -> impl Iterator<Item = Context> {
        let is_model = |candidate: &Context| {
            let marks = self.graph.marks(*candidate);
            ![Term::BOTTOM, Term::OPEN, Term::REACHES_NAMED].into_iter().any(|marker| marks.has(marker))
        };
        self.bounds.candidates.get(&class).into_iter().flatten().copied().filter(is_model)
    }

    fn do_bounds_meet(&self, class: Context) -> bool {
        let models: SmallVec<[Context; 3]> = self.candidate_models(class).collect();
        let [first, others @ ..] = &models[..] else { return false };
        let mut possible = self.graph.facts(*first).iter().filter(|&&fact| self.index.class_of(fact).is_some());
        possible.all(|fact| {
            fact.is_in(self.graph.facts(class)) || others.iter().any(|&other| !fact.is_in(self.graph.facts(other)))
        })
    }

    /// Compares the bounds of the classes that changed, or whose candidates did, and adds those to `changed`.
    pub(super) fn compare_bounds(&mut self, changed: &mut Vec<Context>) -> Result<(), TooCostly> {
        let mut seen = 0;
        while seen < changed.len() && self.index.automata.is_on() {
            let class = |context: &Context| {
                self.bounds.class_of.get(context).copied().or_else(|| self.class_at(*context).map(|_| *context))
            };
            let mut classes: Vec<Context> = changed[seen..].iter().filter_map(class).collect();
            classes.sort_unstable();
            classes.dedup();
            for &class in &classes {
                let marks = self.graph.marks(class);
                let is_hopeful = marks.has(Term::UNDECIDED)
                    && ![Term::BOTTOM, Term::OPEN, Term::REACHES_NAMED].into_iter().any(|marker| marks.has(marker));
                let have_met = is_hopeful && self.do_bounds_meet(class);
                if if have_met { self.bounds.met.insert(class) } else { self.bounds.met.remove(&class) } {
                    changed.push(class);
                }
                if is_hopeful && !have_met {
                    self.add_candidate(class);
                }
            }
            seen = changed.len();
            if !self.graph.queue.is_empty() || !self.index.unannounced.added.is_empty() {
                changed.extend(self.reach_fixpoint(usize::MAX)?);
            }
        }
        Ok(())
    }

    fn add_candidate(&mut self, class: Context) {
        let candidates = self.bounds.candidates.entry(class).or_default();
        let Some(&marker) = Term::CANDIDATES.get(candidates.len()) else { return };
        let mut root = Root::from_slice(self.graph.network.root(class));
        root.extend([Term::EXTENDED, marker].map(Fact::holds));
        let candidate = self.graph.context(root);
        // A link may have led to it before, and then it does not change now.
        self.recheck.push(candidate);
        self.graph.send(candidate, Fact::holds(marker));
        candidates.push(candidate);
        self.bounds.class_of.insert(candidate, class);
    }
}

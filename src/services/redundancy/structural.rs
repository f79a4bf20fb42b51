//! A cheap proof that a class has a parent without the statement that says so.
//!
//! It follows stated parents, definitions, sub-roles and domains. The taxonomy only tells it where to look: every step
//! rests on an axiom, so the proof cannot lean on the statement that it does without.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Redundant;
use super::told::{Told, conditions, implied};
use crate::model::{Axiom, Concept, Iri, Role};
use crate::reasoner::Reasoner;

/// How many restrictions deep fillers are compared.
const MOST_DEPTH: u32 = 3;
/// How many concepts one proof may look at.
const MOST_STEPS: usize = 1500;

type Support<'a> = Vec<&'a Arc<Axiom>>;

/// A concept that is known to hold, because an earlier one does and by these axioms.
struct Known<'a> {
    concept: &'a Concept,
    earlier: Option<usize>,
    axioms: smallvec::SmallVec<[&'a Arc<Axiom>; 1]>,
}

/// What holds of one subject.
#[derive(Default)]
struct Closure<'a> {
    known: Vec<Known<'a>>,
    names: FxHashSet<Iri>,
    expanded: usize,
}

impl<'a> Closure<'a> {
    fn add(&mut self, concept: &'a Concept, earlier: Option<usize>, axioms: &[&'a Arc<Axiom>]) {
        if concept.as_class().is_none_or(|name| self.names.insert(name)) {
            self.known.push(Known { concept, earlier, axioms: axioms.into() });
        }
    }

    fn support(&self, at: usize) -> Support<'a> {
        let path = std::iter::successors(Some(at), |&at| self.known[at].earlier);
        path.flat_map(|at| self.known[at].axioms.iter().copied()).collect()
    }
}

struct Prover<'a> {
    told: &'a Told,
    reasoner: &'a Reasoner,
    /// The very conjunct that is done without.
    without: &'a Concept,
    steps: usize,
}

/// The parents that `class ⊑ …` statements name, each with its statement.
pub fn candidates(told: &Told, class: Iri) -> impl Iterator<Item = (&Arc<Axiom>, &Concept, Iri)> {
    let statements = told.about(class).iter().filter(|axiom| matches!(***axiom, Axiom::SubClass(..)));
    let conjuncts = statements.flat_map(move |axiom| implied(axiom, class).into_iter().map(move |it| (axiom, it)));
    conjuncts.filter_map(move |(axiom, conjunct)| match *conjunct {
        Concept::Class(parent) if parent != class => Some((axiom, conjunct, parent)),
        _ => None,
    })
}

pub fn find(told: &Told, reasoner: &Reasoner, class: Iri) -> Vec<Redundant> {
    let stated: Vec<&Concept> = told.about(class).iter().flat_map(|axiom| implied(axiom, class)).collect();
    let named = stated.iter().filter_map(|it| it.as_class());
    let can_start_nameless = told.nameless_conditions > 0 || told.domains > 0;
    if stated.len() < 2 || named.clone().count() < 2 && !can_start_nameless {
        return Vec::new();
    }
    let (own, mut found) = (Concept::Class(class), Vec::<Redundant>::new());
    let direct: FxHashSet<Iri> = reasoner.parents(class).into_iter().collect();
    let mut times = FxHashMap::<Iri, usize>::default();
    for name in named {
        *times.entry(name).or_default() += 1;
    }
    // A stated name below a direct parent is equivalent to that parent or to the class, so no two need comparing.
    let has_stated_equivalent = |name| reasoner.equivalents(name).iter().any(|it| times.contains_key(it));
    let is_circular = times.contains_key(&class) || has_stated_equivalent(class);
    for (axiom, without, parent) in candidates(told, class) {
        let has_other_way = told.domains > 0
            || !direct.contains(&parent)
            || told.about(parent).iter().any(|axiom| conditions(axiom).next().is_some())
            || is_circular
            || times[&parent] > 1
            || has_stated_equivalent(parent);
        if !has_other_way || found.iter().any(|it| it.axiom == *axiom && it.parent == parent) {
            continue;
        }
        if let Some(support) = (Prover { told, reasoner, without, steps: 0 }).below(&own, without, 0) {
            let mut support: Vec<_> = support.into_iter().filter(|it| !Arc::ptr_eq(it, axiom)).cloned().collect();
            support.sort_unstable();
            support.dedup();
            found.push(Redundant { axiom: axiom.clone(), class, parent, support });
        }
    }
    found
}

impl<'a> Prover<'a> {
    fn below(&mut self, sub: &'a Concept, sup: &'a Concept, depth: u32) -> Option<Support<'a>> {
        let mut closure = Closure::default();
        for conjunct in sub.conjuncts() {
            closure.add(conjunct, None, &[]);
        }
        let mut defined = None;
        loop {
            self.expand(&mut closure, sup);
            if let Some(support) = self.meets(&closure, sup, depth) {
                return Some(support);
            }
            let defined = defined.get_or_insert_with(|| self.defined_subsumers(sub, sup));
            let before = closure.known.len();
            for &(name, axiom, condition) in defined.iter() {
                if !closure.names.contains(&name)
                    && let Some(mut support) = self.meets(&closure, condition, depth)
                    && let Some(concept) = mention(axiom, name)
                {
                    support.push(axiom);
                    closure.add(concept, None, &support);
                    if concept == sup {
                        return Some(support);
                    }
                }
            }
            if closure.known.len() == before || self.steps > MOST_STEPS {
                return None;
            }
        }
    }

    /// The conditions by which the subject may reach its goal: the goal's own, and those of the classes between.
    fn defined_subsumers(&self, sub: &Concept, sup: &Concept) -> Vec<(Iri, &'a Arc<Axiom>, &'a Concept)> {
        let mut names: Vec<Iri> = sup.conjuncts().into_iter().filter_map(Concept::as_class).collect();
        if let (Concept::Class(sub), Concept::Class(sup)) = (sub, sup) {
            let mut next = 0;
            let mut between = vec![*sub];
            while let Some(&class) = between.get(next) {
                next += 1;
                let parents = self.reasoner.parents(class).into_iter();
                let fresh: Vec<_> = parents
                    .filter(|it| it != sup && !between.contains(it) && self.reasoner.is_subclass(*it, *sup))
                    .collect();
                between.extend(fresh);
            }
            names.extend(&between[1..]);
        }
        let axioms = names.into_iter().flat_map(|name| self.told.about(name).iter().map(move |axiom| (name, axiom)));
        axioms.flat_map(|(name, axiom)| conditions(axiom).map(move |condition| (name, axiom, condition))).collect()
    }

    /// Adds what is stated of what is known, until the goal is among it.
    fn expand(&mut self, closure: &mut Closure<'a>, goal: &Concept) {
        while let Some(known) = closure.known.get(closure.expanded).filter(|_| self.steps <= MOST_STEPS) {
            let (concept, at) = (known.concept, Some(closure.expanded));
            if concept == goal {
                return;
            }
            (closure.expanded, self.steps) = (closure.expanded + 1, self.steps + 1);
            match concept {
                Concept::Class(name) => {
                    for axiom in self.told.about(*name) {
                        let others = implied(axiom, *name).into_iter().filter(|it| !std::ptr::eq(*it, self.without));
                        for it in others {
                            closure.add(it, at, &[axiom]);
                        }
                    }
                }
                Concept::Exists(role, _) if self.told.domains > 0 => {
                    let supers = self.told.supers(*role).iter().map(|(role, axioms)| (*role, &axioms[..]));
                    for (role, widening) in [(*role, &[][..])].into_iter().chain(supers) {
                        for axiom in self.told.about(role.name()) {
                            let Axiom::Domain(own, domain) = &**axiom else { continue };
                            let axioms: Support = widening.iter().chain([axiom]).collect();
                            let names =
                                domain.conjuncts().into_iter().filter(|it| *own == role && it.as_class().is_some());
                            for it in names {
                                closure.add(it, at, &axioms);
                            }
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn meets(&mut self, closure: &Closure<'a>, goal: &'a Concept, depth: u32) -> Option<Support<'a>> {
        let lacks = |it: &Concept| matches!(it, Concept::Class(name) if !closure.names.contains(name));
        match goal {
            Concept::Top => Some(Vec::new()),
            Concept::And(all) if all.iter().any(lacks) => None,
            Concept::And(all) => {
                all.iter().try_fold(Vec::new(), |support, it| Some([support, self.meets(closure, it, depth)?].concat()))
            }
            _ if lacks(goal) => None,
            _ => match closure.known.iter().position(|known| known.concept == goal) {
                Some(at) => Some(closure.support(at)),
                None => (0..closure.known.len()).find_map(|at| {
                    let support = self.implies(closure.known[at].concept, goal, depth)?;
                    Some([support, closure.support(at)].concat())
                }),
            },
        }
    }

    /// Whether one restriction lies below another.
    fn implies(&mut self, special: &'a Concept, general: &'a Concept, depth: u32) -> Option<Support<'a>> {
        let (Concept::Exists(role, filler), Concept::Exists(sup, wanted)) = (special, general) else { return None };
        let widening = self.widening(*role, *sup)?;
        let is_hopeless = matches!((&**filler, &**wanted), (Concept::Class(a), Concept::Class(b)) if !self.reasoner.is_subclass(*a, *b));
        if is_hopeless || depth == MOST_DEPTH || self.steps > MOST_STEPS {
            return None;
        }
        Some(widening.iter().chain(self.below(filler, wanted, depth + 1)?).collect())
    }

    fn widening(&self, role: Role, sup: Role) -> Option<&'a [Arc<Axiom>]> {
        let above = || self.told.supers(role).iter().find(|(it, _)| *it == sup).map(|(_, axioms)| &axioms[..]);
        if role == sup { Some(&[]) } else { above() }
    }
}

/// Where an axiom names the class that its condition is for. A `gfp` definition has no such place.
fn mention(axiom: &Axiom, name: Iri) -> Option<&Concept> {
    let all = match axiom {
        Axiom::SubClass(_, sup) => sup.conjuncts(),
        Axiom::EquivalentClasses(all) => all.iter().collect(),
        _ => Vec::new(),
    };
    all.into_iter().find(|it| **it == Concept::Class(name))
}

//! The steps by which a question follows from a justification.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::derivation::{Claim, Derivation, FactId, Rule, Shape, Term, exists};
use super::justification::{Reached, reach};
use super::lemmas;
use super::question::{inconsistency, statement};
use crate::model::{Axiom, Concept, Iri, Role};
use crate::reasoner::{Budget, Reasoner};

/// Its conclusion follows from its premises alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub conclusion: Axiom,
    pub reason: Reason,
    pub premises: Vec<Premise>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Premise {
    Stated(Arc<Axiom>),
    /// An earlier step, counted from 0.
    Step(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The premises say it, each a part.
    Stated,
    /// From one inclusion to the next, by way of these.
    Through(Vec<Concept>),
    /// It meets this condition, which is enough.
    Condition(Concept),
    /// It would be both of these.
    Disjoint(Concept, Concept),
    Range(Role),
    /// A successor over the first role in the first concept is one over the second role in the second.
    Successor((Vec<Role>, Concept), (Role, Concept)),
    /// It needs a successor in a concept that has no instance.
    EmptySuccessor(Concept),
    /// Following these roles in turn amounts to that one.
    Chain(Vec<Role>, Role),
    /// Each distinct successor that there is, with the filler that it serves.
    Matching(Vec<(Concept, Concept)>),
    /// Each concept fits the definition of its `gfp` name, given that all the others do.
    Simulation(Vec<(Concept, Iri)>),
    /// It has no instance, and so lies below anything.
    Empty(Concept),
    /// Something that must exist cannot, so everything follows.
    Inconsistent,
    /// Whichever of these holds.
    Cases(Vec<Concept>),
    /// All successors over the role are in the concept.
    Universal(Role, Concept),
    /// There is a limit to the successors over the role.
    Counting(Role),
    Values(Iri),
    /// Nothing more can be said than that the premises entail it.
    Together,
}

/// The last step concludes the question.
pub fn prove(axioms: &[Arc<Axiom>], question: &Axiom, budget: &Budget) -> Vec<Step> {
    let reasoner = Reasoner::of(axioms.iter().cloned());
    let mut derivation = Derivation::new(&reasoner, budget);
    let Some(reached) = reach(&mut derivation, question, reasoner.is_consistent()) else {
        return lemmas::prove(axioms, question, budget);
    };
    let mut writer = Writer { derivation: &derivation, steps: Vec::new(), written: FxHashMap::default() };
    let (reason, premises) = match reached {
        Reached::Contradiction(fact) => (Reason::Inconsistent, writer.cite(fact)),
        Reached::Goals(facts) => {
            let reason = match (&facts[..], question) {
                (&[fact], Axiom::SubClass(sub, sup)) if writer.is_empty(fact, sub) && *sup != Concept::Bottom => {
                    Reason::Empty(sub.clone())
                }
                _ => Reason::Stated,
            };
            (reason, facts.into_iter().flat_map(|fact| writer.cite(fact)).collect())
        }
    };
    if let Some(at) = writer.steps.iter().position(|step| step.conclusion == *question) {
        writer.steps.truncate(at + 1);
    } else {
        let is_paradox = *question == inconsistency() && !writer.steps.is_empty();
        writer.push(question.clone(), if is_paradox { Reason::Inconsistent } else { reason }, premises);
    }
    writer.steps
}

struct Writer<'d, 'a> {
    derivation: &'d Derivation<'a>,
    steps: Vec<Step>,
    written: FxHashMap<FactId, Vec<Premise>>,
}

impl Writer<'_, '_> {
    fn concept(&self, term: Term) -> Concept {
        self.derivation.terms.concept(term)
    }

    fn is_empty(&self, fact: FactId, concept: &Concept) -> bool {
        matches!(self.derivation.fact(fact).claim, Claim::Holds(it, Term::BOTTOM) if self.concept(it) == *concept)
    }

    /// What a fact says of its subject.
    fn predicate(&self, fact: FactId) -> Concept {
        match self.derivation.fact(fact).claim {
            Claim::Holds(_, term) => self.concept(term),
            Claim::Link(_, path, target) => {
                let roles = self.derivation.roles.roles(path).iter();
                roles.rfold(self.concept(target), |rest, &role| exists(role, rest))
            }
        }
    }

    fn link(&self, fact: FactId) -> (Vec<Role>, Concept) {
        match self.derivation.fact(fact).claim {
            Claim::Link(_, path, target) => (self.derivation.roles.roles(path).to_vec(), self.concept(target)),
            Claim::Holds(_, term) => (Vec::new(), self.concept(term)),
        }
    }

    fn push(&mut self, conclusion: Axiom, reason: Reason, all: Vec<Premise>) -> Vec<Premise> {
        let known = self.steps.iter().position(|step| step.conclusion == conclusion);
        if known.is_none() {
            let mut premises = Vec::new();
            all.into_iter().for_each(|it| premises.extend((!premises.contains(&it)).then_some(it)));
            self.steps.push(Step { conclusion, reason, premises });
        }
        vec![Premise::Step(known.unwrap_or(self.steps.len() - 1))]
    }

    fn conclude(&mut self, fact: FactId, reason: Reason, premises: Vec<Premise>) -> Vec<Premise> {
        let subject = self.concept(self.derivation.fact(fact).claim.subject());
        self.push(statement(subject, self.predicate(fact)), reason, premises)
    }

    /// What to refer to for a fact. Only a fact that takes some thought gets a step of its own.
    fn cite(&mut self, fact: FactId) -> Vec<Premise> {
        if let Some(known) = self.written.get(&fact) {
            return known.clone();
        }
        let cited = match self.derivation.fact(fact).rule {
            Rule::Told | Rule::Part if !self.is_condition(fact) => self.cite_inclusions(fact),
            _ => match (self.grounds(fact), self.reason(fact)) {
                (grounds, Some(reason)) => self.conclude(fact, reason, grounds),
                (grounds, None) => grounds,
            },
        };
        self.written.insert(fact, cited.clone());
        cited
    }

    fn grounds(&mut self, fact: FactId) -> Vec<Premise> {
        let fact = self.derivation.fact(fact);
        let cited: Vec<Premise> = fact.premises.iter().flat_map(|&premise| self.cite(premise)).collect();
        cited.into_iter().chain(fact.axioms.iter().map(|&axiom| Premise::Stated(axiom.clone()))).collect()
    }

    /// Whether it comes from an axiom whose left side had to be put together, as a definition's.
    fn is_condition(&self, fact: FactId) -> bool {
        let fact = self.derivation.fact(fact);
        let is_named = |term| matches!(self.derivation.terms.shape(term), Shape::Class(_) | Shape::Nominal(_));
        fact.rule == Rule::Told
            && !matches!(self.derivation.fact(fact.premises[0]).claim, Claim::Holds(_, term) if is_named(term) || term == Term::TOP)
    }

    /// A run of plain inclusions is one step, and a single one is just its statement.
    fn cite_inclusions(&mut self, fact: FactId) -> Vec<Premise> {
        let (mut start, mut axioms, mut through) = (fact, Vec::new(), Vec::new());
        loop {
            let current = self.derivation.fact(start);
            let is_plain = matches!(current.rule, Rule::Told | Rule::Part) && !self.is_condition(start);
            if !is_plain || matches!(self.written.get(&start).map(Vec::as_slice), Some([Premise::Step(_)])) {
                break;
            }
            start = current.premises[0];
            axioms.extend(current.axioms.iter().map(|&axiom| Premise::Stated(axiom.clone())));
            if current.rule == Rule::Told && self.derivation.fact(start).rule != Rule::Given {
                through.push(self.predicate(start));
            }
        }
        let premises: Vec<Premise> = self.cite(start).into_iter().chain(axioms.into_iter().rev()).collect();
        through.reverse();
        if through.is_empty() { premises } else { self.conclude(fact, Reason::Through(through), premises) }
    }

    /// None for a fact that is obvious from its premises.
    fn reason(&self, id: FactId) -> Option<Reason> {
        let (derivation, fact) = (self.derivation, self.derivation.fact(id));
        let pairs =
            |number: u32| derivation.pairings[number as usize].iter().map(|&(a, b)| (self.concept(a), self.concept(b)));
        Some(match (fact.rule, &fact.premises[..]) {
            (Rule::Told, &[met]) => Reason::Condition(self.predicate(met)),
            (Rule::Disjoint, &[first, second]) => Reason::Disjoint(self.predicate(first), self.predicate(second)),
            (Rule::Range, _) => Reason::Range(*self.link(id).0.first()?),
            (Rule::Successor, &[link, filler]) => {
                let (special, general) = (self.link(link), (self.predicate(id).role()?, self.predicate(filler)));
                let is_obvious = fact.axioms.is_empty() && self.written[&filler].is_empty();
                return (!is_obvious).then_some(Reason::Successor(special, general));
            }
            (Rule::EmptySuccessor, &[link, _]) => Reason::EmptySuccessor(self.link(link).1),
            (Rule::Chain, &[first, second]) => {
                let [implied] = self.link(id).0[..] else { return None };
                Reason::Chain([self.link(first).0, self.link(second).0].concat(), implied)
            }
            (Rule::Matching(number), _) => Reason::Matching(pairs(number).collect()),
            (Rule::Simulation(number), _) => {
                Reason::Simulation(pairs(number).filter_map(|(it, name)| Some((it, name.as_class()?))).collect())
            }
            _ => return None,
        })
    }
}

//! Questions, as subsumptions between a context and a term.

use super::Saturation;
use super::axioms::{forward_edge, has_literal};
use super::concepts::has_data;
use super::fact::{Context, Fact, Term};
use super::index::Shape;
use crate::model::{Axiom, Bound, Characteristic, Concept, Iri, Role};
use crate::reasoner::{Answer, role_inclusions};

pub struct Goal {
    pub context: Context,
    pub term: Term,
    /// As an axiom's, but private to the question: they open no class.
    triggers: Vec<Term>,
}

/// The subsumptions that together say what the axiom says; none where they cannot.
pub fn subsumptions(axiom: &Axiom) -> Option<Vec<(Concept, Concept)>> {
    // No file can spell this name, so it can stand for any set.
    let any = || Concept::Class(Iri::new("any class"));
    let one = Concept::nominal;
    let empty = |concept| vec![(concept, Concept::Bottom)];
    let equal = |all: &[Concept]| all.iter().cloned().zip(all.iter().cycle().skip(1).cloned()).collect::<Vec<_>>();
    let apart = |all: &[Concept]| {
        let pairs = all.iter().enumerate().flat_map(|(i, a)| all[..i].iter().map(move |b| [a.clone(), b.clone()]));
        pairs.flat_map(|pair| empty(Concept::and(pair))).collect::<Vec<_>>()
    };
    let nominals = |all: &[Iri]| all.iter().map(|&a| one(a)).collect::<Vec<_>>();
    let edge = |role, a, b| {
        let (role, a, b) = forward_edge(role, a, b);
        [one(a), Concept::HasValue(role, b)]
    };
    let two = |role: Role| Concept::Count(Bound::Min, 2, role, Box::new(Concept::Top));
    Some(match axiom {
        _ if !axiom.is_logical() => Vec::new(),
        Axiom::SubClass(sub, sup) => vec![(sub.clone(), sup.clone())],
        Axiom::EquivalentClasses(all) => equal(all),
        Axiom::DisjointClasses(all) => apart(all),
        Axiom::DisjointUnion(name, all) => {
            [equal(&[Concept::class(*name), Concept::or(all.iter().cloned())]), apart(all)].concat()
        }
        Axiom::Domain(role, domain) => vec![(Concept::exists(*role, Concept::Top), domain.clone())],
        Axiom::Range(role, range) => {
            vec![(Concept::exists(*role, any()), Concept::exists(*role, Concept::and([any(), range.clone()])))]
        }
        Axiom::DataDomain(property, domain) => vec![(has_data(*property), domain.clone())],
        Axiom::Characteristic(role, Characteristic::Reflexive) => vec![(Concept::Top, Concept::HasSelf(*role))],
        Axiom::Characteristic(role, Characteristic::Irreflexive) => empty(Concept::HasSelf(*role)),
        Axiom::Characteristic(role, Characteristic::Functional) => empty(two(*role)),
        Axiom::ClassAssertion(a, concept) => vec![(one(*a), concept.clone())],
        Axiom::RoleAssertion(role, a, b) => vec![edge(*role, *a, *b).into()],
        Axiom::NegativeRoleAssertion(role, a, b) => apart(&edge(*role, *a, *b)),
        Axiom::DataAssertion(property, a, value) => vec![(one(*a), has_literal(*property, value))],
        Axiom::NegativeDataAssertion(property, a, value) => apart(&[one(*a), has_literal(*property, value)]),
        Axiom::SameIndividuals(all) => equal(&nominals(all)),
        Axiom::DifferentIndividuals(all) => apart(&nominals(all)),
        _ => {
            let path = |chain: &[Role]| chain.iter().rfold(any(), |rest, &role| Concept::exists(role, rest));
            let all: Vec<_> =
                role_inclusions(axiom).iter().map(|(chain, role)| (path(chain), path(&[*role]))).collect();
            return (!all.is_empty()).then_some(all);
        }
    })
}

/// Moves what saturation cannot use on one side to the side where it can.
pub fn simplify(sub: Concept, sup: Concept, into: &mut Vec<(Concept, Concept)>) {
    let without = |sub, excluded| (Concept::and([sub, excluded]), Concept::Bottom);
    match (sub, sup) {
        (Concept::Or(subs), sup) => {
            for sub in subs {
                simplify(sub, sup.clone(), into);
            }
        }
        (sub, Concept::And(sups)) => {
            for sup in sups {
                simplify(sub.clone(), sup, into);
            }
        }
        (sub, Concept::Not(excluded)) => into.push(without(sub, *excluded)),
        (sub, Concept::Count(Bound::Max, n, role, filler)) if n < u32::MAX => {
            into.push(without(sub, Concept::Count(Bound::Min, n + 1, role, filler)));
        }
        pair => into.push(pair),
    }
}

impl Saturation {
    /// Indexes a question; it can be answered after the next update. None for one that only another engine can take.
    pub fn ask(&mut self, question: &Axiom) -> Option<Vec<Goal>> {
        let mut simple = Vec::new();
        for (sub, sup) in subsumptions(question)? {
            simplify(sub, sup, &mut simple);
        }
        Some(simple.into_iter().map(|(sub, sup)| self.goal(sub, sup)).collect())
    }

    pub fn goal(&mut self, sub: Concept, sup: Concept) -> Goal {
        let mut translator = self.translator();
        translator.is_question = true;
        let (context, term) = (translator.context(&sub, None), translator.premise(&sup));
        translator.mentions(&Axiom::SubClass(sub, sup), 0);
        let (rules, triggers) = (translator.rules, translator.triggers);
        // These say only that the bottom role is empty, which is always so.
        for rule in rules {
            self.index.add_tautology(rule);
        }
        self.asked.insert(context);
        Goal { context, term, triggers }
    }

    /// Stops keeping up all questions but these.
    pub fn ask_only<'a>(&mut self, goals: impl Iterator<Item = &'a Goal>) {
        self.asked = goals.map(|goal| goal.context).collect();
    }

    /// `No` takes it that the individuals are consistent.
    pub fn answer(&self, goals: &[Goal]) -> Answer {
        let answers: Vec<Answer> = goals.iter().map(|goal| self.answer_at(goal, goal.context)).collect();
        [Answer::No, Answer::Unknown].into_iter().find(|answer| answers.contains(answer)).unwrap_or(Answer::Yes)
    }

    /// Whether a context, which need not be the goal's own, lies below the goal's term.
    pub fn answer_at(&self, goal: &Goal, context: Context) -> Answer {
        if !self.is_satisfiable(context) || Fact::holds(goal.term).is_in(self.facts(context)) {
            Answer::Yes
        } else if self.is_open(context) || self.is_triggered(goal, context) {
            Answer::Unknown
        } else if self.marks(context).has(Term::UNDECIDED) {
            let is_refuted = self.candidate_models(context).any(|model| !self.graph.holds(model, goal.term));
            if is_refuted && goal.triggers.is_empty() { Answer::No } else { Answer::Unknown }
        } else {
            Answer::No
        }
    }

    fn is_triggered(&self, goal: &Goal, context: Context) -> bool {
        if goal.triggers.is_empty() {
            return false;
        }
        // A doubt is always held where the trouble is. Other triggers may be held by what reaches the context.
        let are_local = goal.triggers.iter().all(|&trigger| matches!(self.index.shape(trigger), Shape::Doubt(_)));
        let holds_one = |other| goal.triggers.iter().any(|&trigger| self.graph.holds(other, trigger));
        !are_local || self.assumed.contains_key(&context) || self.graph.descendants(context).into_iter().any(holds_one)
    }
}

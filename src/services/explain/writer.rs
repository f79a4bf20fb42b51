//! Turns the facts of a derivation into steps.
//!
//! A context is a conjunction of all that might help. A step speaks only of the conjuncts that its fact depends on, and a
//! link is given only the conjuncts that are needed of its target.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::derivation::{Claim, Derivation, FactId, Rule, Shape, Supply, Term, exists};
use super::justification::Reached;
use super::question::{inconsistency, statement};
use super::step::{Premise, Reason, Step, Steps};
use crate::model::{Axiom, Concept, Role};
use crate::reasoner::role_inclusions;

type Conjuncts = BTreeSet<Term>;

/// How a proof refers to a fact. Only a fact that takes some thought has a step of its own.
#[derive(Clone, Default)]
struct Citation {
    premises: Vec<Premise>,
    /// The conjuncts of its context that it depends on.
    assumed: Conjuncts,
    /// For a link, the conjuncts of its target that it promises.
    promised: Conjuncts,
}

impl Citation {
    /// Adds a premise about the same context.
    fn add(&mut self, other: &Citation) {
        self.premises.extend(other.premises.iter().cloned());
        self.assumed.extend(&other.assumed);
    }

    fn add_axioms(&mut self, axioms: &[&std::sync::Arc<Axiom>]) {
        self.premises.extend(axioms.iter().map(|&axiom| Premise::Stated(axiom.clone())));
    }
}

pub struct Writer<'d, 'a> {
    derivation: &'d Derivation<'a>,
    /// The contexts of the question, which are always named in full.
    roots: Vec<Term>,
    steps: Steps,
    written: FxHashMap<(FactId, Conjuncts), Citation>,
}

impl<'d, 'a> Writer<'d, 'a> {
    pub fn write(derivation: &'d Derivation<'a>, question: &Axiom, reached: Reached) -> Vec<Step> {
        let (facts, mut reason) = match reached {
            Reached::Contradiction(fact) => (vec![fact], Reason::Inconsistent),
            Reached::Goals(facts) => (facts, Reason::Stated),
        };
        let roots = facts.iter().map(|&fact| derivation.fact(fact).claim.subject()).collect();
        let mut writer = Writer { derivation, roots, steps: Steps::default(), written: FxHashMap::default() };
        let premises: Vec<Premise> = facts.iter().flat_map(|&fact| writer.cite(fact).premises).collect();
        if let (&[fact], Axiom::SubClass(sub, sup), Reason::Stated) = (&facts[..], question, &reason)
            && let Claim::Holds(context, Term::BOTTOM) = derivation.fact(fact).claim
            && writer.concept(context) == *sub
            && *sup != Concept::Bottom
        {
            reason = Reason::Empty(sub.clone());
        }
        if *question == inconsistency() && premises.iter().any(|it| matches!(it, Premise::Step(_))) {
            reason = Reason::Inconsistent;
        }
        let last = writer.steps.push(question.clone(), reason, premises);
        writer.steps.leading_to(last)
    }

    fn concept(&self, term: Term) -> Concept {
        self.derivation.terms.concept(term)
    }

    fn conjuncts(&self, term: Term) -> Conjuncts {
        self.derivation.terms.conjuncts(term).into_iter().collect()
    }

    /// The conjunction of some conjuncts of a context, in their order there.
    fn part(&self, context: Term, kept: &Conjuncts) -> Concept {
        let all = self.derivation.terms.conjuncts(context).into_iter();
        Concept::and(all.filter(|it| kept.contains(it)).map(|it| self.concept(it)))
    }

    fn subject(&self, id: FactId, cited: &Citation) -> Concept {
        self.part(self.derivation.fact(id).claim.subject(), &cited.assumed)
    }

    /// The roles of a link, and as much of its target as is promised. Any other fact has no roles.
    fn link(&self, id: FactId, cited: &Citation) -> (Vec<Role>, Concept) {
        match self.derivation.fact(id).claim {
            Claim::Link(_, path, target) | Claim::All(_, path, target) => {
                (self.derivation.roles.roles(path).to_vec(), self.part(target, &cited.promised))
            }
            Claim::Holds(_, term) => (Vec::new(), self.concept(term)),
        }
    }

    /// What a fact says of its subject.
    fn predicate(&self, id: FactId, cited: &Citation) -> Concept {
        let restrict = if let Claim::All(..) = self.derivation.fact(id).claim { Concept::forall } else { exists };
        let (roles, target) = self.link(id, cited);
        roles.into_iter().rfold(target, |rest, role| restrict(role, rest))
    }

    /// What a fact that is no link says.
    fn said(&self, id: FactId) -> Concept {
        self.predicate(id, &Citation::default())
    }

    fn keep_root_whole(&self, id: FactId, cited: &mut Citation) {
        let context = self.derivation.fact(id).claim.subject();
        if self.roots.contains(&context) || !matches!(self.derivation.terms.shape(context), Shape::And(..)) {
            cited.assumed = self.conjuncts(context);
        }
    }

    /// Makes a step of a fact, which then stands for its premises.
    fn conclude(&mut self, id: FactId, reason: Reason, cited: &mut Citation) {
        self.keep_root_whole(id, cited);
        let conclusion = statement(self.subject(id, cited), self.predicate(id, cited));
        if !matches!(&cited.premises[..], [Premise::Stated(only)] if **only == conclusion) {
            let premises = std::mem::take(&mut cited.premises);
            cited.premises.push(Premise::Step(self.steps.push(conclusion, reason, premises)));
        }
    }

    fn cite(&mut self, id: FactId) -> Citation {
        self.cite_link(id, &Conjuncts::new())
    }

    /// `needed` has the conjuncts that a link must promise, if its target has them.
    fn cite_link(&mut self, id: FactId, needed: &Conjuncts) -> Citation {
        let fact = self.derivation.fact(id);
        let needed = match fact.claim {
            Claim::Link(.., target) | Claim::All(.., target) => needed & &self.conjuncts(target),
            Claim::Holds(..) => Conjuncts::new(),
        };
        let key = (id, needed);
        if let Some(known) = self.written.get(&key) {
            return known.clone();
        }
        let mut cited = match (fact.rule, fact.claim) {
            (Rule::Given, Claim::Holds(_, term)) => Citation { assumed: self.conjuncts(term), ..Citation::default() },
            _ if self.is_inclusion(id) => self.cite_inclusions(id),
            (Rule::Strengthened(number), _) => {
                self.cite_strengthened(id, &self.derivation.supplies[number as usize], &key.1)
            }
            (Rule::Cases(number), _) => self.cite_cases(id, number as usize),
            _ => {
                let (mut cited, premises) = self.grounds(id, &key.1);
                if let Some(reason) = self.reason(id, &cited, &premises) {
                    self.conclude(id, reason, &mut cited);
                }
                cited
            }
        };
        self.keep_root_whole(id, &mut cited);
        self.written.insert(key, cited.clone());
        cited
    }

    /// Whether a premise is about a successor, or about some other context than the conclusion's.
    fn is_remote(&self, id: FactId, at: usize) -> bool {
        let fact = self.derivation.fact(id);
        match fact.rule {
            Rule::Successor
            | Rule::EmptySuccessor
            | Rule::Back
            | Rule::Compared
            | Rule::Chain(..)
            | Rule::Matching(_) => at > 0,
            Rule::AtMostOne => at == 2,
            Rule::Apart(_) => matches!(self.derivation.fact(fact.premises[at]).claim, Claim::Holds(..)),
            Rule::Same => at + 1 == fact.premises.len(),
            Rule::Simulation(_) | Rule::Swrl(_) => true,
            _ => false,
        }
    }

    /// The citation of a fact before it has a step, and those of its premises.
    fn grounds(&mut self, id: FactId, needed: &Conjuncts) -> (Citation, Vec<Citation>) {
        let (derivation, fact) = (self.derivation, self.derivation.fact(id));
        let (mut cited, mut premises) = (Citation::default(), vec![Citation::default(); fact.premises.len()]);
        // What the successors are taken to be decides what the links must promise.
        let mut taken = Conjuncts::new();
        for (at, &premise) in fact.premises.iter().enumerate() {
            if self.is_remote(id, at) {
                premises[at] = match (fact.rule, derivation.fact(premise).claim) {
                    (Rule::Simulation(_), Claim::Link(.., target)) => self.cite_link(premise, &self.conjuncts(target)),
                    _ => self.cite_link(premise, needed),
                };
                taken.extend(&premises[at].assumed);
            }
        }
        for (at, &premise) in fact.premises.iter().enumerate() {
            if !self.is_remote(id, at) {
                premises[at] = self.cite_link(premise, &taken);
                cited.assumed.extend(&premises[at].assumed);
            }
            cited.premises.extend(premises[at].premises.iter().cloned());
        }
        let widened = self.widened(id);
        for &(sub, sup) in &widened {
            self.cite_subrole(sub, sup, &mut cited);
        }
        let is_subrole = |axiom: &Axiom| role_inclusions(axiom).iter().any(|(chain, _)| chain.len() == 1);
        cited.add_axioms(&Vec::from_iter(
            fact.axioms.iter().copied().filter(|it| widened.is_empty() || !is_subrole(it)),
        ));
        match (fact.rule, fact.claim) {
            (Rule::Simulation(_), claim) => cited.assumed = self.conjuncts(claim.subject()),
            (Rule::Chain(..), _) => cited.promised = premises[1].promised.clone(),
            // Over `∃r.Self` the successor is the subject itself.
            (_, Claim::Link(..)) if matches!(self.said(fact.premises[0]), Concept::HasSelf(_)) => {
                cited.assumed.extend(needed);
                cited.promised = needed.clone();
            }
            (_, Claim::Link(.., target)) => cited.promised = self.conjuncts(target),
            _ => {}
        }
        (cited, premises)
    }

    /// Each role that a fact's rule takes as one above it, with that one. Empty for a rule that cites its axioms as they are.
    fn widened(&self, id: FactId) -> Vec<(Role, Role)> {
        let (derivation, fact) = (self.derivation, self.derivation.fact(id));
        let only = |roles: &[Role]| if let [role] = *roles { Some(role) } else { None };
        let over = |fact| only(&self.link(fact, &Citation::default()).0);
        let pairs = match (fact.rule, &fact.premises[..]) {
            (Rule::Successor, &[link, _]) | (Rule::AtMostOne, &[_, link, _]) => {
                vec![(over(link), self.said(id).role())]
            }
            (Rule::Back, &[link, all]) => vec![(over(link).map(Role::inverse), self.said(all).role())],
            (Rule::Chain(r, s), &[first, second]) => {
                vec![(over(first), only(derivation.roles.roles(r))), (over(second), only(derivation.roles.roles(s)))]
            }
            (Rule::Range, _) => Vec::from_iter(fact.axioms.iter().map(|axiom| match ***axiom {
                Axiom::Range(role, _) => (over(id), Some(role)),
                Axiom::Domain(role, _) => (over(id), Some(role.inverse())),
                _ => (None, None),
            })),
            _ => Vec::new(),
        };
        pairs.into_iter().filter_map(|(sub, sup)| sub.zip(sup)).collect()
    }

    /// A role inclusion that takes several axioms is a step of its own.
    fn cite_subrole(&mut self, sub: Role, sup: Role, cited: &mut Citation) {
        let axioms = self.derivation.roles.inclusion(sub, sup).map_or(&[][..], |it| it);
        if axioms.len() < 2 {
            return cited.add_axioms(axioms);
        }
        let premises = axioms.iter().map(|&axiom| Premise::Stated(axiom.clone()));
        cited.premises.push(Premise::Step(self.steps.push(Axiom::SubRole(sub, sup), Reason::Roles, premises)));
    }

    /// Whether it is a part of its premise, or comes from an axiom whose left side did not have to be put together.
    fn is_inclusion(&self, id: FactId) -> bool {
        let (derivation, fact) = (self.derivation, self.derivation.fact(id));
        let is_named = |term| matches!(derivation.terms.shape(term), Shape::Class(_) | Shape::Nominal(_));
        match (fact.rule, fact.claim) {
            (Rule::Part, Claim::Holds(..)) => true,
            (Rule::Told, _) => {
                matches!(derivation.fact(fact.premises[0]).claim, Claim::Holds(_, term) if is_named(term) || term == Term::TOP)
            }
            _ => false,
        }
    }

    /// A run of plain inclusions is one step, and a single one is just its statement.
    fn cite_inclusions(&mut self, id: FactId) -> Citation {
        let has_step = |writer: &Self, id| {
            matches!(writer.written.get(&(id, Conjuncts::new())).map(|it| &it.premises[..]), Some([Premise::Step(_)]))
        };
        let (mut start, mut axioms, mut through) = (id, Vec::new(), Vec::new());
        while self.is_inclusion(start) && !has_step(self, start) {
            let current = self.derivation.fact(start);
            start = current.premises[0];
            axioms.extend(&current.axioms);
            if current.rule == Rule::Told && self.derivation.fact(start).rule != Rule::Given {
                through.push(self.said(start));
            }
        }
        axioms.reverse();
        through.reverse();
        let mut cited = self.cite(start);
        cited.add_axioms(&axioms);
        if !through.is_empty() {
            self.conclude(id, Reason::Through(through), &mut cited);
        }
        cited
    }

    /// One step for what the value restrictions add to the successors, and one for what their predecessor does.
    fn cite_strengthened(&mut self, id: FactId, supplies: &[Supply], needed: &Conjuncts) -> Citation {
        let fact = self.derivation.fact(id);
        let (Claim::Link(_, path, target) | Claim::All(_, path, target)) = fact.claim else {
            return Citation::default();
        };
        let role = self.derivation.roles.roles(path)[0];
        let mut cited = fact.premises.first().map(|&link| self.cite_link(link, needed)).unwrap_or_default();
        for is_inverse in [false, true] {
            let (mut added, mut sources) = (Conjuncts::new(), BTreeSet::new());
            for supply in supplies.iter().filter(|it| it.is_inverse == is_inverse && needed.contains(&it.conjunct)) {
                cited.add(&self.cite(supply.fact));
                let (sub, restriction) = match is_inverse {
                    true => (role.inverse(), self.concept(supply.conjunct)),
                    false => (role, self.said(supply.fact)),
                };
                self.cite_subrole(sub, restriction.role().unwrap_or(sub), &mut cited);
                added.insert(supply.conjunct);
                sources.insert(supply.fact);
            }
            cited.promised.extend(&added);
            let reason = match fact.claim {
                _ if added.is_empty() => continue,
                _ if is_inverse => Reason::Inverse(role, self.part(target, &added)),
                Claim::Link(..) => Reason::Universal(role, self.part(target, &added)),
                _ if sources.len() == 1 => continue,
                _ => Reason::Collected(role),
            };
            self.conclude(id, reason, &mut cited);
        }
        cited
    }

    fn cite_cases(&mut self, id: FactId, number: usize) -> Citation {
        let (fact, split) = (self.derivation.fact(id), &self.derivation.splits[number]);
        let mut cases: Vec<Citation> = fact.premises.iter().map(|&case| self.cite(case)).collect();
        let is_known = |term: &Term| split.known.iter().any(|it| it.conjunct == *term);
        let assumptions: Vec<Concept> = split.cases.iter().map(|it| self.concept(it.0)).collect();
        let mut cited = Citation::default();
        // A case that does without its assumption is the whole proof.
        let reason = if let Some(at) = cases.iter().position(|case| case.assumed.iter().all(is_known)) {
            cases = vec![cases.swap_remove(at)];
            Reason::Condition(self.subject(fact.premises[at], &cases[0]))
        } else if let Some(union) = split.union {
            cited = self.cite(union);
            Reason::Cases(assumptions)
        } else {
            match assumptions.iter().position(|it| *it == self.said(id)) {
                Some(at) if self.said(fact.premises[1 - at]) == Concept::Bottom => {
                    Reason::Contradiction(assumptions[1 - at].clone())
                }
                _ => Reason::Cases(assumptions),
            }
        };
        for known in split.known.iter().filter(|it| cases.iter().any(|case| case.assumed.contains(&it.conjunct))) {
            cited.add(&self.cite(known.fact));
        }
        let is_plain = cases.len() == 1 && cited.premises.is_empty();
        cited.premises.extend(cases.into_iter().flat_map(|case| case.premises));
        if !is_plain {
            self.conclude(id, reason, &mut cited);
        }
        cited
    }

    /// None for a fact that is obvious from its premises.
    fn reason(&self, id: FactId, cited: &Citation, premises: &[Citation]) -> Option<Reason> {
        let (derivation, fact) = (self.derivation, self.derivation.fact(id));
        let link = |at: usize| self.link(fact.premises[at], &premises[at]);
        let pairs =
            |number: u32| derivation.pairings[number as usize].iter().map(|&(a, b)| (self.concept(a), self.concept(b)));
        Some(match (fact.rule, &fact.premises[..]) {
            (Rule::Told, &[met]) => match **fact.axioms[0] {
                Axiom::Domain(role, _) => Reason::Domain(role),
                Axiom::Range(role, _) => Reason::Range(role),
                // The subject is the axiom's left side.
                _ if cited.premises.len() == 1 && derivation.fact(met).rule != Rule::Successor => return None,
                _ => Reason::Condition(self.said(met)),
            },
            (Rule::Disjoint, &[first, second]) => Reason::Disjoint(self.said(first), self.said(second)),
            (Rule::Range, _) => match fact.axioms.last().map(|axiom| &***axiom)? {
                Axiom::Domain(role, _) => Reason::Domain(*role),
                Axiom::Range(role, _) => Reason::Range(*role),
                _ => return None,
            },
            (Rule::Successor, &[_, filler]) if !fact.axioms.is_empty() || !premises[1].premises.is_empty() => {
                Reason::Successor(link(0), (self.said(id).role()?, self.said(filler)))
            }
            (Rule::EmptySuccessor, _) => Reason::EmptySuccessor(link(0).1),
            (Rule::Chain(..), _) => {
                let [implied] = self.link(id, cited).0[..] else { return None };
                Reason::Chain([link(0).0, link(1).0].concat(), implied)
            }
            (Rule::Matching(number), _) => Reason::Matching(pairs(number).collect()),
            (Rule::Apart(number), _) => {
                let links = (0..premises.len()).filter(|&at| !self.is_remote(id, at));
                Reason::Matching(links.zip(pairs(number)).map(|(at, (_, filler))| (link(at).1, filler)).collect())
            }
            (Rule::Simulation(number), _) => {
                Reason::Simulation(pairs(number).filter_map(|(it, name)| Some((it, name.as_class()?))).collect())
            }
            (Rule::Back, _) => Reason::Back(link(0).0[0], self.said(id)),
            (Rule::Compared, &[collected, fits]) => {
                // One value restriction is shown as it was written.
                let mut special = link(0).1;
                if let Rule::Strengthened(number) = derivation.fact(collected).rule {
                    let used = derivation.supplies[number as usize].iter();
                    let mut used = used.filter(|it| premises[0].promised.contains(&it.conjunct));
                    if let Some(first) =
                        used.next().filter(|it| !it.is_inverse && used.all(|other| other.fact == it.fact))
                    {
                        special = self.said(first.fact).operands()[0].clone();
                    }
                }
                Reason::Compared(special, self.said(fits))
            }
            (Rule::Unfolded(number), _) => {
                let unfolding = &derivation.unfoldings[number as usize];
                Reason::Unfolded(unfolding.chain.clone(), unfolding.implied)
            }
            (Rule::AtMostOne, _) => Reason::AtMostOne(self.said(id).role()?),
            (Rule::Negation, _) => Reason::Negation,
            (Rule::Same, [_, _]) => Reason::Same,
            (Rule::Values, _) => Reason::Values,
            (Rule::Swrl(number), _) => Reason::Rule(derivation.bindings[number as usize].clone()),
            _ => return None,
        })
    }
}

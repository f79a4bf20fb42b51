//! SWRL rules, as DL-safe rules: their variables stand for named individuals and for stated values.
//!
//! See Motik, Sattler and Studer, "Query Answering for OWL-DL with Rules" (2005).

use std::collections::BTreeSet;
use std::sync::Arc;

use super::terms::Term;
use super::{Claim, Derivation, FactId, Rule};
use crate::model::{self, Atom, Axiom, Concept, DataRestriction, Iri};

type Binding = Vec<(Iri, model::Term)>;

/// One rule, part of the way through its body.
struct Match<'a, 'v> {
    axiom: &'a Arc<Axiom>,
    rule: &'a model::Rule,
    values: &'v BTreeSet<model::Term>,
    binding: Binding,
    premises: Vec<FactId>,
}

fn value<'t>(term: &'t model::Term, binding: &'t Binding) -> &'t model::Term {
    binding.iter().find(|(name, _)| *term == model::Term::Variable(*name)).map_or(term, |it| &it.1)
}

/// The atom as an individual and a concept that it is in. None for a built-in, and where a value is of the wrong kind.
fn ground(atom: &Atom, binding: &Binding) -> Option<(Iri, Concept)> {
    let individual = |term| if let model::Term::Individual(name) = value(term, binding) { Some(*name) } else { None };
    Some(match atom {
        Atom::Class(concept, a) => (individual(a)?, concept.clone()),
        Atom::Role(role, a, b) => (individual(a)?, Concept::HasValue(*role, individual(b)?)),
        Atom::Same(a, b) => (individual(a)?, Concept::nominal(individual(b)?)),
        Atom::Different(a, b) => (individual(a)?, Concept::nominal(individual(b)?).negated()),
        Atom::DataProperty(property, a, literal) => {
            let model::Term::Literal(literal) = value(literal, binding) else { return None };
            (individual(a)?, Concept::Data(*property, Box::new(DataRestriction::HasValue(literal.clone()))))
        }
        Atom::DataRange(..) | Atom::BuiltIn(..) => return None,
    })
}

impl<'a> Derivation<'a> {
    pub(super) fn apply_swrl(&mut self) {
        let axioms = self.beyond.clone().unwrap_or_default();
        let rules =
            axioms.iter().filter_map(|&it| if let Axiom::Rule(rule) = &**it { Some((it, &**rule)) } else { None });
        let mut values = BTreeSet::new();
        for (axiom, rule) in rules {
            if values.is_empty() {
                let named = self.reasoner.individuals().into_iter().filter(|it| !it.is_anonymous());
                values.extend(named.map(model::Term::Individual));
                values.extend(axioms.iter().filter_map(|it| match &***it {
                    Axiom::DataAssertion(_, _, literal) => Some(model::Term::Literal(literal.clone())),
                    _ => None,
                }));
            }
            self.match_body(&mut Match { axiom, rule, values: &values, binding: Vec::new(), premises: Vec::new() });
        }
        self.pass_on_to_instances();
    }

    fn match_body(&mut self, state: &mut Match<'a, '_>) {
        let Some(atom) = state.rule.body.get(state.premises.len()) else { return self.fire(state) };
        let unbound = atom.terms().into_iter().find_map(|term| match value(term, &state.binding) {
            model::Term::Variable(name) => Some(*name),
            _ => None,
        });
        if let Some(variable) = unbound {
            for value in state.values {
                state.binding.push((variable, value.clone()));
                self.match_body(state);
                state.binding.pop();
            }
        } else if let Some(fact) = self.atom_holds(atom, &state.binding) {
            state.premises.push(fact);
            self.match_body(state);
            state.premises.pop();
        }
    }

    /// The context of the atom's individual, and the term for what it says.
    fn assertion(&mut self, atom: &Atom, binding: &Binding) -> Option<(Term, Term)> {
        let (individual, concept) = ground(atom, binding)?;
        let context = self.terms.of(&Concept::nominal(individual));
        self.open(context, 0);
        Some((context, self.terms.of(&concept)))
    }

    fn atom_holds(&mut self, atom: &Atom, binding: &Binding) -> Option<FactId> {
        let (context, term) = self.assertion(atom, binding).filter(|_| !self.is_spent())?;
        if let Atom::Different(..) = atom {
            let other = self.terms.not(term);
            return self.disjoint(context, other);
        }
        self.want(term);
        self.settled(Claim::Holds(context, term))
    }

    fn fire(&mut self, state: &Match<'a, '_>) {
        let mut claims: Vec<_> =
            state.rule.head.iter().filter_map(|atom| self.assertion(atom, &state.binding)).collect();
        if state.rule.head.is_empty() {
            claims.push((Term::TOP, Term::BOTTOM));
        }
        for claim in claims.into_iter().map(|(context, term)| Claim::Holds(context, term)) {
            if !self.known.contains_key(&claim) {
                self.infer(claim, Rule::Swrl(self.bindings.len() as u32), &state.premises, &[state.axiom]);
                self.bindings.push(state.binding.clone());
            }
        }
    }

    /// `C ⊑ {a}` and `a ∈ D` give `C ⊑ D`. Other facts about `a` are derived for `C` afresh, but rules apply only to `a`.
    fn pass_on_to_instances(&mut self) {
        for individual in self.live_contexts().into_iter().filter(|&it| self.terms.is_nominal(it)).collect::<Vec<_>>() {
            for (term, fact) in self.entry(individual).facts.clone() {
                if let Rule::Swrl(_) = self.fact(fact).rule {
                    for holder in self.entry(individual).holders.clone() {
                        self.infer(
                            Claim::Holds(self.fact(holder).claim.subject(), term),
                            Rule::Same,
                            &[holder, fact],
                            &[],
                        );
                    }
                }
            }
        }
    }
}

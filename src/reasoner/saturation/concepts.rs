//! Concepts to terms and facts, by the polarity in which they occur.
//!
//! A part that saturation cannot use stands as an opaque atom, which is sound. It also leaves a *trigger*: a term that
//! some context holds whenever the canonical model might break the axiom. Where no trigger is reached, nothing is missing.

use smallvec::{SmallVec, smallvec};

use super::counting::Counting;
use super::data::DataValues;
use super::decisions::{MAX_CASES, complements};
use super::fact::{ClassId, Context, Fact, RoleId, Rule, Term};
use super::graph::{Graph, Root};
use super::index::{Index, Shape};
use crate::model::{Bound, Concept, DataRange, DataRestriction, Iri, Role};

pub struct Translator<'a> {
    pub index: &'a mut Index,
    pub graph: &'a mut Graph,
    pub counting: &'a mut Counting,
    pub values: &'a mut DataValues,
    pub rules: SmallVec<[Rule; 8]>,
    pub triggers: Vec<Term>,
    /// The terms that bring a context beyond EL, but not beyond saturation.
    pub beyond_el: Vec<Term>,
    /// A question must not change the model of any class, so what is beyond EL stays opaque in it.
    pub is_question: bool,
    /// The left side in hand has an opaque part, so it may hold where it is not derived.
    inexact: bool,
    /// It has a part that holds only where it is told: see `decisions`.
    needs_decision: bool,
}

impl<'a> Translator<'a> {
    pub fn new(
        index: &'a mut Index,
        graph: &'a mut Graph,
        counting: &'a mut Counting,
        values: &'a mut DataValues,
    ) -> Self {
        let (rules, triggers, beyond_el) = Default::default();
        Translator {
            index,
            graph,
            counting,
            values,
            rules,
            triggers,
            beyond_el,
            is_question: false,
            inexact: false,
            needs_decision: false,
        }
    }

    pub fn class(&mut self, name: Iri) -> ClassId {
        self.index.class_named(name).unwrap_or_else(|| {
            let term = if name == Iri::THING { Term::TOP } else { self.index.atom() };
            let context = self.graph.context_of_atom(term);
            self.index.add_class(name, term, context)
        })
    }

    pub fn class_term(&mut self, name: Iri) -> Term {
        if name == Iri::NOTHING {
            return Term::BOTTOM;
        }
        let class = self.class(name);
        self.index.classes[class.index()].term
    }

    pub fn nominal(&mut self, individual: Iri) -> Term {
        let (term, new) = self.index.intern(Shape::Nominal(individual));
        if new {
            self.index.add_rule((term, Fact::holds(Term::NAMED)));
            let context = self.graph.context(smallvec![Fact::told(Term::TOP), Fact::told(term)]);
            self.index.individuals.insert(term, context);
            self.index.individual_at.insert(context, individual);
            for role in self.index.looped.clone() {
                self.close_loop(term, role);
            }
        }
        term
    }

    /// `{a} ⊓ ∃r.{a} ⊑ ∃r.Self`
    fn close_loop(&mut self, nominal: Term, role: RoleId) {
        let edge = self.index.exists(role, nominal);
        let (both, looped) = (self.index.and(vec![nominal, edge]), self.index.intern(Shape::HasSelf(role)).0);
        self.index.add_rule((both, Fact::holds(looped)));
    }

    pub fn role(&mut self, role: Role) -> RoleId {
        let id = self.index.roles.object(role);
        if role.is_inverse() {
            self.note_inverse(id.forward());
        }
        id
    }

    /// Links over this role are also read backwards.
    pub fn note_inverse(&mut self, role: RoleId) {
        self.index.automata.switch_on();
        self.index.propagate_once(Term::TOP, role, Term::BEYOND_EL);
        self.beyond_el.push(Term::BEYOND_EL);
    }

    /// The role of a restriction that saturation takes.
    fn usable_role(&self, concept: &Concept) -> Option<Role> {
        concept.role().filter(|role| !(self.is_question && role.is_inverse()))
    }

    fn opaque(&mut self, concept: &Concept) -> Term {
        self.index.intern(Shape::Opaque(Box::new(concept.clone()))).0
    }

    /// A whole left side.
    pub fn premise(&mut self, concept: &Concept) -> Term {
        self.guarded_premise(concept, Term::TOP)
    }

    /// `guard ⊓ concept` as a left side.
    pub fn guarded_premise(&mut self, concept: &Concept, guard: Term) -> Term {
        let outer = (std::mem::take(&mut self.inexact), std::mem::take(&mut self.needs_decision));
        let term = self.negative(concept);
        if matches!(self.index.shape(term), Shape::Demand(..)) && concept.role().is_some() && !self.is_question {
            // A count that may be wrong does no harm where the guard is missing.
            let doubt = self.triggers.pop().expect("a demand leaves its doubt last");
            self.triggers.push(self.index.and(vec![doubt, guard]));
        }
        if self.is_question && (self.inexact || self.needs_decision) {
            self.triggers.push(Term::TOP);
        } else if self.inexact || self.needs_decision {
            let above = self.lower_bound(&upper_bound(concept));
            let place = self.index.and(vec![above, guard]);
            // A decision for every element is better left to lazy unfolding.
            if self.inexact || place == Term::TOP {
                self.triggers.push(place);
            } else {
                self.decide(concept, place);
            }
        }
        (self.inexact, self.needs_decision) = outer;
        if guard == Term::TOP { term } else { self.index.and(vec![term, guard]) }
    }

    /// A term that is derived only where the concept holds. For an [`upper_bound`], it is derived wherever that does.
    pub fn lower_bound(&mut self, concept: &Concept) -> Term {
        let outer = (self.inexact, self.needs_decision, self.triggers.len());
        let term = self.negative(concept);
        (self.inexact, self.needs_decision) = (outer.0, outer.1);
        self.triggers.truncate(outer.2);
        term
    }

    fn negative(&mut self, concept: &Concept) -> Term {
        match concept {
            Concept::Top | Concept::Count(Bound::Min, 0, ..) => Term::TOP,
            Concept::Bottom => Term::BOTTOM,
            Concept::Class(name) => self.class_term(*name),
            Concept::And(operands) => {
                let operands = operands.iter().map(|operand| self.negative(operand)).collect();
                self.index.and(operands)
            }
            Concept::Or(operands) => {
                let operands = operands.iter().map(|operand| self.negative(operand)).collect();
                self.index.or(operands)
            }
            Concept::OneOf(individuals) => {
                let operands = individuals.iter().map(|&individual| self.nominal(individual)).collect();
                self.index.or(operands)
            }
            Concept::Data(property, restriction) => {
                self.negative_data(*property, restriction).unwrap_or_else(|| self.unusable(concept))
            }
            _ if complements(concept).is_some() => {
                self.needs_decision = true;
                self.opaque(concept)
            }
            _ => match self.usable_role(concept) {
                Some(role) => {
                    let role = self.role(role);
                    self.negative_restriction(role, concept)
                }
                None => self.unusable(concept),
            },
        }
    }

    fn unusable(&mut self, concept: &Concept) -> Term {
        self.inexact = true;
        self.opaque(concept)
    }

    fn negative_restriction(&mut self, role: RoleId, concept: &Concept) -> Term {
        let fillers: SmallVec<[_; 1]> = match concept {
            Concept::Exists(_, filler) => smallvec![(self.negative(filler), 1)],
            Concept::HasValue(_, individual) => smallvec![(self.nominal(*individual), 1)],
            Concept::Count(Bound::Min, n, _, filler) => smallvec![(self.negative(filler), u64::from(*n))],
            Concept::Nary(_, fillers) => fillers.iter().map(|filler| (self.negative(filler), 1)).collect(),
            Concept::HasSelf(_) => {
                // A chain can close a loop out of several edges, which no rule here follows.
                self.inexact |= !self.index.roles.is_simple(role);
                let role = role.forward();
                if !self.index.looped.contains(&role) {
                    self.index.looped.push(role);
                    let nominals: Vec<Term> = self.index.individuals.keys().copied().collect();
                    for nominal in nominals {
                        self.close_loop(nominal, role);
                    }
                }
                return self.index.intern(Shape::HasSelf(role)).0;
            }
            _ => return self.unusable(concept),
        };
        self.demand(role, &fillers)
    }

    /// `∃role.(fillers)` on a left side.
    pub fn demand(&mut self, role: RoleId, fillers: &[(Term, u64)]) -> Term {
        if let [(filler, 1)] = fillers {
            return self.index.exists(role, *filler);
        }
        let term = self.counting.demand(self.index, role, fillers);
        self.triggers.push(self.index.doubt(term));
        term
    }

    /// What a context that lies below the concept starts with.
    pub fn conclusions(&mut self, concept: &Concept) -> Root {
        let mut facts = Root::new();
        self.positive(concept, &mut facts);
        facts
    }

    /// The context of a concept; with a role, of its successors in that concept.
    pub fn context(&mut self, concept: &Concept, role: Option<RoleId>) -> Context {
        let ranges = role.map(|role| self.ranges(role)).unwrap_or_default();
        if let (Concept::Class(name), true) = (concept, ranges.is_empty()) {
            let class = self.class(*name);
            return self.index.classes[class.index()].context;
        }
        let mut root = self.conclusions(concept);
        root.extend(ranges);
        root.push(Fact::told(Term::TOP));
        root.sort_unstable();
        root.dedup();
        let own = self.index.class_of(root[root.len() - 1]).map(|class| self.index.classes[class.index()].context);
        own.filter(|&own| root.len() <= 2 && self.graph.network.root(own) == &root[..])
            .unwrap_or_else(|| self.graph.context(root))
    }

    pub fn ranges(&mut self, role: RoleId) -> Root {
        let ranged: SmallVec<[RoleId; 4]> = self.index.roles.ranged(role).collect();
        ranged.into_iter().map(|role| Fact::holds(self.index.intern(Shape::RangeOf(role)).0)).collect()
    }

    fn positive(&mut self, concept: &Concept, facts: &mut Root) {
        match concept {
            Concept::Top | Concept::Count(Bound::Min, 0, ..) => {}
            Concept::Bottom => facts.push(Fact::holds(Term::BOTTOM)),
            Concept::Class(name) => facts.push(Fact::told(self.class_term(*name))),
            Concept::And(operands) => {
                for operand in operands.iter() {
                    self.positive(operand, facts);
                }
            }
            Concept::Or(operands) if operands.len() == 1 => self.positive(&operands[0], facts),
            Concept::OneOf(individuals) if individuals.len() == 1 => {
                facts.push(Fact::told(self.nominal(individuals[0])))
            }
            Concept::Or(_) | Concept::OneOf(_) => {
                // Only where the union is told is the choice left open, not where one operand gives it.
                let union = self.lower_bound(concept);
                let cases = concept.operands();
                let is_short = !self.is_question && (1..=MAX_CASES).contains(&cases.len());
                let told = if is_short { self.union(cases) } else { self.unsplit_union(concept) };
                facts.extend([Fact::holds(union), Fact::holds(told)]);
            }
            Concept::Not(excluded) => self.exclude(concept, excluded, facts),
            Concept::Data(property, restriction) => {
                if !self.positive_data(*property, restriction, facts) {
                    self.assume(concept, Term::TOP, facts);
                }
            }
            _ => match self.usable_role(concept) {
                Some(role) => self.positive_restriction(role, concept, facts),
                None => self.assume(concept, Term::TOP, facts),
            },
        }
    }

    /// A concept that saturation cannot act on, and that the model may break wherever `condition` holds too.
    fn assume(&mut self, concept: &Concept, condition: Term, facts: &mut Root) {
        let atom = self.opaque(concept);
        facts.push(Fact::holds(atom));
        self.triggers.push(self.index.and(vec![atom, condition]));
    }

    /// A concept that means `¬excluded`, or implies it.
    fn exclude(&mut self, concept: &Concept, excluded: &Concept, facts: &mut Root) {
        let atom = self.opaque(concept);
        facts.push(Fact::holds(atom));
        let clash = (self.guarded_premise(excluded, atom), Fact::holds(Term::BOTTOM));
        self.index.add_tautology(clash);
    }

    /// `∀r.C` is an atom `X` with `∃r⁻.X ⊑ C`.
    fn universal(&mut self, concept: &Concept, role: RoleId, filler: &Concept, facts: &mut Root) {
        self.index.automata.switch_on();
        let atom = self.opaque(concept);
        facts.push(Fact::holds(atom));
        let successor = self.index.exists(role.inverse(), atom);
        for fact in self.conclusions(filler) {
            self.index.add_tautology((successor, fact));
        }
        let has_successor = self.index.exists(role, Term::TOP);
        self.beyond_el.push(self.index.and(vec![atom, has_successor]));
    }

    fn positive_restriction(&mut self, named: Role, concept: &Concept, facts: &mut Root) {
        let role = self.role(named);
        if named.is_inverse() {
            let atom = self.opaque(concept);
            facts.push(Fact::holds(atom));
            self.beyond_el.push(atom);
        }
        let fillers: SmallVec<[_; 1]> = match concept {
            Concept::Exists(_, filler) => smallvec![(self.context(filler, Some(role)), 1)],
            Concept::HasValue(_, individual) => {
                smallvec![(self.context(&Concept::nominal(*individual), Some(role)), 1)]
            }
            Concept::Nary(_, fillers) => fillers.iter().map(|filler| (self.context(filler, Some(role)), 1)).collect(),
            Concept::Count(bound, n, _, filler) => {
                if *bound != Bound::Min {
                    match n.checked_add(1) {
                        Some(more) => {
                            self.exclude(concept, &Concept::Count(Bound::Min, more, named, filler.clone()), facts)
                        }
                        None => self.assume(concept, Term::TOP, facts),
                    }
                }
                if *bound == Bound::Max || *n == 0 {
                    return;
                }
                smallvec![(self.context(filler, Some(role)), u64::from(*n))]
            }
            Concept::HasSelf(_) => {
                let role = role.forward();
                self.index.automata.note_loop(role);
                let supers = self.index.roles.supers(role).to_vec();
                facts.extend(
                    supers.into_iter().map(|sup| Fact::holds(self.index.intern(Shape::HasSelf(sup.forward())).0)),
                );
                facts.extend(self.ranges(role));
                self.index.has_loops = true;
                return facts.push(Fact::looping(role));
            }
            Concept::Forall(_, filler) => {
                return match &**filler {
                    Concept::Bottom => self.exclude(concept, &Concept::exists(named, Concept::Top), facts),
                    Concept::Not(excluded) => self.exclude(concept, &Concept::Exists(named, excluded.clone()), facts),
                    _ if self.is_question => {
                        let has_successor = self.index.exists(role, Term::TOP);
                        self.assume(concept, has_successor, facts)
                    }
                    _ => self.universal(concept, role, filler, facts),
                };
            }
            _ => return self.assume(concept, Term::TOP, facts),
        };
        self.index.automata.note_link(role);
        if let [(target, 1)] = fillers[..] {
            return facts.push(self.graph.link(role, target));
        }
        let supply = self.counting.supply(self.index, self.graph, role, &fillers);
        facts.push(Fact::holds(supply));
        self.triggers.push(self.index.doubt(supply));
    }
}

/// A concept above this one that saturation derives wherever it holds.
pub fn upper_bound(concept: &Concept) -> Concept {
    match concept {
        Concept::And(operands) => Concept::and(operands.iter().map(upper_bound).filter(|bound| *bound != Concept::Top)),
        Concept::Or(operands) => Concept::or(operands.iter().map(upper_bound)),
        Concept::Not(_) | Concept::Forall(..) | Concept::Count(Bound::Max, ..) | Concept::Count(_, 0, ..) => {
            Concept::Top
        }
        Concept::Data(property, restriction) => match **restriction {
            DataRestriction::Forall(_) | DataRestriction::Count(Bound::Max, ..) | DataRestriction::Count(_, 0, _) => {
                Concept::Top
            }
            _ => has_data(*property),
        },
        Concept::HasSelf(role) => Concept::exists(*role, Concept::Top),
        Concept::Exists(role, _) | Concept::Nary(role, _) | Concept::Count(_, _, role, _) => {
            Concept::and(concept.operands().iter().map(|filler| Concept::exists(*role, upper_bound(filler))))
        }
        _ => concept.clone(),
    }
}

pub fn has_data(property: Iri) -> Concept {
    Concept::Data(property, Box::new(DataRestriction::Exists(DataRange::Datatype(Iri::LITERAL))))
}

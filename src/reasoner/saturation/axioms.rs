//! Axioms to told rules and triggers. The same axiom gives the same rules each time, so removal needs no record.

use super::concepts::{Translator, has_data, upper_bound};
use super::fact::{Fact, Term};
use super::index::Shape;
use super::roles;
use crate::model::{
    Atom, Axiom, Bound, Characteristic, Concept, DataRestriction, Entity, EntityKind, Iri, Literal, Role, Rule,
};
use crate::reasoner::datatypes::ValueSet;
use crate::reasoner::role_inclusions;

/// Up to here a disjointness axiom is a rule for each pair.
const PAIRWISE: usize = 6;

/// The class that an axiom could be the definition of, and the body.
pub fn definition(axiom: &Axiom) -> Option<(Iri, &Concept)> {
    match axiom {
        Axiom::Gfp(name, body) if ![Iri::THING, Iri::NOTHING].contains(name) => Some((*name, body)),
        Axiom::EquivalentClasses(sides) => match &sides[..] {
            [Concept::Class(_), Concept::Class(_)] => None,
            [Concept::Class(name), body] | [body, Concept::Class(name)] => Some((*name, body)),
            _ => None,
        },
        _ => None,
    }
}

pub fn has_literal(property: Iri, literal: &Literal) -> Concept {
    Concept::Data(property, Box::new(DataRestriction::HasValue(literal.clone())))
}

/// `(a, b) ∈ r⁻` as `(b, a) ∈ r`.
pub fn forward_edge(role: Role, a: Iri, b: Iri) -> (Role, Iri, Iri) {
    if role.is_inverse() { (role.inverse(), b, a) } else { (role, a, b) }
}

fn has_successor(role: Role) -> Concept {
    Concept::exists(Role::named(role.name()), Concept::Top)
}

impl Translator<'_> {
    /// With `defines`, the axiom is the one definition that its class is not unfolded to after being composed from.
    pub fn axiom(&mut self, axiom: &Axiom, defines: bool) {
        if let Some((name, body)) = definition(axiom).filter(|_| defines) {
            let class = self.class_term(name);
            let unfolding = self.index.unfolding(class);
            self.imply(unfolding, body);
            let premise = self.premise(body);
            self.rules.push((premise, Fact::holds(class)));
        } else {
            self.class_axiom(axiom);
            self.role_axiom(axiom);
            self.assertion(axiom);
        }
    }

    /// Gives every class and individual a context, also those that stand only in an opaque part.
    /// `step` is added to the count of their mentions.
    pub fn mentions(&mut self, axiom: &Axiom, step: i32) {
        axiom.each_entity(&mut |entity| self.mention(entity, axiom, step));
    }

    fn mention(&mut self, Entity { kind, iri }: Entity, axiom: &Axiom, step: i32) {
        let harmless = || {
            matches!(axiom, Axiom::Declaration(_))
                || matches!(axiom, Axiom::SubRole(sub, _) if sub.name() != iri)
                || matches!(axiom, Axiom::SubDataProperty(sub, _) if *sub != iri)
        };
        match (kind, iri) {
            (EntityKind::Class, Iri::THING | Iri::NOTHING) => {}
            (EntityKind::Class, _) => {
                let class = self.class(iri);
                self.index.count_mention(class, step);
            }
            (EntityKind::Individual, _) => {
                self.nominal(iri);
                *self.index.individual_mentions.entry(iri).or_default() += step;
            }
            // It joins elements that no link does, so any context may matter to any other.
            (EntityKind::Role, Iri::TOP_ROLE) | (EntityKind::DataProperty, Iri::TOP_DATA_PROPERTY) if !harmless() => {
                self.triggers.push(Term::TOP);
            }
            (EntityKind::Role, Iri::BOTTOM_ROLE) => self.inclusion(&has_successor(Role::BOTTOM), &Concept::Bottom),
            (EntityKind::DataProperty, Iri::BOTTOM_DATA_PROPERTY) => self.inclusion(&has_data(iri), &Concept::Bottom),
            _ => {}
        }
    }

    fn imply(&mut self, premise: Term, concept: &Concept) {
        let conclusions = self.conclusions(concept);
        self.rules.extend(conclusions.into_iter().map(|fact| (premise, fact)));
    }

    fn inclusion(&mut self, sub: &Concept, sup: &Concept) {
        let premise = self.premise(sub);
        self.imply(premise, sup);
    }

    fn equivalence(&mut self, left: &Concept, right: &Concept) {
        self.inclusion(left, right);
        self.inclusion(right, left);
    }

    /// The model keeps the axiom as long as it has no instance of this concept.
    fn trigger_on(&mut self, concept: &Concept) {
        let trigger = self.bound(&upper_bound(concept));
        self.triggers.push(trigger);
    }

    fn disjoint(&mut self, members: &[Concept]) {
        if members.len() <= PAIRWISE {
            for (i, first) in members.iter().enumerate() {
                for second in &members[..i] {
                    self.inclusion(&Concept::and([first.clone(), second.clone()]), &Concept::Bottom);
                }
            }
            return;
        }
        let members: Box<[Term]> = members.iter().map(|member| self.premise(member)).collect();
        let group = self.index.intern(Shape::Group(members.clone())).0;
        for bit in 0..members.len().next_power_of_two().ilog2() as u8 {
            let digits = [false, true].map(|value| self.index.intern(Shape::Digit(group, bit, value)).0);
            self.rules.push((self.index.and(digits.into()), Fact::holds(Term::BOTTOM)));
            self.rules
                .extend(members.iter().enumerate().map(|(i, &member)| (member, Fact::holds(digits[i >> bit & 1]))));
        }
    }

    fn class_axiom(&mut self, axiom: &Axiom) {
        match axiom {
            Axiom::SubClass(sub, sup) => self.inclusion(sub, sup),
            Axiom::EquivalentClasses(all) => {
                for pair in all.windows(2) {
                    self.equivalence(&pair[0], &pair[1]);
                }
            }
            Axiom::Gfp(name, body) => self.equivalence(&Concept::class(*name), body),
            Axiom::DisjointClasses(all) => self.disjoint(all),
            Axiom::DisjointUnion(name, parts) => {
                self.equivalence(&Concept::class(*name), &Concept::or(parts.iter().cloned()));
                self.disjoint(parts);
            }
            Axiom::HasKey(class, roles, properties) => {
                let keys = roles.iter().map(|&role| Concept::exists(role, Concept::Top));
                let keyed =
                    Concept::and(keys.chain(properties.iter().map(|&d| has_data(d))).chain([(**class).clone()]));
                let keyed = self.bound(&upper_bound(&keyed));
                self.triggers.push(self.index.and(vec![keyed, Term::NAMED]));
            }
            Axiom::Rule(rule) => self.trigger_on(&first_condition(rule)),
            _ => {}
        }
    }

    fn role_axiom(&mut self, axiom: &Axiom) {
        for (chain, implied) in role_inclusions(axiom) {
            if roles::mixes_directions(&chain, implied) {
                self.trigger_on(&has_successor(chain[0]));
            }
        }
        if let Some((role, range)) = roles::range(axiom) {
            return self.range(role, range);
        }
        match axiom {
            Axiom::Domain(role, domain) | Axiom::Range(role, domain) => self.inclusion(&has_successor(*role), domain),
            Axiom::Characteristic(role, characteristic) => {
                let named = Role::named(role.name());
                match (characteristic, role.is_inverse()) {
                    (Characteristic::Transitive | Characteristic::Symmetric, _) => {}
                    (Characteristic::Reflexive, _) => self.imply(Term::TOP, &Concept::HasSelf(named)),
                    (Characteristic::Irreflexive, _) => self.inclusion(&Concept::HasSelf(named), &Concept::Bottom),
                    (Characteristic::Functional, false) | (Characteristic::InverseFunctional, true) => {
                        self.inclusion(&Concept::Count(Bound::Min, 2, named, Box::new(Concept::Top)), &Concept::Bottom);
                    }
                    _ => self.trigger_on(&has_successor(named)),
                }
            }
            Axiom::DisjointRoles(all) => {
                for &role in all.iter().skip(1) {
                    self.trigger_on(&has_successor(role));
                }
            }
            Axiom::DisjointDataProperties(all) => {
                for &d in all.iter().skip(1) {
                    self.trigger_on(&has_data(d));
                }
            }
            Axiom::FunctionalDataProperty(property) => {
                let property = self.index.roles.data(*property);
                let two = self.demand(property, &[(Term::VALUE, 2)]);
                self.rules.push((two, Fact::holds(Term::BOTTOM)));
            }
            Axiom::DataDomain(property, domain) => self.inclusion(&has_data(*property), domain),
            Axiom::DataRange(property, range) if ValueSet::of(range).is_none() => self.trigger_on(&has_data(*property)),
            _ => {}
        }
    }

    fn range(&mut self, role: Iri, range: &Concept) {
        if *range == Concept::Top {
            return;
        }
        let role = self.index.roles.object(Role::named(role));
        let successor = self.index.intern(Shape::RangeOf(role)).0;
        self.imply(successor, range);
        // A composed link keeps the target of its last step, which never heard of this range.
        for chain in self.index.roles.chains_missing(role, range) {
            let path = chain.iter().rfold(Term::TOP, |rest, &step| self.index.exists(step, rest));
            self.triggers.push(path);
        }
    }

    fn assertion(&mut self, axiom: &Axiom) {
        let one = Concept::nominal;
        match axiom {
            Axiom::ClassAssertion(a, concept) => self.inclusion(&one(*a), concept),
            Axiom::RoleAssertion(role, a, b) => {
                // The ranges go to the individual itself, so that the link needs no context below a nominal.
                let (role, a, b) = forward_edge(*role, *a, *b);
                let (role, predecessor, target) = (self.role(role), self.nominal(a), self.nominal(b));
                self.rules.push((predecessor, self.graph.link(role, self.index.individuals[&target])));
                let ranges = self.ranges(role);
                self.rules.extend(ranges.into_iter().map(|range| (target, range)));
            }
            Axiom::NegativeRoleAssertion(role, a, b) => {
                let (role, a, b) = forward_edge(*role, *a, *b);
                self.disjoint(&[one(a), Concept::HasValue(role, b)]);
            }
            Axiom::DataAssertion(property, a, value) => self.inclusion(&one(*a), &has_literal(*property, value)),
            Axiom::NegativeDataAssertion(property, a, value) => {
                self.disjoint(&[one(*a), has_literal(*property, value)])
            }
            Axiom::SameIndividuals(all) => {
                for pair in all.windows(2) {
                    self.equivalence(&one(pair[0]), &one(pair[1]));
                }
            }
            Axiom::DifferentIndividuals(all) => self.disjoint(&all.iter().map(|&a| one(a)).collect::<Vec<_>>()),
            _ => {}
        }
    }
}

/// A concept that has an instance whenever the rule applies.
fn first_condition(rule: &Rule) -> Concept {
    let condition = |atom: &Atom| match atom {
        Atom::Class(concept, _) => Some(concept.clone()),
        Atom::Role(role, ..) => Some(has_successor(*role)),
        Atom::DataProperty(property, ..) => Some(has_data(*property)),
        _ => None,
    };
    rule.body.iter().find_map(condition).unwrap_or(Concept::Top)
}

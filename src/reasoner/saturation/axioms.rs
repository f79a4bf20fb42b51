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
        let trigger = self.lower_bound(&upper_bound(concept));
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
                let keyed = self.lower_bound(&upper_bound(&keyed));
                self.triggers.push(self.index.and(vec![keyed, Term::NAMED]));
            }
            Axiom::Rule(rule) => self.rule(rule),
            _ => {}
        }
    }

    fn role_axiom(&mut self, axiom: &Axiom) {
        for (chain, implied) in role_inclusions(axiom) {
            if roles::mixes_directions(&chain, implied) {
                let first = self.role(Role::named(chain[0].name()));
                self.note_inverse(first);
            }
        }
        if let Some((role, range)) = roles::range(axiom) {
            return self.range(role, range);
        }
        match axiom {
            Axiom::Domain(role, domain) | Axiom::Range(role, domain) => self.inclusion(&has_successor(*role), domain),
            Axiom::Characteristic(role, characteristic) => {
                let named = Role::named(role.name());
                let two = |role| Concept::Count(Bound::Min, 2, role, Box::new(Concept::Top));
                match characteristic {
                    Characteristic::Transitive | Characteristic::Symmetric => {}
                    Characteristic::Reflexive => self.imply(Term::TOP, &Concept::HasSelf(named)),
                    Characteristic::Irreflexive => self.inclusion(&Concept::HasSelf(named), &Concept::Bottom),
                    Characteristic::Functional => self.inclusion(&two(*role), &Concept::Bottom),
                    Characteristic::InverseFunctional => self.inclusion(&two(role.inverse()), &Concept::Bottom),
                    Characteristic::Asymmetric => self.disjoint_roles(named, named.inverse()),
                }
            }
            Axiom::DisjointRoles(all) => {
                for (i, &first) in all.iter().enumerate() {
                    for &second in &all[..i] {
                        self.disjoint_roles(first, second);
                    }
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
        for last in self.index.roles.last_steps_without(role, range) {
            self.note_inverse(last);
        }
    }

    /// Two elements of the model are joined by one link, unless they are the same or one is an individual.
    fn disjoint_roles(&mut self, first: Role, second: Role) {
        let (a, b) = (self.role(first), self.role(second));
        let roles = &self.index.roles;
        if !roles.is_simple(a) || !roles.is_simple(b) {
            return self.trigger_on(&Concept::and([first, second].map(|role| Concept::exists(role, Concept::Top))));
        }
        let shared: Vec<_> = roles.all().filter(|&role| roles.is_sub(role, a) && roles.is_sub(role, b)).collect();
        for role in shared {
            self.note_inverse(role.forward());
            let edge = self.index.exists(role, Term::TOP);
            self.rules.push((edge, Fact::holds(Term::BOTTOM)));
        }
        self.inclusion(&Concept::and([first, second].map(Concept::HasSelf)), &Concept::Bottom);
        for pair in [[first, second], [first.inverse(), second.inverse()]] {
            let edges = pair.map(|role| self.named_neighbour(role));
            self.triggers.push(self.index.and(edges.into()));
        }
    }

    fn named_neighbour(&mut self, role: Role) -> Term {
        let role = self.role(role);
        self.index.exists(role, Term::NAMED)
    }

    /// A rule binds individuals only. The trigger is what its body says of the argument that it says most about.
    fn rule(&mut self, rule: &Rule) {
        let subject = |atom: &'_ Atom| match atom {
            Atom::Class(_, subject) | Atom::Role(_, subject, _) | Atom::DataProperty(_, subject, _) => {
                Some(subject.clone())
            }
            _ => None,
        };
        let about = |wanted| rule.body.iter().filter(move |atom| subject(atom) == wanted).collect::<Vec<_>>();
        let atoms = rule.body.iter().map(subject).filter(Option::is_some).map(about).max_by_key(Vec::len);
        let mut conditions = vec![if atoms.is_some() { Term::NAMED } else { Term::TOP }];
        for atom in atoms.unwrap_or_default() {
            conditions.push(match atom {
                Atom::Class(concept, _) => self.lower_bound(&upper_bound(concept)),
                Atom::Role(role, ..) => self.named_neighbour(*role),
                Atom::DataProperty(property, ..) => self.lower_bound(&has_data(*property)),
                _ => Term::TOP,
            });
        }
        self.triggers.push(self.index.and(conditions));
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
                self.index.automata.note_link(role);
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

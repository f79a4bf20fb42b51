//! Finite interpretations, and the semantics of axioms written out directly.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::is_folded;
use super::random::{Source, number};
use crate::model::{Axiom, Bound, Characteristic, Concept, DataRange, DataRestriction, Iri, Literal, Role};
use crate::reasoner::datatypes::{Value, ValueSet};
use crate::reasoner::engines::Countermodel;
use crate::reasoner::testing::name;

/// A set of elements, or of the numbers that are data values.
type Set = u64;

#[derive(Default)]
pub struct Interpretation {
    size: usize,
    classes: FxHashMap<Iri, Set>,
    /// The successors of each element, for roles and data properties alike.
    roles: FxHashMap<(Iri, usize), Set>,
    individuals: FxHashMap<Iri, usize>,
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    (0..Set::BITS - set.leading_zeros()).map(|member| member as usize).filter(move |member| set >> member & 1 == 1)
}

fn has_distinct(sets: &[Set], taken: Set) -> bool {
    sets.split_first()
        .is_none_or(|(first, rest)| members(first & !taken).any(|one| has_distinct(rest, taken | 1 << one)))
}

fn is_within(bound: Bound, count: u32, set: Set) -> bool {
    (bound == Bound::Max || set.count_ones() >= count) && (bound == Bound::Min || set.count_ones() <= count)
}

fn numbers(range: &DataRange) -> Set {
    let values = ValueSet::of(range).unwrap();
    (0..5).filter(|&value| values.contains(&Value::of(&number(value)).unwrap())).map(|value| 1 << value).sum()
}

fn just(literal: &Literal) -> Set {
    1 << literal.text.parse::<u32>().unwrap()
}

impl Interpretation {
    pub fn random(source: &mut Source) -> Interpretation {
        let names = &mut source.names;
        let size = names.rng.usize(1..=4);
        let mut world = Interpretation { size, ..Interpretation::default() };
        world.classes = names.classes.iter().map(|&class| (class, names.rng.u64(..1 << size))).collect();
        world.individuals = names.individuals.iter().map(|&individual| (individual, names.rng.usize(..size))).collect();
        for (role, width) in names.roles.iter().map(|role| (role.name(), size)).chain([(name("d"), 5), (name("e"), 5)])
        {
            let mut sparse = || names.rng.u64(..1 << width) & names.rng.u64(..);
            world.roles.extend((0..size).map(|element| ((role, element), sparse())));
        }
        world
    }

    /// None where the model is folded or too large, has data values, or has copies of an element with successors.
    pub fn of(model: &Countermodel, axioms: &[Arc<Axiom>]) -> Option<Interpretation> {
        let mut world = Interpretation::default();
        let mut copies = Vec::new();
        for (place, element) in model.elements.iter().enumerate() {
            let ends =
                model.edges.iter().filter_map(|&(from, _, to)| (from == place || to == place).then_some(from + to));
            let has_one_neighbour =
                ends.clone().min() == ends.clone().max() && ends.clone().all(|sum| sum != 2 * place);
            let size = world.size + element.copies as usize;
            if is_folded(model) || size > 60 || !element.values.is_empty() || element.copies > 1 && !has_one_neighbour {
                return None;
            }
            copies.push((1 << size) - (1 << world.size));
            for &class in &element.classes {
                *world.classes.entry(class).or_default() |= copies[place];
            }
            world.individuals.extend(element.individuals.iter().map(|&individual| (individual, world.size)));
            world.size = size;
        }
        for &(from, role, to) in &model.edges {
            for from in members(copies[from]) {
                world.link(from, Role::named(role), copies[to]);
            }
        }
        while let Some((from, role, to)) = axioms.iter().find_map(|axiom| world.missing_edges(axiom)) {
            world.link(from, role, to);
        }
        Some(world)
    }

    fn link(&mut self, from: usize, role: Role, targets: Set) {
        for to in members(targets) {
            let (from, to) = if role.is_inverse() { (to, from) } else { (from, to) };
            *self.roles.entry((role.name(), from)).or_default() |= 1 << to;
        }
    }

    /// Edges that a role inclusion asks for.
    fn missing_edges(&self, axiom: &Axiom) -> Option<(usize, Role, Set)> {
        let inclusions = match *axiom {
            Axiom::SubRole(r, s) => vec![(vec![r], s)],
            Axiom::InverseRoles(r, s) => vec![(vec![r], s.inverse()), (vec![s.inverse()], r)],
            Axiom::Chain(ref links, r) => vec![(links.to_vec(), r)],
            Axiom::Characteristic(r, Characteristic::Transitive) => vec![(vec![r, r], r)],
            Axiom::Characteristic(r, Characteristic::Symmetric) => vec![(vec![r], r.inverse())],
            _ => return None,
        };
        inclusions.into_iter().find_map(|(links, implied)| {
            let step =
                |set: Set, &link: &Role| members(set).fold(0, |next, element| next | self.successors(element, link));
            let missing =
                |from: usize| (from, implied, links.iter().fold(1 << from, step) & !self.successors(from, implied));
            (0..self.size).map(missing).find(|edges| edges.2 != 0)
        })
    }

    fn such_that(&self, holds: impl Fn(usize) -> bool) -> Set {
        (0..self.size).filter(|&element| holds(element)).map(|element| 1 << element).sum()
    }

    fn always(&self, holds: impl Fn(usize) -> bool) -> bool {
        (0..self.size).all(holds)
    }

    fn successors(&self, element: usize, role: Role) -> Set {
        match role {
            _ if role.name() == Iri::TOP_ROLE => self.such_that(|_| true),
            _ if role.is_inverse() => self.such_that(|other| self.values(other, role.name()) >> element & 1 == 1),
            _ => self.values(element, role.name()),
        }
    }

    fn values(&self, element: usize, property: Iri) -> Set {
        self.roles.get(&(property, element)).copied().unwrap_or(0)
    }

    fn named(&self, individual: Iri) -> Set {
        1 << self.individuals[&individual]
    }

    pub fn extension(&self, concept: &Concept) -> Set {
        let inner: Vec<_> = concept.operands().iter().map(|operand| self.extension(operand)).collect();
        self.such_that(|element| {
            let has = |set: &Set| set >> element & 1 == 1;
            let next = concept.role().map_or(0, |role| self.successors(element, role));
            match concept {
                Concept::Top | Concept::And(_) => inner.iter().all(has),
                Concept::Bottom | Concept::Or(_) => inner.iter().any(has),
                Concept::Class(class) => self.classes.get(class).is_some_and(has),
                Concept::Not(_) => !has(&inner[0]),
                Concept::Exists(..) | Concept::Nary(..) => has_distinct(&inner, !next),
                Concept::Forall(..) => next & !inner[0] == 0,
                Concept::Count(bound, count, ..) => is_within(*bound, *count, next & inner[0]),
                Concept::OneOf(all) => all.iter().any(|&individual| has(&self.named(individual))),
                Concept::HasValue(_, individual) => next & self.named(*individual) != 0,
                Concept::HasSelf(_) => has(&next),
                Concept::Data(property, restriction) => match (self.values(element, *property), &**restriction) {
                    (values, DataRestriction::Exists(range)) => values & numbers(range) != 0,
                    (values, DataRestriction::Forall(range)) => values & !numbers(range) == 0,
                    (values, DataRestriction::HasValue(literal)) => values & just(literal) != 0,
                    (values, DataRestriction::Count(bound, count, range)) => {
                        is_within(*bound, *count, values & numbers(range))
                    }
                },
            }
        })
    }

    pub fn satisfies(&self, axiom: &Axiom) -> bool {
        use Characteristic::*;
        let (of, next) = (|concept| self.extension(concept), |element, role| self.successors(element, role));
        match *axiom {
            Axiom::SubClass(ref sub, ref sup) => of(sub) & !of(sup) == 0,
            Axiom::EquivalentClasses(ref both) => of(&both[0]) == of(&both[1]),
            Axiom::DisjointClasses(ref both) => of(&both[0]) & of(&both[1]) == 0,
            Axiom::Range(r, ref class) => self.always(|x| next(x, r) & !of(class) == 0),
            Axiom::Characteristic(r, Functional) => self.always(|x| next(x, r).count_ones() <= 1),
            Axiom::Characteristic(r, Reflexive) => self.always(|x| next(x, r) >> x & 1 == 1),
            Axiom::Characteristic(r, Irreflexive) => self.always(|x| next(x, r) >> x & 1 == 0),
            Axiom::Characteristic(r, Asymmetric) => self.always(|x| next(x, r) & next(x, r.inverse()) == 0),
            Axiom::DisjointRoles(ref both) => self.always(|x| next(x, both[0]) & next(x, both[1]) == 0),
            Axiom::ClassAssertion(a, ref class) => of(class) & self.named(a) != 0,
            Axiom::RoleAssertion(r, a, b) => next(self.individuals[&a], r) & self.named(b) != 0,
            Axiom::NegativeRoleAssertion(r, a, b) => next(self.individuals[&a], r) & self.named(b) == 0,
            Axiom::SameIndividuals(ref both) => self.named(both[0]) == self.named(both[1]),
            Axiom::DifferentIndividuals(ref both) => self.named(both[0]) != self.named(both[1]),
            Axiom::SubDataProperty(d, e) => self.always(|x| self.values(x, d) & !self.values(x, e) == 0),
            Axiom::DisjointDataProperties(ref both) => {
                self.always(|x| self.values(x, both[0]) & self.values(x, both[1]) == 0)
            }
            Axiom::FunctionalDataProperty(d) => self.always(|x| self.values(x, d).count_ones() <= 1),
            Axiom::DataRange(d, ref range) => self.always(|x| self.values(x, d) & !numbers(range) == 0),
            Axiom::DataAssertion(d, a, ref value) => self.values(self.individuals[&a], d) & just(value) != 0,
            Axiom::NegativeDataAssertion(d, a, ref value) => self.values(self.individuals[&a], d) & just(value) == 0,
            Axiom::HasKey(ref class, ref roles, ref properties) => {
                let named = self.individuals.values().fold(0, |set: Set, element| set | 1 << element);
                let agree = |x, y| {
                    roles.iter().all(|&r| next(x, r) & next(y, r) & named != 0)
                        && properties.iter().all(|&d| self.values(x, d) & self.values(y, d) != 0)
                };
                let keyed = named & of(class);
                members(keyed).all(|x| members(keyed).all(|y| x == y || !agree(x, y)))
            }
            _ => self.missing_edges(axiom).is_none(),
        }
    }
}

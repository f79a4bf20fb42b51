//! A finite interpretation, and a model checker for it.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::{Axiom, Bound, Characteristic, Concept, DataRange, DataRestriction, Iri, Role};
use crate::reasoner::datatypes::ValueSet;
use crate::reasoner::engines::Countermodel;
use crate::reasoner::matching::maximum_matching;
use crate::reasoner::roles::Roles;
use crate::reasoner::{role_inclusions, subsumptions};

/// Source, role and target.
pub type Edge = (usize, Iri, usize);
type Set = Vec<bool>;

/// The elements of a countermodel, each taken once, with all the edges that role axioms imply.
/// An answer is `None` where it turns on what the checker does not read: keys, rules, and which value of
/// its range a data value is.
pub struct Interpretation<'a> {
    model: &'a Countermodel,
    edges: FxHashMap<Role, Vec<BTreeSet<usize>>>,
    /// While a fixpoint is worked out, the extents that stand in for those of the model.
    assumed: FxHashMap<Iri, Set>,
    /// For the hierarchy of data properties.
    roles: Roles,
}

impl<'a> Interpretation<'a> {
    pub fn new(model: &'a Countermodel, axioms: &[Arc<Axiom>]) -> Interpretation<'a> {
        let roles = Roles::of(axioms.iter().map(|axiom| &**axiom));
        let mut this = Interpretation { model, edges: FxHashMap::default(), assumed: FxHashMap::default(), roles };
        for &(from, role, to) in &model.edges {
            this.join(Role::named(role), from, to);
        }
        let mut inclusions: Vec<_> = axioms.iter().flat_map(|axiom| role_inclusions(axiom)).collect();
        inclusions.extend(axioms.iter().filter_map(|axiom| match **axiom {
            Axiom::Characteristic(role, Characteristic::Reflexive) => Some((Vec::new(), role)),
            _ => None,
        }));
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for ((chain, implied), from) in
                inclusions.iter().flat_map(|it| (0..model.elements.len()).map(move |from| (it, from)))
            {
                for to in this.along(chain, from) {
                    is_growing |= this.join(*implied, from, to);
                }
            }
        }
        this
    }

    fn elements(&self) -> std::ops::Range<usize> {
        0..self.model.elements.len()
    }

    fn join(&mut self, role: Role, from: usize, to: usize) -> bool {
        let size = self.model.elements.len();
        let mut add = |role, from: usize, to| {
            self.edges.entry(role).or_insert_with(|| vec![BTreeSet::new(); size])[from].insert(to)
        };
        add(role, from, to) | add(role.inverse(), to, from)
    }

    fn successors(&self, role: Role, from: usize) -> Vec<usize> {
        match self.edges.get(&role) {
            _ if role.name() == Iri::TOP_ROLE => self.elements().collect(),
            edges => edges.map_or(Vec::new(), |edges| edges[from].iter().copied().collect()),
        }
    }

    fn along(&self, chain: &[Role], from: usize) -> BTreeSet<usize> {
        let step = |at: BTreeSet<usize>, &role| at.into_iter().flat_map(|it| self.successors(role, it)).collect();
        chain.iter().fold(BTreeSet::from([from]), step)
    }

    /// Those that the model leaves to the role axioms, sorted.
    pub fn implied_edges(&self) -> Vec<Edge> {
        let forward = self.edges.keys().filter(|role| !role.is_inverse() && role.name() != Iri::TOP_ROLE);
        let from = forward.flat_map(|&role| self.elements().map(move |from| (from, role)));
        let all = from
            .flat_map(|(from, role)| self.successors(role, from).into_iter().map(move |to| (from, role.name(), to)));
        let mut all: BTreeSet<Edge> = all.collect();
        for edge in &self.model.edges {
            all.remove(edge);
        }
        all.into_iter().collect()
    }

    fn those(&self, test: impl Fn(usize) -> bool) -> Set {
        self.elements().map(test).collect()
    }

    fn extent(&self, concept: &Concept) -> Option<Set> {
        let inner: Vec<Set> = concept.operands().iter().map(|it| self.extent(it)).collect::<Option<_>>()?;
        let elements = &self.model.elements;
        let count = |role, from| self.successors(role, from).into_iter().filter(|&to| inner[0][to]).count();
        let is = |at: usize, name| elements[at].individuals.contains(name);
        Some(match concept {
            Concept::Top | Concept::And(_) => self.those(|at| inner.iter().all(|set| set[at])),
            Concept::Bottom | Concept::Or(_) => self.those(|at| inner.iter().any(|set| set[at])),
            Concept::Not(_) => self.those(|at| !inner[0][at]),
            Concept::Class(name) => {
                self.assumed.get(name).cloned().unwrap_or_else(|| self.those(|at| elements[at].classes.contains(name)))
            }
            Concept::Exists(role, _) => self.those(|at| count(*role, at) > 0),
            Concept::Forall(role, _) => self.those(|at| count(*role, at) == self.successors(*role, at).len()),
            Concept::Count(bound, n, role, _) => self.those(|at| is_within(count(*role, at), *bound, *n)),
            Concept::Nary(role, _) => self.those(|at| {
                let all = self.successors(*role, at);
                let fits = |set: &Set| (0..all.len() as u32).filter(|&it| set[all[it as usize]]).collect();
                let fits: Vec<Vec<u32>> = inner.iter().map(fits).collect();
                maximum_matching(&vec![1; all.len()], &vec![1; inner.len()], &fits).starved.is_empty()
            }),
            Concept::OneOf(names) => self.those(|at| names.iter().any(|name| is(at, name))),
            Concept::HasValue(role, name) => self.those(|at| self.successors(*role, at).iter().any(|&to| is(to, name))),
            Concept::HasSelf(role) => self.those(|at| self.successors(*role, at).contains(&at)),
            Concept::Data(property, restriction) => {
                self.elements().map(|at| self.has_restriction(at, *property, restriction)).collect::<Option<_>>()?
            }
        })
    }

    fn has_restriction(&self, at: usize, property: Iri, restriction: &DataRestriction) -> Option<bool> {
        let (bound, n, wanted) = match restriction {
            DataRestriction::Exists(range) => (Bound::Min, 1, range.clone()),
            DataRestriction::HasValue(literal) => (Bound::Min, 1, DataRange::OneOf([literal.clone()].into())),
            DataRestriction::Forall(range) => (Bound::Max, 0, DataRange::Not(Box::new(range.clone()))),
            DataRestriction::Count(bound, n, range) => (*bound, *n, range.clone()),
        };
        let (least, most) = self.count_values(at, property, &wanted)?;
        let is_settled = bound != Bound::Exactly || !(least..=most).contains(&(n as usize)) || least == most;
        let verdict = is_within(least, bound, n);
        (is_settled && verdict == is_within(most, bound, n)).then_some(verdict)
    }

    /// The least and the most values in a range that an element may have, whichever values it is given.
    fn count_values(&self, at: usize, property: Iri, wanted: &DataRange) -> Option<(usize, usize)> {
        let is_below = |name| {
            let ids = self.roles.find(name, true).zip(self.roles.find(property, true));
            name == property || ids.is_some_and(|(sub, sup)| self.roles.is_sub(sub, sup))
        };
        let (mut least, mut most, mut singles) = (0, 0, BTreeSet::new());
        for (_, range, count) in self.model.elements[at].values.iter().filter(|values| is_below(values.0)) {
            let (values, wanted) = (ValueSet::of(range)?, ValueSet::of(wanted)?);
            let is_repeated = values.only().is_some_and(|value| !singles.insert(value.clone()));
            if !is_repeated && !values.intersection(&wanted).is_empty() {
                most += *count as usize;
                least = least.max(if values.is_subset(&wanted) { *count as usize } else { 0 });
            }
        }
        Some((least, most))
    }

    fn has_values(&self) -> bool {
        self.model.elements.iter().any(|element| !element.values.is_empty())
    }

    fn is_below(&self, sub: &Concept, sup: &Concept) -> Option<bool> {
        Some(self.extent(sub)?.into_iter().zip(self.extent(sup)?).all(|(sub, sup)| !sub || sup))
    }

    fn holds_everywhere(&self, property: Iri, restriction: DataRestriction) -> Option<bool> {
        self.is_below(&Concept::Top, &Concept::Data(property, Box::new(restriction)))
    }

    /// A `gfp` definition is read as an equivalence here: see [`Interpretation::is_model_of`].
    pub fn satisfies(&self, axiom: &Axiom) -> Option<bool> {
        let everywhere = |test: &dyn Fn(usize) -> bool| self.elements().all(test);
        let apart = |r, s| everywhere(&|at| self.along(&[r], at).is_disjoint(&self.along(&[s], at)));
        let inclusions = role_inclusions(axiom);
        Some(match axiom {
            _ if !inclusions.is_empty() => inclusions.iter().all(|(chain, implied)| {
                everywhere(&|at| self.along(chain, at).is_subset(&self.along(&[*implied], at)))
            }),
            Axiom::Gfp(name, body) => self.extent(&Concept::class(*name))? == self.extent(body)?,
            Axiom::Range(role, range) => self.is_below(&Concept::exists(role.inverse(), Concept::Top), range)?,
            Axiom::DisjointRoles(all) => (0..all.len()).all(|at| all[..at].iter().all(|&other| apart(all[at], other))),
            Axiom::Characteristic(role, Characteristic::Asymmetric) => apart(*role, role.inverse()),
            Axiom::Characteristic(role, Characteristic::InverseFunctional) => {
                everywhere(&|at| self.successors(role.inverse(), at).len() <= 1)
            }
            Axiom::FunctionalDataProperty(property) => self.holds_everywhere(
                *property,
                DataRestriction::Count(Bound::Max, 1, DataRange::Datatype(Iri::LITERAL)),
            )?,
            Axiom::DataRange(property, range) => {
                self.holds_everywhere(*property, DataRestriction::Forall(range.clone()))?
            }
            Axiom::SubDataProperty(sub, sup) => {
                let ids = self.roles.find(*sub, true).zip(self.roles.find(*sup, true));
                (ids.is_some_and(|(sub, sup)| self.roles.is_sub(sub, sup)) || !self.has_values()).then_some(true)?
            }
            Axiom::EquivalentDataProperties(_) | Axiom::DisjointDataProperties(_) => {
                (!self.has_values()).then_some(true)?
            }
            _ => all_of(subsumptions(axiom)?.iter().map(|(sub, sup)| self.is_below(sub, sup)))?,
        })
    }

    pub fn is_model_of(&mut self, axioms: &[Arc<Axiom>]) -> Option<bool> {
        let has_no_bottom = self.elements().all(|at| self.successors(Role::BOTTOM, at).is_empty());
        all_of(
            [Some(has_no_bottom), self.has_greatest_fixpoints(axioms)]
                .into_iter()
                .chain(axioms.iter().map(|it| self.satisfies(it))),
        )
    }

    fn has_greatest_fixpoints(&mut self, axioms: &[Arc<Axiom>]) -> Option<bool> {
        let definitions =
            axioms.iter().filter_map(|it| if let Axiom::Gfp(name, body) = &**it { Some((*name, body)) } else { None });
        let definitions: Vec<_> = definitions.collect();
        if !definitions.iter().all(|(_, body)| body.is_plain_el()) {
            return None;
        }
        let mut next: FxHashMap<Iri, Set> = definitions.iter().map(|&(name, _)| (name, self.those(|_| true))).collect();
        while next != self.assumed {
            self.assumed = next;
            next = definitions.iter().filter_map(|&(name, body)| Some((name, self.extent(body)?))).collect();
        }
        self.assumed.clear();
        Some(next.into_iter().all(|(name, greatest)| self.extent(&Concept::class(name)) == Some(greatest)))
    }
}

fn is_within(count: usize, bound: Bound, n: u32) -> bool {
    let order = count.cmp(&(n as usize));
    order.is_eq() || bound == if order.is_gt() { Bound::Min } else { Bound::Max }
}

/// One that is false outweighs one that is not known.
pub fn all_of(answers: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut all = Some(true);
    for answer in answers {
        match answer {
            Some(false) => return answer,
            None => all = None,
            Some(true) => {}
        }
    }
    all
}

//! The textbook rules, run blindly on one model for each question. It shares no code with the saturation.
//!
//! Only elements that the question's own element or an individual reaches exist, so all have an instance, and two
//! below one nominal are simply the same.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::model::{Axiom, Bound, Characteristic, Concept, Iri, Role};

#[derive(Default)]
pub struct Naive {
    elements: BTreeMap<(Option<Role>, Concept), usize>,
    labels: Vec<BTreeSet<Concept>>,
    edges: BTreeSet<(usize, Role, usize)>,
    role_inclusions: BTreeSet<(Role, Role)>,
}

fn distinct_fillers(concept: &Concept) -> Option<(Role, Vec<&Concept>)> {
    match concept {
        Concept::Nary(role, fillers) => Some((*role, fillers.iter().collect())),
        Concept::Count(Bound::Min, n, role, filler) => Some((*role, vec![&**filler; *n as usize])),
        _ => None,
    }
}

impl Naive {
    /// The model in which element 0 is an instance of `root`.
    pub fn new(axioms: &[Arc<Axiom>], individuals: &[Iri], root: &Concept) -> Naive {
        let mut naive = Naive::default();
        naive.element(None, root);
        for &name in individuals.iter() {
            naive.element(None, &Concept::nominal(name));
        }
        loop {
            let before = naive.size();
            naive.unfold();
            for axiom in axioms.iter() {
                naive.enforce(axiom);
            }
            if naive.size() == before {
                naive.greatest_fixpoints(axioms);
            }
            if naive.size() == before || !naive.is_satisfiable() {
                return naive;
            }
        }
    }

    pub fn entails(&self, concept: &Concept) -> bool {
        !self.is_satisfiable() || self.holds(0, concept, &BTreeMap::new())
    }

    pub fn is_satisfiable(&self) -> bool {
        self.labels.iter().all(|label| !label.contains(&Concept::Bottom))
    }

    fn size(&self) -> usize {
        self.labels.iter().map(BTreeSet::len).sum::<usize>() + self.edges.len() + self.role_inclusions.len()
    }

    fn element(&mut self, role: Option<Role>, concept: &Concept) -> usize {
        *self.elements.entry((role, concept.clone())).or_insert_with(|| {
            self.labels.push([concept.clone()].into());
            self.labels.len() - 1
        })
    }

    fn successors(&self, of: usize, role: Role) -> Vec<usize> {
        self.edges.range((of, role, 0)..=(of, role, usize::MAX)).map(|edge| edge.2).collect()
    }

    /// `assumed` overrides the extensions of some names.
    fn holds(&self, at: usize, concept: &Concept, assumed: &BTreeMap<Iri, BTreeSet<usize>>) -> bool {
        let holds = |at, concept| self.holds(at, concept, assumed);
        let told = self.labels[at].contains(concept);
        match concept {
            Concept::Top => true,
            Concept::Class(name) => assumed.get(name).map_or(told, |extension| extension.contains(&at)),
            Concept::And(all) => all.iter().all(|operand| holds(at, operand)),
            Concept::Or(all) => all.iter().any(|operand| holds(at, operand)),
            Concept::Exists(role, filler) | Concept::Count(Bound::Min, 1, role, filler) => {
                self.successors(at, *role).into_iter().any(|next| holds(next, filler))
            }
            Concept::HasValue(role, a) => self.holds(at, &Concept::exists(*role, Concept::nominal(*a)), assumed),
            _ => match distinct_fillers(concept) {
                Some((wanted, fillers)) => self.labels[at].iter().filter_map(distinct_fillers).any(|(role, given)| {
                    let element = |filler: &&Concept| self.elements.get(&(Some(role), (*filler).clone())).copied();
                    (role == wanted || self.role_inclusions.contains(&(role, wanted)))
                        && self.assigns(&fillers, &given.iter().filter_map(element).collect::<Vec<_>>())
                }),
                None => told,
            },
        }
    }

    /// Tries every way to give each filler a successor of its own.
    fn assigns(&self, fillers: &[&Concept], successors: &[usize]) -> bool {
        let Some((first, rest)) = fillers.split_first() else { return true };
        (0..successors.len()).any(|i| {
            self.holds(successors[i], first, &BTreeMap::new())
                && self.assigns(rest, &[&successors[..i], &successors[i + 1..]].concat())
        })
    }

    fn link(&mut self, from: usize, role: Role, filler: &Concept) {
        let to = self.element(Some(role), filler);
        self.edges.insert((from, role, to));
    }

    fn unfold(&mut self) {
        for at in 0..self.labels.len() {
            for concept in self.labels[at].clone() {
                match &concept {
                    Concept::And(all) => self.labels[at].extend(all.iter().cloned()),
                    Concept::Exists(role, filler) => self.link(at, *role, filler),
                    Concept::HasValue(role, a) => self.link(at, *role, &Concept::nominal(*a)),
                    Concept::HasSelf(role) => _ = self.edges.insert((at, *role, at)),
                    Concept::Not(inner) if self.holds(at, inner, &BTreeMap::new()) => {
                        _ = self.labels[at].insert(Concept::Bottom)
                    }
                    Concept::OneOf(_) => self.identify(at, &concept),
                    _ => {
                        if let Some((role, fillers)) = distinct_fillers(&concept) {
                            for filler in fillers {
                                self.link(at, role, filler);
                            }
                        }
                    }
                }
            }
        }
    }

    fn identify(&mut self, at: usize, nominal: &Concept) {
        let own = self.element(None, nominal);
        let label: BTreeSet<Concept> = self.labels[at].union(&self.labels[own]).cloned().collect();
        (self.labels[at], self.labels[own]) = (label.clone(), label);
        for (from, role, to) in self.edges.clone() {
            if from == at || from == own {
                self.edges.extend([(at, role, to), (own, role, to)]);
                if self.labels[to].contains(nominal) {
                    self.labels[at].insert(Concept::HasSelf(role));
                }
            }
        }
    }

    fn include(&mut self, sub: &Concept, sup: &Concept) {
        for at in 0..self.labels.len() {
            if self.holds(at, sub, &BTreeMap::new()) {
                self.labels[at].insert(sup.clone());
            }
        }
    }

    fn compose(&mut self, chain: &[Role], implied: Role) {
        for from in 0..self.labels.len() {
            let step =
                |ends: BTreeSet<usize>, &role: &Role| ends.iter().flat_map(|&end| self.successors(end, role)).collect();
            let ends = chain.iter().fold([from].into(), step);
            self.edges.extend(ends.into_iter().map(|to| (from, implied, to)));
        }
        self.include(&Concept::and(chain.iter().map(|&role| Concept::HasSelf(role))), &Concept::HasSelf(implied));
    }

    fn enforce(&mut self, axiom: &Axiom) {
        let one = |a: &Iri| Concept::nominal(*a);
        let mut both_ways =
            |a: &Concept, b: &Concept| [(a, b), (b, a)].into_iter().for_each(|(sub, sup)| self.include(sub, sup));
        match axiom {
            Axiom::EquivalentClasses(pair) => both_ways(&pair[0], &pair[1]),
            Axiom::Gfp(name, body) => both_ways(&Concept::Class(*name), body),
            Axiom::SameIndividuals(pair) => both_ways(&one(&pair[0]), &one(&pair[1])),
            Axiom::SubClass(sub, sup) => self.include(sub, sup),
            Axiom::DisjointClasses(all) => {
                for i in 0..all.len() {
                    for other in all[..i].iter() {
                        self.include(other, &all[i].clone().negated());
                    }
                }
            }
            Axiom::SubRole(sub, sup) => {
                let below: Vec<_> =
                    self.role_inclusions.iter().filter(|pair| pair.1 == *sub).map(|pair| pair.0).collect();
                self.role_inclusions.extend(below.into_iter().chain([*sub]).map(|role| (role, *sup)));
                self.compose(&[*sub], *sup);
            }
            Axiom::Chain(chain, implied) => self.compose(chain, *implied),
            Axiom::Characteristic(role, Characteristic::Transitive) => self.compose(&[*role, *role], *role),
            Axiom::Characteristic(role, Characteristic::Reflexive) => {
                self.include(&Concept::Top, &Concept::HasSelf(*role))
            }
            Axiom::Domain(role, domain) => self.include(&Concept::exists(*role, Concept::Top), domain),
            Axiom::Range(role, range) => {
                for edge in self.edges.iter().filter(|edge| edge.1 == *role) {
                    self.labels[edge.2].insert(range.clone());
                }
            }
            Axiom::ClassAssertion(a, concept) => self.include(&one(a), concept),
            Axiom::RoleAssertion(role, a, b) => self.include(&one(a), &Concept::HasValue(*role, *b)),
            Axiom::NegativeRoleAssertion(role, a, b) => self.include(&one(a), &Concept::HasValue(*role, *b).negated()),
            Axiom::DifferentIndividuals(pair) => self.include(&one(&pair[0]), &one(&pair[1]).negated()),
            other => panic!("no naive rule for {other:?}"),
        }
    }

    /// Starts with every name everywhere, and takes away until the definitions hold.
    fn greatest_fixpoints(&mut self, axioms: &[Arc<Axiom>]) {
        let definitions =
            || axioms.iter().filter_map(|a| if let Axiom::Gfp(name, body) = &**a { Some((*name, body)) } else { None });
        let everything = || 0..self.labels.len();
        let mut assumed: BTreeMap<_, BTreeSet<_>> =
            definitions().map(|(name, _)| (name, everything().collect())).collect();
        loop {
            let extension = |body| everything().filter(|&at| self.holds(at, body, &assumed)).collect();
            let next = definitions().map(|(name, body)| (name, extension(body))).collect();
            if next == assumed {
                break;
            }
            assumed = next;
        }
        for (name, extension) in assumed {
            for at in extension {
                self.labels[at].insert(Concept::Class(name));
            }
        }
    }
}

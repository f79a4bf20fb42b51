//! The textbook normal forms, for people to read: saturation itself works on shared subconcepts.
//!
//! With `A` and `B` names, `⊤`, `⊥` or `{a}`, an EL ontology becomes axioms of these forms:
//!
//! ```text
//! A ⊑ B     A1 ⊓ A2 ⊑ B     A ⊑ ∃r.B     ∃r.A ⊑ B     r ⊑ s     r1 ∘ r2 ⊑ s     gfp X ≡ A1 ⊓ … ⊓ ∃r.B1 ⊓ …
//! ```
//!
//! Any other constructor is kept, over names, on one side of an inclusion whose other side is a name. A fresh name
//! implies its concept, or follows from it, as its place demands, so the result is a conservative extension.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{Axiom, Bound, Characteristic, Concept, Iri, Role};

/// More disjoint classes than this are not taken pair by pair.
const PAIRWISE: usize = 16;

/// The side of `⊑` that a concept acts on.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    Both,
}

struct Normaliser<'a> {
    /// What every fresh IRI starts with.
    stem: String,
    fresh_names: usize,
    /// Each fresh name, and the sides that it is defined for.
    names: FxHashMap<Concept, (Iri, Side)>,
    gfp_names: FxHashMap<&'a Concept, Iri>,
    chains: FxHashMap<[Role; 2], Role>,
    has_ranges: bool,
    out: IndexSet<Axiom, FxBuildHasher>,
}

/// The normal form of the logical axioms, and all others as they are.
///
/// Fresh names are `_N1`, `_N2`, … in `namespace`, with more `_` in front if `is_taken` says that some name starts so.
pub fn normalize(axioms: &[&Axiom], namespace: &str, is_taken: impl Fn(&str) -> bool) -> Vec<Axiom> {
    let stems = (1..).map(|length| format!("{namespace}{}N", "_".repeat(length)));
    let mut normaliser = Normaliser {
        stem: stems.into_iter().find(|stem| !is_taken(stem)).unwrap_or_default(),
        fresh_names: 0,
        names: FxHashMap::default(),
        gfp_names: FxHashMap::default(),
        chains: FxHashMap::default(),
        has_ranges: axioms.iter().any(|axiom| matches!(axiom, Axiom::Range(..))),
        out: IndexSet::default(),
    };
    for axiom in axioms.iter() {
        normaliser.axiom(axiom);
    }
    normaliser.out.into_iter().collect()
}

fn is_basic(concept: &Concept) -> bool {
    concept.as_class().is_some() || matches!(concept, Concept::OneOf(individuals) if individuals.len() == 1)
}

impl<'a> Normaliser<'a> {
    fn fresh(&mut self) -> Iri {
        self.fresh_names += 1;
        Iri::joined(&self.stem, &self.fresh_names.to_string())
    }

    fn emit(&mut self, axiom: Axiom) {
        self.out.insert(axiom);
    }

    fn axiom(&mut self, axiom: &'a Axiom) {
        match axiom {
            Axiom::SubClass(sub, sup) => self.inclusion(sub, sup),
            Axiom::EquivalentClasses(all) => {
                for other in all.iter().skip(1) {
                    self.equivalence(&all[0], other);
                }
            }
            Axiom::DisjointClasses(all) => self.disjoint(all),
            Axiom::DisjointUnion(name, all) => {
                self.equivalence(&Concept::class(*name), &Concept::or(all.iter().cloned()));
                self.disjoint(all);
            }
            Axiom::Gfp(name, body) if body.is_plain_el() => self.gfp(*name, body),
            Axiom::Domain(role, domain) => self.inclusion(&Concept::exists(*role, Concept::Top), domain),
            Axiom::EquivalentRoles(all) => {
                for &other in all.iter().skip(1) {
                    self.out.extend([Axiom::SubRole(all[0], other), Axiom::SubRole(other, all[0])]);
                }
            }
            Axiom::Characteristic(role, Characteristic::Transitive) => self.chain(&[*role; 2], *role),
            Axiom::Chain(chain, implied) => self.chain(chain, *implied),
            _ => {
                let mut axiom = axiom.clone();
                match &mut axiom {
                    Axiom::Range(_, concept) | Axiom::DataDomain(_, concept) | Axiom::ClassAssertion(_, concept) => {
                        *concept = self.name(concept, Side::Right);
                    }
                    Axiom::HasKey(concept, ..) => **concept = self.name(concept, Side::Left),
                    _ => {}
                }
                self.emit(axiom);
            }
        }
    }

    fn equivalence(&mut self, first: &Concept, second: &Concept) {
        self.inclusion(first, second);
        self.inclusion(second, first);
    }

    fn inclusion(&mut self, sub: &Concept, sup: &Concept) {
        if is_basic(sup) {
            self.left(sub, sup);
        } else {
            let sub = self.name(sub, Side::Left);
            self.right(&sub, sup);
        }
    }

    /// `sub ⊑ sup`, where `sub` is basic.
    fn right(&mut self, sub: &Concept, sup: &Concept) {
        match sup {
            Concept::And(all) => {
                for conjunct in all.iter() {
                    self.right(sub, conjunct);
                }
            }
            Concept::Not(inner) => {
                let inner = self.name(inner, Side::Left);
                self.emit(Axiom::SubClass(Concept::and([sub.clone(), inner]), Concept::Bottom));
            }
            _ => {
                let sup = self.over_names(sup, Side::Right);
                self.emit(Axiom::SubClass(sub.clone(), sup));
            }
        }
    }

    /// `sub ⊑ sup`, where `sup` is basic.
    fn left(&mut self, sub: &Concept, sup: &Concept) {
        let sub = match sub {
            Concept::Or(all) => return all.iter().for_each(|disjunct| self.left(disjunct, sup)),
            Concept::And(_) => {
                let conjuncts: Vec<_> = sub.conjuncts().into_iter().map(|it| self.name(it, Side::Left)).collect();
                let join = |so_far, next| Concept::and([self.name(&so_far, Side::Left), next]);
                conjuncts.into_iter().reduce(join).unwrap_or(Concept::Top)
            }
            _ => self.over_names(sub, Side::Left),
        };
        self.emit(Axiom::SubClass(sub, sup.clone()));
    }

    /// The same constructor, with a name for each operand.
    fn over_names(&mut self, concept: &Concept, side: Side) -> Concept {
        let side = match concept {
            Concept::Count(Bound::Exactly, ..) => Side::Both,
            Concept::Not(_) | Concept::Count(Bound::Max, ..) if side == Side::Left => Side::Right,
            Concept::Not(_) | Concept::Count(Bound::Max, ..) => Side::Left,
            _ => side,
        };
        let mut names: Vec<_> = concept.operands().iter().map(|operand| self.name(operand, side)).collect();
        match *concept {
            Concept::Or(_) => Concept::or(names),
            Concept::Nary(role, _) => Concept::Nary(role, names.into()),
            Concept::Not(_) => names.remove(0).negated(),
            Concept::Exists(role, _) => Concept::exists(role, names.remove(0)),
            Concept::Forall(role, _) => Concept::forall(role, names.remove(0)),
            Concept::Count(bound, count, role, _) => Concept::Count(bound, count, role, Box::new(names.remove(0))),
            Concept::HasValue(role, individual) => Concept::exists(role, Concept::nominal(individual)),
            _ => concept.clone(),
        }
    }

    /// A basic concept that can stand for this one on a side.
    fn name(&mut self, concept: &Concept, side: Side) -> Concept {
        if is_basic(concept) {
            return concept.clone();
        }
        let (name, done) = match self.names.get(concept) {
            Some(&(name, done)) if done == side || done == Side::Both => return Concept::Class(name),
            Some(&(name, done)) => (name, Some(done)),
            None => (self.fresh(), None),
        };
        self.names.insert(concept.clone(), (name, if done.is_some() { Side::Both } else { side }));
        let name = Concept::Class(name);
        if side != Side::Right && done != Some(Side::Left) {
            self.left(concept, &name);
        }
        if side != Side::Left && done != Some(Side::Right) {
            self.right(&name, concept);
        }
        name
    }

    fn disjoint(&mut self, all: &[Concept]) {
        let mut earlier: Vec<Concept> = Vec::new();
        for concept in all {
            let next = self.name(concept, Side::Left);
            if earlier.len() == PAIRWISE {
                earlier = vec![self.name(&Concept::or(earlier), Side::Left)];
            }
            for other in &earlier {
                self.emit(Axiom::SubClass(Concept::and([other.clone(), next.clone()]), Concept::Bottom));
            }
            earlier.push(next);
        }
    }

    /// A filler becomes a `gfp` name too: the greatest solution of the longer system is the same on the old names.
    fn gfp(&mut self, name: Iri, body: &'a Concept) {
        let conjuncts = body.conjuncts().into_iter().map(|conjunct| match conjunct {
            Concept::Exists(role, filler) if !is_basic(filler) => {
                let name = self.gfp_names.get(&**filler).copied().unwrap_or_else(|| {
                    let name = self.fresh();
                    self.gfp_names.insert(filler, name);
                    self.gfp(name, filler);
                    name
                });
                Concept::exists(*role, Concept::Class(name))
            }
            _ => conjunct.clone(),
        });
        let body = Concept::and(conjuncts);
        self.emit(Axiom::Gfp(name, body));
    }

    /// Splitting `s ∘ r1 ∘ r2 ⊑ s` at its start would make it irregular, and at its end would part `s` from its range.
    fn chain(&mut self, chain: &[Role], implied: Role) {
        let pair = match *chain {
            [first, ref rest @ ..] if first == implied && !self.has_ranges => [first, self.composed(rest)],
            [ref rest @ .., last] => [self.composed(rest), last],
            [] => return,
        };
        self.emit(Axiom::Chain(pair.into(), implied));
    }

    /// A role that a chain implies.
    fn composed(&mut self, chain: &[Role]) -> Role {
        let compose = |so_far, next| {
            self.chains.get(&[so_far, next]).copied().unwrap_or_else(|| {
                let role = Role::named(self.fresh());
                self.chains.insert([so_far, next], role);
                self.emit(Axiom::Chain([so_far, next].into(), role));
                role
            })
        };
        chain.iter().copied().reduce(compose).unwrap_or(Role::TOP)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::reasoner::testing::{Features, Generator, seeds, show};
    use crate::reasoner::{Budget, Reasoner};

    fn is_textbook(axiom: &Axiom) -> bool {
        let is_flat = |concept: &Concept| concept.operands().iter().all(is_basic);
        match axiom {
            Axiom::SubClass(sub @ Concept::And(all), sup) => all.len() == 2 && is_flat(sub) && is_basic(sup),
            Axiom::SubClass(_, Concept::And(_)) => false,
            Axiom::SubClass(sub, sup) => is_flat(sub) && is_flat(sup) && (is_basic(sub) || is_basic(sup)),
            Axiom::Gfp(_, body) => body.conjuncts().into_iter().all(is_flat),
            Axiom::Chain(chain, _) => chain.len() == 2,
            Axiom::Range(_, concept) | Axiom::ClassAssertion(_, concept) => is_basic(concept),
            _ => !matches!(axiom, Axiom::EquivalentClasses(_) | Axiom::DisjointClasses(_) | Axiom::Domain(..)),
        }
    }

    fn normal(axioms: &[Arc<Axiom>]) -> Vec<Arc<Axiom>> {
        let axioms: Vec<&Axiom> = axioms.iter().map(|axiom| &**axiom).collect();
        normalize(&axioms, "urn:el:", |_| false).into_iter().map(Arc::new).collect()
    }

    #[test]
    fn the_normal_form_entails_the_same_of_the_old_names() {
        let el = Features { bottom: true, roles: true, loops: true, ..Features::EL };
        let all = [
            el,
            Features { gfp: true, ..el },
            Features { nominals: true, ..el },
            Features { beyond: true, nary: true, ..el },
        ];
        let mut compared = 0;
        for (seed, features) in seeds(160).zip(all.into_iter().cycle()) {
            let mut generator = Generator::new(seed, features);
            let axioms = generator.ontology(8);
            let normal = normal(&axioms);
            assert!(normal.iter().all(|axiom| is_textbook(axiom)), "{}", show(&normal));
            let [old, new] = [&axioms, &normal].map(|axioms| {
                let mut reasoner = Reasoner::of(axioms.iter().cloned());
                reasoner.finish(&Budget::of(std::time::Duration::from_millis(200)));
                reasoner
            });
            if old.is_complete() && new.is_complete() {
                compared += 1;
                for (&sub, &sup) in
                    generator.classes.iter().flat_map(|sub| generator.classes.iter().map(move |sup| (sub, sup)))
                {
                    assert_eq!(
                        old.is_subclass(sub, sup),
                        new.is_subclass(sub, sup),
                        "{sub:?} {sup:?}\n{}",
                        show(&axioms)
                    );
                }
            }
        }
        assert!(compared > 60, "{compared}");
    }

    #[test]
    fn many_disjoint_classes_take_linear_space() {
        let classes: Vec<_> = (0..200).map(|n| Concept::Class(Iri::new(&format!("urn:el:D{n}")))).collect();
        let both = |n: usize, other| Axiom::SubClass(Concept::Class(Iri::new(&format!("urn:el:X{n}"))), other);
        let mut normal = normal(&[Axiom::DisjointClasses(classes.clone().into()).into()]);
        assert!(normal.len() < 200 * PAIRWISE);
        normal.extend((0..200).map(|n| both(n, Concept::and([classes[n].clone(), classes[199].clone()])).into()));
        assert_eq!(Reasoner::of(normal).unsatisfiable().len(), 199);
    }
}

//! What is stated of each class and role, filed by name.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::model::{Axiom, Concept, Iri, Role};

type Names = SmallVec<[Iri; 2]>;

/// A role above another, and the axioms that say so.
pub type Super = (Role, Vec<Arc<Axiom>>);

#[derive(Default)]
pub struct Told {
    /// By the index of a name. An axiom that is stated twice is there twice.
    filed: Vec<SmallVec<[Arc<Axiom>; 2]>>,
    role_inclusions: Vec<Arc<Axiom>>,
    supers: FxHashMap<Role, Vec<Super>>,
    pub domains: isize,
    /// How many conditions can be met with no class name at all, as `∃r.A` can.
    pub nameless_conditions: isize,
}

fn names<'a>(concepts: impl IntoIterator<Item = &'a Concept>) -> Names {
    concepts.into_iter().filter_map(|it| if let Concept::Class(name) = it { Some(*name) } else { None }).collect()
}

/// The classes of which the axiom says something.
pub fn subjects(axiom: &Axiom) -> Names {
    match axiom {
        Axiom::SubClass(sub, _) => names([sub]),
        Axiom::EquivalentClasses(all) => names(all),
        Axiom::Gfp(name, _) => names([&Concept::class(*name)]),
        _ => Names::new(),
    }
}

/// The names under which an axiom is filed: those that it is about, or gives a condition for.
pub fn keys(axiom: &Axiom) -> Names {
    match axiom {
        Axiom::SubClass(sub, sup) if !matches!(sub, Concept::Class(_)) => names(sup.conjuncts()),
        Axiom::Domain(role, _) | Axiom::SubRole(role, _) => [role.name()].into_iter().collect(),
        _ => subjects(axiom),
    }
}

/// The conjuncts that an axiom puts above a class.
pub fn implied(axiom: &Axiom, class: Iri) -> Vec<&Concept> {
    let own = Concept::Class(class);
    match axiom {
        Axiom::SubClass(sub, sup) if *sub == own => sup.conjuncts(),
        Axiom::Gfp(name, body) if *name == class => body.conjuncts(),
        Axiom::EquivalentClasses(all) if all.contains(&own) => {
            all.iter().filter(|it| **it != own).flat_map(Concept::conjuncts).collect()
        }
        _ => Vec::new(),
    }
}

/// The concepts that an axiom puts below the classes under which it is filed, but for names.
pub fn conditions(axiom: &Axiom) -> impl Iterator<Item = &Concept> {
    let all = match axiom {
        Axiom::SubClass(condition, _) | Axiom::Gfp(_, condition) => std::slice::from_ref(condition),
        Axiom::EquivalentClasses(all) => all,
        _ => &[],
    };
    all.iter().filter(|it| !matches!(it, Concept::Class(_)))
}

fn is_nameless(concept: &Concept) -> bool {
    match concept {
        Concept::And(all) => all.iter().all(is_nameless),
        _ => !matches!(concept, Concept::Class(_)),
    }
}

impl Told {
    pub fn about(&self, name: Iri) -> &[Arc<Axiom>] {
        self.filed.get(name.index()).map_or(&[], |axioms| axioms)
    }

    /// Without the role itself.
    pub fn supers(&self, role: Role) -> &[Super] {
        self.supers.get(&role).map_or(&[], |supers| supers)
    }

    pub fn update(&mut self, added: &[Arc<Axiom>], removed: &[Arc<Axiom>]) {
        let mut has_new_roles = false;
        for (axiom, step) in added.iter().map(|it| (it, 1)).chain(removed.iter().map(|it| (it, -1))) {
            for name in keys(axiom) {
                self.filed.resize_with(self.filed.len().max(name.index() + 1), SmallVec::new);
                let axioms = &mut self.filed[name.index()];
                if step > 0 {
                    // Proofs tell two statements of one axiom apart by address, and an update may give one twice.
                    let is_there = axioms.iter().any(|it| Arc::ptr_eq(it, axiom));
                    axioms.push(if is_there { Arc::new((**axiom).clone()) } else { axiom.clone() });
                } else if let Some(at) = axioms.iter().position(|it| it == axiom) {
                    axioms.remove(at);
                }
            }
            self.nameless_conditions += step * conditions(axiom).filter(|it| is_nameless(it)).count() as isize;
            self.domains += step * isize::from(matches!(**axiom, Axiom::Domain(..)));
            if let Axiom::SubRole(..) = **axiom {
                has_new_roles = true;
                self.role_inclusions.push(axiom.clone());
            }
        }
        if has_new_roles {
            self.close_roles();
        }
    }

    fn close_roles(&mut self) {
        let mut all = std::mem::take(&mut self.role_inclusions);
        all.sort_unstable();
        all.dedup();
        all.retain(|axiom| keys(axiom).iter().any(|&name| self.about(name).contains(axiom)));
        let roles = all.iter().filter_map(|it| if let Axiom::SubRole(role, _) = **it { Some(role) } else { None });
        self.supers = roles.map(|role| (role, self.climb(role))).collect();
        self.role_inclusions = all;
    }

    fn climb(&self, role: Role) -> Vec<Super> {
        let (mut found, mut next) = (vec![(role, Vec::new())], 0);
        while let Some((role, axioms)) = found.get(next).cloned() {
            next += 1;
            for axiom in self.about(role.name()) {
                if let Axiom::SubRole(sub, sup) = **axiom
                    && sub == role
                    && found.iter().all(|(known, _)| *known != sup)
                {
                    found.push((sup, [&axioms[..], std::slice::from_ref(axiom)].concat()));
                }
            }
        }
        found.split_off(1)
    }
}

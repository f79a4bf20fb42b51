//! The way from an entity to the axioms that mention it, and so to the module of a signature.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::locality::{Signature, is_empty, is_local};
use crate::model::{Axiom, Concept, Entity, EntityKind, Iri};

/// Whether the concept can be derived only where one of its class names or individuals has turned up.
pub fn needs_name(concept: &Concept) -> bool {
    match concept {
        Concept::Class(_) | Concept::OneOf(_) | Concept::HasValue(..) | Concept::Bottom => true,
        Concept::Or(all) => all.iter().all(needs_name),
        _ => concept.operands().iter().any(needs_name),
    }
}

/// False where an axiom is about classes, and none of its left sides is wanted.
pub fn may_have_left_side(axiom: &Axiom, is_wanted: impl Fn(&Concept) -> bool) -> bool {
    match axiom {
        Axiom::SubClass(sub, _) => is_wanted(sub),
        Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) => all.iter().any(is_wanted),
        Axiom::ClassAssertion(name, _) => is_wanted(&Concept::nominal(*name)),
        _ => true,
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum List {
    About(Entity),
    /// Those about a role or the like that can apply where no class name or individual does. They are few.
    SetOffBy(Entity),
}

/// The logical axioms by the entities that they mention.
#[derive(Default)]
pub struct Occurrences {
    lists: FxHashMap<List, Vec<Arc<Axiom>>>,
    /// Those in every module, such as assertions.
    global: FxHashSet<Arc<Axiom>>,
    /// A `gfp` name can hold with nothing saying so, and so counts as present in every `gfp` body.
    gfp_names: FxHashMap<Iri, usize>,
}

fn lists(axiom: &Axiom) -> impl Iterator<Item = List> {
    let mut entities = SmallVec::<[Entity; 16]>::new();
    axiom.each_entity(&mut |entity| entities.push(entity));
    entities.sort_unstable_by_key(|entity| (entity.iri.index(), entity.kind));
    entities.dedup();
    let is_nameless = may_have_left_side(axiom, |left| !needs_name(left));
    entities.into_iter().flat_map(move |entity| {
        let sets_off = is_nameless && !matches!(entity.kind, EntityKind::Class | EntityKind::Individual);
        std::iter::once(List::About(entity)).chain(sets_off.then_some(List::SetOffBy(entity)))
    })
}

impl Occurrences {
    pub fn of<'a>(axioms: impl IntoIterator<Item = &'a Arc<Axiom>>) -> Occurrences {
        let mut occurrences = Occurrences::default();
        for axiom in axioms {
            occurrences.add(axiom);
        }
        occurrences
    }

    pub fn add(&mut self, axiom: &Arc<Axiom>) {
        if !axiom.is_logical() {
            return;
        }
        for list in lists(axiom) {
            self.lists.entry(list).or_default().push(axiom.clone());
        }
        if let Axiom::Gfp(name, _) = **axiom {
            *self.gfp_names.entry(name).or_default() += 1;
        }
        if !is_local(axiom, &Signature::default()) {
            self.global.insert(axiom.clone());
        }
    }

    /// Takes the very `Arc`s that were added. A role can stand in most axioms, so each list is walked once for all.
    pub fn remove<'a>(&mut self, axioms: impl Iterator<Item = &'a Arc<Axiom>>) {
        let (mut gone, mut losses) = (FxHashSet::default(), FxHashMap::<List, usize>::default());
        for axiom in axioms.filter(|axiom| axiom.is_logical()) {
            gone.insert(Arc::as_ptr(axiom));
            for list in lists(axiom) {
                *losses.entry(list).or_default() += 1;
            }
            if let Axiom::Gfp(name, _) = **axiom {
                self.gfp_names.entry(name).and_modify(|count| *count -= 1);
            }
            self.global.remove(axiom);
        }
        let (low, high) = (gone.iter().min().copied(), gone.iter().max().copied());
        let Some(among) = low.zip(high).map(|(low, high)| low..=high) else { return };
        let is_gone = |axiom: &Arc<Axiom>| among.contains(&Arc::as_ptr(axiom)) && gone.contains(&Arc::as_ptr(axiom));
        for (key, count) in losses {
            let Some(list) = self.lists.get_mut(&key) else { continue };
            let mut end = list.len();
            for _ in 0..count {
                end = list[..end].iter().rposition(is_gone).expect("only an axiom that was added is removed");
                list.swap_remove(end);
            }
            if list.is_empty() {
                self.lists.remove(&key);
            }
        }
    }

    pub fn is_gfp(&self, name: Iri) -> bool {
        self.gfp_names.get(&name).is_some_and(|&count| count > 0)
    }

    pub fn about(&self, entity: Entity) -> &[Arc<Axiom>] {
        self.lists.get(&List::About(entity)).map_or(&[], Vec::as_slice)
    }

    pub fn set_off_by(&self, entity: Entity) -> &[Arc<Axiom>] {
        self.lists.get(&List::SetOffBy(entity)).map_or(&[], Vec::as_slice)
    }

    pub fn global(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.global.iter()
    }

    /// The module, sorted. `signature` grows to that of the module.
    pub fn module(&self, signature: &mut Signature) -> Vec<Arc<Axiom>> {
        let is_gfp = |entity: Entity| entity.kind == EntityKind::Class && self.is_gfp(entity.iri);
        let (mut module, mut taken) = (Vec::new(), FxHashSet::default());
        let mut unread: Vec<Entity> = signature.iter().copied().collect();
        let mut candidates: Vec<&Arc<Axiom>> = self.global.iter().collect();
        loop {
            for axiom in candidates.drain(..) {
                let local = match &**axiom {
                    _ if taken.contains(&Arc::as_ptr(axiom)) => continue,
                    Axiom::Gfp(name, body) => {
                        let in_body = |entity| signature.contains(&entity) || is_gfp(entity);
                        !signature.contains(&EntityKind::Class.entity(*name)) && is_empty(body, &in_body)
                    }
                    _ => is_local(axiom, signature),
                };
                if !local {
                    taken.insert(Arc::as_ptr(axiom));
                    module.push(axiom.clone());
                    axiom.each_entity(&mut |entity| unread.extend(signature.insert(entity).then_some(entity)));
                }
            }
            let Some(entity) = unread.pop() else { break };
            candidates.extend(self.about(entity));
        }
        module.sort_unstable();
        module
    }
}

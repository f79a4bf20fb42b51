//! The direct parents and the equivalents of each class: the transitive reduction of its subsumers.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::engines::scatter;
use super::routing::Routing;
use super::saturation::{ClassId, Context, Saturation};
use crate::model::Iri;

/// Fewer classes than this are not worth a second thread.
const CHUNK: usize = 1024;

/// With more, equivalent classes are told by their fingerprints.
const MANY_SUBSUMERS: u32 = 512;

pub type Classes = SmallVec<[ClassId; 4]>;

/// What all the engines together know.
#[derive(Clone, Copy)]
pub struct Subsumption<'a> {
    pub saturation: &'a Saturation,
    pub routing: &'a Routing,
}

impl<'a> Subsumption<'a> {
    /// What saturation derived for a context, and what the stronger engines found beyond that.
    pub fn above(self, context: Context, found: &'a [Iri]) -> impl Iterator<Item = ClassId> + 'a {
        let found = found.iter().filter_map(move |&name| self.saturation.class_named(name));
        self.saturation
            .subsumers(context)
            .chain(found.filter(move |&class| !self.saturation.has_subsumer(context, class)))
    }

    pub fn subsumers(self, class: ClassId) -> impl Iterator<Item = ClassId> + 'a {
        let class = self.saturation.class(class);
        self.above(class.context, self.routing.subsumers(class.name))
    }

    pub fn holds(self, sub: ClassId, sup: ClassId) -> bool {
        let sub = self.saturation.class(sub);
        self.saturation.has_subsumer(sub.context, sup)
            || self.routing.subsumers(sub.name).contains(&self.saturation.class(sup).name)
    }

    pub fn is_satisfiable(self, class: ClassId) -> bool {
        let class = self.saturation.class(class);
        self.saturation.is_satisfiable(class.context) && self.routing.subsumers(class.name) != [Iri::NOTHING]
    }
}

/// Marks on classes that can be wiped at no cost.
#[derive(Default)]
struct Covered {
    stamps: Vec<u32>,
    stamp: u32,
    candidates: Vec<(u32, ClassId)>,
}

#[derive(Default)]
pub struct Taxonomy {
    /// The number of subsumers: a class has more than any strictly above it.
    depths: Vec<u32>,
    /// A hash of the subsumers, for the classes with so many that a search among them is slow.
    fingerprints: FxHashMap<ClassId, u128>,
    parents: Vec<Classes>,
    children: OnceLock<Vec<Classes>>,
    pub equivalents: FxHashMap<ClassId, Classes>,
    pub unsatisfiable: FxHashSet<ClassId>,
    covered: Covered,
}

impl Taxonomy {
    pub fn parents(&self, class: ClassId) -> &[ClassId] {
        &self.parents[class.index()]
    }

    pub fn equivalents(&self, class: ClassId) -> &[ClassId] {
        self.equivalents.get(&class).map_or(&[], |others| others)
    }

    pub fn children(&self, class: ClassId) -> &[ClassId] {
        let invert = || {
            let mut children = vec![Classes::new(); self.parents.len()];
            for (child, parents) in self.parents.iter().enumerate() {
                for parent in parents.iter() {
                    children[parent.index()].push(ClassId::at(child));
                }
            }
            children
        };
        &self.children.get_or_init(invert)[class.index()]
    }

    /// The most specific of some classes that are closed upwards.
    pub fn most_specific(&self, known: Subsumption, classes: impl Iterator<Item = ClassId>) -> Classes {
        let mut classes: Vec<ClassId> = classes.collect();
        classes.sort_unstable_by_key(|class| std::cmp::Reverse(self.depths[class.index()]));
        let mut lowest = Classes::new();
        for class in classes {
            if !lowest.iter().any(|&low| known.holds(low, class) && !known.holds(class, low)) {
                lowest.push(class);
            }
        }
        lowest
    }

    /// Takes in the classes whose subsumers changed. A class's parents change only with its own subsumers, a parent's,
    /// or a parent's equivalents.
    pub fn update(&mut self, known: Subsumption, changed: &[ClassId]) {
        let (before, count) = (self.parents.len(), known.saturation.classes().len());
        self.depths.resize(count, 0);
        self.parents.resize_with(count, Classes::new);
        if let Some(children) = self.children.get_mut() {
            children.resize_with(count, Classes::new);
        }

        let depths = in_chunks(changed, &mut self.covered, |class, _| known.subsumers(class).count() as u32);
        for (class, depth) in changed.iter().zip(depths) {
            self.depths[class.index()] = depth;
        }
        for &class in changed {
            if self.depths[class.index()] > MANY_SUBSUMERS {
                let hashes = known.subsumers(class).map(|above| scatter(above.index() as u64));
                self.fingerprints.insert(class, hashes.fold(0, u128::wrapping_add));
            } else if !self.fingerprints.is_empty() {
                self.fingerprints.remove(&class);
            }
        }
        let mut peers: Vec<ClassId> = changed.iter().flat_map(|&class| self.equivalents(class)).copied().collect();
        self.place(known, changed);
        if before == 0 {
            return;
        }
        peers.extend(changed.iter().flat_map(|&class| self.equivalents(class)));
        peers.sort_unstable();
        peers.dedup();
        let mut around: Vec<ClassId> =
            changed.iter().chain(&peers).flat_map(|&class| self.children(class)).copied().collect();
        around.append(&mut peers);
        around.sort_unstable();
        around.dedup();
        around.retain(|class| changed.binary_search(class).is_err());
        self.place(known, &around);
    }

    fn place(&mut self, known: Subsumption, classes: &[ClassId]) {
        let reduce = |class, covered: &mut Covered| {
            known.is_satisfiable(class).then(|| reduce(known, (&self.depths, &self.fingerprints), class, covered))
        };
        let placed = in_chunks(classes, &mut self.covered, reduce);
        for (&class, place) in classes.iter().zip(placed) {
            if place.is_some() {
                self.unsatisfiable.remove(&class)
            } else {
                self.unsatisfiable.insert(class)
            };
            let (parents, equivalents) = place.unwrap_or_default();
            if equivalents.is_empty() {
                self.equivalents.remove(&class)
            } else {
                self.equivalents.insert(class, equivalents)
            };
            let old = std::mem::replace(&mut self.parents[class.index()], parents);
            let (new, Some(children)) = (&self.parents[class.index()], self.children.get_mut()) else { continue };
            for parent in old.iter().filter(|parent| !new.contains(parent)) {
                let siblings = &mut children[parent.index()];
                siblings.iter().rposition(|&sibling| sibling == class).map(|at| siblings.swap_remove(at));
            }
            for parent in new.iter().filter(|parent| !old.contains(parent)) {
                children[parent.index()].push(class);
            }
        }
    }
}

fn in_chunks<T: Send>(
    classes: &[ClassId],
    own: &mut Covered,
    work: impl Fn(ClassId, &mut Covered) -> T + Sync,
) -> Vec<T> {
    if classes.len() < 2 * CHUNK {
        return classes.iter().map(|&class| work(class, own)).collect();
    }
    classes.par_iter().with_min_len(CHUNK).map_init(Covered::default, |covered, &class| work(class, covered)).collect()
}

/// The direct parents and the equivalents. The deepest subsumer that no parent so far lies below is a parent.
fn reduce(
    known: Subsumption,
    (depths, fingerprints): (&[u32], &FxHashMap<ClassId, u128>),
    class: ClassId,
    covered: &mut Covered,
) -> (Classes, Classes) {
    let is_below = |sub, sup| {
        fingerprints.get(&sub).is_some_and(|own| fingerprints.get(&sup) == Some(own)) || known.holds(sub, sup)
    };
    let Covered { stamps, stamp, candidates } = covered;
    if *stamp == u32::MAX {
        (*stamps, *stamp) = (Vec::new(), 0);
    }
    stamps.resize(depths.len(), 0);
    *stamp += 1;
    let (mut parents, mut equivalents) = (Classes::new(), Classes::new());
    candidates.clear();
    for other in known.subsumers(class).filter(|&other| other != class) {
        let depth = depths[other.index()];
        if depth >= depths[class.index()] && is_below(other, class) {
            equivalents.push(other);
        } else {
            candidates.push((depth, other));
        }
    }
    let mut adopt = |deepest: u32, parent: ClassId, stamps: &mut [u32]| {
        for above in known.subsumers(parent) {
            let is_new = std::mem::replace(&mut stamps[above.index()], *stamp) != *stamp;
            if is_new && depths[above.index()] == deepest && (above == parent || is_below(above, parent)) {
                parents.push(above);
            }
        }
    };
    // The first parent covers most of the others, which then need no sorting.
    if let Some(&(deepest, parent)) = candidates.iter().max() {
        adopt(deepest, parent, stamps);
    }
    candidates.retain(|(_, other)| stamps[other.index()] != *stamp);
    candidates.sort_unstable();
    for &(depth, other) in candidates.iter().rev() {
        if stamps[other.index()] != *stamp {
            adopt(depth, other, stamps);
        }
    }
    (parents, equivalents)
}

//! Keeps a node from restricting a role twice, where that would be reported.
//!
//! `TwoReactorPlant ⊓ ∃has-part.(Tank, Tank)` restricts `has-part` once more through the definition of its name. The
//! restriction implies that one, so the node says the same with `Plant` in place of the name.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::meter::Spent;
use super::product::{NodeId, Product};
use crate::model::{Bound, Concept, EntityKind, Iri};
use crate::reasoner::Reasoner;
use crate::services::nary::successors;
use crate::services::structure::{expansion, is_definition};

/// What a name brings into a conjunction.
#[derive(Default)]
struct Brought {
    /// Its restrictions on the roles that count.
    restrictions: Vec<(Iri, Concept)>,
    /// Whether it has a definition that the product can say in other words.
    is_defined: bool,
}

#[derive(Default)]
pub struct Restrictedness {
    every_role: bool,
    nary_roles: FxHashMap<Iri, bool>,
    brought: FxHashMap<Iri, Rc<Brought>>,
    /// Whether a name was given up where the bound on the depth left no room to spell it out.
    pub has_lost: bool,
}

fn is_spellable(concept: &Concept) -> bool {
    let is_plain = matches!(concept, Concept::Top | Concept::Class(_) | Concept::And(_))
        || successors(concept).is_some_and(|(role, _)| !role.is_inverse())
            && !matches!(concept, Concept::Count(Bound::Exactly, ..));
    is_plain && concept.operands().iter().all(is_spellable)
}

impl Restrictedness {
    /// With `every_role`, as `profile restricted` has it; otherwise only the roles of n-ary restrictions count.
    pub fn new(every_role: bool) -> Restrictedness {
        Restrictedness { every_role, ..Restrictedness::default() }
    }

    /// Whether some axiom uses the role in the form `∃r.(C, D, …)`.
    pub fn is_nary(&mut self, reasoner: &Reasoner, role: Iri) -> bool {
        *self.nary_roles.entry(role).or_insert_with(|| {
            let mut is_nary = false;
            let mut visit = |part: &Concept| is_nary |= matches!(part, Concept::Nary(own, _) if own.name() == role);
            for axiom in reasoner.axioms_about(EntityKind::Role.entity(role)) {
                axiom.each_concept(&mut |concept| concept.walk(&mut visit));
            }
            is_nary
        })
    }

    fn counts(&mut self, reasoner: &Reasoner, role: Iri) -> bool {
        self.every_role || self.is_nary(reasoner, role)
    }

    fn brought_by(&mut self, reasoner: &Reasoner, name: Iri) -> Rc<Brought> {
        if let Some(known) = self.brought.get(&name) {
            return known.clone();
        }
        let (mut brought, mut seen, mut unread) = (Brought::default(), FxHashSet::from_iter([name]), vec![name]);
        while let Some(next) = unread.pop() {
            for axiom in reasoner.axioms_about(EntityKind::Class.entity(next)) {
                let Some((_, sides)) = expansion(axiom).filter(|(left, _)| *left == next) else { continue };
                brought.is_defined |= next == name && is_definition(axiom) && sides.iter().all(is_spellable);
                for conjunct in sides.iter().flat_map(Concept::conjuncts) {
                    unread.extend(conjunct.as_class().filter(|&above| seen.insert(above)));
                    if let Some((role, _)) = successors(conjunct)
                        && self.counts(reasoner, role.name())
                    {
                        brought.restrictions.push((role.name(), conjunct.clone()));
                    }
                }
            }
        }
        self.brought.entry(name).insert_entry(Rc::new(brought)).get().clone()
    }

    /// The node, or one without the defined names that clash, if that leaves no clash.
    pub fn resolve(&mut self, product: &mut Product, node: NodeId) -> Result<NodeId, Spent> {
        if !self.every_role && !product.elements.reasoner.shared_model().may_count() {
            return Ok(node);
        }
        let mut variant = node;
        loop {
            let (names, own) = (product.names(variant), product.reduced(variant)?);
            if names.len() + own.len() < 2 {
                break;
            }
            let reasoner = &*product.elements.reasoner;
            let brought: Vec<_> = names.iter().map(|&name| self.brought_by(reasoner, name)).collect();
            let inherited: FxHashSet<&(Iri, Concept)> = brought.iter().flat_map(|it| &it.restrictions).collect();
            let mut uses: FxHashMap<Iri, usize> = FxHashMap::default();
            let own = own.iter().map(|it| it.role.name).filter(|&role| self.counts(reasoner, role));
            for role in own.chain(inherited.iter().map(|it| it.0)) {
                *uses.entry(role).or_default() += 1;
            }
            if uses.values().all(|&count| count == 1) {
                break;
            }
            let can_go = |it: &Rc<Brought>| it.is_defined && it.restrictions.iter().any(|(role, _)| uses[role] > 1);
            let Some(last) = brought.iter().rposition(can_go) else { return Ok(node) };
            product.elements.meter.tick(100)?;
            variant = product.without(variant, names[last]);
        }
        self.has_lost |= variant != node && product.depth(node).is_some();
        Ok(variant)
    }
}

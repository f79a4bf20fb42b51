//! What an element has beyond what its names give it. Only that needs to be paired, which keeps the product small.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::elements::{ElementId, Elements};
use super::labels::Label;
use super::meter::Spent;
use super::restriction::{Restriction, keep_strongest};
use crate::model::Iri;

type Restrictions = Rc<[Restriction<ElementId>]>;

/// How many levels of anonymous fillers [`Inheritance::implies`] compares.
const LEVELS: u32 = 3;

#[derive(Default)]
pub struct Inheritance {
    givers: FxHashMap<Label, Rc<[ElementId]>>,
    told: FxHashMap<ElementId, Restrictions>,
    own: FxHashMap<(ElementId, Label), Restrictions>,
}

/// Whether an element has successors that meet a restriction, where `fits` tells which successor meets which filler.
/// It is handed `state`, from which `elements` takes the model.
pub fn offers<'a, S, T: Copy>(
    state: &mut S,
    elements: impl Fn(&mut S) -> &mut Elements<'a>,
    element: ElementId,
    wanted: &Restriction<T>,
    mut fits: impl FnMut(&mut S, T, ElementId) -> Result<bool, Spent>,
) -> Result<bool, Spent> {
    if let Some(filler) = wanted.only() {
        elements(state).meter.tick(2)?;
        for &successor in elements(state).successors(element, wanted.role)?.iter() {
            if fits(state, filler, successor)? {
                return Ok(true);
            }
        }
        return Ok(false);
    }
    for bundle in &elements(state).links(element)?.bundles {
        if elements(state).is_below(bundle.role, wanted.role)
            && wanted.is_matched(bundle, |filler, successor| fits(state, filler, successor))?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Inheritance {
    /// The elements of a label's lowest names, or else that of `⊤`.
    pub fn givers(&mut self, elements: &mut Elements, label: Label) -> Rc<[ElementId]> {
        let givers = self.givers.entry(label).or_insert_with(|| {
            let names = elements.lowest(label);
            let names = if names.is_empty() { &[Iri::THING] } else { &names[..] };
            names.iter().map(|&name| elements.of_class(name)).collect()
        });
        givers.clone()
    }

    /// The links and bundles of an element that none of its names has, letter for letter.
    fn told(&mut self, elements: &mut Elements, element: ElementId) -> Result<Restrictions, Spent> {
        if let Some(known) = self.told.get(&element) {
            return Ok(known.clone());
        }
        let links = elements.links(element)?;
        let edges = links.edges.iter().map(|&(role, target)| Restriction::exists(role, target));
        let mut told: Vec<_> = links.bundles.iter().cloned().chain(edges).collect();
        for &giver in self.givers(elements, elements.label(element)).iter() {
            let given = elements.links(giver)?;
            elements.meter.tick(told.len() * given.edges.len() / 8)?;
            told.retain(|it| it.only().map_or(!given.bundles.contains(it), |to| !given.edges.contains(&(it.role, to))));
        }
        Ok(self.told.entry(element).insert_entry(told.into()).get().clone())
    }

    /// A quick test that `strong` has all that `weak` has. It may miss a case, which only costs work later.
    pub fn implies(&mut self, elements: &mut Elements, strong: ElementId, weak: ElementId) -> Result<bool, Spent> {
        self.implies_within(elements, strong, weak, LEVELS)
    }

    fn implies_within(
        &mut self,
        elements: &mut Elements,
        strong: ElementId,
        weak: ElementId,
        levels: u32,
    ) -> Result<bool, Spent> {
        elements.meter.tick(1)?;
        if !elements.has(strong, elements.label(weak)) {
            return Ok(false);
        }
        if strong == weak || elements.class(weak).is_some() {
            return Ok(true);
        }
        for wanted in self.told(elements, weak)?.iter() {
            let fits = |elements: &mut Elements, weak, strong| self.implies_within(elements, strong, weak, levels - 1);
            if levels == 0 || !offers(elements, |it| it, strong, wanted, fits)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The restrictions of an element that neither a part of its label, nor another of them, plainly implies.
    pub fn own(&mut self, elements: &mut Elements, element: ElementId, label: Label) -> Result<Restrictions, Spent> {
        if let Some(known) = self.own.get(&(element, label)) {
            return Ok(known.clone());
        }
        let givers = self.givers(elements, label);
        let mut own: Vec<Restriction<ElementId>> = Vec::new();
        'next: for new in if givers.contains(&element) { Vec::new() } else { elements.restrictions(element)? } {
            for &giver in givers.iter() {
                let is_inherited = match new.only() {
                    Some(target) => elements.successors(giver, new.role)?.contains(&target),
                    None => elements.links(giver)?.bundles.contains(&new),
                };
                let fits = |elements: &mut Elements, weak, strong| self.implies(elements, strong, weak);
                if is_inherited || offers(elements, |it| it, giver, &new, fits)? {
                    continue 'next;
                }
            }
            let mut implies = |strong: &Restriction<ElementId>, weak: &Restriction<ElementId>| {
                elements.meter.tick(1)?;
                Ok(elements.is_below(strong.role, weak.role)
                    && weak.is_matched(strong, |weak, strong| self.implies(elements, strong, weak))?)
            };
            keep_strongest(&mut own, new, &mut implies)?;
        }
        Ok(self.own.entry((element, label)).insert_entry(own.into()).get().clone())
    }
}

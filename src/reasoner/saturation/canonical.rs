//! The canonical model, for reading: what common subsumers and countermodels are made from.

use rustc_hash::FxHashMap;

use super::Saturation;
use super::fact::{Context, Fact, RoleId, Term};
use super::index::Shape;
use crate::model::{Concept, Iri};

/// An element stands for a class, an individual or a filler, and has exactly what follows for it.
/// Ids depend on the history of edits, so their order must not reach the output.
pub type Element = Context;

/// The model as seen from one concept. Elements are shared, so it is cyclic where the ontology is.
/// Its unravelling, with an element for each path that ends outside the individuals, satisfies the ontology.
pub struct Model<'a> {
    saturation: &'a Saturation,
    root: Element,
    /// Where a class below a nominal makes the individuals differ from what they are for other concepts.
    assumed: FxHashMap<Context, Vec<Fact>>,
}

/// An n-ary restriction that an element was told: distinct successors, each with its count. They are edges too.
pub struct Bundle {
    pub role: Iri,
    pub successors: Vec<(Element, u64)>,
}

impl Saturation {
    pub fn models(&mut self, roots: &[Context]) -> Vec<Model<'_>> {
        let all_assumed: Vec<_> = roots.iter().map(|&root| self.facts_under_assumption(root)).collect();
        roots.iter().zip(all_assumed).map(|(&root, assumed)| Model { saturation: self, root, assumed }).collect()
    }

    pub fn shared_model(&self) -> Model<'_> {
        Model { saturation: self, root: self.thing(), assumed: FxHashMap::default() }
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl Model<'_> {
    pub fn root(&self) -> Element {
        self.root
    }

    /// False where an axiom beyond EL bears on it: all that it shows still follows, but more may.
    pub fn is_exact(&self) -> bool {
        !self.saturation.is_open(self.root) && !self.saturation.marks(self.root).has(Term::BEYOND_EL)
    }

    /// Whether an element here is the same as in every other model for which this is true, and as in the taxonomy.
    pub fn is_shared(&self) -> bool {
        self.assumed.is_empty()
    }

    fn facts(&self, element: Element) -> &[Fact] {
        self.assumed.get(&element).map_or(self.saturation.graph.facts(element), Vec::as_slice)
    }

    fn shapes(&self, element: Element) -> impl Iterator<Item = &Shape> {
        self.facts(element).iter().filter_map(|fact| fact.term()).map(|term| self.saturation.index.shape(term))
    }

    /// The element of a class name.
    pub fn element_of(&self, class: Iri) -> Option<Element> {
        Some(self.saturation.class(self.saturation.class_named(class)?).context)
    }

    /// The class that the element is the element of, if any.
    pub fn class_of(&self, element: Element) -> Option<Iri> {
        Some(self.saturation.class(self.saturation.class_at(element)?).name)
    }

    /// All the element's class names but `owl:Thing`, in no order.
    pub fn classes(&self, element: Element) -> impl Iterator<Item = Iri> {
        let classes = self.facts(element).iter().filter_map(|&fact| self.saturation.index.class_of(fact));
        classes.map(|class| self.saturation.class(class).name).filter(|&name| name != Iri::THING)
    }

    /// The individuals that the element is.
    pub fn individuals(&self, element: Element) -> Vec<Iri> {
        sorted(
            self.shapes(element).filter_map(|shape| if let Shape::Nominal(name) = shape { Some(*name) } else { None }),
        )
    }

    /// The roles over which the element is its own successor, also in the unravelling.
    pub fn loops(&self, element: Element) -> Vec<Iri> {
        let name = |role: &RoleId| self.saturation.index.roles.forward_name(*role);
        sorted(
            self.shapes(element).filter_map(|shape| if let Shape::HasSelf(role) = shape { name(role) } else { None }),
        )
    }

    /// The stored edges, sorted. Most of those that transitivity implies are left out.
    pub fn links(&self, element: Element) -> Vec<(Iri, Element)> {
        let Saturation { graph, index, .. } = self.saturation;
        let edges = self
            .facts(element)
            .iter()
            .filter_map(|fact| fact.subcontext())
            .map(|subcontext| graph.network.edge(subcontext));
        sorted(
            edges
                .filter(|edge| !edge.is_extended)
                .filter_map(|edge| Some((index.roles.forward_name(edge.role)?, edge.target))),
        )
    }

    pub fn bundles(&self, element: Element) -> Vec<Bundle> {
        let bundle = |shape: &Shape| {
            let Shape::Supply(role, fillers) = shape else { return None };
            Some(Bundle { role: self.saturation.index.roles.forward_name(*role)?, successors: fillers.to_vec() })
        };
        self.shapes(element).filter_map(bundle).collect()
    }

    /// Whether the element has a data value, which this view does not show.
    pub fn has_data(&self, element: Element) -> bool {
        let graph = &self.saturation.graph;
        self.facts(element)
            .iter()
            .filter_map(|fact| fact.subcontext())
            .any(|subcontext| graph.holds(graph.network.edge(subcontext).target, Term::VALUE))
    }

    /// The role itself and all above it, sorted.
    pub fn super_roles(&self, role: Iri) -> Vec<Iri> {
        let roles = &self.saturation.index.roles;
        let supers = roles.find(role, false).map_or(&[][..], |role| roles.supers(role));
        sorted(supers.iter().filter_map(|&sup| roles.forward_name(sup)).chain([role]))
    }

    /// Whether it is a transitive role whose paths [`Model::links`] leaves out.
    pub fn is_unlinked(&self, role: Iri) -> bool {
        let roles = &self.saturation.index.roles;
        roles.find(role, false).is_some_and(|role| roles.shortcuts(role).contains(&role))
    }

    /// The ranges of the role and of those above it.
    pub fn ranges(&self, role: Iri) -> Vec<Concept> {
        let roles = &self.saturation.index.roles;
        sorted(roles.find(role, false).into_iter().flat_map(|role| roles.ranges(role)).cloned())
    }

    /// False where no axiom has an n-ary or number restriction.
    pub fn may_count(&self) -> bool {
        !self.saturation.counting.is_unused()
    }

    pub fn is_subrole(&self, sub: Iri, sup: Iri) -> bool {
        let roles = &self.saturation.index.roles;
        sub == sup
            || roles.find(sub, false).zip(roles.find(sup, false)).is_some_and(|(sub, sup)| roles.is_sub(sub, sup))
    }
}

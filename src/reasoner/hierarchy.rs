//! The taxonomy, read by name. Lists come sorted, and `owl:Thing` and `owl:Nothing` are accepted wherever a class is.

use super::Reasoner;
use super::saturation::ClassId;
use super::taxonomy::Subsumption;
use crate::model::Iri;

impl Reasoner {
    pub(super) fn subsumption(&self) -> Subsumption<'_> {
        Subsumption { saturation: &self.saturation, routing: &self.routing }
    }

    /// Whether the class is part of the ontology, rather than of a question or an earlier version.
    pub(super) fn is_listed(&self, class: ClassId) -> bool {
        class == ClassId::THING || self.saturation.class(class).mentions > 0
    }

    pub(super) fn ids(&self, names: &[Iri]) -> Vec<ClassId> {
        names.iter().filter_map(|&name| self.saturation.class_named(name)).collect()
    }

    pub(super) fn names(&self, classes: impl IntoIterator<Item = ClassId>) -> Vec<Iri> {
        let listed = classes.into_iter().filter(|&class| self.is_listed(class));
        let mut names: Vec<Iri> = listed.map(|class| self.saturation.class(class).name).collect();
        names.sort_unstable();
        names
    }

    pub(super) fn proper_names(&self, classes: impl IntoIterator<Item = ClassId>) -> Vec<Iri> {
        self.names(classes.into_iter().filter(|&class| class != ClassId::THING))
    }

    fn satisfiable_id(&self, class: Iri) -> Option<ClassId> {
        self.saturation
            .class_named(class)
            .filter(|&class| self.is_consistent() && self.subsumption().is_satisfiable(class))
    }

    /// False where the ontology is known to have no model. Every class is then unsatisfiable.
    pub fn is_consistent(&self) -> bool {
        self.saturation.is_consistent() && !self.routing.found_inconsistent()
    }

    /// The classes that some axiom mentions, without the built-in ones, in no order.
    pub fn classes(&self) -> Vec<Iri> {
        self.saturation.classes().iter().filter(|class| class.mentions > 0).map(|class| class.name).collect()
    }

    pub fn class_count(&self) -> usize {
        self.saturation.mentioned_classes()
    }

    pub fn has_class(&self, class: Iri) -> bool {
        class == Iri::NOTHING || self.saturation.class_named(class).is_some_and(|class| self.is_listed(class))
    }

    pub fn is_satisfiable(&self, class: Iri) -> bool {
        let is_satisfiable = |class| self.subsumption().is_satisfiable(class);
        class != Iri::NOTHING && self.is_consistent() && self.saturation.class_named(class).is_none_or(is_satisfiable)
    }

    pub fn is_subclass(&self, sub: Iri, sup: Iri) -> bool {
        let holds = |sup| self.subsumption().holds(self.saturation.class_named(sub).unwrap_or(ClassId::THING), sup);
        sub == sup || !self.is_satisfiable(sub) || self.saturation.class_named(sup).is_some_and(holds)
    }

    /// Every member of each direct parent group, without `owl:Thing`. None for an unsatisfiable class.
    pub fn parents(&self, class: Iri) -> Vec<Iri> {
        self.satisfiable_id(class)
            .map_or(Vec::new(), |class| self.proper_names(self.taxonomy.parents(class).iter().copied()))
    }

    /// The satisfiable direct children; of `owl:Thing`, the top classes.
    pub fn children(&self, class: Iri) -> Vec<Iri> {
        self.satisfiable_id(class).map_or(Vec::new(), |class| self.names(self.taxonomy.children(class).iter().copied()))
    }

    pub fn has_children(&self, class: Iri) -> bool {
        let children = self.satisfiable_id(class).map_or(&[][..], |class| self.taxonomy.children(class));
        children.iter().any(|&child| self.is_listed(child))
    }

    /// The other names of the class, `owl:Thing` included. For an unsatisfiable class, just `owl:Nothing`.
    pub fn equivalents(&self, class: Iri) -> Vec<Iri> {
        match self.satisfiable_id(class) {
            Some(class) => self.names(self.taxonomy.equivalents(class).iter().copied()),
            None => Vec::from_iter((class != Iri::NOTHING && !self.is_satisfiable(class)).then_some(Iri::NOTHING)),
        }
    }

    /// All named subsumers but itself and `owl:Thing`; equivalents are among them. None for an unsatisfiable class.
    pub fn subsumers(&self, class: Iri) -> Vec<Iri> {
        let above = |class| self.proper_names(self.subsumption().subsumers(class).filter(|&other| other != class));
        self.satisfiable_id(class).map_or(Vec::new(), above)
    }

    /// Costs the size of the answer.
    pub fn unsatisfiable(&self) -> Vec<Iri> {
        match self.is_consistent() {
            true => self.proper_names(self.taxonomy.unsatisfiable.iter().copied()),
            false => self.proper_names((0..self.saturation.classes().len()).map(ClassId::at)),
        }
    }

    /// The groups of two or more satisfiable equivalent classes, `owl:Thing` included. Costs the size of the answer.
    pub fn equivalence_groups(&self) -> Vec<Vec<Iri>> {
        let firsts =
            self.taxonomy.equivalents.iter().filter(|(class, others)| others.iter().all(|other| *class < other));
        let mut groups: Vec<_> =
            firsts.map(|(&class, others)| self.names(others.iter().copied().chain([class]))).collect();
        groups.retain(|_| self.is_consistent());
        groups.sort_unstable();
        groups
    }

    pub fn individuals(&self) -> Vec<Iri> {
        let mut individuals: Vec<Iri> = self.saturation.individuals().collect();
        individuals.sort_unstable();
        individuals
    }

    fn type_ids(&self, individual: Iri) -> impl Iterator<Item = ClassId> {
        let types = self.subsumption().above(self.saturation.individual(individual), self.routing.types(individual));
        types.filter(|_| self.is_consistent())
    }

    /// The most specific classes of an individual, without `owl:Thing`.
    pub fn direct_types(&self, individual: Iri) -> Vec<Iri> {
        self.proper_names(self.taxonomy.most_specific(self.subsumption(), self.type_ids(individual)))
    }

    pub fn types(&self, individual: Iri) -> Vec<Iri> {
        self.proper_names(self.type_ids(individual))
    }
}

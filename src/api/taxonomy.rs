//! The class hierarchy, by name.

use super::Error;
use crate::ide::{Context, naming};
use crate::model::Iri;
use crate::reasoner::{Budget, Reasoner};
use crate::syntax::{Printer, Style};
use crate::workspace::{self, File};

/// The inferred class hierarchy. Lists come sorted by IRI, and a name that is no class of the ontology is an error.
///
/// ```
/// let mut ontology = eland::Ontology::from_text("disjoint Cat, Dog\nPuss ≡ Cat\nCatDog ⊑ Cat ⊓ Dog");
/// let taxonomy = ontology.classify();
/// assert!(taxonomy.is_consistent() && taxonomy.is_complete());
/// assert_eq!(taxonomy.equivalents("Cat")?, ["Puss"]);
/// assert_eq!(taxonomy.unsatisfiable(), ["CatDog"]);
/// assert!(taxonomy.parents("Bird").is_err());
/// # Ok::<(), eland::Error>(())
/// ```
pub struct Taxonomy<'a> {
    reasoner: &'a Reasoner,
    file: File<'a>,
    ontology: workspace::Ontology<'a>,
    is_complete: bool,
}

impl<'a> Taxonomy<'a> {
    pub(super) fn new(
        reasoner: &'a Reasoner,
        file: File<'a>,
        ontology: workspace::Ontology<'a>,
        is_complete: bool,
    ) -> Taxonomy<'a> {
        Taxonomy { reasoner, file, ontology, is_complete }
    }

    fn class(&self, name: &str) -> Result<Iri, Error> {
        let findings = parking_lot::Mutex::default();
        let cx = Context::new(self.ontology, self.file.id, &findings, Budget::unlimited()).for_command();
        let concept = naming::concept(&cx, name).map_err(|error| Error::unparsed(name, error))?;
        let class =
            concept.as_class().filter(|&it| matches!(it, Iri::THING | Iri::NOTHING) || self.reasoner.has_class(it));
        class.ok_or_else(|| Error(format!("the ontology has no class `{name}`")))
    }

    fn spelt(&self, mut names: Vec<Iri>) -> Vec<String> {
        names.sort();
        let printer = Printer::new(self.file.chosen_prefixes(), Style::Symbols);
        names.into_iter().map(|name| printer.name(name)).collect()
    }

    /// Whether everything was read and decided. If not, all that it says still holds, but more may.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// False where the ontology is known to have no model.
    pub fn is_consistent(&self) -> bool {
        self.reasoner.is_consistent()
    }

    /// Without `owl:Thing` and `owl:Nothing`.
    pub fn classes(&self) -> Vec<String> {
        self.spelt(self.reasoner.classes())
    }

    /// The classes that can have no instance.
    pub fn unsatisfiable(&self) -> Vec<String> {
        self.spelt(self.reasoner.unsatisfiable())
    }

    /// The direct ones, without `owl:Thing`.
    pub fn parents(&self, class: &str) -> Result<Vec<String>, Error> {
        Ok(self.spelt(self.reasoner.parents(self.class(class)?)))
    }

    /// The direct ones that are satisfiable. Those of `Thing` are the top classes.
    pub fn children(&self, class: &str) -> Result<Vec<String>, Error> {
        Ok(self.spelt(self.reasoner.children(self.class(class)?)))
    }

    /// The other names of a class.
    pub fn equivalents(&self, class: &str) -> Result<Vec<String>, Error> {
        Ok(self.spelt(self.reasoner.equivalents(self.class(class)?)))
    }
}

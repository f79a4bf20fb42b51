//! Least common subsumers and most specific concepts.

use super::{Error, Ontology, on_pool};
use crate::ide::Context;
use crate::ide::lcs::{self, Request};
use crate::model::Concept;

/// Statements that define a new class. Appending them changes nothing that followed before.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// In `.el`, in the style of the file.
    pub text: String,
    /// Whether it is known to be the least. If not, it still subsumes its operands, and the notes say why.
    pub is_exact: bool,
    /// The operands that were ignored as unsatisfiable, and why the result may not be the least.
    pub notes: Vec<String>,
}

impl Ontology {
    /// Defines `name` as the least common subsumer of some classes or concepts. `depth` bounds the nesting of `∃`.
    ///
    /// ```
    /// let mut ontology = eland::Ontology::from_text("Hen ⊑ Bird ⊓ ∃mother.Hen\nGoose ⊑ Bird ⊓ ∃mother.Goose");
    /// let exact = ontology.lcs(&["Hen", "Goose"], "Fowl", None)?;
    /// assert_eq!((&*exact.text, exact.is_exact), ("gfp Fowl ≡ Bird ⊓ ∃mother.Fowl", true));
    ///
    /// let bounded = ontology.lcs(&["Hen", "Goose"], "Fowl", Some(1))?;
    /// assert!(bounded.text.ends_with("Fowl ≡ Bird ⊓ ∃mother.Bird") && !bounded.is_exact);
    ///
    /// ontology.append(&exact.text)?;
    /// assert_eq!(ontology.classify().children("Fowl")?, ["Goose", "Hen"]);
    /// # Ok::<(), eland::Error>(())
    /// ```
    pub fn lcs(&mut self, operands: &[&str], name: &str, depth: Option<u32>) -> Result<Definition, Error> {
        if operands.len() < 2 {
            return Err(Error("a common subsumer takes two or more operands".into()));
        }
        self.define(operands, lcs::operand, name, depth)
    }

    /// Defines `name` as the most specific concept of an individual. `depth` bounds the nesting of `∃`.
    ///
    /// ```
    /// let mut ontology = eland::Ontology::from_text("ann ∈ Doctor\nbob ∈ Nurse\n(ann, bob) ∈ trusts");
    /// assert_eq!(ontology.msc("ann", "LikeAnn", None)?.text, "LikeAnn ≡ Doctor ⊓ ∃trusts.Nurse");
    /// assert!(ontology.msc("ann", "Doctor", None).is_err());
    /// # Ok::<(), eland::Error>(())
    /// ```
    pub fn msc(&mut self, individual: &str, name: &str, depth: Option<u32>) -> Result<Definition, Error> {
        self.define(&[individual], lcs::individual, name, depth)
    }

    fn define(
        &mut self,
        operands: &[&str],
        read: fn(&Context, &str) -> Result<Concept, String>,
        name: &str,
        depth: Option<u32>,
    ) -> Result<Definition, Error> {
        let defined = on_pool(|| {
            let (cx, reasoner) = self.analysis.reasoned(self.root);
            let operands = operands.iter().map(|text| read(&cx, text)).collect::<Result<Vec<_>, _>>()?;
            lcs::define(
                &cx,
                reasoner,
                &Request { name: Some(lcs::given_name(&cx, name)?), depth, ..Request::of(operands) },
            )
        });
        let lcs::Definition { text, caveats, ignored, .. } = defined.map_err(Error)?;
        Ok(Definition { text, is_exact: caveats.is_empty(), notes: [ignored, caveats].concat() })
    }
}

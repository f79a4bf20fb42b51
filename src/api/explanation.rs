//! Why an axiom follows, or why not.

use std::path::PathBuf;

use super::{Error, Ontology, on_pool};
use crate::ide::explanation::{self, Medium};
use crate::services::explain::{self, Limits, explain};

/// What `eland explain` would say.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// None where the axiom could be neither proved nor disproved.
    pub follows: Option<bool>,
    /// Where it follows, a minimal set of statements that give it, in the order in which the proof uses them.
    pub statements: Vec<Statement>,
    /// The proof, or else the missing conjuncts and a countermodel, for people to read.
    pub text: String,
}

/// A statement of the ontology, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// In `.el`, on one line.
    pub axiom: String,
    /// The ontology's own file, or one that it imports.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: u32,
}

impl Ontology {
    /// Says why an axiom follows, or why not.
    ///
    /// ```
    /// let mut ontology = eland::Ontology::from_text("Cat ⊑ Pet\nCat ⊑ Hunter\nPet ⊑ Animal");
    /// let why = ontology.explain("Cat ⊑ Animal")?;
    /// assert_eq!(why.follows, Some(true));
    /// assert_eq!(why.statements.iter().map(|it| it.line).collect::<Vec<_>>(), [1, 3]);
    /// assert!(ontology.explain("Pet ⊑ Cat")?.text.contains("countermodel"));
    /// # Ok::<(), eland::Error>(())
    /// ```
    pub fn explain(&mut self, axiom: &str) -> Result<Explanation, Error> {
        on_pool(|| {
            let (cx, reasoner) = self.analysis.saturated(self.root);
            let question = crate::ide::naming::axiom(&cx, axiom).map_err(|error| Error::unparsed(axiom, error))?;
            let found = explain(reasoner, &question, Limits::default(), &cx.budget);
            let (follows, cited) = match &found {
                explain::Explanation::Follows { proofs, .. } => (Some(true), explanation::cited(&cx, &proofs[0])),
                explain::Explanation::DoesNotFollow(_) if cx.ontology.is_whole() => (Some(false), Vec::new()),
                _ => (None, Vec::new()),
            };
            let statements = cited.into_iter().filter_map(|it| {
                let (file, line) = explanation::line(&cx, it.place?);
                Some(Statement { axiom: cx.printer().axiom(&it.axiom), path: file.path().to_owned(), line })
            });
            let text = explanation::report(&cx, &question, &found, Medium::Text(&|file| file.name()));
            Ok(Explanation { follows, statements: statements.collect(), text })
        })
    }
}

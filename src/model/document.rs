//! What one file holds, in any format.

use std::sync::Arc;

use super::{Axiom, Iri, Literal};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum AnnotationValue {
    /// Also an anonymous individual.
    Iri(Iri),
    Literal(Literal),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Annotation {
    pub property: Iri,
    pub value: AnnotationValue,
    pub annotations: Box<[Annotation]>,
}

/// An axiom with its annotations. The axiom is shared with the reasoner.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Annotated {
    pub axiom: Arc<Axiom>,
    pub annotations: Box<[Annotation]>,
}

impl From<Axiom> for Annotated {
    fn from(axiom: Axiom) -> Annotated {
        Annotated { axiom: Arc::new(axiom), annotations: Box::default() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Import {
    Iri(Iri),
    /// Relative to the importing file.
    Path(String),
}

/// What a test says of its axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Expectation {
    Expect,
    Refute,
}

/// A fragment that a file holds itself to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Profile {
    El,
    Restricted,
    Hybrid,
    Eli,
    FlMinus,
    Alc,
}

impl Profile {
    pub const ALL: [Profile; 6] =
        [Profile::El, Profile::Restricted, Profile::Hybrid, Profile::Eli, Profile::FlMinus, Profile::Alc];

    pub fn named(name: &str) -> Option<Profile> {
        Profile::ALL.into_iter().find(|profile| profile.name() == name)
    }

    /// As it is written after `profile`.
    pub fn name(self) -> &'static str {
        match self {
            Profile::El => "el",
            Profile::Restricted => "restricted",
            Profile::Hybrid => "hybrid",
            Profile::Eli => "eli",
            Profile::FlMinus => "fl-",
            Profile::Alc => "alc",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Document {
    pub iri: Option<Iri>,
    pub version: Option<Iri>,
    /// Each name without its colon, and its namespace.
    pub prefixes: Vec<(String, String)>,
    pub imports: Vec<Import>,
    pub annotations: Vec<Annotation>,
    pub axioms: Vec<Annotated>,
    pub tests: Vec<(Expectation, Annotated)>,
    pub profiles: Vec<Profile>,
}

impl Document {
    /// The imports that are not paths.
    pub fn imported_iris(&self) -> impl Iterator<Item = Iri> {
        self.imports.iter().filter_map(|import| if let Import::Iri(iri) = import { Some(*iri) } else { None })
    }
}

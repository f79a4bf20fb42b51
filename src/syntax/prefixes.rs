//! The prefixes of one file.

use rowan::TextRange;

use crate::formats::{OBO, known_namespace, known_prefix};
use crate::model::{Iri, namespace};

/// A `prefix p: <iri>` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrefixDeclaration {
    pub range: TextRange,
    /// Without its colon.
    pub name: String,
    pub namespace: String,
}

const PREDECLARED: [(&str, &str); 5] = [
    ("", namespace::DEFAULT),
    ("owl", namespace::OWL),
    ("rdf", namespace::RDF),
    ("rdfs", namespace::RDFS),
    ("xsd", namespace::XSD),
];

/// The declared prefixes over the predeclared ones. The default is that of a file that declares none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Prefixes {
    /// Sorted by name.
    declared: Vec<(String, String)>,
    /// Whether those that people know hold too, such as `GO:`. So it is where the file is not `.el`.
    has_usual: bool,
}

impl Prefixes {
    /// From names without their colon, and namespaces. Of two with one name the first counts.
    pub fn new(declared: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Prefixes {
        let mut declared: Vec<(String, String)> = declared.into_iter().map(|(a, b)| (a.into(), b.into())).collect();
        declared.sort_by(|a, b| a.0.cmp(&b.0));
        declared.dedup_by(|later, earlier| later.0 == earlier.0);
        Prefixes { declared, has_usual: false }
    }

    pub fn with_usual(self) -> Prefixes {
        Prefixes { has_usual: true, ..self }
    }

    /// The usual prefix of a name and its namespace, if that prefix holds here.
    pub fn usual_for(&self, name: Iri) -> Option<(&'static str, &'static str)> {
        let prefix = self.has_usual.then(|| known_prefix(name.as_str()))?;
        prefix.filter(|&(name, namespace)| self.namespace(name) == Some(namespace))
    }

    fn usual(&self, name: &str) -> Option<&str> {
        // `cl:` is the namespace of an OBO ontology's own relations, and `HsapDv:` that of its terms.
        let in_obo = || format!("{OBO}{name}{}", if name.contains(char::is_uppercase) { '_' } else { '#' });
        let is_plain =
            name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.bytes().all(|b| b.is_ascii_alphanumeric());
        (self.has_usual && is_plain).then(|| Iri::new(&known_namespace(name).unwrap_or_else(in_obo)).as_str())
    }

    /// The namespace of `name:`. The empty name always has one.
    pub fn namespace(&self, name: &str) -> Option<&str> {
        match self.declared.binary_search_by(|(other, _)| other.as_str().cmp(name)) {
            Ok(found) => Some(&self.declared[found].1),
            Err(_) => PREDECLARED.iter().find(|(other, _)| *other == name).map(|it| it.1).or_else(|| self.usual(name)),
        }
    }

    /// Names and namespaces, without the predeclared ones.
    pub fn declared(&self) -> &[(String, String)] {
        &self.declared
    }

    /// Every name that can be used, and its namespace.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        let predeclared = PREDECLARED.into_iter().filter(|(name, _)| self.declared.iter().all(|own| own.0 != *name));
        self.declared.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str())).chain(predeclared)
    }
}

impl<'a> FromIterator<&'a PrefixDeclaration> for Prefixes {
    fn from_iter<I: IntoIterator<Item = &'a PrefixDeclaration>>(declarations: I) -> Prefixes {
        Prefixes::new(declarations.into_iter().map(|declaration| (&declaration.name, &declaration.namespace)))
    }
}

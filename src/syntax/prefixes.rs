//! The prefixes of one file.

use rowan::TextRange;

use crate::model::namespace;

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
}

impl Prefixes {
    /// From names without their colon, and namespaces. Of two with one name the first counts.
    pub fn new(declared: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Prefixes {
        let mut declared: Vec<(String, String)> = declared.into_iter().map(|(a, b)| (a.into(), b.into())).collect();
        declared.sort_by(|a, b| a.0.cmp(&b.0));
        declared.dedup_by(|later, earlier| later.0 == earlier.0);
        Prefixes { declared }
    }

    /// The namespace of `name:`. The empty name always has one.
    pub fn namespace(&self, name: &str) -> Option<&str> {
        match self.declared.binary_search_by(|(other, _)| other.as_str().cmp(name)) {
            Ok(found) => Some(&self.declared[found].1),
            Err(_) => PREDECLARED.iter().find(|(other, _)| *other == name).map(|(_, namespace)| *namespace),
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

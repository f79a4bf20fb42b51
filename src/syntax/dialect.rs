//! What differs between the formats that can be edited, as far as reading goes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use rowan::GreenNode;

use super::chunks::{is_chunk_boundary, split_chunks};
use super::{Detail, Lowered, Place, Prefixes, Vocabulary, lower, prefix_declarations, tree};
use crate::formats::{self, Format, functional, obo};
use crate::model::Iri;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    #[default]
    El,
    Obo,
    Functional,
}

/// What a chunk says that bears on the meaning of others. It has no ranges, so an edit beside it leaves it equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Header {
    /// Each prefix and its namespace.
    El(Vec<(String, String)>),
    Obo(obo::Header),
    Functional(functional::Header),
}

/// What gives the names of a file their meaning: the sum of its headers.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// With which `.el` spells the names of the file, as messages and hovers do.
    pub prefixes: Prefixes,
    /// Tells the anonymous individuals of the file from those of others.
    pub number: u32,
    pub names: Names,
}

/// What resolves the names of a dialect that has its own rules for that.
#[derive(Debug, Default, PartialEq, Eq)]
pub enum Names {
    #[default]
    El,
    Obo(Box<obo::Ids>),
    Functional(functional::Header, functional::Namespaces),
}

impl Dialect {
    /// None for a format that is read-only.
    pub fn of(format: Format) -> Option<Dialect> {
        match format {
            Format::El => Some(Dialect::El),
            Format::Obo => Some(Dialect::Obo),
            Format::Functional => Some(Dialect::Functional),
            _ => None,
        }
    }

    pub fn format(self) -> Format {
        match self {
            Dialect::El => Format::El,
            Dialect::Obo => Format::Obo,
            Dialect::Functional => Format::Functional,
        }
    }

    /// Cuts a text into chunks of at least about `bytes` each. They cover it, and there is at least one.
    pub fn split(self, text: &str, bytes: usize) -> Vec<Range<usize>> {
        match self {
            Dialect::El => split_chunks(text, bytes),
            Dialect::Obo => obo::split(text, bytes),
            Dialect::Functional => functional::split(text, bytes),
        }
    }

    /// Whether two neighbouring chunks still parse on their own after an edit to either. If not, join them.
    pub fn is_boundary(self, before: &str, after: &str) -> bool {
        let ends_line = before.ends_with(['\n', '\r']);
        match self {
            Dialect::El => is_chunk_boundary(before, after),
            Dialect::Obo => ends_line && obo::opens_stanza(after),
            Dialect::Functional => ends_line && functional::opens_axiom(after),
        }
    }

    /// Whether a chunk may have a header, imports or a profile. It is a quick look that parses nothing.
    pub fn may_have_header(self, chunk: &str, is_first: bool) -> bool {
        let has = |word: &str| memchr::memmem::find(chunk.as_bytes(), word.as_bytes()).is_some();
        match self {
            Dialect::El => ["prefix", "import", "ontology", "profile"].iter().any(|word| {
                let mut found = memchr::memmem::find_iter(chunk.as_bytes(), word.as_bytes());
                found.any(|at| super::chunks::is_at_margin(chunk, at))
            }),
            Dialect::Obo => is_first || has("[Typedef]"),
            Dialect::Functional => is_first || has("Import"),
        }
    }

    pub fn header(self, chunk: &str, is_first: bool) -> Header {
        match self {
            Dialect::El => {
                Header::El(prefix_declarations(chunk).into_iter().map(|it| (it.name, it.namespace)).collect())
            }
            Dialect::Obo => Header::Obo(obo::header(chunk)),
            Dialect::Functional if is_first => Header::Functional(functional::header(chunk)),
            Dialect::Functional => Header::Functional(functional::Header::default()),
        }
    }

    /// From the headers of a file, in order.
    pub fn scope(self, headers: &[&Header], number: u32) -> Scope {
        let (prefixes, names) = match headers {
            [Header::Obo(first), ..] => {
                let all =
                    headers.iter().filter_map(|it| if let Header::Obo(header) = it { Some(header) } else { None });
                let ids = obo::Ids::of(&all.collect::<Vec<_>>());
                (Prefixes::new(first.prefixes.clone()).with_usual(), Names::Obo(Box::new(ids)))
            }
            [Header::Functional(first), ..] => {
                let namespaces = functional::Namespaces::new(&first.prefixes, number);
                (Prefixes::new(first.prefixes.clone()).with_usual(), Names::Functional(first.clone(), namespaces))
            }
            _ => {
                let all = headers.iter().flat_map(|it| if let Header::El(prefixes) = it { &prefixes[..] } else { &[] });
                (Prefixes::new(all.cloned()), Names::El)
            }
        };
        Scope { prefixes, number, names }
    }

    /// The lossless tree of a chunk: its text is the chunk's, byte for byte.
    pub fn tree(self, chunk: &str, place: Place) -> GreenNode {
        match self {
            Dialect::El => tree::el(chunk),
            Dialect::Obo => tree::obo(chunk),
            Dialect::Functional => tree::functional(chunk, place),
        }
    }
}

impl Header {
    /// A key for each OBO stanza. Two stanzas with one key are read as one, so the scope needs the headers of both.
    pub fn stanzas(&self) -> impl Iterator<Item = u64> {
        let header = if let Header::Obo(header) = self { Some(header) } else { None };
        header.into_iter().flat_map(obo::Header::keys)
    }
}

impl Scope {
    /// `is_data` tells the properties that are declared as data properties.
    pub fn lower(&self, chunk: &str, place: Place, detail: Detail, is_data: &dyn Fn(Iri) -> bool) -> Lowered {
        let mut lowered = match &self.names {
            Names::El => return lower(chunk, Vocabulary { prefixes: &self.prefixes, is_data }, self.number, detail),
            Names::Obo(ids) => obo::lower(chunk, place, ids, self.number, detail),
            Names::Functional(header, namespaces) => {
                functional::lower(chunk, place, namespaces, header.has_returns, detail)
            }
        };
        formats::restore_chunk(&mut lowered, self.number);
        lowered
    }

    /// A hash of all of the scope that a chunk without errors can depend on.
    pub fn digest_for<'a>(&self, chunk: &str, header: impl FnOnce() -> &'a Header) -> u64 {
        let mut hasher = DefaultHasher::new();
        let prefixes = match &self.names {
            Names::El => self.prefixes.declared(),
            Names::Functional(header, _) => {
                header.has_returns.hash(&mut hasher);
                &header.prefixes
            }
            Names::Obo(ids) => {
                let Header::Obo(header) = header() else { return 0 };
                ids.hash_for(header, &mut hasher);
                &[]
            }
        };
        // A bare name has no prefix to look for, and one that is not ASCII may be spelt in another normal form.
        let is_used = |name: &str| name.is_empty() || !name.is_ascii() || chunk.contains(name);
        for prefix in prefixes.iter().filter(|(name, _)| is_used(name)) {
            prefix.hash(&mut hasher);
        }
        hasher.finish()
    }
}

//! Interned IRIs. One table serves the whole process, so files can be read in parallel and a name is four bytes.

use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::LazyLock;

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

use super::widen;

/// The namespaces that every file knows.
pub mod namespace {
    pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
    pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
    pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
    /// What a bare name resolves against where a file has no `prefix :`.
    pub const DEFAULT: &str = "urn:el:";
}

/// An IRI, or the name of an anonymous individual.
///
/// Ids depend on thread timing: never let the iteration order of a hash map of these reach the output.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Iri(NonZeroU32);

macro_rules! vocabulary {
    ($($name:ident = $namespace:ident $local:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($name,)* }
        const VOCABULARY: &[(&str, &str)] = &[$((namespace::$namespace, $local),)*];
        impl Iri {
            $(pub const $name: Iri = Iri::from_index(Position::$name as u32);)*
        }
    };
}

vocabulary! {
    THING = OWL "Thing",
    NOTHING = OWL "Nothing",
    TOP_ROLE = OWL "topObjectProperty",
    BOTTOM_ROLE = OWL "bottomObjectProperty",
    TOP_DATA_PROPERTY = OWL "topDataProperty",
    BOTTOM_DATA_PROPERTY = OWL "bottomDataProperty",
    DEPRECATED = OWL "deprecated",
    LABEL = RDFS "label",
    COMMENT = RDFS "comment",
    LITERAL = RDFS "Literal",
    LANG_STRING = RDF "langString",
    PLAIN_LITERAL = RDF "PlainLiteral",
    STRING = XSD "string",
    BOOLEAN = XSD "boolean",
    INTEGER = XSD "integer",
    DECIMAL = XSD "decimal",
    DOUBLE = XSD "double",
}

const SHARDS: usize = 64;
const CHUNK_BYTES: usize = 8 << 10;

/// Aligned so that two threads in different shards do not share a cache line.
#[derive(Default)]
#[repr(align(128))]
struct Shard {
    /// Each entry keeps half its hash, so that growing the table does not read the strings again.
    entries: HashTable<(u32, Iri, &'static str)>,
    free: &'static mut [u8],
}

impl Shard {
    fn find(&self, key: u32, text: &str) -> Option<Iri> {
        self.entries.find(widen(key), |&(other, _, stored)| other == key && stored == text).map(|entry| entry.1)
    }
}

struct Interner {
    shards: [Mutex<Shard>; SHARDS],
    texts: boxcar::Vec<&'static str>,
}

static INTERNER: LazyLock<Interner> = LazyLock::new(|| {
    let interner = Interner { shards: std::array::from_fn(|_| Mutex::default()), texts: boxcar::Vec::new() };
    for (namespace, local) in VOCABULARY {
        interner.intern(&format!("{namespace}{local}"));
    }
    interner
});

/// The shard of a text, and its key there.
fn address(text: &str) -> (usize, u32) {
    let hash = FxBuildHasher.hash_one(text);
    ((hash >> 32) as usize % SHARDS, hash as u32)
}

impl Interner {
    fn intern(&self, text: &str) -> Iri {
        let (shard, key) = address(text);
        let mut shard = self.shards[shard].lock();
        if let Some(iri) = shard.find(key, text) {
            return iri;
        }
        if shard.free.len() < text.len() {
            shard.free = vec![0; CHUNK_BYTES.max(text.len())].leak();
        }
        let (bytes, rest) = std::mem::take(&mut shard.free).split_at_mut(text.len());
        shard.free = rest;
        bytes.copy_from_slice(text.as_bytes());
        let stored = std::str::from_utf8(bytes).expect("copied from a str");
        let iri = Iri::from_index(self.texts.push(stored) as u32);
        shard.entries.insert_unique(widen(key), (key, iri, stored), |&(key, ..)| widen(key));
        iri
    }
}

impl Iri {
    pub fn new(text: &str) -> Iri {
        INTERNER.intern(text)
    }

    /// The IRI, if anything has interned it: for look-ups that should leave nothing behind.
    pub fn existing(text: &str) -> Option<Iri> {
        let (shard, key) = address(text);
        INTERNER.shards[shard].lock().find(key, text)
    }

    /// `namespace` followed by `local`, without allocating for the usual lengths.
    pub fn joined(namespace: &str, local: &str) -> Iri {
        let mut buffer = [0; 160];
        let Some(bytes) = buffer.get_mut(..namespace.len() + local.len()) else {
            return Iri::new(&[namespace, local].concat());
        };
        bytes[..namespace.len()].copy_from_slice(namespace.as_bytes());
        bytes[namespace.len()..].copy_from_slice(local.as_bytes());
        Iri::new(std::str::from_utf8(bytes).expect("two strs end to end"))
    }

    /// The anonymous individual `_:label` of one document. Those of different scopes are different.
    pub fn anonymous(label: &str, scope: u32) -> Iri {
        if scope == 0 { Iri::joined("_:", label) } else { Iri::new(&format!("_:{label} {scope}")) }
    }

    /// The `b` of `_:b`; none for a real IRI.
    pub fn anonymous_label(self) -> Option<&'static str> {
        self.as_str().strip_prefix("_:")?.split(' ').next()
    }

    pub fn is_anonymous(self) -> bool {
        self.as_str().starts_with("_:")
    }

    /// Whether it is of the vocabulary of OWL, RDF, RDFS or XSD.
    pub fn is_built_in(self) -> bool {
        use namespace::{OWL, RDF, RDFS, XSD};
        [OWL, RDF, RDFS, XSD].iter().any(|namespace| self.as_str().starts_with(namespace))
    }

    pub fn as_str(self) -> &'static str {
        INTERNER.texts[self.index()]
    }

    /// What follows the last `#`, `/` or `:`.
    pub fn local_name(self) -> &'static str {
        let text = self.as_str();
        memchr::memrchr3(b'#', b'/', b':', text.as_bytes()).map_or(text, |at| &text[at + 1..])
    }

    /// A dense number, for flat tables.
    pub const fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    pub(super) const fn from_index(index: u32) -> Iri {
        Iri(NonZeroU32::MIN.saturating_add(index))
    }
}

impl Ord for Iri {
    fn cmp(&self, other: &Iri) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Iri {
    fn partial_cmp(&self, other: &Iri) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Iri {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Iri {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.as_str().strip_prefix(namespace::DEFAULT).unwrap_or(self.as_str()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_are_their_spellings() {
        assert_eq!(Iri::new("http://www.w3.org/2002/07/owl#Thing"), Iri::THING);
        assert_eq!(Iri::joined(namespace::XSD, "double"), Iri::DOUBLE);
    }

    #[test]
    fn order_is_by_spelling() {
        let (late, early) = (Iri::new("urn:order:z"), Iri::new("urn:order:a"));
        assert!(early < late);
    }

    #[test]
    fn a_text_longer_than_a_chunk_is_kept_whole() {
        let local = "é".repeat(CHUNK_BYTES);
        assert_eq!(Iri::joined("urn:long:", &local).local_name(), local);
    }

    #[test]
    fn anonymous_individuals_belong_to_their_document() {
        assert_ne!(Iri::anonymous("b", 0), Iri::anonymous("b", 1));
        assert_eq!(Iri::anonymous("b", 1).anonymous_label(), Some("b"));
    }
}

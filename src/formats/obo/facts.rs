//! What the writer must know of a whole document before it can spell any id.

use rustc_hash::FxHashMap;

use super::ids::{Ids, Typedef};
use super::propose::tag_of;
use crate::formats::prefixes::{OBO, STANDARD, is_writable_iri, known_prefix};
use crate::formats::structure::{Leaf, each_leaf};
use crate::model::{AnnotationValue, Axiom, Document, EntityKind, Iri};

/// What the document says of its entities, as far as it shapes ids and stanzas.
#[derive(Default)]
pub struct Facts<'a> {
    /// The plain annotation assertions with a literal, by subject and tag.
    pub texts: FxHashMap<(Iri, &'static str), Vec<&'a str>>,
    pub labels: FxHashMap<Iri, &'a str>,
    pub kinds: FxHashMap<Iri, EntityKind>,
}

impl<'a> Facts<'a> {
    pub fn of(document: &'a Document) -> Facts<'a> {
        let mut facts = Facts::default();
        for annotated in &document.axioms {
            if let Axiom::AnnotationAssertion { property, subject, value: AnnotationValue::Literal(literal) } =
                &*annotated.axiom
            {
                match tag_of(*property) {
                    Some("name") if literal.language.is_none_or(|tag| tag.as_str().starts_with("en")) => {
                        _ = facts.labels.entry(*subject).or_insert(&literal.text)
                    }
                    Some(
                        tag @ ("id" | "shorthand" | "xref" | "namespace" | "alt_id" | "scope" | "comment"
                        | "is_metadata_tag" | "is_class_level"),
                    ) => facts.texts.entry((*subject, tag)).or_default().push(&literal.text),
                    _ => {}
                }
            }
        }
        each_leaf(document, |leaf| match leaf {
            Leaf::Name(iri, Some(kind @ (EntityKind::Class | EntityKind::Role))) => {
                _ = facts.kinds.entry(iri).or_insert(kind)
            }
            Leaf::Name(iri, Some(kind @ EntityKind::AnnotationProperty))
                if facts.texts.get(&(iri, "is_metadata_tag")).is_some_and(|values| values == &["true"]) =>
            {
                _ = facts.kinds.insert(iri, kind)
            }
            _ => {}
        });
        facts
    }

    pub fn texts(&self, subject: Iri, tag: &'static str) -> &[&'a str] {
        self.texts.get(&(subject, tag)).map_or(&[], |texts| texts)
    }

    /// Fills in the typedefs, and gives each entity the id that it states, where that stands for it.
    pub fn own_ids(&self, ids: &mut Ids) -> FxHashMap<Iri, String> {
        let mut own = FxHashMap::default();
        let mut entities: Vec<(Iri, EntityKind)> = self.kinds.iter().map(|(iri, kind)| (*iri, *kind)).collect();
        entities.retain(|(iri, _)| !self.texts(*iri, "id").is_empty());
        entities.sort_unstable();
        for (iri, kind) in entities {
            let id = self.texts(iri, "id")[0];
            if kind != EntityKind::Class && !ids.typedefs.contains_key(id) {
                let xrefs = self.texts(iri, "xref").iter().map(|xref| xref.to_string()).collect();
                ids.typedefs.insert(
                    id.to_owned(),
                    Typedef {
                        xrefs,
                        is_class_level: self.texts(iri, "is_class_level") == ["true"],
                        is_metadata: false,
                    },
                );
                if ids.property(id) != iri {
                    ids.typedefs.remove(id);
                    continue;
                }
            }
            if !id.contains(' ') && (if kind == EntityKind::Class { ids.iri(id) } else { ids.property(id) }) == iri {
                own.insert(iri, id.to_owned());
            }
        }
        ids.metadata = self
            .kinds
            .iter()
            .filter(|(_, kind)| **kind == EntityKind::AnnotationProperty)
            .map(|(iri, _)| *iri)
            .collect();
        own
    }
}

pub fn ids(document: &Document) -> Ids {
    let iri = document.iri.map(Iri::as_str).filter(|iri| iri.strip_prefix(OBO) != Some("TEMP"));
    let short = iri.and_then(|iri| iri.strip_prefix(OBO)?.strip_suffix(".owl")).filter(|name| !name.contains(':'));
    let is_implied = |name: &str, namespace: &str| {
        namespace.starts_with(OBO) && known_prefix(namespace).is_some_and(|known| known.0 == name)
            || STANDARD.iter().any(|each| each.0 == name)
    };
    let spaces = document.prefixes.iter().filter(|(name, namespace)| {
        !name.is_empty() && name != "xml" && is_writable_iri(namespace) && !is_implied(name, namespace)
    });
    Ids { ontology: short.or(iri).map(str::to_owned), spaces: spaces.cloned().collect(), ..Ids::default() }
}

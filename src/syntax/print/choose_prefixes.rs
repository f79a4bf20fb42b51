//! The prefixes of a written file: the document's own, those that people know, and one for bare names.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::names::{is_local, is_prefix};
use crate::formats::{OBO, known_prefix};
use crate::model::{Annotated, Annotation, AnnotationValue, Axiom, Document, Iri, namespace};
use crate::syntax::Prefixes;

/// The names of entities, and the other IRIs, which may be any web address.
#[derive(Default)]
struct Names {
    entities: FxHashSet<Iri>,
    others: FxHashSet<Iri>,
}

impl Names {
    fn of<'a>(document: &Document, axioms: impl Iterator<Item = &'a Annotated>) -> Names {
        let mut names = Names::default();
        names.annotations(&document.annotations);
        for annotated in axioms {
            annotated.axiom.each_entity(&mut |entity| _ = names.entities.insert(entity.iri));
            names.annotations(&annotated.annotations);
            if let Axiom::AnnotationAssertion { subject, value, .. } = &*annotated.axiom {
                names.entities.insert(*subject);
                names.value(value);
            }
        }
        names
    }

    fn annotations(&mut self, annotations: &[Annotation]) {
        for annotation in annotations {
            self.entities.insert(annotation.property);
            self.value(&annotation.value);
            self.annotations(&annotation.annotations);
        }
    }

    fn value(&mut self, value: &AnnotationValue) {
        if let AnnotationValue::Iri(name) = value {
            self.others.insert(*name);
        }
    }
}

fn spells(namespace: &str, name: Iri) -> bool {
    name.as_str().strip_prefix(namespace).is_some_and(is_local)
}

/// `galen` for `http://example.org/galen.owl#`.
fn derived_name(namespace: &str) -> Option<&str> {
    let stems =
        namespace.rsplit(['#', '/', ':']).filter_map(|segment| segment.trim_start_matches("www.").split('.').next());
    stems.filter(|stem| !stem.is_empty()).take(3).find(|stem| is_prefix(stem))
}

pub fn choose_prefixes(document: &Document) -> Prefixes {
    choose_prefixes_for(document, document.axioms.iter().chain(document.tests.iter().map(|(_, test)| test)))
}

/// The same for a document whose axioms are kept elsewhere.
pub fn choose_prefixes_for<'a>(document: &Document, axioms: impl Iterator<Item = &'a Annotated>) -> Prefixes {
    let names = Names::of(document, axioms);
    let predeclared = Prefixes::default();
    let mut chosen: BTreeMap<&str, &str> = predeclared.iter().filter(|(name, _)| !name.is_empty()).collect();
    for (name, namespace) in &document.prefixes {
        // Tools declare `xml:` and `:` whether they use them or not.
        let is_unused = matches!(&**name, "" | "xml") && !names.entities.iter().any(|&name| spells(namespace, name));
        if is_prefix(name) && !is_unused {
            chosen.entry(name).or_insert(namespace);
        }
    }

    let mut known = BTreeSet::new();
    let mut unnamed: BTreeMap<&str, usize> = BTreeMap::new();
    for &name in names.entities.union(&names.others).filter(|name| !name.is_anonymous()) {
        let text = name.as_str();
        if let Some(prefix) = known_prefix(text).filter(|(_, namespace)| spells(namespace, name)) {
            known.insert(prefix);
        } else if names.entities.contains(&name) && !chosen.values().any(|namespace| spells(namespace, name)) {
            let namespace = &text[..text.len() - name.local_name().len()];
            if !namespace.is_empty() && spells(namespace, name) {
                *unnamed.entry(namespace).or_default() += 1;
            }
        }
    }
    for (name, namespace) in known {
        if chosen.values().all(|&other| other != namespace) {
            chosen.entry(name).or_insert(namespace);
        }
    }

    // New names land in the default namespace, so it is never one from which the ontology only borrows.
    let is_own =
        |namespace: &str| document.iri.is_some_and(|iri| namespace.trim_end_matches(['#', '/']) == iri.as_str());
    let is_term = |name: &&Iri| known_prefix(name.as_str()).is_none_or(|(_, namespace)| namespace.starts_with(OBO));
    let terms = names.entities.iter().filter(is_term).count();
    let rank = |namespace: &str, count: usize| (namespace == namespace::DEFAULT, is_own(namespace), 2 * count >= terms);
    let base =
        unnamed.iter().map(|(&it, &count)| (rank(it, count), count, it)).filter(|it| it.0 != <_>::default()).max();
    if let Some((.., base)) = base.filter(|_| !chosen.contains_key("")) {
        chosen.insert("", base);
        unnamed.remove(base);
    } else if let Some((name, namespace)) = document.prefixes.iter().find(|(name, it)| name.is_empty() && is_own(it)) {
        chosen.entry(name).or_insert(namespace);
    }
    for namespace in unnamed.into_keys() {
        if let Some(name) = derived_name(namespace) {
            chosen.entry(name).or_insert(namespace);
        }
    }
    Prefixes::new(chosen.into_iter().filter(|&(name, namespace)| predeclared.namespace(name) != Some(namespace)))
}

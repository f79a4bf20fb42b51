//! An IRI is a wrong or former spelling of an OBO one.
//!
//! OBO IRIs start with `http://purl.obolibrary.org/obo/`. With `https`, or with an old host, it is another entity than
//! the one that others use.
//!
//! ```ofn invalid-entity-uri
//! Declaration(Class(<https://purl.obolibrary.org/obo/ZZ_1>))
//! ```

use super::Judge;
use crate::formats::OBO;

use crate::model::{Entity, Iri};

const WRONG: [&str; 3] = ["https://purl.obolibrary.org/obo/", "http://purl.org/obo/", "http://www.obofoundry.org/"];

pub fn judge(it: &mut Judge) {
    let subject = it.fact.subject;
    let mut names = vec![subject];
    if it.fact.axiom.is_logical() {
        // A name that is only used has no statement of its own to be reported at.
        let is_only_used = |entity: Entity| it.facts.about(entity.iri).is_empty() && it.is_typed(entity);
        it.fact.axiom.each_entity(&mut |entity| {
            names.extend((is_wrong(entity.iri) && is_only_used(entity)).then_some(entity.iri))
        });
    }
    for name in names.into_iter().filter(|&name| is_wrong(name)) {
        if name != subject || it.is_home() && it.has_type() {
            it.report_on(name, format!("is meant as an OBO IRI, and so should start with {OBO}"));
        }
    }
}

fn is_wrong(name: Iri) -> bool {
    WRONG.iter().any(|start| name.as_str().starts_with(start))
}

//! The ontology has no `dcterms:title`.
//!
//! Registries list the ontology under it. `dc:title` counts too.
//!
//! ```obo missing-ontology-title
//! ontology: zz
//! ```

use super::Judge;
use super::vocabulary::TITLES;

pub fn judge(it: &mut Judge) {
    if it.is_header() && !it.has_annotation(&*TITLES) {
        it.report_unnamed("the ontology has no `dcterms:title`");
    }
}

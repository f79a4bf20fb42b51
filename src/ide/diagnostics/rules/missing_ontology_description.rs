//! The ontology has no `dcterms:description`.
//!
//! Registries show it to say what the ontology covers. `dc:description` counts too.
//!
//! ```obo missing-ontology-description
//! ontology: zz
//! ```

use super::Judge;
use super::vocabulary::DESCRIPTIONS;

pub fn judge(it: &mut Judge) {
    if it.is_header() && !it.has_annotation(&*DESCRIPTIONS) {
        it.report_unnamed("the ontology has no `dcterms:description`");
    }
}

//! The ontology has no `dcterms:license`.
//!
//! Without one, nobody knows whether they may use it.
//!
//! ```obo missing-ontology-license
//! ontology: zz
//! ```

use super::Judge;
use super::vocabulary::LICENSES;

pub fn judge(it: &mut Judge) {
    if it.is_header() && !it.has_annotation(&*LICENSES) {
        it.report_unnamed("the ontology has no `dcterms:license`");
    }
}

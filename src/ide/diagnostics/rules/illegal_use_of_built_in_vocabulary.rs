//! Something is said about `rdf:type`.
//!
//! The name is reserved. To declare or annotate it takes the ontology out of OWL 2 DL.
//!
//! ```ofn illegal-use-of-built-in-vocabulary
//! Declaration(AnnotationProperty(rdf:type))
//! ```

use super::Judge;
use super::vocabulary::TYPE;

pub fn judge(it: &mut Judge) {
    if it.fact.subject == *TYPE {
        it.report("is reserved, and cannot be declared or described");
    }
}

//! Tests of the language as a whole.

mod errors;
mod formatting;
mod fuzz;
mod printing;
mod random;
mod reading;

use super::*;
use crate::model::STACK_BYTES;

fn lowered(text: &str) -> Lowered {
    lower(text, &prefix_declarations(text).iter().collect(), 0, Detail::Mentions)
}

fn format(text: &str, style: Option<Style>) -> String {
    super::format(text, style).text
}

fn with_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(test).unwrap().join().unwrap();
}

/// One of each statement, with comments in awkward places.
const SAMPLE: &str = r#"# A comment
ontology <http://example.org/heart> <http://example.org/heart/1>
  @comment "About hearts"
prefix : <http://example.org/heart#>
import "anatomy.el"
import <http://example.org/cells>
profile fl-

role part-of transitive
role has-loc ∘ cont-in ⊑ has-loc
role r ≡ s⁻
role r inverse-of s
role r domain A ⊔ B

class Endocarditis
  @label "endocarditis"@en
    @source <urn:a> # where from
  @GO:1 |definition| "a \"b\"\n"

# allow: cycle
Endocarditis ⊑ Inflammation ⊓ ∃has-loc.Endocardium
HeartDisease EquivalentTo Disease
  # in between
  and has-loc some Heart
Myocyte <= ∃has-part.GO:0005739 |mitochondrion| ⊓ ¬≥2 r⁻.{a, _:b}
gfp X ≡ ∃r.(A, B ⊓ C) ⊓ inverse r only (s Self or r value a)
disjoint A, dose some xsd:decimal[>= 5, < 7.5], dose value "2020-01-01"^^xsd:date
(a, 5) ∈ dose
a in r max 1
same a, b
owl HasKey(A (r) (dose))
expect ∃role.⊤ ⊑ :and
refute role r ⊑ s
prefix GO: <http://purl.obolibrary.org/obo/GO_>
"#;

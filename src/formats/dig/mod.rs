//! DIG 1.0, with `<someN>` for n-ary restrictions: its tells, its asks, and the responses to them.
//!
//! What has no logical meaning, or a form that DIG spells differently, travels in a processing instruction.

mod asks;
mod forms;
mod read;
mod write;

pub use asks::{Ask, Question, Response, asks, responses};
pub(super) use read::read;
pub(super) use write::write;

use super::references::{has_scheme, percent_decoded, percent_encoded};
use crate::model::{Iri, namespace};

const NAMESPACE: &str = "http://dl.kr.org/dig/lang";
const INSTRUCTION: &str = "<?eland ";

/// A name that is not an IRI is like a bare name of `.el`.
fn iri(name: &str) -> Iri {
    let spelled = percent_encoded(name, |c| !c.is_whitespace() && !matches!(c, '<' | '>'));
    if has_scheme(name) || name.starts_with("_:") {
        Iri::new(&spelled)
    } else {
        Iri::joined(namespace::DEFAULT, &spelled)
    }
}

fn name(of: Iri) -> String {
    let bare = of.as_str().strip_prefix(namespace::DEFAULT).map(percent_decoded);
    bare.filter(|bare| iri(bare) == of).unwrap_or_else(|| of.as_str().to_owned())
}

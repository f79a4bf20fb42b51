//! A cross-reference is not of the form `PREFIX:id`.
//!
//! Tools cannot make a link of it. The prefix has two characters or more, and the id has no white space.
//!
//! ```obo invalid-xref
//! [Term]
//! id: ZZ:1
//! xref: jug
//! ```

use super::Judge;
use super::text::is_space;
use super::vocabulary::XREF;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    let strings = it.fact.text_of(&[*XREF]).filter(|xref| matches!(xref.datatype, Iri::STRING | Iri::LANG_STRING));
    if let Some(xref) = strings.filter(|xref| !is_curie(&xref.text)) {
        it.report(format!("has the cross-reference {:?}, which is not of the form `PREFIX:id`", xref.text));
    }
}

fn is_curie(text: &str) -> bool {
    let Some((prefix, id)) = text.split_once(':') else { return false };
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let [first, inner @ .., last] = prefix.as_bytes() else { return false };
    is_word(first)
        && !first.is_ascii_digit()
        && inner.iter().all(|byte| is_word(byte) || matches!(byte, b'.' | b'-'))
        && is_word(last)
        && !id.is_empty()
        && !id.contains(is_space)
}

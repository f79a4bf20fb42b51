//! Tests on the text of an annotation.

/// White space as ROBOT has it, which is ASCII's.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

pub fn is_padded(text: &str) -> bool {
    text.starts_with(is_space) || text.ends_with(is_space)
}

pub fn says_obsolete(label: &str) -> bool {
    label.get(.."obsolete".len()).is_some_and(|start| start.eq_ignore_ascii_case("obsolete"))
}

pub fn fix(
    _: &crate::ide::Context,
    _: crate::workspace::FileRange,
    _: &crate::model::Axiom,
    _: fn(&str) -> String,
) -> Option<crate::ide::diagnostics::Fix> {
    None
}

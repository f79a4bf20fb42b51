//! Tests on the text of an annotation, and the quick fix that mends it.

use crate::ide::Context;
use crate::ide::diagnostics::Fix;
use crate::ide::edit::Edit;
use crate::model::{AnnotationValue, Axiom, Literal};
use crate::workspace::FileRange;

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

/// Both ends, since those are what a fix changes.
fn shortened(text: &str) -> String {
    const END: usize = 20;
    let (head, tail) = (text.floor_char_boundary(END), text.ceil_char_boundary(text.len().saturating_sub(END)));
    if head < tail { format!("{}…{}", &text[..head], &text[tail..]) } else { text.into() }
}

/// Puts `mend` of an annotation's text in its place, where the annotation is stated at `place`.
pub fn fix(cx: &Context, place: FileRange, axiom: &Axiom, mend: fn(&str) -> String) -> Option<Fix> {
    let Axiom::AnnotationAssertion { property, subject, value: AnnotationValue::Literal(old) } = axiom else {
        return None;
    };
    let text = Some(mend(&old.text)).filter(|text| !text.is_empty() && **text != *old.text)?;
    let title = format!("Change the text to {:?}", shortened(&text));
    let value = AnnotationValue::Literal(Literal { text: text.into(), ..old.clone() });
    let stated = cx.file.statement_at(place.range.end())?;
    let mut axioms = stated.axioms().to_vec();
    let own = axioms.iter_mut().find(|it| *it.axiom == *axiom)?;
    own.axiom = Axiom::AnnotationAssertion { property: *property, subject: *subject, value }.into();
    Fix::of(title, Edit::new(cx.ontology, cx.file.id).replace(stated, axioms))
}

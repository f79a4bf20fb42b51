//! Concepts and data ranges.

use super::{Printer, push_all};
use crate::model::{Bound, Concept, DataRange, DataRestriction, Iri, Role};
use crate::syntax::words::{facet_spelling, is_built_in_datatype};
use crate::syntax::{Style, SyntaxKind as K};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    And,
    /// `r some C`: it needs no parentheses as a filler, but reads better with them.
    Phrase,
    Tight,
}

/// Concepts and data ranges share their operators.
trait Expression: Sized {
    fn binding(&self, style: Style) -> Binding;
    fn push(&self, out: &mut String, printer: &Printer);

    fn push_tighter_than(&self, out: &mut String, printer: &Printer, context: Binding) {
        let is_loose = self.binding(printer.style) <= context;
        out.extend(is_loose.then_some('('));
        self.push(out, printer);
        out.extend(is_loose.then_some(')'));
    }

    fn push_junction(out: &mut String, printer: &Printer, operands: &[Self], operator: K) {
        let context = if operator == K::Or { Binding::Or } else { Binding::And };
        let separator = [" ", printer.style.spell(operator), " "];
        push_all(out, operands, &separator, |out, operand| operand.push_tighter_than(out, printer, context));
    }

    fn push_negation(&self, out: &mut String, printer: &Printer) {
        out.push_str(if printer.style == Style::Words { "not " } else { "¬" });
        self.push_filler(out, printer);
    }

    fn push_filler(&self, out: &mut String, printer: &Printer) {
        self.push_tighter_than(out, printer, Binding::Phrase);
    }
}

impl Expression for Concept {
    fn binding(&self, style: Style) -> Binding {
        match self {
            Concept::Or(_) => Binding::Or,
            Concept::And(_) => Binding::And,
            Concept::HasValue(..) => Binding::Phrase,
            Concept::Data(_, restriction) if matches!(**restriction, DataRestriction::HasValue(_)) => Binding::Phrase,
            Concept::Top | Concept::Bottom | Concept::Class(_) | Concept::Not(_) | Concept::OneOf(_) => Binding::Tight,
            _ if style == Style::Words => Binding::Phrase,
            _ => Binding::Tight,
        }
    }

    fn push(&self, out: &mut String, printer: &Printer) {
        match self {
            Concept::Top => out.push_str(printer.style.spell(K::Top)),
            Concept::Bottom => out.push_str(printer.style.spell(K::Bottom)),
            Concept::Class(name) => printer.push_name(out, *name),
            Concept::And(operands) => Self::push_junction(out, printer, operands, K::And),
            Concept::Or(operands) => Self::push_junction(out, printer, operands, K::Or),
            Concept::Not(inner) => inner.push_negation(out, printer),
            Concept::Exists(role, filler) => printer.push_restriction(out, K::Exists, None, *role, &**filler),
            Concept::Forall(role, filler) => printer.push_restriction(out, K::Forall, None, *role, &**filler),
            Concept::Count(bound, count, role, filler) => {
                printer.push_restriction(out, quantifier(*bound), Some(*count), *role, &**filler);
            }
            Concept::Nary(role, fillers) => {
                printer.push_quantifier(out, K::Exists, None, *role);
                out.push('(');
                push_all(out, fillers, &[", "], |out, filler| filler.push(out, printer));
                out.push(')');
            }
            Concept::OneOf(individuals) => {
                out.push('{');
                push_all(out, individuals, &[", "], |out, individual| printer.push_name(out, *individual));
                out.push('}');
            }
            Concept::HasValue(role, individual) => {
                printer.push_role(out, *role);
                out.push_str(" value ");
                printer.push_name(out, *individual);
            }
            Concept::HasSelf(role) if printer.style == Style::Words => {
                printer.push_role(out, *role);
                out.push_str(" Self");
            }
            Concept::HasSelf(role) => {
                printer.push_quantifier(out, K::Exists, None, *role);
                out.push_str("Self");
            }
            Concept::Data(property, restriction) => printer.push_data_restriction(out, *property, restriction),
        }
    }
}

impl Expression for DataRange {
    fn binding(&self, _: Style) -> Binding {
        match self {
            DataRange::Or(_) => Binding::Or,
            DataRange::And(_) => Binding::And,
            _ => Binding::Tight,
        }
    }

    fn push(&self, out: &mut String, printer: &Printer) {
        match self {
            DataRange::Datatype(name) => printer.push_name(out, *name),
            DataRange::And(operands) => Self::push_junction(out, printer, operands, K::And),
            DataRange::Or(operands) => Self::push_junction(out, printer, operands, K::Or),
            DataRange::Not(inner) => inner.push_negation(out, printer),
            DataRange::OneOf(literals) => {
                out.push('{');
                push_all(out, literals, &[", "], |out, literal| printer.push_literal(out, literal));
                out.push('}');
            }
            DataRange::Restricted(datatype, facets) => {
                printer.push_name(out, *datatype);
                out.push('[');
                push_all(out, facets, &[", "], |out, (facet, value)| {
                    match facet_spelling(*facet) {
                        Some(spelling) => out.push_str(spelling),
                        None => printer.push_id(out, *facet, false),
                    }
                    out.push(' ');
                    printer.push_literal(out, value);
                });
                out.push(']');
            }
        }
    }
}

fn quantifier(bound: Bound) -> K {
    match bound {
        Bound::Min => K::AtLeast,
        Bound::Max => K::AtMost,
        Bound::Exactly => K::Equals,
    }
}

impl Printer<'_> {
    pub(super) fn push_concept(&self, out: &mut String, concept: &Concept) {
        concept.push(out, self);
    }

    /// All of a restriction but its filler: `≥2 r.` or `r min 2 `.
    fn push_quantifier(&self, out: &mut String, quantifier: K, count: Option<u32>, role: Role) {
        let (quantifier, count) = (self.style.spell(quantifier), count.map(|count| format!("{count} ")));
        if self.style == Style::Symbols {
            out.push_str(quantifier);
            out.extend(count);
            self.push_role(out, role);
            out.push('.');
        } else {
            self.push_role(out, role);
            out.extend([" ", quantifier, " "]);
            out.extend(count);
        }
    }

    fn push_restriction(
        &self,
        out: &mut String,
        quantifier: K,
        count: Option<u32>,
        role: Role,
        filler: &impl Expression,
    ) {
        self.push_quantifier(out, quantifier, count, role);
        filler.push_filler(out, self);
    }

    fn push_data_restriction(&self, out: &mut String, property: Iri, restriction: &DataRestriction) {
        let role = Role::named(property);
        match restriction {
            DataRestriction::Exists(range) => self.push_restriction(out, K::Exists, None, role, range),
            DataRestriction::Forall(range) => self.push_restriction(out, K::Forall, None, role, range),
            DataRestriction::Count(bound, count, range) => {
                self.push_restriction(out, quantifier(*bound), Some(*count), role, range);
            }
            DataRestriction::HasValue(literal) => {
                self.push_name(out, property);
                out.push_str(" value ");
                self.push_literal(out, literal);
            }
        }
    }
}

/// Whether the printed concept reads back as the same.
pub(super) fn has_spelling(concept: &Concept) -> bool {
    let own = match concept {
        Concept::Class(name) => !is_built_in_datatype(*name),
        Concept::And(operands) | Concept::Or(operands) | Concept::Nary(_, operands) => operands.len() > 1,
        Concept::OneOf(individuals) => !individuals.is_empty(),
        Concept::Data(_, restriction) => match &**restriction {
            DataRestriction::Exists(range) | DataRestriction::Forall(range) | DataRestriction::Count(_, _, range) => {
                range_has_spelling(range) && reads_as_data(range)
            }
            DataRestriction::HasValue(_) => true,
        },
        _ => true,
    };
    own && concept.operands().iter().all(has_spelling)
}

fn range_has_spelling(range: &DataRange) -> bool {
    match range {
        DataRange::Datatype(_) => true,
        DataRange::Restricted(_, facets) => !facets.is_empty(),
        DataRange::OneOf(literals) => !literals.is_empty(),
        DataRange::And(operands) | DataRange::Or(operands) => {
            operands.len() > 1 && operands.iter().all(range_has_spelling)
        }
        DataRange::Not(inner) => range_has_spelling(inner),
    }
}

/// With only the author's own datatypes in it, a filler would read as a class.
fn reads_as_data(range: &DataRange) -> bool {
    match range {
        DataRange::Datatype(name) => is_built_in_datatype(*name),
        DataRange::Restricted(..) | DataRange::OneOf(_) => true,
        DataRange::And(operands) | DataRange::Or(operands) => operands.iter().any(reads_as_data),
        DataRange::Not(inner) => reads_as_data(inner),
    }
}

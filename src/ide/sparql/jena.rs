//! Where Jena, which ROBOT runs, departs from the standard or from the evaluator. Teams' queries rely on it.

use std::cell::Cell;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};
use spareval::QueryEvaluator;
use spargebra::algebra::{Expression, Function, GraphPattern};

const STR: &str = "urn:eland:sparql:str";
const DATATYPE: &str = "urn:eland:sparql:datatype";

thread_local! {
    static LAST_READ: Cell<Option<Literal>> = const { Cell::new(None) };
}

/// `HAVING (?count > 1)` sees what `SELECT` names. By the standard `?count` has no value there, and no row passes.
pub fn bind_before_having(pattern: &mut GraphPattern) {
    fn is_grouped(pattern: &GraphPattern) -> bool {
        match pattern {
            GraphPattern::Extend { inner, .. } => is_grouped(inner),
            _ => matches!(pattern, GraphPattern::Group { .. }),
        }
    }
    if let GraphPattern::Extend { inner, variable, expression } = pattern
        && let GraphPattern::Filter { expr, inner } = &**inner
        && is_grouped(inner)
    {
        let bound =
            GraphPattern::Extend { inner: inner.clone(), variable: variable.clone(), expression: expression.clone() };
        *pattern = GraphPattern::Filter { expr: expr.clone(), inner: Box::new(bound) };
    }
}

/// `STR` and `DATATYPE` of a variable see a literal as it is written, and `STR` takes a blank node too.
pub fn redirect(function: &mut Function, arguments: &[Expression]) {
    match (&*function, arguments) {
        (Function::Str, [Expression::Variable(_)]) => *function = Function::Custom(NamedNode::new_unchecked(STR)),
        (Function::Datatype, [Expression::Variable(_)]) => {
            *function = Function::Custom(NamedNode::new_unchecked(DATATYPE))
        }
        _ => {}
    }
}

fn has_value(literal: &Literal) -> bool {
    literal.language().is_none() && literal.datatype() != xsd::STRING
}

/// A function gets a number or a date in its canonical form. So the graph says which term it has just given out.
pub fn note_read(term: &Term) {
    if let Term::Literal(literal) = term
        && has_value(literal)
    {
        LAST_READ.set(Some(literal.clone()));
    }
}

fn as_written(literal: &Literal) -> Literal {
    LAST_READ.take().filter(|_| has_value(literal)).unwrap_or_else(|| literal.clone())
}

pub fn register(evaluator: QueryEvaluator) -> QueryEvaluator {
    let evaluator = evaluator.with_custom_function(NamedNode::new_unchecked(STR), |arguments| {
        let text = match arguments.first()? {
            Term::NamedNode(name) => name.as_str().to_owned(),
            Term::BlankNode(node) => node.as_str().to_owned(),
            Term::Literal(literal) => as_written(literal).destruct().0,
        };
        Some(Literal::new_simple_literal(text).into())
    });
    evaluator.with_custom_function(NamedNode::new_unchecked(DATATYPE), |arguments| {
        let Term::Literal(literal) = arguments.first()? else { return None };
        Some(as_written(literal).datatype().into_owned().into())
    })
}

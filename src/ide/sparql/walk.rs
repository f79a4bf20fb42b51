//! Visits every pattern and expression of a query, which the algebra's crate does not offer.

use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

pub enum Part<'a> {
    Pattern(&'a mut GraphPattern),
    Expression(&'a mut Expression),
}

/// A pattern comes after its parts.
pub fn walk(pattern: &mut GraphPattern, visit: &mut impl FnMut(Part)) {
    use GraphPattern::*;
    let (patterns, expressions): (Vec<&mut Box<GraphPattern>>, Vec<&mut Expression>) = match pattern {
        Bgp { .. } | Path { .. } | Values { .. } => (Vec::new(), Vec::new()),
        Join { left, right } | Lateral { left, right } | Union { left, right } | Minus { left, right } => {
            (vec![left, right], Vec::new())
        }
        LeftJoin { left, right, expression } => (vec![left, right], expression.iter_mut().collect()),
        Filter { inner, expr: expression } | Extend { inner, expression, .. } => (vec![inner], vec![expression]),
        OrderBy { inner, expression } => {
            let keys = expression.iter_mut().map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key);
            (vec![inner], keys.collect())
        }
        Group { inner, aggregates, .. } => {
            let arguments = aggregates.iter_mut().filter_map(|(_, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            });
            (vec![inner], arguments.collect())
        }
        Graph { inner, .. }
        | Project { inner, .. }
        | Distinct { inner }
        | Reduced { inner }
        | Slice { inner, .. }
        | Service { inner, .. } => (vec![inner], Vec::new()),
    };
    for inner in patterns {
        walk(inner, visit);
    }
    for expression in expressions {
        walk_expression(expression, visit);
    }
    visit(Part::Pattern(pattern));
}

fn walk_expression(expression: &mut Expression, visit: &mut impl FnMut(Part)) {
    use Expression::*;
    visit(Part::Expression(expression));
    let operands: Vec<&mut Expression> = match expression {
        NamedNode(_) | Literal(_) | Variable(_) | Bound(_) => return,
        Exists(pattern) => return walk(pattern, visit),
        UnaryPlus(a) | UnaryMinus(a) | Not(a) => vec![a],
        Or(a, b)
        | And(a, b)
        | Equal(a, b)
        | SameTerm(a, b)
        | Greater(a, b)
        | GreaterOrEqual(a, b)
        | Less(a, b)
        | LessOrEqual(a, b)
        | Add(a, b)
        | Subtract(a, b)
        | Multiply(a, b)
        | Divide(a, b) => vec![a, b],
        If(a, b, c) => vec![a, b, c],
        In(a, all) => all.iter_mut().chain([&mut **a]).collect(),
        Coalesce(all) | FunctionCall(_, all) => all.iter_mut().collect(),
    };
    for operand in operands {
        walk_expression(operand, visit);
    }
}

//! SPARQL `SELECT` over the triples of a document, through Oxigraph's parser and evaluator.

mod graph;
mod jena;
mod meter;
mod regex;
mod walk;

use oxrdf::{Term, Variable};
use spareval::{QueryEvaluator, QueryResults};
use spargebra::SparqlParser;
use spargebra::algebra::{Expression, GraphPattern};

pub use self::graph::Graph;
use self::walk::{Part, walk};
use crate::model::Budget;

/// A check that returns more has gone wrong.
const MOST_ROWS: usize = 200_000;

/// The parser recurses at each bracket.
const MOST_NESTING: usize = 200;

/// The variables that have a value, in the order of the query.
pub type Row = Vec<(Variable, Term)>;

pub struct Select(spargebra::Query);

fn pattern_of(query: &mut spargebra::Query) -> Option<&mut GraphPattern> {
    let spargebra::Query::Select { pattern, dataset, .. } = query else { return None };
    // There is one graph, whatever `FROM` calls it.
    *dataset = None;
    Some(pattern)
}

impl Select {
    pub fn parse(text: &str, base: &str) -> Result<Select, String> {
        let depths = text.bytes().scan(0usize, |depth, byte| {
            *depth = (*depth + usize::from(b"([{".contains(&byte))).saturating_sub(b")]}".contains(&byte).into());
            Some(*depth)
        });
        if depths.max() > Some(MOST_NESTING) {
            return Err(format!("the query is nested more than {MOST_NESTING} levels deep"));
        }
        let parser = SparqlParser::new().with_base_iri(base).unwrap_or_default();
        let mut query = parser.parse_query(text).map_err(|error| syntax_error(text, &error.to_string()))?;
        let pattern = pattern_of(&mut query).ok_or("a check must be a `SELECT`, with a row for each violation")?;
        let mut fault = None;
        walk(pattern, &mut |part| match part {
            Part::Pattern(GraphPattern::Service { .. }) => {
                fault = Some("`SERVICE` is refused, since Eland never uses the network".into());
            }
            Part::Expression(Expression::FunctionCall(function, arguments)) => {
                jena::redirect(function, arguments);
                fault = fault.take().or(regex::redirect(function, arguments).err());
            }
            Part::Pattern(pattern) => jena::bind_before_having(pattern),
            Part::Expression(_) => {}
        });
        fault.map_or(Ok(Select(query)), Err)
    }

    /// All its rows, or why they could not be had.
    pub fn rows(&self, graph: &Graph, budget: &Budget) -> Result<Vec<Row>, String> {
        let mut query = self.0.clone();
        // The optimiser has no statistics, and takes the first of patterns that look alike to it.
        walk(pattern_of(&mut query).expect("it was parsed as a SELECT"), &mut |part| {
            if let Part::Pattern(GraphPattern::Bgp { patterns }) = part {
                patterns.sort_by_cached_key(|pattern| graph.count_with_object(pattern));
            }
        });
        let evaluator = jena::register(regex::register(QueryEvaluator::new()));
        meter::run(budget, || {
            let results = evaluator.prepare(&query).execute(graph).map_err(|error| error.to_string())?;
            let QueryResults::Solutions(solutions) = results else { unreachable!("it was parsed as a SELECT") };
            let mut rows = Vec::new();
            for solution in solutions {
                let solution = solution.map_err(|error| error.to_string())?;
                rows.push(solution.iter().map(|(variable, value)| (variable.clone(), value.clone())).collect());
                if rows.len() > MOST_ROWS {
                    return Err(format!("it returns more than {MOST_ROWS} rows"));
                }
            }
            Ok(rows)
        })
    }
}

/// The parser lists every token that it would have taken, which can be thousands of characters.
fn syntax_error(text: &str, message: &str) -> String {
    let place = message.split_once("error at ").and_then(|(_, rest)| {
        let (line, rest) = rest.split_once(':')?;
        Some((line.parse::<usize>().ok()?, rest.split_once(':')?.0.parse::<usize>().ok()?))
    });
    let Some((line, column)) = place else { return message.replace('\n', " ") };
    let shown: String = text.lines().nth(line - 1).unwrap_or_default().trim().chars().take(80).collect();
    let cause = if message.contains("Prefix not found") { "a prefix is not declared" } else { "this is not SPARQL" };
    format!("at line {line}, column {column}, {cause}: `{shown}`")
}

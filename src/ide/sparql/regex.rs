//! `REGEX` and `REPLACE` as in Java, for which teams write their queries.
//!
//! The evaluator's own have no look-around, and take a pattern that they cannot compile for one that never matches.

use std::cell::RefCell;
use std::rc::Rc;

use fancy_regex::Regex;
use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};
use rustc_hash::FxHashMap;
use spareval::QueryEvaluator;
use spargebra::algebra::{Expression, Function};

use super::meter;

const MATCHES: &str = "urn:eland:sparql:regex";
const REPLACE: &str = "urn:eland:sparql:replace";

/// A query that makes its patterns from the data would have one for each row.
const MOST_KEPT: usize = 256;

thread_local! {
    static COMPILED: RefCell<FxHashMap<(String, String), Rc<Regex>>> = RefCell::default();
}

/// Puts the functions of this file in the place of the evaluator's. Fails on a constant pattern that is none.
pub fn redirect(function: &mut Function, arguments: &[Expression]) -> Result<(), String> {
    let (name, flags) = match function {
        Function::Regex => (MATCHES, arguments.get(2)),
        Function::Replace => (REPLACE, arguments.get(3)),
        _ => return Ok(()),
    };
    *function = Function::Custom(NamedNode::new_unchecked(name));
    match (arguments.get(1), flags) {
        (Some(Expression::Literal(pattern)), None) => compile(pattern.value(), "").map(drop),
        (Some(Expression::Literal(pattern)), Some(Expression::Literal(flags))) => {
            compile(pattern.value(), flags.value()).map(drop)
        }
        _ => Ok(()),
    }
}

pub fn register(evaluator: QueryEvaluator) -> QueryEvaluator {
    let evaluator = evaluator.with_custom_function(NamedNode::new_unchecked(MATCHES), |arguments| {
        let (text, regex) = (string(arguments.first()?)?, compiled(arguments.get(1)?, arguments.get(2))?);
        Some(Literal::from(regex.is_match(text.value()).unwrap_or_else(|error| give_up(error))).into())
    });
    evaluator.with_custom_function(NamedNode::new_unchecked(REPLACE), |arguments| {
        let (text, regex) = (string(arguments.first()?)?, compiled(arguments.get(1)?, arguments.get(3))?);
        let replacement = template(string(arguments.get(2)?)?.value());
        let new = regex.try_replacen(text.value(), 0, replacement.as_str()).unwrap_or_else(|error| give_up(error));
        Some(match text.language() {
            Some(language) => Literal::new_language_tagged_literal_unchecked(new, language).into(),
            None => Literal::new_simple_literal(new).into(),
        })
    })
}

fn give_up(error: fancy_regex::Error) -> ! {
    meter::stop(format!("a regular expression could not be matched: {error}"))
}

fn string(term: &Term) -> Option<&Literal> {
    let Term::Literal(literal) = term else { return None };
    (literal.language().is_some() || literal.datatype() == xsd::STRING).then_some(literal)
}

fn compiled(pattern: &Term, flags: Option<&Term>) -> Option<Rc<Regex>> {
    meter::check_time();
    let flags = flags.map_or(Some(""), |flags| Some(string(flags)?.value()))?;
    let key = (string(pattern)?.value().to_owned(), flags.to_owned());
    COMPILED.with_borrow_mut(|all| {
        if all.len() > MOST_KEPT {
            all.clear();
        }
        let make = |(pattern, flags): &(String, String)| {
            compile(pattern, flags).unwrap_or_else(|error| meter::stop(error)).into()
        };
        Some(all.entry(key).or_insert_with_key(make).clone())
    })
}

fn compile(pattern: &str, flags: &str) -> Result<Regex, String> {
    if let Some(flag) = flags.chars().find(|flag| !"imsxq".contains(*flag)) {
        return Err(format!("`{flag}` is no flag of a regular expression"));
    }
    let mut source: String = flags.chars().filter(|&flag| flag != 'q').map(|flag| format!("(?{flag})")).collect();
    source += &if flags.contains('q') { fancy_regex::escape(pattern).into_owned() } else { translated(pattern) };
    Regex::new(&source).map_err(|error| format!("{pattern:?} is no regular expression: {error}"))
}

/// Java's classes are ASCII's, and a sign after a backslash stands for itself.
fn translated(pattern: &str) -> String {
    let (mut out, mut rest) = (String::new(), pattern);
    while let Some((before, after)) = rest.split_once('\\') {
        out += before;
        let mut letters = after.chars();
        let letter = letters.next();
        rest = letters.as_str();
        match letter {
            Some(class @ ('d' | 's' | 'w' | 'D' | 'S' | 'W')) => {
                let members = match class.to_ascii_lowercase() {
                    'd' => "0-9",
                    's' => r"\x20\t-\r",
                    _ => "0-9A-Za-z_",
                };
                out += &format!("[{}{members}]", if class.is_ascii_uppercase() { "^" } else { "" });
            }
            Some('Q') => {
                let quoted;
                (quoted, rest) = rest.split_once(r"\E").unwrap_or((rest, ""));
                out += &fancy_regex::escape(quoted);
            }
            Some(sign @ ('<' | '>')) => out.push(sign),
            _ => out.extend(['\\'].into_iter().chain(letter)),
        }
    }
    out + rest
}

/// `$1` may be followed by a letter, and `\$` is the sign.
fn template(replacement: &str) -> String {
    let (mut out, mut letters) = (String::new(), replacement.chars());
    while let Some(letter) = letters.next() {
        match letter {
            '$' => out.extend(letters.next().map(|group| format!("${{{group}}}"))),
            '\\' => out.extend(letters.next().map(|sign| if sign == '$' { "$$".into() } else { sign.to_string() })),
            _ => out.push(letter),
        }
    }
    out
}

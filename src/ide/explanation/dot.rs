//! An explanation as a Graphviz graph: the countermodel, or the steps of the first proof.

use std::fmt::Write;

use super::countermodel::{caveat, classes, element_names, remarks};
use super::{cited, references};
use crate::ide::Context;
use crate::model::Axiom;
use crate::services::countermodel::{Counterexample, Refutation};
use crate::services::explain::{Explanation, Proof};
use crate::syntax::Printer;

/// Lines of text as a quoted string.
pub fn label(lines: impl IntoIterator<Item = String>) -> String {
    let escape = |line: String| {
        line.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ")
    };
    format!("\"{}\"", lines.into_iter().filter(|line| !line.is_empty()).map(escape).collect::<Vec<_>>().join(r"\n"))
}

/// None where there is neither a proof nor a countermodel.
pub fn dot(cx: &Context, question: &Axiom, explanation: &Explanation) -> Option<String> {
    let (printer, mut out) = (cx.reader(), String::new());
    let asked = printer.axiom(question);
    let (name, title) = match explanation {
        Explanation::Follows { proofs, .. } => {
            proof(cx, &proofs[0], &mut out);
            ("proof", label([format!("Why {asked}")]))
        }
        Explanation::DoesNotFollow(Refutation { counterexample: Some(example), .. }) => {
            countermodel(&printer, example, &mut out);
            ("countermodel", label([format!("A countermodel to {asked}"), caveat(example).into()]))
        }
        _ => return None,
    };
    Some(format!("digraph {name} {{\n  label={title};\n  node [shape=box];\n{out}}}\n"))
}

fn countermodel(printer: &Printer, example: &Counterexample, out: &mut String) {
    let names = element_names(printer, example);
    for (at, element) in example.model.elements.iter().enumerate() {
        let lines = [names[at].clone()]
            .into_iter()
            .chain(classes(printer, example, at))
            .chain(remarks(printer, element, &names));
        let _ = writeln!(out, "  e{at} [label={}{}];", label(lines), if at == 0 { ", peripheries=2" } else { "" });
    }
    for &(from, role, to) in &example.model.edges {
        let _ = writeln!(out, "  e{from} -> e{to} [label={}];", label([printer.name(role)]));
    }
}

fn proof(cx: &Context, proof: &Proof, out: &mut String) {
    let (printer, cited) = (cx.reader(), cited(cx, proof));
    for (it, number) in cited.iter().zip(1..) {
        let _ = writeln!(out, "  statement{number} [label={}];", label([printer.axiom(&it.axiom)]));
    }
    for (step, number) in proof.steps.iter().zip(1..) {
        let _ = writeln!(out, "  step{number} [label={}, style=rounded];", label([printer.axiom(&step.conclusion)]));
        let (statements, steps) = references(step, &cited);
        for (kind, premise) in statements.iter().map(|it| ("statement", it)).chain(steps.iter().map(|it| ("step", it)))
        {
            let _ = writeln!(out, "  {kind}{premise} -> step{number};");
        }
    }
}

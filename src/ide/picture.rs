//! The picture of a concept in words: as plain data for a view, as an indented tree, and as a Graphviz graph.

use std::fmt::Write;

use super::explanation::dot_label;
use super::{Context, counted};
use crate::model::Concept;
use crate::reasoner::Reasoner;
use crate::services::picture::{self, Picture};

/// Where some element has more classes than this, each is shown with its most specific ones.
const NAMED_CLASSES: usize = 6;

pub struct Drawing {
    pub title: String,
    /// Sentences on what it leaves out, or on why there is nothing to draw.
    pub notes: Vec<String>,
    /// The first is the concept's own.
    pub elements: Vec<Element>,
}

pub struct Element {
    /// The individual that it is, or else its number.
    pub name: String,
    pub classes: Vec<String>,
    pub edges: Vec<Edge>,
    pub remarks: Vec<String>,
}

pub struct Edge {
    pub role: String,
    /// How many distinct successors it demands. More than one make an n-ary group.
    pub count: u64,
    pub successors: Vec<Successor>,
}

pub struct Successor {
    pub element: usize,
    pub copies: u64,
    /// Whether a tree shows the element here. Any other edge to it closes a cycle, or shares it.
    pub is_first: bool,
}

/// One drawing for each concept, and with `with_lcs` a last one for their least common subsumer.
pub fn drawings(
    cx: &Context,
    reasoner: &mut Reasoner,
    concepts: &[Concept],
    with_lcs: bool,
    depth: Option<u32>,
) -> Vec<Drawing> {
    let mut draw =
        |concept| worded(cx, cx.reader().concept(concept), picture::picture(reasoner, concept, depth, &cx.budget));
    let mut all: Vec<Drawing> = concepts.iter().map(&mut draw).collect();
    if with_lcs {
        let (picture, is_least) = picture::lcs_picture(reasoner, concepts, depth, &cx.budget).ok().unzip();
        let mut drawing = worded(cx, "Their least common subsumer".into(), picture);
        drawing
            .notes
            .extend((is_least == Some(false)).then(|| "It may not be the least: `eland lcs` says why.".into()));
        all.push(drawing);
    }
    all
}

fn worded(cx: &Context, title: String, picture: Option<Picture>) -> Drawing {
    let Some(Picture { nodes, is_exact }) = picture else {
        return Drawing { title, notes: vec!["It can have no instance.".into()], elements: Vec::new() };
    };
    let (printer, mut reached) = (cx.reader(), 0);
    let mut notes = Vec::new();
    if !is_exact {
        notes.push("Axioms beyond EL bear on it: all that is shown follows, but more may.".into());
    }
    if !cx.ontology.is_whole() {
        notes.push("More may follow from a statement or an import that could not be read.".into());
    }
    let is_crowded = nodes.iter().any(|node| node.classes.len() > NAMED_CLASSES);
    notes.extend(is_crowded.then(|| "Only the most specific classes of each element are named.".into()));
    let mut elements = Vec::new();
    for (node, number) in nodes.iter().zip(1..) {
        let mut edges = Vec::new();
        for edge in &node.edges {
            // Elements are numbered in the order in which they are reached.
            let successors = edge.successors.iter().map(|&(element, copies)| {
                let is_first = element > reached;
                reached = reached.max(element);
                Successor { element, copies, is_first }
            });
            let count = edge.successors.iter().map(|it| it.1).sum();
            edges.push(Edge { role: printer.name(edge.role), count, successors: successors.collect() });
        }
        let individuals: Vec<String> = node.individuals.iter().map(|&name| printer.name(name)).collect();
        let hidden = (node.hidden > 0).then(|| format!("{} not shown", counted(node.hidden, "link")));
        let mut classes =
            Vec::from_iter(if is_crowded { &node.lowest } else { &node.classes }.iter().map(|&it| printer.name(it)));
        classes.extend(classes.is_empty().then(|| printer.concept(&Concept::Top)));
        elements.push(Element {
            name: if individuals.is_empty() { format!("#{number}") } else { individuals.join(" = ") },
            classes,
            edges,
            remarks: hidden.into_iter().chain(node.has_data.then(|| "data values not shown".into())).collect(),
        });
    }
    Drawing { title, notes, elements }
}

/// Each below the last.
pub fn text(drawings: &[Drawing]) -> String {
    let page = |drawing: &Drawing| {
        let mut out = format!("{}\n", drawing.title);
        if !drawing.elements.is_empty() {
            branch(drawing, "  ", 1, &Successor { element: 0, copies: 1, is_first: true }, &mut out);
        }
        drawing.notes.iter().fold(out, |out, note| format!("{out}  {note}\n"))
    };
    drawings.iter().map(page).collect::<Vec<_>>().join("\n")
}

fn branch(drawing: &Drawing, lead: &str, level: usize, successor: &Successor, out: &mut String) {
    let (element, indent) = (&drawing.elements[successor.element], "  ".repeat(level + 1));
    let copies = if successor.copies > 1 { format!("{} × ", successor.copies) } else { String::new() };
    if !successor.is_first {
        let reminder = if let [class] = &element.classes[..] { format!(" ({class})") } else { String::new() };
        let _ = writeln!(out, "{lead}{copies}{}{reminder}", element.name);
        return;
    }
    let _ = writeln!(out, "{lead}{copies}{}: {}", element.name, element.classes.join(", "));
    for edge in &element.edges {
        if edge.count == 1 {
            branch(drawing, &format!("{indent}{} → ", edge.role), level + 1, &edge.successors[0], out);
            continue;
        }
        let _ = writeln!(out, "{indent}{} → {} distinct:", edge.role, edge.count);
        for successor in &edge.successors {
            branch(drawing, &format!("{indent}  "), level + 2, successor, out);
        }
    }
    for remark in &element.remarks {
        let _ = writeln!(out, "{indent}({remark})");
    }
}

/// Side by side. The edges of an n-ary group leave from one point.
pub fn dot(drawings: &[Drawing]) -> String {
    let mut out = String::from("digraph picture {\n  node [shape=box];\n");
    for (number, Drawing { title, notes, elements }) in drawings.iter().enumerate() {
        let caption = dot_label([title].into_iter().chain(notes).cloned());
        let _ = writeln!(out, "  subgraph cluster{number} {{\n    label={caption};");
        if elements.is_empty() {
            let _ = writeln!(out, "    p{number} [label=\"⊥\", shape=plaintext];");
        }
        for (at, Element { name, classes, edges, remarks }) in elements.iter().enumerate() {
            let (id, label) =
                (format!("p{number}e{at}"), dot_label([name].into_iter().chain(classes).chain(remarks).cloned()));
            let _ = writeln!(out, "    {id} [label={label}{}];", if at == 0 { ", peripheries=2" } else { "" });
            for (place, Edge { role, count, successors }) in edges.iter().enumerate() {
                if *count == 1 {
                    let _ = writeln!(
                        out,
                        "    {id} -> p{number}e{} [label={}];",
                        successors[0].element,
                        dot_label([role.clone()])
                    );
                    continue;
                }
                let label = dot_label([role.clone(), format!("{count} distinct")]);
                let _ = writeln!(
                    out,
                    "    {id}g{place} [shape=point];\n    {id} -> {id}g{place} [label={label}, arrowhead=none];"
                );
                for Successor { element, copies, .. } in successors {
                    let label = if *copies > 1 { format!(" [label=\"{copies} ×\"]") } else { String::new() };
                    let _ = writeln!(out, "    {id}g{place} -> p{number}e{element}{label};");
                }
            }
        }
        out.push_str("  }\n");
    }
    out + "}\n"
}

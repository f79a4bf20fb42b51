//! A common subsumer as a new term of the ontology, with an id, a drafted label, and its place in the file.

use rustc_hash::FxHashSet;

use super::simple::{drafted_label, few, shared};
use super::{Request, compute, define, defined};
use crate::ide::terms::{FreshNames, TermEdit, introduction};
use crate::ide::{Context, listed};
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::{Budget, Reasoner};
use crate::workspace::Stated;

/// How many of the other classes below a result are named.
const NAMED: usize = 3;

/// The genus and a few restrictions that some classes share.
pub fn simple_form(cx: &Context, reasoner: &mut Reasoner, classes: &[Iri], budget: &Budget) -> Option<Concept> {
    let conjuncts = shared(cx, reasoner, classes, budget)?;
    Some(Concept::and(few(reasoner, &Concept::Top, conjuncts)))
}

/// Names the classes that would fall directly under a concept, apart from `classes`. None if there is no other.
pub fn others_below(
    cx: &Context,
    reasoner: &mut Reasoner,
    concept: &Concept,
    classes: &[Iri],
    budget: &Budget,
) -> Option<String> {
    let placement = reasoner.place(concept, budget);
    let own: FxHashSet<&Iri> = classes.iter().collect();
    let others: Vec<_> = placement.children.iter().filter(|it| !own.contains(it) && **it != Iri::NOTHING).collect();
    (!others.is_empty()).then(|| listed(others.iter().take(NAMED).map(|&&it| cx.reader().name(it)), others.len()))
}

fn classes(request: &Request) -> Vec<Iri> {
    request.operands.iter().filter_map(Concept::as_class).collect()
}

/// Adds the least common subsumer, or with `is_simple` its simple form. Where a class already is the result and neither a
/// name nor a depth is asked for, there are no edits.
pub fn add<'a>(
    cx: &Context<'a>,
    reasoner: &mut Reasoner,
    request: &Request,
    is_simple: bool,
    near: Option<Stated<'a>>,
) -> Result<TermEdit, String> {
    let classes = classes(request);
    let simple =
        (classes.len() == request.operands.len()).then(|| simple_form(cx, reasoner, &classes, &cx.budget)).flatten();
    let computed = (!is_simple).then(|| compute(cx, reasoner, request)).transpose()?;
    let body = match &computed {
        Some(computed) => computed.body(cx),
        None => Some(simple.clone().ok_or("the classes have no common subsumer that can be found in time")?),
    };
    let mut notes = computed.as_ref().map(|it| [&it.ignored[..], &it.caveats].concat()).unwrap_or_default();
    if let Some(name) = body
        .as_ref()
        .and_then(Concept::as_class)
        .filter(|_| request.name.is_none() && request.depth.is_none() && classes.len() > 1)
    {
        notes.insert(0, format!("{} already is that class, so nothing was added", cx.quoted(name)));
        return Ok(TermEdit { name, edits: Vec::new(), notes });
    }
    let others = body.as_ref().and_then(|body| others_below(cx, reasoner, body, &classes, &cx.budget));
    notes.extend(others.map(|others| format!("{others} fall under it too")));

    let like = classes.first().copied();
    let mut names = FreshNames::new(cx, like)?;
    if cx.file.is_el() && !names.are_numbered() && !is_simple {
        let definition = define(cx, reasoner, request)?;
        return Ok(TermEdit { name: definition.name, edits: vec![definition.insertion(cx.file, near)], notes });
    }
    let operands = request.operands.iter().map(|it| drafted_label(cx, it)).collect::<Vec<_>>();
    let label = match simple.filter(|it| it.as_class().is_none()) {
        Some(simple) => drafted_label(cx, &simple),
        None => format!("like {}", listed(operands.iter().take(NAMED).cloned(), operands.len())),
    };
    let name = request.name.map_or_else(|| names.next(&label), Ok)?;
    let (mut refusal, part) = (Ok(()), format!("{label}, part"));
    let mut helper = || {
        names.next(&part).unwrap_or_else(|error| {
            refusal = Err(error);
            name
        })
    };
    let axioms = match computed {
        Some(computed) => computed.axioms(cx, name, &mut helper),
        None => Vec::from_iter(body.map(|body| Axiom::EquivalentClasses([Concept::Class(name), body].into()))),
    };
    refusal?;
    let mut edit = cx.edit();
    for (number, (name, _)) in axioms.iter().filter_map(defined).enumerate().filter(|_| names.are_numbered()) {
        let label = if number == 0 { label.clone() } else { format!("{part} {number}") };
        edit.add_all(introduction(cx, name, Some(&label), like));
    }
    if let Some(near) = near {
        edit.near(near);
    }
    Ok(TermEdit { name, edits: edit.allow_owl_axioms().add_all(axioms).text_edits()?, notes })
}

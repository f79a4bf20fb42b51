//! Why not, in words: the conjuncts that are missing, and a countermodel.

use super::Voice;
use crate::model::{Concept, DataRange, DataRestriction, Iri};
use crate::reasoner::Answer;
use crate::reasoner::engines::Element;
use crate::services::countermodel::{Counterexample, Extent, Refutation, Shortfall};
use crate::syntax::Printer;

/// An element with more classes than this is shown with the most specific ones.
const NAMED_CLASSES: usize = 6;

/// What each element is called: by an individual that it is, or else by a number.
pub(super) fn element_names(printer: &Printer, example: &Counterexample) -> Vec<String> {
    let name = |(element, number): (&Element, usize)| match &element.individuals[..] {
        [] => format!("#{number}"),
        names => names.iter().map(|&name| printer.name(name)).collect::<Vec<_>>().join(" = "),
    };
    example.model.elements.iter().zip(1..).map(name).collect()
}

/// The classes of an element, as far as they are shown.
pub(super) fn classes(printer: &Printer, example: &Counterexample, at: usize) -> Vec<String> {
    let all = &example.model.elements[at].classes;
    let shown = if all.len() > NAMED_CLASSES { &example.lowest[at] } else { all };
    let mut names: Vec<String> = shown.iter().map(|&name| printer.name(name)).collect();
    names.extend((shown.len() < all.len()).then(|| format!("and {} above", all.len() - shown.len())));
    names.extend(all.is_empty().then(|| printer.concept(&Concept::Top)));
    names
}

/// Data values of an element, as the restriction that they meet.
pub fn value(printer: &Printer, (property, range, count): &(Iri, DataRange, u64)) -> String {
    let restriction = match range {
        DataRange::OneOf(one) if one.len() == 1 => DataRestriction::HasValue(one[0].clone()),
        _ => DataRestriction::Exists(range.clone()),
    };
    let times = if *count > 1 { format!(" ({count} values)") } else { String::new() };
    printer.concept(&Concept::Data(*property, Box::new(restriction))) + &times
}

/// Its data values, and how it is folded.
pub(super) fn remarks(printer: &Printer, element: &Element, names: &[String]) -> Vec<String> {
    let copies = (element.copies > 1).then(|| format!("stands for {} that are alike", element.copies));
    let sequel = element.continues_as.map(|other| format!("goes on like {}", names[other]));
    element.values.iter().map(|it| value(printer, it)).chain(copies).chain(sequel).collect()
}

pub(super) fn caveat(example: &Counterexample) -> &'static str {
    match example.extent {
        Extent::Whole if example.implied.is_empty() => "",
        Extent::Whole => "The links that role axioms imply are left out.",
        Extent::Folded => "It is folded: an element may stand for several that are alike.",
        Extent::Part => "Only a part of it is shown: further elements, links or values are left out.",
    }
}

/// Sentences, each with the lines that go below it.
pub fn why_not(voice: &Voice, refutation: &Refutation) -> Vec<(String, Vec<String>)> {
    let subject = refutation.broken.as_ref().map(|(sub, _)| voice.subject(sub));
    let shortfalls = refutation.shortfalls.iter().map(|it| shortfall(voice, subject.as_deref().unwrap_or("it"), it));
    let model = match &refutation.counterexample {
        Some(example) => countermodel(voice, refutation, example),
        None => ("No countermodel small enough to show was found in time.".into(), Vec::new()),
    };
    shortfalls.chain([model]).collect()
}

fn shortfall(voice: &Voice, subject: &str, Shortfall { wanted, conjuncts }: &Shortfall) -> (String, Vec<String>) {
    let lines = [(Answer::Yes, "met:    "), (Answer::No, "missing:"), (Answer::Unknown, "unknown:")]
        .into_iter()
        .flat_map(|(answer, word)| {
            conjuncts
                .iter()
                .filter(move |it| it.1 == answer)
                .map(move |it| format!("{word} {}", voice.printer.concept(&it.0)))
        });
    let whole = if wanted.as_class().is_some() { "the definition of " } else { "" };
    (format!("{subject} against {whole}{}:", voice.concept(wanted)), lines.collect())
}

fn countermodel(voice: &Voice, refutation: &Refutation, example: &Counterexample) -> (String, Vec<String>) {
    let (printer, names) = (&voice.printer, element_names(&voice.printer, example));
    let witness = (voice.quote)(&names[0]);
    let fault = match &refutation.broken {
        Some((Concept::OneOf(_) | Concept::Top, Concept::Bottom)) => "the ontology holds".into(),
        Some((Concept::OneOf(_) | Concept::Top, sup)) => format!("{witness} is not in {}", voice.concept(sup)),
        Some((sub, Concept::Bottom)) => format!("{witness} is in {}", voice.concept(sub)),
        Some((sub, sup)) => format!("{witness} is in {} and not in {}", voice.concept(sub), voice.concept(sup)),
        None => format!("it fails at {witness}"),
    };
    let mut lines = Vec::new();
    for (at, element) in example.model.elements.iter().enumerate() {
        lines.push(format!("{}: {}", names[at], classes(printer, example, at).join(", ")));
        let edges = example.model.edges.iter().filter(|edge| edge.0 == at);
        lines.extend(edges.map(|&(_, role, to)| format!("  {} → {}", printer.name(role), names[to])));
        lines.extend(remarks(printer, element, &names).into_iter().map(|remark| format!("  {remark}")));
    }
    (format!("In this countermodel {fault}. {}", caveat(example)).trim_end().to_owned(), lines)
}

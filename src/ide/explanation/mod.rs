//! Explanations for people to read: the author's statements with their places, a proof, or a countermodel.

mod countermodel;
mod dot;
mod reasons;
#[cfg(test)]
mod tests;

use std::fmt::Write;
use std::sync::Arc;

pub use countermodel::{value, why_not};
pub use dot::{dot, label as dot_label};
pub use reasons::{reason, rule};

use super::{Context, counted, listed, markdown};
use crate::model::{Axiom, Concept};
use crate::services::explain::{Explanation, Premise, Proof, Reason, Step};
use crate::syntax::Printer;
use crate::workspace::{Encoding, File, FileRange};

/// How an explanation is set.
#[derive(Clone, Copy)]
pub enum Medium<'a> {
    /// With the name by which a file is known to the reader.
    Text(&'a dyn Fn(File) -> String),
    /// With the URI of a file.
    Markdown(&'a dyn Fn(File) -> String),
}

/// Words concepts inside a sentence.
pub struct Voice<'a> {
    pub printer: Printer<'a>,
    pub quote: fn(&str) -> String,
}

impl Voice<'_> {
    pub fn concept(&self, concept: &Concept) -> String {
        (self.quote)(&self.printer.concept(concept))
    }

    /// The same, but an individual for its nominal.
    pub fn subject(&self, concept: &Concept) -> String {
        match concept {
            Concept::OneOf(one) if one.len() == 1 => (self.quote)(&self.printer.name(one[0])),
            _ => self.concept(concept),
        }
    }

    pub fn axiom(&self, axiom: &Axiom) -> String {
        (self.quote)(&self.printer.axiom(axiom))
    }
}

/// The voice of diagnostics and of the terminal.
pub fn plain_voice<'a>(cx: &'a Context) -> Voice<'a> {
    Voice { printer: cx.reader(), quote: |text| format!("`{text}`") }
}

/// An axiom of a justification, where it is first stated.
pub struct Cited {
    pub axiom: Arc<Axiom>,
    /// None where it has been edited away since.
    pub place: Option<FileRange>,
}

/// The axioms of a proof, in the order in which it uses them.
pub fn cited(cx: &Context, proof: &Proof) -> Vec<Cited> {
    let premises = proof.steps.iter().flat_map(|step| &step.premises);
    let used = premises.filter_map(|it| if let Premise::Stated(axiom) = it { Some(axiom) } else { None });
    let axioms: indexmap::IndexSet<_> = used.chain(&proof.justification.axioms).collect();
    let place = |axiom| cx.ontology.statements_of(axiom).first().map(|stated| stated.head());
    axioms.into_iter().map(|axiom| Cited { axiom: axiom.clone(), place: place(axiom) }).collect()
}

/// The file of a place, and its line counted from 1.
pub fn line<'a>(cx: &Context<'a>, place: FileRange) -> (File<'a>, u32) {
    let file = cx.ontology.workspace.file(place.file);
    (file, file.position(place.range.start(), Encoding::Utf8).line + 1)
}

/// The statements and the steps that a step rests on, each counted from 1.
pub fn references(step: &Step, cited: &[Cited]) -> (Vec<usize>, Vec<usize>) {
    let (mut statements, mut steps) = (Vec::new(), Vec::new());
    for premise in &step.premises {
        match premise {
            Premise::Stated(axiom) => {
                statements.extend(cited.iter().position(|it| it.axiom == *axiom).map(|at| at + 1))
            }
            Premise::Step(at) => steps.push(at + 1),
        }
    }
    statements.sort_unstable();
    steps.sort_unstable();
    (statements, steps)
}

/// The whole explanation. It ends with a line break.
pub fn report(cx: &Context, question: &Axiom, explanation: &Explanation, medium: Medium) -> String {
    let voice = match medium {
        Medium::Text(_) => plain_voice(cx),
        Medium::Markdown(_) => Voice { printer: cx.reader(), quote: markdown::code },
    };
    let mut page = Page { cx, voice, medium, out: String::new() };
    let asked = page.voice.axiom(question);
    match explanation {
        Explanation::Undecided => page.paragraph(&format!("{asked} could be neither proved nor disproved.")),
        Explanation::Follows { proofs, .. } if proofs[0].justification.axioms.is_empty() => {
            page.paragraph(&format!("{asked} holds in every ontology: it needs no statement."));
            if proofs[0].steps.iter().any(|step| rule(step).is_some()) {
                page.steps(&proofs[0], &[]);
            }
        }
        Explanation::Follows { proofs, .. } => {
            for (at, proof) in proofs.iter().enumerate() {
                let lead = if at == 0 { format!("{asked} follows") } else { "It also follows".into() };
                page.proof(&lead, proof);
            }
        }
        Explanation::DoesNotFollow(refutation) => {
            page.paragraph(&format!("{asked} does not follow."));
            if !cx.ontology.is_whole() {
                page.paragraph("It may follow from a statement or an import that could not be read.");
            }
            for (lead, lines) in why_not(&page.voice, refutation).iter() {
                page.listing(lead, lines);
            }
        }
    }
    page.out.pop();
    page.out
}

struct Page<'a> {
    cx: &'a Context<'a>,
    voice: Voice<'a>,
    medium: Medium<'a>,
    out: String,
}

impl Page<'_> {
    fn paragraph(&mut self, text: &str) {
        let _ = writeln!(self.out, "{text}\n");
    }

    fn listing(&mut self, lead: &str, lines: &[String]) {
        self.paragraph(lead);
        match self.medium {
            _ if lines.is_empty() => {}
            Medium::Text(_) => self.paragraph(&format!("  {}", lines.join("\n  "))),
            Medium::Markdown(_) => self.paragraph(&markdown::fenced("text", &lines.join("\n"))),
        }
    }

    fn place(&self, place: Option<FileRange>) -> String {
        match (place.map(|place| line(self.cx, place)), self.medium) {
            (None, _) => "no longer stated".into(),
            (Some((file, line)), Medium::Text(name)) => format!("{}:{line}", name(file)),
            (Some((file, line)), Medium::Markdown(uri)) => {
                let uri = uri(file).replace('(', "%28").replace(')', "%29");
                format!("[{}:{line}]({uri}#L{line})", markdown::text(&file.name()))
            }
        }
    }

    fn proof(&mut self, lead: &str, proof: &Proof) {
        let cited = cited(self.cx, proof);
        self.paragraph(&format!("{lead} from {}:", counted(cited.len(), "statement")));
        let places: Vec<String> = cited.iter().map(|it| self.place(it.place)).collect();
        let labels: Vec<String> = places.iter().zip(1..).map(|(place, number)| format!("[{number}] {place}")).collect();
        let width = labels.iter().map(|label| label.chars().count()).max().unwrap_or_default();
        for (at, Cited { axiom, .. }) in cited.iter().enumerate() {
            let _ = match self.medium {
                Medium::Text(_) => writeln!(self.out, "  {:width$}  {}", labels[at], self.voice.printer.axiom(axiom)),
                Medium::Markdown(_) => {
                    writeln!(self.out, "- [{}] {} — {}", at + 1, self.voice.axiom(axiom), places[at])
                }
            };
        }
        self.out.push('\n');
        if !proof.justification.is_minimal {
            self.paragraph("Some of them may not be needed: that could not be decided in time.");
        }
        self.steps(proof, &cited);
    }

    fn steps(&mut self, proof: &Proof, cited: &[Cited]) {
        self.paragraph("Proof:");
        let width = proof.steps.len().to_string().len();
        for (step, number) in proof.steps.iter().zip(1..) {
            let (statements, steps) = references(step, cited);
            let from = steps.iter().map(|it| format!("step {it}")).chain(statements.iter().map(|it| format!("[{it}]")));
            let from =
                Some(listed(from, 0)).filter(|it| !it.is_empty()).map_or(String::new(), |it| format!(", from {it}"));
            let from = from + &rule(step).map_or(String::new(), |it| format!(" ({it})"));
            let because = reason(&self.voice, step);
            let _ = match self.medium {
                Medium::Text(_) => {
                    let conclusion = self.voice.printer.axiom(&step.conclusion);
                    writeln!(self.out, "  {number:>width$}. {conclusion}\n  {:width$}    {because}{from}", "")
                }
                Medium::Markdown(_) => {
                    writeln!(self.out, "{number}. {} — {because}{from}", self.voice.axiom(&step.conclusion))
                }
            };
        }
        self.out.push('\n');
        if proof.steps.iter().any(|step| matches!(step.reason, Reason::Folded(_))) {
            self.paragraph("The proof is folded. `eland explain --steps N` shows up to N steps.");
        }
    }
}

//! A least common subsumer or a most specific concept as text for a file, with all that must be said about it.

mod names;
pub mod simple;
pub mod term;
#[cfg(test)]
mod tests;

pub use self::names::{capitalized, fresh, given_name, individual, operand};
use super::edit::paragraph;
use super::{Context, DEFAULT_BUDGET, TextEdit};
use crate::model::{Axiom, Concept, Iri, Profile};
use crate::reasoner::Reasoner;
use crate::services::lcs::{Caveat, Naming, Options, Refusal, Subsumer, lcs};
use crate::workspace::{File, Stated};

pub struct Request {
    /// The one operand `{a}` asks for the most specific concept of an individual.
    pub operands: Vec<Concept>,
    /// Without one, a fresh name is made from the operands.
    pub name: Option<Iri>,
    pub depth: Option<u32>,
    pub effort: u32,
}

pub struct Definition {
    pub name: Iri,
    /// The statements, below a comment for each caveat, without a last line break.
    pub text: String,
    /// Each reason why it may not be the least, as a clause.
    pub caveats: Vec<String>,
    /// A clause for each operand that was left out.
    pub ignored: Vec<String>,
}

impl Request {
    pub fn of(operands: impl IntoIterator<Item = Concept>) -> Request {
        Request { operands: operands.into_iter().collect(), name: None, depth: None, effort: 1 }
    }
}

/// A result that has no names yet.
pub struct Computed {
    subsumer: Subsumer,
    pub caveats: Vec<String>,
    pub ignored: Vec<String>,
}

/// The class that an axiom defines, and its body.
fn defined(axiom: &Axiom) -> Option<(Iri, &Concept)> {
    match axiom {
        Axiom::Gfp(name, body) => Some((*name, body)),
        Axiom::EquivalentClasses(all) => Some((all.first()?.as_class()?, all.last()?)),
        _ => None,
    }
}

impl Computed {
    /// The definition of the name, and then those of its helpers.
    fn axioms(&self, cx: &Context, name: Iri, helper: &mut dyn FnMut() -> Iri) -> Vec<Axiom> {
        let is_gfp = |name| cx.ontology.is_gfp(name);
        let hybrid = cx.file.profiles().contains(&Profile::Hybrid).then_some(&is_gfp as &dyn Fn(Iri) -> bool);
        self.subsumer.definitions(Naming { name, helper, hybrid })
    }

    /// The same, with names that stand for no others.
    pub fn sketch(&self, cx: &Context) -> Vec<Axiom> {
        let mut names = (0..).map(|number| Iri::anonymous(&format!("lcs{number}"), 0));
        let mut helper = || names.next().expect("the numbers go on");
        let name = helper();
        self.axioms(cx, name, &mut helper)
    }

    /// The result as one concept, unless it needs helpers or a cycle.
    pub fn body(&self, cx: &Context) -> Option<Concept> {
        match &self.sketch(cx)[..] {
            [Axiom::EquivalentClasses(all)] => all.last().cloned(),
            _ => None,
        }
    }
}

/// The error says why there is none.
pub fn compute(cx: &Context, reasoner: &mut Reasoner, request: &Request) -> Result<Computed, String> {
    let Request { operands, depth, effort, .. } = request;
    let is_restricted = cx.file.profiles().contains(&Profile::Restricted);
    let options = Options { depth: *depth, effort: *effort, is_restricted };
    // Steps bound the product. The clock is for the reasoner's share of the work, which they do not count.
    let budget = cx.budget.within(DEFAULT_BUDGET.saturating_mul(*effort));
    let subsumer = lcs(reasoner, operands, options, &budget).map_err(|refusal| match refusal {
        Refusal::Inconsistent => "the ontology is inconsistent, so every concept subsumes every other",
        Refusal::Unsatisfiable => "every operand is unsatisfiable, so the only answer is `owl:Nothing`",
        Refusal::Cancelled => "cancelled",
    })?;

    let least = if matches!(operands[..], [Concept::OneOf(_)]) { "most specific" } else { "least" };
    let mut caveats: Vec<String> = subsumer.caveats.iter().map(|&caveat| clause(caveat, least)).collect();
    let is_complete = reasoner.is_complete() && cx.ontology.is_whole();
    if !(is_complete || subsumer.caveats.contains(&Caveat::BeyondEl)) {
        caveats.push(format!("the result may not be {least}: the verdict on the ontology is incomplete"));
    }
    let ignored =
        subsumer.ignored.iter().map(|it| format!("`{}` is unsatisfiable, and was ignored", cx.writer().concept(it)));
    Ok(Computed { ignored: ignored.collect(), caveats, subsumer })
}

/// The same, as statements of `.el`.
pub fn define(cx: &Context, reasoner: &mut Reasoner, request: &Request) -> Result<Definition, String> {
    let computed = compute(cx, reasoner, request)?;
    let name = request.name.unwrap_or_else(|| fresh(cx, &names::like(cx, &request.operands), "CommonSubsumer"));
    let mut helpers = (1..).map(|n| Iri::joined(name.as_str(), &format!("_{n}"))).filter(|&it| names::is_free(cx, it));
    let axioms = computed.axioms(cx, name, &mut || helpers.next().expect("the numbers go on"));
    let (writer, Computed { caveats, ignored, .. }) = (cx.writer(), computed);
    let statements: Vec<String> = axioms.into_iter().map(|axiom| writer.statement(&axiom.into())).collect();
    let gap = if statements.iter().any(|it| it.contains('\n')) { "\n\n" } else { "\n" };
    let text =
        caveats.iter().map(|caveat| comment(caveat)).chain([statements.join(gap)]).collect::<Vec<_>>().join("\n");
    Ok(Definition { name, text, caveats, ignored })
}

fn clause(caveat: Caveat, least: &str) -> String {
    let bounded = |depth| format!("bounded to depth {depth}, so it may not be {least}");
    match caveat {
        Caveat::Depth(depth) => format!("the result is {}", bounded(depth)),
        Caveat::Budget(depth) => format!("a deeper result did not fit in the budget: this one is {}", bounded(depth)),
        Caveat::Matching => {
            format!("the result may not be {least}: n-ary restrictions were paired by one best matching")
        }
        Caveat::BeyondEl => format!("the result may not be {least}: axioms beyond EL bear on it"),
    }
}

fn comment(clause: &str) -> String {
    format!("# {}.", names::capitalized(clause))
}

impl Definition {
    /// Puts it below the statements about the same thing as `anchor`, or else at the end of the file.
    /// An editor has no other place for notes, so it also says which operands were ignored.
    pub fn insertion(&self, file: File, anchor: Option<Stated>) -> TextEdit {
        let lines: Vec<String> = self.ignored.iter().map(|it| comment(it)).chain([self.text.clone()]).collect();
        paragraph(file, anchor, &lines.join("\n"))
    }
}

/// Whether what is appended to the file starts on a line of its own.
pub fn ends_line(file: File) -> bool {
    let last = file.chunks().rev().find(|chunk| !chunk.text().is_empty());
    !file.is_el() || last.is_none_or(|chunk| chunk.text().ends_with(['\n', '\r']))
}

//! `eland ask`: answers the asks of a DIG file over its tells.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::render::printable;
use super::{Failure, Status, input, output};
use crate::formats::dig::{self, Question, Response};
use crate::formats::{self, Format, Keep};
use crate::ide::listed;
use crate::model::{Axiom, Concept, Entity, EntityKind, Iri, namespace};
use crate::reasoner::{Answer, Budget, Changes, Placement, Reasoner};
use crate::services::structure::{Finding, Step, Structure};

/// How many names of a cycle are given.
const NAMED: usize = 8;

/// Answer the asks of a DIG file, in DIG's response format
#[derive(clap::Args)]
pub struct Args {
    /// DIG 1.0, with <asks> and any <tells>
    file: PathBuf,
    /// Take the tells from this ontology instead, in any format
    #[arg(long, value_name = "FILE")]
    tells: Option<PathBuf>,
    #[command(flatten)]
    options: input::Options,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let unreadable = |error: formats::Error| Failure::usage(error.in_file(&args.file));
    let source = formats::load(&args.file).map_err(unreadable)?;
    if source.format != Format::Dig {
        return Err(unreadable(formats::Error::new(format!("expected DIG, found {}", source.format.name()))));
    }
    let asks = dig::asks(&source.text).map_err(unreadable)?;
    if asks.is_empty() {
        output::warn(format!("{} has no asks", args.file.display()));
    }
    let mut batch = args.options.load(args.tells.as_ref().unwrap_or(&args.file), Keep::Logic)?;
    let (is_whole, tells) = (batch.is_whole, batch.axioms.clone());
    let mut oracle = Oracle { reasoner: args.options.classify(&mut batch), limit: args.options.limit, is_whole };
    warn_of_cycles(&tells, &oracle.reasoner);
    warn_of_unknown_names(&tells, &asks);

    let answer = |ask: dig::Ask| {
        let response = match &ask.question {
            Ok(question) => {
                oracle.answer(question).unwrap_or_else(|| Response::Error("this could not be decided".to_owned()))
            }
            Err(cause) => Response::Error(cause.clone()),
        };
        (ask, response)
    };
    let answered: Vec<_> = asks.into_iter().map(answer).collect();
    output::print(dig::responses(&answered))?;
    match answered.iter().filter(|(_, response)| matches!(response, Response::Error(_))).count() {
        0 => Ok(Status::Fine),
        count => Err(Failure::errors(format!("{count} of {} asks got no answer", answered.len()))),
    }
}

fn quoted(name: Iri) -> String {
    format!("`{}`", printable(name.as_str().strip_prefix(namespace::DEFAULT).unwrap_or(name.as_str())))
}

fn warn_of_cycles(tells: &[Arc<Axiom>], reasoner: &Reasoner) {
    let step = Step { added: tells, removed: &[], classes: &Changes::Everything, is_restricted: false };
    let findings = Structure::default().update(step, reasoner).into_iter().flat_map(|(_, new)| new);
    let names =
        findings.filter_map(|it| if let Finding::Cycle(_, cycle) = it { Some(cycle.names.clone()) } else { None });
    for names in names.map(BTreeSet::from_iter).collect::<BTreeSet<_>>() {
        output::warn(format!(
            "the terminology is cyclic, through {}: the answers hold for every solution of the definitions, not only the greatest",
            listed(names.iter().take(NAMED).map(|&name| quoted(name)), names.len())
        ));
    }
}

/// Of such a name nothing is known, so a slip of the pen gets an answer all the same.
fn warn_of_unknown_names(tells: &[Arc<Axiom>], asks: &[dig::Ask]) {
    let mut unknown = BTreeSet::new();
    let mut add = |entity: Entity| unknown.extend((!entity.iri.is_built_in()).then_some(entity));
    for question in asks.iter().filter_map(|ask| ask.question.as_ref().ok()) {
        match question {
            Question::AllConcepts | Question::AllIndividuals => {}
            Question::Follows(axiom) => axiom.each_entity(&mut add),
            Question::Types(individual) => add(EntityKind::Individual.entity(*individual)),
            Question::Satisfiable(concept)
            | Question::Parents(concept)
            | Question::Children(concept)
            | Question::Ancestors(concept)
            | Question::Descendants(concept)
            | Question::Equivalents(concept)
            | Question::Instances(concept) => concept.each_entity(&mut add),
        }
    }
    for axiom in tells {
        axiom.each_entity(&mut |entity| _ = unknown.remove(&entity));
    }
    for entity in unknown {
        output::warn(format!("an ask has the unknown name {}, which the tells do not mention", quoted(entity.iri)));
    }
}

/// Each method gives none where it cannot promise that the answer is whole.
struct Oracle {
    reasoner: Reasoner,
    limit: input::TimeLimit,
    /// Whether every tell was read. Otherwise only what follows is certain.
    is_whole: bool,
}

impl Oracle {
    fn follows(&mut self, axiom: &Axiom) -> Option<bool> {
        match self.reasoner.entails(axiom, &Budget::of(self.limit.duration())) {
            Answer::Yes => Some(true),
            Answer::No => self.is_whole.then_some(false),
            Answer::Unknown => None,
        }
    }

    fn place(&mut self, concept: &Concept) -> Option<Placement> {
        Some(self.reasoner.place(concept, &Budget::of(self.limit.duration())))
            .filter(|placement| placement.complete && self.is_whole)
    }

    /// The classes, each with its synonyms.
    fn grouped(&self, classes: impl IntoIterator<Item = Iri>) -> Response {
        let unsatisfiable = self.reasoner.unsatisfiable();
        let group = |class: Iri| {
            let is_bottom = class == Iri::NOTHING || !self.reasoner.is_satisfiable(class);
            let others = if is_bottom {
                [&unsatisfiable[..], &[Iri::NOTHING]].concat()
            } else {
                self.reasoner.equivalents(class)
            };
            Vec::from_iter(others.into_iter().chain([class]).collect::<BTreeSet<_>>())
        };
        Response::Concepts(classes.into_iter().map(group).collect::<BTreeSet<_>>().into_iter().collect())
    }

    /// The neighbours on one side, where `end` is the last class; with `step`, all the way to it.
    fn neighbours(
        &self,
        direct: Vec<Iri>,
        at_end: bool,
        end: Iri,
        step: Option<fn(&Reasoner, Iri) -> Vec<Iri>>,
    ) -> Response {
        let reaches_end = !at_end && (direct.is_empty() || step.is_some());
        let (mut found, mut queue) = (BTreeSet::from_iter(reaches_end.then_some(end)), direct);
        while let Some(class) = queue.pop() {
            if let (true, Some(step)) = (found.insert(class), step) {
                queue.extend(step(&self.reasoner, class));
            }
        }
        self.grouped(found)
    }

    fn answer(&mut self, question: &Question) -> Option<Response> {
        Some(match question {
            Question::Follows(axiom) => Response::Truth(self.follows(axiom)?),
            Question::Satisfiable(concept) => {
                Response::Truth(!self.follows(&Axiom::SubClass(concept.clone(), Concept::Bottom))?)
            }
            Question::AllConcepts => {
                self.place(&Concept::Top)?;
                self.grouped(self.reasoner.classes().into_iter().chain([Iri::THING, Iri::NOTHING]))
            }
            Question::AllIndividuals => Response::Individuals(self.is_whole.then(|| self.reasoner.individuals())?),
            Question::Instances(concept) => Response::Individuals(self.place(concept)?.instances),
            Question::Types(individual) => {
                self.place(&Concept::Top)?;
                self.grouped(self.reasoner.types(*individual).into_iter().chain([Iri::THING]))
            }
            Question::Equivalents(concept) => {
                let placement = self.place(concept)?;
                self.grouped(placement.equivalents.into_iter().chain(concept.as_class()))
            }
            Question::Parents(concept) | Question::Ancestors(concept) => {
                let placement = self.place(concept)?;
                let is_top = *concept == Concept::Top || placement.equivalents.contains(&Iri::THING);
                let direct = if placement.satisfiable { placement.parents } else { self.leaves() };
                self.neighbours(
                    direct,
                    is_top,
                    Iri::THING,
                    matches!(question, Question::Ancestors(_)).then_some(Reasoner::parents),
                )
            }
            Question::Children(concept) | Question::Descendants(concept) => {
                let placement = self.place(concept)?;
                let step = matches!(question, Question::Descendants(_)).then_some(Reasoner::children as _);
                self.neighbours(placement.children, !placement.satisfiable, Iri::NOTHING, step)
            }
        })
    }

    /// The parents of the bottom class.
    fn leaves(&self) -> Vec<Iri> {
        let is_leaf = |&class: &Iri| self.reasoner.is_satisfiable(class) && self.reasoner.children(class).is_empty();
        self.reasoner.classes().into_iter().filter(is_leaf).collect()
    }
}

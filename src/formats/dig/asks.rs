//! Reads asks, and writes responses.

use super::NAMESPACE;
use super::read::{Understood, concept, each_request, individual};
use super::write::{self, element, named};
use crate::formats::error::excerpt;
use crate::formats::{Error, xml};
use crate::model::{Axiom, Concept, Iri};

#[derive(Debug)]
pub enum Question {
    Follows(Axiom),
    Satisfiable(Concept),
    AllConcepts,
    AllIndividuals,
    Parents(Concept),
    Children(Concept),
    Ancestors(Concept),
    Descendants(Concept),
    Equivalents(Concept),
    Instances(Concept),
    Types(Iri),
}

#[derive(Debug)]
pub struct Ask {
    pub id: Option<String>,
    /// Or why it is not understood.
    pub question: Result<Question, String>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Response {
    Truth(bool),
    /// Groups of equivalent classes.
    Concepts(Vec<Vec<Iri>>),
    Individuals(Vec<Iri>),
    Error(String),
}

fn question(ask: &xml::Element) -> Understood<Question> {
    Ok(match (ask.name(), &ask.children[..]) {
        ("satisfiable", [c]) => Question::Satisfiable(concept(c)?),
        ("subsumes", [sup, sub]) => Question::Follows(Axiom::SubClass(concept(sub)?, concept(sup)?)),
        ("disjoint", [c, d]) => {
            Question::Follows(Axiom::SubClass(Concept::and([concept(c)?, concept(d)?]), Concept::Bottom))
        }
        ("instance", [a, c]) => Question::Follows(Axiom::ClassAssertion(individual(a)?, concept(c)?)),
        ("allConceptNames", []) => Question::AllConcepts,
        ("allIndividuals", []) => Question::AllIndividuals,
        ("parents", [c]) => Question::Parents(concept(c)?),
        ("children", [c]) => Question::Children(concept(c)?),
        ("ancestors", [c]) => Question::Ancestors(concept(c)?),
        ("descendants", [c]) => Question::Descendants(concept(c)?),
        ("equivalents", [c]) => Question::Equivalents(concept(c)?),
        ("instances", [c]) => Question::Instances(concept(c)?),
        ("types", [a]) => Question::Types(individual(a)?),
        (name, operands) => {
            return Err(format!(
                "`<{}>` with {} elements in it is not an ask that Eland answers",
                excerpt(name),
                operands.len()
            ));
        }
    })
}

pub fn asks(text: &str) -> Result<Vec<Ask>, Error> {
    let mut asks = Vec::new();
    each_request(&xml::expand(text)?, &mut |element, is_ask| {
        asks.extend(
            is_ask.then(|| Ask { id: element.attribute("id").map(str::to_owned), question: question(element) }),
        );
    })?;
    Ok(asks)
}

/// The document that answers these asks, in their order.
pub fn responses(answered: &[(Ask, Response)]) -> String {
    let mut out = format!("{}<responses xmlns=\"{NAMESPACE}\">\n", xml::DECLARATION);
    for (ask, response) in answered {
        let mut attributes: Vec<(&str, &str)> = ask.id.iter().map(|id| ("id", id.as_str())).collect();
        let synonyms = |group: &Vec<Iri>| {
            element(
                "synonyms",
                &[],
                &group.iter().filter_map(|&class| write::concept(&Concept::class(class))).collect::<String>(),
            )
        };
        let (tag, content) = match response {
            Response::Truth(truth) => (if *truth { "true" } else { "false" }, String::new()),
            Response::Concepts(groups) => ("conceptSet", groups.iter().map(synonyms).collect()),
            Response::Individuals(all) => {
                ("individualSet", all.iter().map(|&each| named("individual", each)).collect())
            }
            Response::Error(message) => {
                attributes.push(("message", message));
                ("error", String::new())
            }
        };
        out.extend(["  ", &element(tag, &attributes, &content), "\n"]);
    }
    out + "</responses>\n"
}

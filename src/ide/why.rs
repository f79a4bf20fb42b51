//! The questions that an author may ask "why?" about at a place.

use super::{Context, hierarchy};
use crate::model::{Axiom, Concept, EntityKind, Iri};
use crate::reasoner::{Answer, Reasoner};
use crate::services::explain::question::inconsistency;
use crate::syntax::{StatementKind, TextSize};

const MOST_QUESTIONS: usize = 12;

/// The Markdown that offers to say why one concept lies below another, if the client can ask.
pub fn offer(cx: &Context, sub: Iri, sup: Iri) -> String {
    cx.why.as_ref().map_or(String::new(), |offer| offer(&Axiom::SubClass(Concept::class(sub), Concept::class(sup))))
}

/// The first of the [`questions`] at an offset, or else the statement there.
pub fn at(cx: &Context, reasoner: &Reasoner, offset: TextSize) -> Option<Axiom> {
    if let Some((_, question)) = questions(cx, reasoner, offset).into_iter().next() {
        return Some(question);
    }
    let axiom = cx.file.statement_at(offset)?.axiom().filter(|axiom| axiom.is_logical())?;
    Some(match &**axiom {
        Axiom::Gfp(name, body) => Axiom::EquivalentClasses([Concept::class(*name), body.clone()].into()),
        other => other.clone(),
    })
}

/// Each with a title: about the test there, and about what was inferred of the name there.
pub fn questions(cx: &Context, reasoner: &Reasoner, offset: TextSize) -> Vec<(String, Axiom)> {
    if !reasoner.is_consistent() {
        return vec![("Why is the ontology inconsistent?".into(), inconsistency())];
    }
    let test = cx.file.statement_at(offset).filter(|it| matches!(it.statement.kind, StatementKind::Test(_)));
    let test = test.and_then(|it| it.axiom()).map(|axiom| ((**axiom).clone(), reasoner.answer(axiom)));
    let entity = cx.file.mention_at(offset).and_then(|at| at.mention.entity());
    let inferred = entity.map_or(Vec::new(), |entity| match entity.kind {
        EntityKind::Class => about_class(cx, reasoner, entity.iri),
        EntityKind::Individual => {
            let types = reasoner.direct_types(entity.iri).into_iter();
            let types = types.map(|class| Axiom::ClassAssertion(entity.iri, Concept::class(class)));
            types.filter(|axiom| cx.ontology.statements_of(axiom).is_empty()).collect()
        }
        _ => Vec::new(),
    });
    let mut all: Vec<_> = test.into_iter().chain(inferred.into_iter().map(|axiom| (axiom, Answer::Yes))).collect();
    all.retain(|(_, answer)| *answer != Answer::Unknown);
    all.dedup();
    let titled = |(axiom, answer): (Axiom, Answer)| (title(cx, &axiom, answer == Answer::Yes), axiom);
    all.into_iter().take(MOST_QUESTIONS).map(titled).collect()
}

pub fn title(cx: &Context, question: &Axiom, follows: bool) -> String {
    format!("Why {}{}?", if follows { "" } else { "not " }, cx.reader().axiom(question))
}

fn about_class(cx: &Context, reasoner: &Reasoner, class: Iri) -> Vec<Axiom> {
    let own = Concept::class(class);
    if !reasoner.is_satisfiable(class) {
        return vec![Axiom::SubClass(own, Concept::Bottom)];
    }
    let parents = hierarchy::unstated_parents(cx.ontology, reasoner, class).into_iter();
    let parents = parents.map(|parent| Axiom::SubClass(own.clone(), Concept::class(parent)));
    let equivalent = |other| Axiom::EquivalentClasses([own.clone(), Concept::class(other)].into());
    parents.chain(reasoner.equivalents(class).into_iter().map(equivalent)).take(MOST_QUESTIONS).collect()
}

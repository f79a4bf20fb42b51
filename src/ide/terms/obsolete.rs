//! Makes a term obsolete, as OBO teams do. Its id stays, so that nobody takes it again.

use super::{TermEdit, assertion};
use crate::formats::{OBO, with_concept_replaced};
use crate::ide::{Context, labels, navigation, outline};
use crate::model::{Annotated, AnnotationValue, Axiom, Concept, Entity, Iri, Literal};
use crate::syntax::subject;
use crate::workspace::{Encoding, Mentioned, Stated};

const PREFIX: &str = "obsolete ";

/// What stays of a logical axiom about the term: the rest of a list of three or more. None if it only uses the term.
fn remains(stated: Stated, term: Entity) -> Option<Vec<Annotated>> {
    let annotated = stated.axioms().first().filter(|it| it.axiom.is_logical())?;
    let without = |all: &[Concept], join: fn(Box<[Concept]>) -> Axiom| {
        let rest: Box<[Concept]> = all.iter().filter(|it| it.as_class() != Some(term.iri)).cloned().collect();
        let axiom = (rest.len() > 1).then(|| Annotated { axiom: join(rest.clone()).into(), ..annotated.clone() });
        (rest.len() < all.len()).then(|| Vec::from_iter(axiom))
    };
    let is_subject = subject(&annotated.axiom).is_some_and(|(it, _)| it == term)
        || outline::subject(stated).is_some_and(|it| it.mention.entity() == Some(term));
    match &*annotated.axiom {
        Axiom::EquivalentClasses(all) => without(all, Axiom::EquivalentClasses),
        Axiom::DisjointClasses(all) => without(all, Axiom::DisjointClasses),
        Axiom::InverseRoles(r, s) if [r.name(), s.name()].contains(&term.iri) => Some(Vec::new()),
        _ => None,
    }
    .or(is_subject.then(Vec::new))
}

/// The notes list the uses that stay.
pub fn obsolete(cx: &Context, term: Entity, replacement: Option<Iri>) -> Result<TermEdit, String> {
    let (name, own) = (term.iri, cx.ontology.statements_in(cx.file.id, term.iri));
    if cx.ontology.is_deprecated(name) {
        return Err(format!("{} is obsolete already", cx.quoted(name)));
    } else if own.is_empty() && navigation::home(cx.ontology, term).is_some_and(|it| it.chunk.file.id != cx.file.id) {
        return Err(format!("{} is only imported into {}", cx.quoted(name), cx.file.name()));
    } else if let Some(other) = replacement.filter(|&other| other == name || cx.ontology.is_deprecated(other)) {
        return Err(format!("{} would be obsolete, and so can replace nothing", cx.quoted(other)));
    }
    let mut edit = cx.edit();
    edit.add(assertion(Iri::DEPRECATED, name, Literal::typed("true", Iri::BOOLEAN)));
    edit.add_all(replacement.map(|other| Axiom::AnnotationAssertion {
        property: Iri::joined(OBO, "IAO_0100001"),
        subject: name,
        value: AnnotationValue::Iri(other),
    }));
    let relabelled = |annotated: &Annotated| {
        let (_, label) = labels::of_axiom(&annotated.axiom).filter(|(_, label)| !label.text.starts_with(PREFIX))?;
        let label = Literal { text: [PREFIX, &label.text].concat().into(), ..label.clone() };
        Some(Annotated { axiom: assertion(Iri::LABEL, name, label).into(), ..annotated.clone() })
    };
    for &stated in &own {
        for (old, new) in stated.axioms().iter().filter_map(|old| Some((old, relabelled(old)?))) {
            edit.remove_axiom(stated, old).add(new);
        }
    }

    let mut notes = Vec::new();
    let names = navigation::occurrences(cx, term).into_iter().filter(|it| it.mention.kind.is_some());
    let mut statements: Vec<Stated> = own.into_iter().chain(names.filter_map(Mentioned::statement)).collect();
    statements.sort_by_key(|it| cx.ontology.order(it.chunk, it.statement.range.start()));
    statements.dedup_by_key(|it| it.range());
    for stated in statements.into_iter().filter(|it| it.axiom().is_some_and(|axiom| axiom.is_logical())) {
        let (file, old) = (stated.chunk.file, &stated.axioms()[0]);
        let is_here = file.id == cx.file.id && stated.statement.kind == crate::syntax::StatementKind::Axiom;
        match (remains(stated, term).filter(|_| is_here), replacement.filter(|_| is_here)) {
            (Some(rest), _) => _ = edit.replace(stated, rest),
            (None, Some(other)) => {
                let new = with_concept_replaced(old, &Concept::Class(name), &Concept::Class(other));
                if matches!(&*new.axiom, Axiom::SubClass(sub, sup) if sub == sup) {
                    edit.remove(stated);
                }
                for used in stated.mentions().filter(|it| it.mention.entity() == Some(term)) {
                    edit.substitute(used, other);
                }
            }
            (None, None) => {
                let line = file.position(stated.head().range.start(), Encoding::Utf8).line + 1;
                notes.push(format!("it is still used at {}:{line}: {}", file.name(), cx.reader().axiom(&old.axiom)));
            }
        }
    }
    Ok(TermEdit { name, edits: edit.allow_owl_axioms().text_edits()?, notes })
}

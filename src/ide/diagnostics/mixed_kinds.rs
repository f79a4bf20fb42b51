//! One name is used as two kinds of property, as a class and a datatype, or as a class and a property without being
//! declared as both. OWL 2 DL forbids the first two, and tools then read the file in different ways. The last is nearly
//! always an axiom that was meant for a role. The uses of the kind that is not declared, or else of the rarer one, are
//! reported.
//!
//! ```el mixed-kinds
//! role part-of transitive
//! Valve ⊑ ∃part-of.Heart
//! part-of ⊑ contained-in
//! ```

use rustc_hash::FxHashMap;

use super::{Code, Found, Lint, Stale, TextChange};
use crate::ide::navigation::is_half_typed;
use crate::model::{Axiom, EntityKind, Iri};
use crate::syntax::Usage;
use crate::workspace::{Chunk, Ontology};

#[derive(Clone, Copy, PartialEq)]
struct Mix {
    right: EntityKind,
    wrong: EntityKind,
    /// Whether the wrong kind is declared. Then that is the one place to report.
    is_declared: bool,
}

#[derive(Default)]
pub struct MixedKinds(FxHashMap<Iri, Mix>);

fn mix(ontology: Ontology, name: Iri) -> Option<Mix> {
    use EntityKind::{AnnotationProperty, Class, DataProperty, Datatype, Individual, Role};
    ontology.kinds(name).filter(|&kind| kind != Individual).nth(1)?;
    let is_declared = |kind: EntityKind| ontology.has_usage(kind.entity(name), Usage::Declared);
    // A half-typed statement only guesses the kind.
    let is_sure = |kind: &EntityKind| {
        ontology.mentions(kind.entity(name)).any(|it| it.mention.kind.is_some() && !is_half_typed(it))
    };
    let mut kinds: Vec<EntityKind> = ontology.kinds(name).filter(is_sure).collect();
    kinds.sort_by_cached_key(|&kind| (is_declared(kind), ontology.mention_count(kind.entity(name)), kind));
    let clash = |wrong: EntityKind, right: EntityKind| match (wrong.min(right), wrong.max(right)) {
        (Role | DataProperty, DataProperty | AnnotationProperty) | (Class, Datatype) => true,
        (Class, Role | DataProperty) => !is_declared(wrong),
        _ => false,
    };
    kinds.iter().enumerate().find_map(|(at, &wrong)| {
        let right = *kinds[at + 1..].iter().rfind(|&&right| clash(wrong, right))?;
        Some(Mix { right, wrong, is_declared: is_declared(wrong) })
    })
}

fn noun(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "a class",
        EntityKind::Role => "a role",
        EntityKind::DataProperty => "a data property",
        EntityKind::AnnotationProperty => "an annotation property",
        EntityKind::Individual => "an individual",
        EntityKind::Datatype => "a datatype",
    }
}

impl Lint for MixedKinds {
    fn reset(&mut self, ontology: Ontology) {
        self.0 = ontology.names().filter_map(|name| Some((name, mix(ontology, name)?))).collect();
    }

    fn edited(&mut self, change: &TextChange, stale: &mut Stale) {
        // A statement that is finished has the mentions that it had before.
        let mut names = change.names.clone();
        for axiom in change.update.added.iter().chain(&change.update.removed) {
            axiom.each_entity(&mut |entity| names.push(entity.iri));
        }
        for name in names {
            let (old, new) = (self.0.remove(&name), mix(stale.ontology, name));
            self.0.extend(new.map(|mix| (name, mix)));
            if old != new {
                stale.name(name);
            }
        }
    }

    fn find(&mut self, _: Ontology, chunk: Chunk, found: &mut Found) {
        for (statement, annotated) in chunk.lowered().stated().filter(|_| !self.0.is_empty()) {
            let (axiom, mut wrong) = (&annotated.axiom, Vec::new());
            let is_declaration = matches!(**axiom, Axiom::Declaration(_));
            axiom.each_entity(&mut |entity| {
                let mix =
                    self.0.get(&entity.iri).filter(|mix| mix.wrong == entity.kind && mix.is_declared == is_declaration);
                wrong.extend(mix.map(|mix| (entity.iri, *mix)).filter(|it| !wrong.contains(it)));
            });
            for (name, mix) in wrong {
                let mention = chunk.lowered().mentions_in(statement.range).iter().find(|it| it.iri == name);
                let (range, axiom) = (mention.map_or(statement.head(), |it| it.range), axiom.clone());
                found.add_about(Code::MixedKinds, range, Some(name), move |cx, diagnostic| {
                    let (name, right, wrong) = (cx.quoted(name), noun(mix.right), noun(mix.wrong));
                    diagnostic.message = match is_declaration {
                        true => format!("{name} is declared both as {right} and as {wrong}"),
                        false => format!("{name} is {right}, but `{}` uses it as {wrong}", cx.reader().axiom(&axiom)),
                    };
                });
            }
        }
    }
}

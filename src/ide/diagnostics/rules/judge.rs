//! What a rule is shown: one fact, the rest of its file, and ways to report.

use super::facts::{Fact, Facts, Origin};
use super::vocabulary::SUBSET_PROPERTY;
use crate::ide::config::Config;
use crate::ide::diagnostics::{Code, Diagnostic, Found};
use crate::ide::{Context, listed};
use crate::model::{Annotation, AnnotationValue, Axiom, Concept, Entity, EntityKind, Iri, namespace};
use crate::syntax::{Statement, TextRange, Usage};
use crate::workspace::{Chunk, Ontology, Stated};

/// How many other terms a message names.
const NAMED: usize = 3;

pub struct Judge<'a> {
    /// Of the rule that is running.
    pub code: Code,
    pub ontology: Ontology<'a>,
    pub chunk: Chunk<'a>,
    pub facts: &'a Facts,
    pub fact: &'a Fact,
    /// Those on the fact's axiom.
    pub annotations: &'a [Annotation],
    statement: Option<&'a Statement>,
    config: &'a Config,
    found: &'a mut Found,
    is_home: std::cell::OnceCell<bool>,
}

/// Whether it says more of its subject than what it is, and what it equals or differs from.
fn describes(fact: &Fact) -> bool {
    use Axiom::*;
    !matches!(
        *fact.axiom,
        Declaration(_)
            | Characteristic(..)
            | FunctionalDataProperty(_)
            | ClassAssertion(..)
            | EquivalentClasses(_)
            | Gfp(..)
            | DatatypeDefinition(..)
            | DisjointClasses(_)
            | EquivalentRoles(_)
            | EquivalentDataProperties(_)
            | InverseRoles(..)
            | SameIndividuals(_)
            | DifferentIndividuals(_)
            | NegativeRoleAssertion(..)
            | NegativeDataAssertion(..)
    )
}

impl<'a> Judge<'a> {
    pub fn new(
        ontology: Ontology<'a>,
        chunk: Chunk<'a>,
        config: &'a Config,
        facts: &'a Facts,
        fact: &'a Fact,
        found: &'a mut Found,
    ) -> Judge<'a> {
        let (statement, annotations) = match fact.origin {
            Origin::Stated(number, at) => {
                let statement = &chunk.lowered().statements[number as usize];
                (Some(statement), &*chunk.lowered().axioms_of(statement)[usize::from(at)].annotations)
            }
            _ => (None, &[][..]),
        };
        let (code, is_home) = (Code::DuplicateLabel, Default::default());
        Judge { code, ontology, chunk, facts, fact, annotations, statement, config, found, is_home }
    }

    /// All facts of the file about the subject.
    pub fn about(&self) -> &'a [Fact] {
        self.facts.about(self.fact.subject)
    }

    pub fn is_obsolete(&self) -> bool {
        self.facts.is_obsolete(self.fact.subject)
    }

    pub fn is_subset(&self, name: Iri) -> bool {
        self.facts.is_below(name, *SUBSET_PROPERTY)
    }

    pub fn is_in_profile(&self) -> bool {
        self.facts.is_whole && self.config.rules.contains_key(&self.code)
    }

    /// Whether the file's triples give an entity its type. The OWL API adds one where no import declares the entity.
    pub fn is_typed(&self, entity: Entity) -> bool {
        self.facts.about(entity.iri).iter().any(|fact| *fact.axiom == Axiom::Declaration(entity))
            || !entity.iri.is_built_in()
                && self.ontology.has(entity)
                && !self.ontology.has_usage(entity, Usage::Declared)
    }

    pub fn has_type(&self) -> bool {
        self.is_header()
            || self.ontology.kinds(self.fact.subject).any(|kind| self.is_typed(kind.entity(self.fact.subject)))
    }

    pub fn is_annotation_property(&self, property: Iri) -> bool {
        self.is_typed(EntityKind::AnnotationProperty.entity(property))
    }

    /// Sorts the facts about a name: as in the text, but with what only declares it last.
    pub fn order(&self, fact: &Fact) -> (bool, bool, usize, Origin) {
        let is_late = fact.is_declaration() && fact.origin != Origin::Ontology;
        (fact.is_implied(), is_late, self.ontology.workspace.chunk(fact.chunk).ordinal(), fact.origin)
    }

    /// Whether the fact is the first about its subject, and so the one at which the subject as a whole is judged.
    pub fn is_home(&self) -> bool {
        *self.is_home.get_or_init(|| {
            let own = self.order(self.fact);
            !self.about().is_empty() && self.about().iter().all(|other| self.order(other) >= own)
        })
    }

    /// The same, for a subject that the file describes, and that is neither obsolete nor the ontology.
    pub fn is_home_of_term(&self) -> bool {
        self.is_home()
            && !self.is_obsolete()
            && Some(self.fact.subject) != self.facts.ontology
            && self.about().iter().any(describes)
    }

    pub fn is_header(&self) -> bool {
        self.fact.origin == Origin::Ontology
    }

    pub fn has_annotation(&self, properties: &[Iri]) -> bool {
        self.about().iter().filter_map(Fact::annotation).any(|(property, _)| properties.contains(&property))
    }

    /// Whether the fact gives one of some properties a value, and another fact gives it a different one.
    pub fn has_rival(&self, properties: &[Iri]) -> bool {
        self.fact.annotation().filter(|(property, _)| properties.contains(property)).is_some_and(|(property, value)| {
            self.about().iter().filter_map(Fact::annotation).any(|other| other.0 == property && other.1 != value)
        })
    }

    /// Whether the subject is equivalent to two different concepts of a sort, one of them by this fact.
    pub fn is_equated_twice(&self, counts: fn(&Concept) -> bool) -> bool {
        self.fact.equivalent().filter(|own| counts(own)).is_some_and(|own| {
            self.about().iter().filter_map(Fact::equivalent).any(|other| counts(other) && other != own)
        })
    }

    /// The values of a property, in the fact or in the annotations on it.
    pub fn values(&self, property: Iri) -> impl Iterator<Item = &'a AnnotationValue> + use<'a> {
        let all = self.fact.annotation().into_iter().chain(self.annotations.iter().map(|it| (it.property, &it.value)));
        all.filter(move |it| it.0 == property).map(|it| it.1)
    }

    pub fn stated(&self, fact: &Fact) -> Option<Stated<'a>> {
        let Origin::Stated(number, _) = fact.origin else { return None };
        self.ontology.workspace.chunk(fact.chunk).statements().nth(number as usize)
    }

    /// Of the fact's statement.
    fn range(&self) -> TextRange {
        let headers = &self.chunk.lowered().ontologies;
        match (self.statement, self.fact.origin) {
            (Some(statement), _) => statement.head(),
            (_, Origin::Header(number)) => headers[number as usize].range,
            _ => headers.iter().find(|header| header.iri.is_some()).map(|header| header.range).unwrap_or_default(),
        }
    }

    fn add(
        &mut self,
        subject: Iri,
        range: TextRange,
        describe: impl Fn(&Context, &mut Diagnostic) + Send + Sync + 'static,
    ) {
        let is_ontology = Some(subject) == self.facts.ontology;
        // ROBOT leaves out the names of OWL and RDFS themselves.
        let is_reserved = [namespace::OWL, namespace::RDFS].iter().any(|it| subject.as_str().starts_with(it));
        let is_own = || !self.code.is_obo_rule() && !self.is_in_profile() || self.config.is_own(subject);
        if is_ontology || !subject.is_anonymous() && !is_reserved && is_own() {
            self.found.add_about(self.code, range, Some(subject).filter(|it| !it.is_anonymous()), describe);
        }
    }

    /// The message is the name, and then `predicate`. It stands on that name, if the statement spells it.
    pub fn report_on(&mut self, name: Iri, predicate: impl Into<String>) {
        let (range, predicate) = (self.range(), predicate.into());
        let range =
            self.chunk.lowered().mentions_in(range).iter().find(|it| it.iri == name).map_or(range, |it| it.range);
        self.add(name, range, move |cx, it| it.message = format!("{} {predicate}", cx.quoted(name)));
    }

    /// About the subject, on the fact's statement.
    pub fn report(&mut self, predicate: impl Into<String>) {
        let (name, predicate) = (self.fact.subject, predicate.into());
        self.add(name, self.range(), move |cx, it| it.message = format!("{} {predicate}", cx.quoted(name)));
    }

    /// About the subject as a whole, on its name.
    pub fn report_term(&mut self, predicate: &'static str) {
        let name = self.fact.subject;
        let mention = self.statement.and_then(|it| self.chunk.lowered().subject_of(it)).filter(|it| it.iri == name);
        let range = mention.map_or(self.range(), |mention| mention.range);
        self.add(name, range, move |cx, it| it.message = format!("{} {predicate}", cx.quoted(name)));
    }

    /// About the ontology, or about what has no name.
    pub fn report_unnamed(&mut self, message: impl Into<String>) {
        let (subject, message) = (Some(self.fact.subject).filter(|it| !it.is_anonymous()), message.into());
        self.found.add_about(self.code, self.range(), subject, move |_, it| it.message.clone_from(&message));
    }

    /// The message ends with another name.
    pub fn report_naming(&mut self, predicate: &'static str, other: Iri) {
        let name = self.fact.subject;
        self.add(name, self.range(), move |cx, it| {
            it.message = format!("{} {predicate} {}", cx.quoted(name), cx.quoted(other))
        });
    }

    /// About the fact's text, with a quick fix that puts `mend` of it in its place.
    pub fn report_text(&mut self, predicate: &'static str, mend: fn(&str) -> String) {
        let (name, axiom) = (self.fact.subject, self.fact.axiom.clone());
        self.add(name, self.range(), move |cx, it| {
            it.message = format!("{} {predicate}", cx.quoted(name));
            let place = it.range;
            it.fix(|| super::text::fix(cx, place, &axiom, mend));
        });
    }

    /// If there are others: names the first few of their subjects, and links to them.
    pub fn report_with(&mut self, predicate: &'static str, others: impl Iterator<Item = &'a Fact>) {
        let mut others: Vec<Fact> = others.take(super::MOST_COMPARED).cloned().collect();
        others.dedup_by_key(|other| other.subject);
        let (name, count) = (self.fact.subject, others.len());
        others.truncate(NAMED);
        if count > 0 {
            self.add(name, self.range(), move |cx, it| {
                let named =
                    others.iter().map(|it| if it.subject == name { "itself".into() } else { cx.quoted(it.subject) });
                it.message = format!("{} {predicate} {}", cx.quoted(name), listed(named, count));
                for other in others.iter() {
                    relate(cx, it, other, "the same text");
                }
            });
        }
    }

    /// That another fact gives the subject another label.
    pub fn report_rival(&mut self, rival: &Fact) {
        let (own, rival) = (self.fact.clone(), rival.clone());
        self.add(own.subject, self.range(), move |cx, it| {
            let [here, there] = [&own, &rival].map(|fact| fact.text().map_or("", |(_, label)| &label.text));
            let id = cx.printer().name(own.subject);
            it.message = format!("`{id}` is introduced twice: as {here:?} here, and as {there:?}");
            relate(cx, it, &rival, "the other one");
        });
    }
}

/// The other fact may have moved since it was found, so it is sought anew.
fn relate(cx: &Context, diagnostic: &mut Diagnostic, other: &Fact, message: &str) {
    if let Some(stated) = cx.ontology.statements_of(&other.axiom).iter().find(|it| it.chunk.file.id == cx.file.id) {
        diagnostic.relate(stated.head(), message);
    }
}

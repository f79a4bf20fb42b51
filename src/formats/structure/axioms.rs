//! From tokens to axioms and rules.

use super::parser::Result;
use super::{Keyword as K, Parser, Token, Tokens};
use crate::formats::error::LineCounter;
use crate::formats::reading::pair_with_itself;
use crate::formats::table::meaning;
use crate::formats::{Keep, Reading};
use crate::model::{Annotation, Atom, Axiom, EntityKind, Rule, Term};

impl<T: Tokens> Parser<T> {
    /// Adds the next axiom or ontology annotation to `reading`, or names it there as not understood.
    pub(in crate::formats) fn statement(
        &mut self,
        keep: Keep,
        lines: &mut LineCounter,
        reading: &mut Reading,
    ) -> Result<()> {
        let line = lines.line(self.tokens.offset());
        let outcome = match self.tokens.token() {
            Token::Open(K::Annotation) => self.annotations().map(|all| reading.document.annotations.extend(all)),
            Token::Open(K::Import) => self.within(|p| p.iri(None)).map(|iri| reading.import(line, iri)),
            Token::Open(K::AnnotationAssertion) if keep == Keep::Logic => self.open().and_then(|()| self.skip_rest()),
            _ => self.axiom().map(|(axiom, annotations)| reading.add(keep, line, axiom, annotations)),
        };
        match outcome {
            Err(fault) if fault.skippable => {
                reading.omit(line, fault.message);
                if self.depth == 0 {
                    self.open()?;
                }
                self.skip_rest()
            }
            outcome => outcome,
        }
    }

    pub fn axiom(&mut self) -> Result<(Axiom, Vec<Annotation>)> {
        let Token::Open(keyword) = self.tokens.token() else { return Err(self.expected("an axiom")) };
        let offset = self.tokens.offset();
        self.open()?;
        let annotations = self.annotations()?;
        let Some(mut axiom) = self.operands(keyword)? else {
            let mut fault = self.fault(format!("expected an axiom, found `{}`", keyword.name()));
            fault.offset = offset;
            return Err(fault);
        };
        self.close()?;
        pair_with_itself(&mut axiom);
        Ok((axiom, annotations))
    }

    fn group<V>(&mut self, opening: Token, what: &str, item: impl Fn(&mut Self) -> Result<V>) -> Result<Box<[V]>> {
        if self.tokens.token() != opening {
            return Err(self.expected(what));
        }
        self.within(|p| p.list(0, item))
    }

    fn operands(&mut self, keyword: K) -> Result<Option<Axiom>> {
        Ok(Some(match keyword {
            K::SubClassOf => Axiom::SubClass(self.concept()?, self.concept()?),
            K::Declaration => match self.tokens.token() {
                Token::Open(keyword) if let Some(kind) = meaning(K::ENTITIES, keyword) => {
                    Axiom::Declaration(kind.entity(self.within(|p| p.iri(Some(kind)))?))
                }
                _ => return Err(self.expected("the kind of entity, such as `Class(`")),
            },
            K::EquivalentClasses => Axiom::EquivalentClasses(self.list(1, Self::concept)?),
            K::GreatestFixpoint => Axiom::Gfp(self.iri(Some(EntityKind::Class))?, self.concept()?),
            K::DisjointClasses => Axiom::DisjointClasses(self.list(1, Self::concept)?),
            K::DisjointUnion => Axiom::DisjointUnion(self.iri(Some(EntityKind::Class))?, self.list(1, Self::concept)?),
            K::SubObjectPropertyOf if self.at(K::ObjectPropertyChain) => {
                Axiom::Chain(self.within(|p| p.list(1, Self::role))?, self.role()?)
            }
            K::SubObjectPropertyOf => Axiom::SubRole(self.role()?, self.role()?),
            K::EquivalentObjectProperties => Axiom::EquivalentRoles(self.list(1, Self::role)?),
            K::DisjointObjectProperties => Axiom::DisjointRoles(self.list(1, Self::role)?),
            K::InverseObjectProperties => Axiom::InverseRoles(self.role()?, self.role()?),
            K::ObjectPropertyDomain => Axiom::Domain(self.role()?, self.concept()?),
            K::ObjectPropertyRange => Axiom::Range(self.role()?, self.concept()?),
            K::SubDataPropertyOf => Axiom::SubDataProperty(self.data_property()?, self.data_property()?),
            K::EquivalentDataProperties => Axiom::EquivalentDataProperties(self.list(1, Self::data_property)?),
            K::DisjointDataProperties => Axiom::DisjointDataProperties(self.list(1, Self::data_property)?),
            K::FunctionalDataProperty => Axiom::FunctionalDataProperty(self.data_property()?),
            K::DataPropertyDomain => Axiom::DataDomain(self.data_property()?, self.concept()?),
            K::DataPropertyRange => Axiom::DataRange(self.data_property()?, self.range()?),
            K::DatatypeDefinition => Axiom::DatatypeDefinition(self.iri(Some(EntityKind::Datatype))?, self.range()?),
            K::HasKey => Axiom::HasKey(
                Box::new(self.concept()?),
                self.group(Token::Group, "`(`", Self::role)?,
                self.group(Token::Group, "`(`", Self::data_property)?,
            ),
            K::SameIndividual => Axiom::SameIndividuals(self.list(1, Self::individual)?),
            K::DifferentIndividuals => Axiom::DifferentIndividuals(self.list(1, Self::individual)?),
            K::ClassAssertion => {
                let concept = self.concept()?;
                Axiom::ClassAssertion(self.individual()?, concept)
            }
            K::ObjectPropertyAssertion => Axiom::RoleAssertion(self.role()?, self.individual()?, self.individual()?),
            K::NegativeObjectPropertyAssertion => {
                Axiom::NegativeRoleAssertion(self.role()?, self.individual()?, self.individual()?)
            }
            K::DataPropertyAssertion => {
                Axiom::DataAssertion(self.data_property()?, self.individual()?, self.literal()?)
            }
            K::NegativeDataPropertyAssertion => {
                Axiom::NegativeDataAssertion(self.data_property()?, self.individual()?, self.literal()?)
            }
            K::AnnotationAssertion => Axiom::AnnotationAssertion {
                property: self.annotation_property()?,
                subject: self.iri(None)?,
                value: self.annotation_value()?,
            },
            K::SubAnnotationPropertyOf => {
                Axiom::SubAnnotationProperty(self.annotation_property()?, self.annotation_property()?)
            }
            K::AnnotationPropertyDomain => Axiom::AnnotationDomain(self.annotation_property()?, self.iri(None)?),
            K::AnnotationPropertyRange => Axiom::AnnotationRange(self.annotation_property()?, self.iri(None)?),
            K::DLSafeRule => Axiom::Rule(Box::new(Rule {
                body: self.group(Token::Open(K::Body), "`Body(`", Self::atom)?.into(),
                head: self.group(Token::Open(K::Head), "`Head(`", Self::atom)?.into(),
            })),
            _ if let Some(characteristic) = meaning(K::CHARACTERISTICS, keyword) => {
                Axiom::Characteristic(self.role()?, characteristic)
            }
            _ => return Ok(None),
        }))
    }

    fn atom(&mut self) -> Result<Atom> {
        match self.tokens.token() {
            Token::Open(K::ClassAtom) => self.within(|p| Ok(Atom::Class(p.concept()?, p.term()?))),
            Token::Open(K::DataRangeAtom) => self.within(|p| Ok(Atom::DataRange(p.range()?, p.term()?))),
            Token::Open(K::ObjectPropertyAtom) => self.within(|p| Ok(Atom::Role(p.role()?, p.term()?, p.term()?))),
            Token::Open(K::DataPropertyAtom) => {
                self.within(|p| Ok(Atom::DataProperty(p.data_property()?, p.term()?, p.term()?)))
            }
            Token::Open(K::BuiltInAtom) => {
                self.within(|p| Ok(Atom::BuiltIn(p.iri(None)?, p.list(0, Self::term)?.into())))
            }
            Token::Open(K::SameIndividualAtom) => self.within(|p| Ok(Atom::Same(p.term()?, p.term()?))),
            Token::Open(K::DifferentIndividualsAtom) => self.within(|p| Ok(Atom::Different(p.term()?, p.term()?))),
            _ => Err(self.expected("an atom of a rule")),
        }
    }

    fn term(&mut self) -> Result<Term> {
        match self.tokens.token() {
            Token::Open(K::Variable) => self.within(|p| p.iri(None)).map(Term::Variable),
            Token::Literal => self.literal().map(Term::Literal),
            _ => self.individual().map(Term::Individual),
        }
    }
}

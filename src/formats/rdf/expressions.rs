//! From nodes to lists, roles, concepts, data ranges and the atoms of rules.

use super::graph::{Node, Triple};
use super::mapping::{Failure, Mapped, Mapper};
use super::vocabulary::{COUNTS, Word};
use crate::formats::table::meaning;
use crate::model::{Atom, Concept, DataRange, DataRestriction, EntityKind, Iri, Literal, Role, Term};

pub fn name(node: Node) -> Mapped<Iri> {
    node.iri().ok_or(Failure::NotOwl("a name is needed in place of a blank node or literal"))
}

impl<'a> Mapper<'a> {
    pub fn list<T>(&mut self, mut cell: Node, item: impl Fn(&mut Self, Node) -> Mapped<T>) -> Mapped<Box<[T]>> {
        let nil = Node::Iri(Word::Nil.iri());
        let (mut items, mut landmark) = (Vec::new(), cell);
        while cell != nil {
            let first = self.take(cell, Word::First)?.ok_or(Failure::NotOwl("a list is broken off"))?;
            items.push(item(self, first)?);
            cell = self.take(cell, Word::Rest)?.ok_or(Failure::NotOwl("a list is broken off"))?;
            // Brent's cycle detection.
            if cell == landmark {
                return Err(Failure::NotOwl("a list runs in a circle"));
            } else if items.len().is_power_of_two() {
                landmark = cell;
            }
        }
        Ok(items.into())
    }

    pub fn literal(&mut self, node: Node) -> Mapped<Literal> {
        self.graph.literal(node).cloned().ok_or(Failure::NotOwl("a literal is needed in place of a resource"))
    }

    pub fn individuals(&mut self, list: Node) -> Mapped<Box<[Iri]>> {
        self.list(list, |mapper, node| mapper.individual(node))
    }

    /// The triple that says of which property a blank node is the inverse.
    pub fn inverse(&mut self, node: Node) -> Mapped<Option<&'a Triple>> {
        Ok(self.parts(node)?.into_iter().find(|part| part.is(Word::InverseOf) && part.object.iri().is_some()))
    }

    pub fn role(&mut self, node: Node) -> Mapped<Role> {
        if let Node::Iri(iri) = node {
            return Ok(Role::named(iri));
        }
        let inverse = self.inverse(node)?.ok_or(Failure::NotOwl("a property is neither named nor an inverse"))?;
        self.mark(inverse);
        Ok(Role::named(name(inverse.object)?).inverse())
    }

    pub fn concept(&mut self, node: Node) -> Mapped<Concept> {
        match node {
            Node::Iri(iri) => Ok(Concept::class(iri)),
            _ => self.descend(node, |mapper| {
                let parts = mapper.parts(node)?;
                let constructor = parts.iter().filter_map(|part| part.word).find(|&word| is_constructor(word));
                mapper.constructed(
                    node,
                    constructor.ok_or(Failure::NotOwl("a class is neither named nor a class expression"))?,
                )
            }),
        }
    }

    /// The concept that a node's triple with the predicate `constructor` describes.
    pub fn constructed(&mut self, node: Node, constructor: Word) -> Mapped<Concept> {
        if constructor == Word::OnProperty {
            return self.restriction(node);
        }
        let operand = self.require(node, constructor)?;
        self.boolean(constructor, operand)
    }

    pub fn boolean(&mut self, constructor: Word, operand: Node) -> Mapped<Concept> {
        Ok(match constructor {
            Word::IntersectionOf => Concept::and(self.list(operand, Self::concept)?),
            Word::UnionOf => Concept::or(self.list(operand, Self::concept)?),
            Word::ComplementOf => self.concept(operand)?.negated(),
            _ => Some(self.individuals(operand)?).filter(|all| !all.is_empty()).map_or(Concept::Bottom, Concept::OneOf),
        })
    }

    fn restriction(&mut self, node: Node) -> Mapped<Concept> {
        let property = self.require(node, Word::OnProperty)?;
        let is_quantifier = |word| {
            matches!(word, Word::SomeValuesFrom | Word::AllValuesFrom | Word::HasValue | Word::HasSelf)
                || meaning(&COUNTS, word).is_some()
        };
        let mut quantifiers: Vec<Word> =
            self.parts(node)?.iter().filter_map(|part| part.word).filter(|&word| is_quantifier(word)).collect();
        quantifiers.sort_unstable();
        quantifiers.dedup();
        if quantifiers.is_empty() {
            return Err(Failure::NotOwl("a restriction does not say what it restricts its property to"));
        }
        // OWL 1 files put a minimum and a maximum on one node.
        Ok(Concept::and(
            quantifiers.into_iter().map(|word| self.quantified(node, property, word)).collect::<Mapped<Vec<_>>>()?,
        ))
    }

    fn quantified(&mut self, node: Node, property: Node, quantifier: Word) -> Mapped<Concept> {
        let operand = self.require(node, quantifier)?;
        let data = |restriction| Ok(Concept::Data(name(property)?, Box::new(restriction)));
        let is_data = self.kinds.property(property) == Some(EntityKind::DataProperty);
        if let Some((bound, is_qualified)) = meaning(&COUNTS, quantifier) {
            let count = self
                .literal(operand)?
                .text
                .trim()
                .parse()
                .map_err(|_| Failure::NotOwl("a cardinality is not a number from 0 to 4294967295"))?;
            let fillers = (self.take(node, Word::OnClass)?, self.take(node, Word::OnDataRange)?);
            if is_qualified && fillers == (None, None) {
                let line = self.graph.about(node).next().map_or(0, |first| first.line);
                self.reading
                    .warn(line, "this qualified cardinality has no `owl:onClass`, and is read as counting all values");
            }
            return match fillers {
                (Some(_), Some(_)) => Err(Failure::NotOwl("a restriction has both a class and a data range")),
                (Some(class), _) if !self.kinds.is_data_range(class) => {
                    Ok(Concept::Count(bound, count, self.role(property)?, Box::new(self.concept(class)?)))
                }
                (Some(range), _) | (_, Some(range)) => data(DataRestriction::Count(bound, count, self.range(range)?)),
                _ if is_data => data(DataRestriction::Count(bound, count, DataRange::Datatype(Iri::LITERAL))),
                _ => Ok(Concept::Count(bound, count, self.role(property)?, Box::new(Concept::Top))),
            };
        }
        let is_data = self.kinds.is_data_range(operand) || is_data && !self.kinds.has(operand, EntityKind::Class);
        match quantifier {
            Word::SomeValuesFrom if is_data => data(DataRestriction::Exists(self.range(operand)?)),
            Word::SomeValuesFrom => Ok(Concept::exists(self.role(property)?, self.concept(operand)?)),
            Word::AllValuesFrom if is_data => data(DataRestriction::Forall(self.range(operand)?)),
            Word::AllValuesFrom => Ok(Concept::forall(self.role(property)?, self.concept(operand)?)),
            Word::HasValue if matches!(operand, Node::Literal(_)) => {
                data(DataRestriction::HasValue(self.literal(operand)?))
            }
            Word::HasValue => Ok(Concept::HasValue(self.role(property)?, self.individual(operand)?)),
            _ if matches!(&*self.literal(operand)?.text, "true" | "1") => Ok(Concept::HasSelf(self.role(property)?)),
            _ => Err(Failure::NotOwl("`owl:hasSelf` is not true")),
        }
    }

    pub fn range(&mut self, node: Node) -> Mapped<DataRange> {
        match node {
            Node::Iri(iri) => Ok(DataRange::Datatype(iri)),
            _ => self.descend(node, |mapper| {
                let parts = mapper.parts(node)?;
                let is_range = |&word: &Word| {
                    is_constructor(word) || matches!(word, Word::OnDatatype | Word::DatatypeComplementOf)
                };
                let constructor = parts.iter().filter_map(|part| part.word).find(is_range);
                mapper.constructed_range(
                    node,
                    constructor.ok_or(Failure::NotOwl("a data range is neither named nor described"))?,
                )
            }),
        }
    }

    pub fn constructed_range(&mut self, node: Node, constructor: Word) -> Mapped<DataRange> {
        let operand = self.require(node, constructor)?;
        let range = match constructor {
            Word::IntersectionOf => DataRange::And(self.list(operand, Self::range)?),
            Word::UnionOf => DataRange::Or(self.list(operand, Self::range)?),
            Word::OneOf => DataRange::OneOf(self.list(operand, Self::literal)?),
            Word::ComplementOf | Word::DatatypeComplementOf => DataRange::Not(Box::new(self.range(operand)?)),
            Word::OnDatatype => {
                let facets = self.require(node, Word::WithRestrictions)?;
                DataRange::Restricted(name(operand)?, self.list(facets, Self::facets)?.concat().into())
            }
            _ => return Err(Failure::NotOwl("a restriction stands where a data range must")),
        };
        Ok(match range {
            DataRange::And(all) | DataRange::Or(all) if all.len() < 2 => {
                all.first().cloned().ok_or(Failure::NotOwl("a list is empty"))?
            }
            DataRange::OneOf(all) if all.is_empty() => return Err(Failure::NotOwl("a list is empty")),
            DataRange::Restricted(name, facets) if facets.is_empty() => DataRange::Datatype(name),
            range => range,
        })
    }

    fn facets(&mut self, node: Node) -> Mapped<Vec<(Iri, Literal)>> {
        let parts = self.parts(node)?.into_iter().filter(|part| part.word.is_none());
        parts
            .map(|part| {
                self.mark(part);
                Ok((part.predicate, self.literal(part.object)?))
            })
            .collect()
    }

    pub fn atom(&mut self, node: Node) -> Mapped<Atom> {
        let kind = self.require(node, Word::Type)?.word();
        let argument = |mapper: &mut Self, word| mapper.require(node, word).and_then(|node| mapper.term(node));
        let (first, second) = (
            |mapper: &mut Self| argument(mapper, Word::Argument1),
            |mapper: &mut Self| argument(mapper, Word::Argument2),
        );
        Ok(match kind {
            Some(Word::ClassAtom) => Atom::Class(self.part(node, Word::ClassPredicate, Self::concept)?, first(self)?),
            Some(Word::DataRangeAtom) => {
                Atom::DataRange(self.part(node, Word::RangePredicate, Self::range)?, first(self)?)
            }
            Some(Word::RoleAtom) => {
                Atom::Role(self.part(node, Word::PropertyPredicate, Self::role)?, first(self)?, second(self)?)
            }
            Some(Word::DataPropertyAtom) => {
                Atom::DataProperty(name(self.require(node, Word::PropertyPredicate)?)?, first(self)?, second(self)?)
            }
            Some(Word::SameAtom) => Atom::Same(first(self)?, second(self)?),
            Some(Word::DifferentAtom) => Atom::Different(first(self)?, second(self)?),
            Some(Word::BuiltinAtom) => {
                let terms = self.part(node, Word::Arguments, |mapper, list| mapper.list(list, Self::term))?;
                Atom::BuiltIn(name(self.require(node, Word::Builtin)?)?, terms.into())
            }
            _ => return Err(Failure::NotOwl("a rule has an atom of an unknown kind")),
        })
    }

    /// What `read` makes of the object that a node must have for a predicate.
    pub fn part<T>(&mut self, node: Node, word: Word, read: impl FnOnce(&mut Self, Node) -> Mapped<T>) -> Mapped<T> {
        let object = self.require(node, word)?;
        read(self, object)
    }

    fn term(&mut self, node: Node) -> Mapped<Term> {
        match node {
            Node::Literal(_) => self.literal(node).map(Term::Literal),
            _ if self.variables.contains(&node) => name(node).map(Term::Variable),
            _ => self.individual(node).map(Term::Individual),
        }
    }
}

fn is_constructor(word: Word) -> bool {
    matches!(word, Word::OnProperty | Word::IntersectionOf | Word::UnionOf | Word::ComplementOf | Word::OneOf)
}

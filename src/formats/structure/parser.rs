//! From tokens to concepts, data ranges and annotations.

use smallvec::SmallVec;

use super::Keyword as K;
use crate::formats::ErrorCode;
use crate::formats::error::too_deep;
use crate::formats::table::meaning;
use crate::model::{
    Annotation, AnnotationValue, Concept, DataRange, DataRestriction, EntityKind, Iri, Literal, MAX_NESTING, Role,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Open(K),
    /// Opens a construct that OWL 2 does not have.
    Unknown,
    /// A parenthesis without a keyword.
    Group,
    Close,
    Name,
    Literal,
    Number,
    Invalid,
    End,
}

/// An error at an offset of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub offset: usize,
    pub message: String,
    /// The text is well formed, and reading can go on after this axiom.
    pub(in crate::formats) skippable: bool,
}

impl Fault {
    pub fn code(&self) -> ErrorCode {
        match self.skippable {
            true => ErrorCode::NotOwl,
            false if self.message == too_deep() => ErrorCode::Limit,
            false => ErrorCode::Syntax,
        }
    }
}

pub type Result<T> = std::result::Result<T, Box<Fault>>;

/// The methods that give a value take it from the current token, and fail with the cause.
pub trait Tokens {
    fn token(&self) -> Token;
    fn offset(&self) -> usize;
    /// The current token, for a message.
    fn describe(&self) -> String;
    fn advance(&mut self);
    fn name(&mut self, kind: Option<EntityKind>) -> std::result::Result<Iri, String>;
    fn literal(&mut self) -> std::result::Result<Literal, String>;
    fn digits(&self) -> &str;
}

pub struct Parser<T> {
    pub tokens: T,
    /// How many constructs are open.
    pub depth: usize,
}

impl<T: Tokens> Parser<T> {
    pub fn new(tokens: T) -> Parser<T> {
        Parser { tokens, depth: 0 }
    }

    #[cold]
    pub fn fault(&self, message: String) -> Box<Fault> {
        Box::new(Fault { offset: self.tokens.offset(), message, skippable: false })
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Box<Fault> {
        let found = self.tokens.describe();
        match self.tokens.token() {
            Token::Unknown => self.unsupported(format!("{found} is not part of OWL 2")),
            _ => self.fault(format!("expected {what}, found {found}")),
        }
    }

    fn unsupported(&self, message: String) -> Box<Fault> {
        Box::new(Fault { offset: self.tokens.offset(), message, skippable: true })
    }

    /// Steps into the construct that the current token opens.
    pub fn open(&mut self) -> Result<()> {
        // The axiom is a level, and so is an inverse role or a data range in the innermost concept.
        if self.depth > MAX_NESTING + 1 {
            return Err(self.fault(too_deep()));
        }
        self.depth += 1;
        self.tokens.advance();
        Ok(())
    }

    pub fn close(&mut self) -> Result<()> {
        if self.tokens.token() != Token::Close {
            return Err(self.expected("`)`"));
        }
        self.depth -= 1;
        self.tokens.advance();
        Ok(())
    }

    /// Steps over tokens until no construct is open.
    pub fn skip_rest(&mut self) -> Result<()> {
        while self.depth > 0 {
            match self.tokens.token() {
                // An axiom stands inside no other, so a `)` is missing before it.
                Token::Open(keyword) if keyword.is_axiom() => self.close()?,
                Token::Open(_) | Token::Unknown | Token::Group => self.open()?,
                Token::Close | Token::End | Token::Invalid => self.close()?,
                Token::Name | Token::Literal | Token::Number => self.tokens.advance(),
            }
        }
        Ok(())
    }

    pub fn at(&self, keyword: K) -> bool {
        self.tokens.token() == Token::Open(keyword)
    }

    /// What `inside` reads between the current token and its closing one.
    pub fn within<V>(&mut self, inside: impl FnOnce(&mut Self) -> Result<V>) -> Result<V> {
        self.open()?;
        let value = inside(self)?;
        self.close()?;
        Ok(value)
    }

    /// At least `least` items, up to the closing token.
    pub(super) fn list<V>(&mut self, least: usize, item: impl Fn(&mut Self) -> Result<V>) -> Result<Box<[V]>> {
        let mut items = SmallVec::<[V; 4]>::new();
        while items.len() < least || self.tokens.token() != Token::Close {
            items.push(item(self)?);
        }
        Ok(items.into_boxed_slice())
    }

    pub fn iri(&mut self, kind: Option<EntityKind>) -> Result<Iri> {
        if self.tokens.token() != Token::Name {
            return Err(self.expected(match kind {
                Some(EntityKind::Class) => "a class",
                Some(EntityKind::Role) => "an object property",
                Some(EntityKind::DataProperty) => "a data property",
                Some(EntityKind::AnnotationProperty) => "an annotation property",
                Some(EntityKind::Individual) => "an individual",
                Some(EntityKind::Datatype) => "a datatype",
                None => "an IRI",
            }));
        }
        let iri = self.tokens.name(kind).map_err(|message| self.fault(message))?;
        self.tokens.advance();
        Ok(iri)
    }

    pub(super) fn individual(&mut self) -> Result<Iri> {
        self.iri(Some(EntityKind::Individual))
    }

    pub(super) fn data_property(&mut self) -> Result<Iri> {
        self.iri(Some(EntityKind::DataProperty))
    }

    pub(super) fn annotation_property(&mut self) -> Result<Iri> {
        self.iri(Some(EntityKind::AnnotationProperty))
    }

    pub(super) fn literal(&mut self) -> Result<Literal> {
        if self.tokens.token() != Token::Literal {
            return Err(self.expected("a literal"));
        }
        let literal = self.tokens.literal().map_err(|message| self.fault(message))?;
        self.tokens.advance();
        Ok(literal)
    }

    fn number(&mut self) -> Result<u32> {
        if self.tokens.token() != Token::Number {
            return Err(self.expected("a number"));
        }
        let number = self.tokens.digits().parse().map_err(|_| self.expected("a number of at most 4294967295"))?;
        self.tokens.advance();
        Ok(number)
    }

    pub(super) fn role(&mut self) -> Result<Role> {
        if self.at(K::ObjectInverseOf) {
            return self.within(Self::role).map(Role::inverse);
        }
        self.iri(Some(EntityKind::Role)).map(Role::named)
    }

    pub(super) fn concept(&mut self) -> Result<Concept> {
        let Token::Open(keyword) = self.tokens.token() else {
            return self.iri(Some(EntityKind::Class)).map(Concept::class);
        };
        let junction = |all: Box<[Concept]>, join: fn(Box<[Concept]>) -> Concept| {
            if all.len() == 1 { Concept::and(all) } else { join(all) }
        };
        match keyword {
            K::ObjectSomeValuesFrom => self.within(|p| Ok(Concept::exists(p.role()?, p.concept()?))),
            K::ObjectIntersectionOf => self.within(|p| Ok(junction(p.list(1, Self::concept)?, Concept::And))),
            K::ObjectUnionOf => self.within(|p| Ok(junction(p.list(1, Self::concept)?, Concept::Or))),
            K::ObjectComplementOf => self.within(|p| Ok(p.concept()?.negated())),
            K::ObjectOneOf => self.within(|p| Ok(Concept::OneOf(p.list(1, Self::individual)?))),
            K::ObjectAllValuesFrom => self.within(|p| Ok(Concept::forall(p.role()?, p.concept()?))),
            K::ObjectSomeValuesFromEach => self.within(|p| Ok(Concept::Nary(p.role()?, p.list(2, Self::concept)?))),
            K::ObjectHasValue => self.within(|p| Ok(Concept::HasValue(p.role()?, p.individual()?))),
            K::ObjectHasSelf => self.within(|p| Ok(Concept::HasSelf(p.role()?))),
            K::DataSomeValuesFrom => self.data_quantifier(DataRestriction::Exists),
            K::DataAllValuesFrom => self.data_quantifier(DataRestriction::Forall),
            K::DataHasValue => self
                .within(|p| Ok(Concept::Data(p.data_property()?, Box::new(DataRestriction::HasValue(p.literal()?))))),
            _ if let Some(bound) = meaning(K::OBJECT_COUNTS, keyword) => self.within(|p| {
                let (count, role) = (p.number()?, p.role()?);
                let filler = if p.tokens.token() == Token::Close { Concept::Top } else { p.concept()? };
                Ok(Concept::Count(bound, count, role, Box::new(filler)))
            }),
            _ if let Some(bound) = meaning(K::DATA_COUNTS, keyword) => self.within(|p| {
                let (count, property) = (p.number()?, p.data_property()?);
                let range =
                    if p.tokens.token() == Token::Close { DataRange::Datatype(Iri::LITERAL) } else { p.range()? };
                Ok(Concept::Data(property, Box::new(DataRestriction::Count(bound, count, range))))
            }),
            _ => Err(self.expected("a class")),
        }
    }

    fn data_quantifier(&mut self, quantifier: fn(DataRange) -> DataRestriction) -> Result<Concept> {
        self.within(|p| {
            let concept = Concept::Data(p.data_property()?, Box::new(quantifier(p.range()?)));
            match p.tokens.token() {
                Token::Name | Token::Open(_) => {
                    Err(p.unsupported("OWL 2 has no data range over several properties".into()))
                }
                _ => Ok(concept),
            }
        })
    }

    pub(super) fn range(&mut self) -> Result<DataRange> {
        let datatype = |p: &mut Self| p.iri(Some(EntityKind::Datatype));
        let junction = |all: Box<[DataRange]>, join: fn(Box<[DataRange]>) -> DataRange| {
            if let [only] = &*all { only.clone() } else { join(all) }
        };
        match self.tokens.token() {
            Token::Open(K::DataIntersectionOf) => {
                self.within(|p| Ok(junction(p.list(1, Self::range)?, DataRange::And)))
            }
            Token::Open(K::DataUnionOf) => self.within(|p| Ok(junction(p.list(1, Self::range)?, DataRange::Or))),
            Token::Open(K::DataComplementOf) => self.within(|p| Ok(DataRange::Not(Box::new(p.range()?)))),
            Token::Open(K::DataOneOf) => self.within(|p| Ok(DataRange::OneOf(p.list(1, Self::literal)?))),
            Token::Open(K::DatatypeRestriction) => self
                .within(|p| Ok(DataRange::Restricted(datatype(p)?, p.list(1, |p| Ok((p.iri(None)?, p.literal()?)))?))),
            _ => datatype(self).map(DataRange::Datatype),
        }
    }

    pub(super) fn annotation_value(&mut self) -> Result<AnnotationValue> {
        match self.tokens.token() {
            Token::Name => self.iri(None).map(AnnotationValue::Iri),
            _ => self.literal().map(AnnotationValue::Literal),
        }
    }

    pub fn annotation(&mut self) -> Result<Annotation> {
        self.within(|p| {
            let annotations = p.annotations()?.into();
            Ok(Annotation { annotations, property: p.annotation_property()?, value: p.annotation_value()? })
        })
    }

    pub fn annotations(&mut self) -> Result<Vec<Annotation>> {
        let mut all = Vec::new();
        while self.at(K::Annotation) {
            all.push(self.annotation()?);
        }
        Ok(all)
    }
}

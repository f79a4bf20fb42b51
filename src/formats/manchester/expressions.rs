//! Parses names, literals, concepts, data ranges, annotations and the atoms of rules.

use rustc_hash::FxHashSet;

use super::lexer::Lexer;
use super::{BOUNDS, facets};
use crate::formats::declarations::builtin_kind;
use crate::formats::error::{excerpt, too_deep};
use crate::formats::prefixes::{Namespaces, SWRL_BUILT_INS};
use crate::formats::reading::{language_tag, typed_literal};
use crate::formats::table::meaning;
use crate::model::{
    Annotation, AnnotationValue, Atom, Concept, DataRange, DataRestriction, Entity, EntityKind, Iri, Literal,
    MAX_NESTING, Role, Term, namespace,
};

/// An offset and a cause.
pub type Result<T> = std::result::Result<T, (usize, String)>;

const QUANTIFIERS: [&str; 7] = ["some", "only", "value", "Self", "min", "max", "exactly"];

pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub namespaces: Namespaces,
    /// What the file has frames for. Only that tells a data property from an object property.
    pub declared: FxHashSet<Entity>,
    pub depth: usize,
}

/// The datatype of a number or truth value without quotes.
fn bare_datatype(token: &str) -> Option<Iri> {
    let is_number = |text: &str| text.bytes().any(|byte| byte.is_ascii_digit()) && text.parse::<f64>().is_ok();
    match token {
        "true" | "false" => Some(Iri::BOOLEAN),
        _ if token.strip_suffix(['f', 'F']).is_some_and(is_number) => Some(Iri::joined(namespace::XSD, "float")),
        _ if !is_number(token) => None,
        _ if token.contains(['e', 'E']) => Some(Iri::DOUBLE),
        _ => Some(if token.contains('.') { Iri::DECIMAL } else { Iri::INTEGER }),
    }
}

impl Parser<'_> {
    pub fn expected<T>(&self, what: &str) -> Result<T> {
        let found = match self.lexer.token {
            "" => "the end of the file: it is truncated".to_owned(),
            "\"" => "a literal that is never closed".to_owned(),
            token => format!("`{}`", excerpt(token)),
        };
        Err((self.lexer.offset, format!("expected {what}, found {found}")))
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.lexer.token == token && !self.lexer.advance().is_empty()
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { self.expected(&format!("`{token}`")) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > MAX_NESTING {
            return Err((self.lexer.offset, too_deep()));
        }
        self.depth += 1;
        let value = parse(self);
        self.depth -= 1;
        value
    }

    fn enclosed<T>(&mut self, close: &str, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let value = self.nested(parse)?;
        self.expect(close).map(|()| value)
    }

    pub fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A keyword of a frame or section ends in a colon. So does a name that is a prefix alone, as in files of id ranges.
    pub fn at_name(&self) -> bool {
        let token = self.lexer.token;
        let is_prefix = || token.starts_with(char::is_lowercase) && self.namespaces.resolve(token).is_ok();
        let is_word = token.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | ':'))
            && (!token.ends_with(':') || is_prefix());
        token.starts_with('<') && token.ends_with('>')
            || is_word && !QUANTIFIERS.contains(&token) && !["and", "or", "not", "that", "inverse"].contains(&token)
    }

    fn resolve(&self) -> Result<Iri> {
        match self.lexer.token {
            _ if !self.at_name() => return self.expected("a name"),
            token if token.contains(['<', ':']) => self.namespaces.resolve(token),
            token @ ("integer" | "decimal" | "float" | "string") => Ok(Iri::joined(namespace::XSD, token)),
            token @ ("Thing" | "Nothing")
                if self.namespaces.join("", token).map_or(true, |own| !self.is(own, EntityKind::Class)) =>
            {
                Ok(Iri::joined(namespace::OWL, token))
            }
            token => self.namespaces.join("", token).or_else(|_| Ok(Iri::joined(namespace::DEFAULT, token))),
        }
        .map_err(|cause| (self.lexer.offset, cause))
    }

    pub fn individual(&mut self) -> Result<Iri> {
        self.resolve().inspect(|_| _ = self.lexer.advance())
    }

    pub fn name(&mut self) -> Result<Iri> {
        if self.lexer.token.starts_with("_:") {
            self.expected("a name that is not anonymous")
        } else {
            self.individual()
        }
    }

    fn is(&self, iri: Iri, kind: EntityKind) -> bool {
        self.declared.contains(&kind.entity(iri)) || builtin_kind(iri) == Some(kind)
    }

    pub fn at_data_property(&self) -> bool {
        self.resolve().is_ok_and(|iri| self.is(iri, EntityKind::DataProperty) && !self.is(iri, EntityKind::Role))
    }

    pub fn at_literal(&self) -> bool {
        self.lexer.token.starts_with('"') || bare_datatype(self.lexer.token).is_some()
    }

    /// Whether what follows, past any brackets and negations, is a datatype or a literal.
    fn at_range(&mut self) -> bool {
        let start = self.lexer;
        (0..MAX_NESTING).find(|_| !(self.eat("(") || self.eat("{") || self.eat("not")));
        let is_range = self.at_literal()
            || self.resolve().is_ok_and(|iri| self.is(iri, EntityKind::Datatype) && !self.is(iri, EntityKind::Class));
        self.lexer = start;
        is_range
    }

    pub fn literal(&mut self) -> Result<Literal> {
        if let Some(datatype) = bare_datatype(self.lexer.token) {
            let text = self.lexer.advance();
            return Ok(Literal::typed(text.strip_suffix(['f', 'F']).unwrap_or(text), datatype));
        }
        let Some(raw) = self.lexer.token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
            return self.expected("a literal");
        };
        let text =
            raw.split("\\\\").map(|part| part.replace("\\\"", "\"").replace("\\'", "'")).collect::<Vec<_>>().join("\\");
        self.lexer.advance();
        match self.lexer.token.strip_prefix('@').map(language_tag) {
            Some(Ok(tag)) => Ok(Literal::tagged(text, &tag)).inspect(|_| _ = self.lexer.advance()),
            Some(_) => self.expected("a language tag"),
            None if self.eat("^^") => Ok(typed_literal(&text, self.name()?)),
            None => Ok(Literal::string(text)),
        }
    }

    pub fn role(&mut self) -> Result<Role> {
        if !self.eat("inverse") {
            return self.name().map(Role::named);
        }
        if self.eat("(") { self.enclosed(")", Self::role) } else { self.nested(Self::role) }.map(Role::inverse)
    }

    pub fn concept(&mut self) -> Result<Concept> {
        let conjunction =
            |p: &mut Self| Ok(Concept::and(p.separated("that", |p| p.separated("and", Self::primary))?.concat()));
        self.separated("or", conjunction).map(Concept::or)
    }

    /// A filler or a negated concept. Its parentheses are no level of their own.
    fn operand(&mut self) -> Result<Concept> {
        if self.lexer.token == "(" { self.primary() } else { self.nested(Self::primary) }
    }

    fn primary(&mut self) -> Result<Concept> {
        if self.eat("not") {
            self.operand().map(Concept::negated)
        } else if self.eat("(") {
            self.enclosed(")", Self::concept)
        } else if self.eat("{") {
            self.enclosed("}", |p| p.separated(",", Self::individual)).map(|all| Concept::OneOf(all.into()))
        } else if self.lexer.token == "inverse" || QUANTIFIERS.contains(&self.lexer.next_token()) {
            self.restriction()
        } else if self.at_name() {
            self.name().map(Concept::class)
        } else {
            self.expected("a class")
        }
    }

    fn restriction(&mut self) -> Result<Concept> {
        let is_data = self.at_data_property();
        let role = self.role()?;
        if !QUANTIFIERS.contains(&self.lexer.token) {
            return self.expected("`some`, `only`, `value`, `Self`, `min`, `max` or `exactly`");
        }
        let quantifier = self.lexer.advance();
        if quantifier == "Self" || quantifier == "some" && self.eat("Self") {
            return Ok(Concept::HasSelf(role));
        }
        let count = match meaning(&BOUNDS, quantifier) {
            Some(bound) => {
                Some((bound, self.lexer.token.parse().or_else(|_| self.expected("a number of at most 4294967295"))?))
            }
            None => None,
        };
        count.inspect(|_| _ = self.lexer.advance());
        let has_filler = self.at_name() || matches!(self.lexer.token, "(" | "{" | "not" | "inverse");
        if !role.is_inverse() && (is_data || self.at_range()) {
            let restriction = match (quantifier, count) {
                (_, Some((bound, count))) => DataRestriction::Count(
                    bound,
                    count,
                    if has_filler { self.data_primary()? } else { DataRange::Datatype(Iri::LITERAL) },
                ),
                ("some", _) => DataRestriction::Exists(self.data_primary()?),
                ("only", _) => DataRestriction::Forall(self.data_primary()?),
                _ => DataRestriction::HasValue(self.literal()?),
            };
            return Ok(Concept::Data(role.name(), Box::new(restriction)));
        }
        Ok(match (quantifier, count) {
            (_, Some((bound, count))) => {
                Concept::Count(bound, count, role, Box::new(if has_filler { self.operand()? } else { Concept::Top }))
            }
            ("some", _) => Concept::exists(role, self.operand()?),
            ("only", _) => Concept::forall(role, self.operand()?),
            _ => Concept::HasValue(role, self.individual()?),
        })
    }

    pub fn range(&mut self) -> Result<DataRange> {
        let joined = |mut all: Vec<DataRange>, join: fn(Box<[DataRange]>) -> DataRange| {
            if all.len() == 1 { all.remove(0) } else { join(all.into()) }
        };
        let conjunction = |p: &mut Self| Ok(joined(p.separated("and", Self::data_primary)?, DataRange::And));
        Ok(joined(self.separated("or", conjunction)?, DataRange::Or))
    }

    fn data_primary(&mut self) -> Result<DataRange> {
        if self.eat("not") {
            let inner = if self.lexer.token == "(" { self.data_primary() } else { self.nested(Self::data_primary) };
            return Ok(DataRange::Not(Box::new(inner?)));
        } else if self.eat("(") {
            return self.enclosed(")", Self::range);
        } else if self.eat("{") {
            return self.enclosed("}", |p| p.separated(",", Self::literal)).map(|all| DataRange::OneOf(all.into()));
        }
        let datatype = self.name()?;
        if !self.eat("[") {
            return Ok(DataRange::Datatype(datatype));
        }
        let facet = |p: &mut Self| {
            let Some((word, facet)) = facets().find(|(word, _)| *word == p.lexer.token) else {
                return p.expected("a facet, such as `>=` or `length`");
            };
            p.lexer.advance();
            // A bare bound is a value of the restricted datatype.
            let is_bare_bound = word.starts_with(['<', '>']) && !p.lexer.token.starts_with('"');
            p.literal().map(|value| (facet, if is_bare_bound { Literal { datatype, ..value } } else { value }))
        };
        Ok(DataRange::Restricted(datatype, self.enclosed("]", |p| p.separated(",", facet))?.into()))
    }

    pub fn annotation(&mut self) -> Result<Annotation> {
        let annotations = self.annotations()?.into();
        let property = self.name()?;
        let value = if self.at_literal() {
            AnnotationValue::Literal(self.literal()?)
        } else {
            AnnotationValue::Iri(self.individual()?)
        };
        Ok(Annotation { property, value, annotations })
    }

    /// None where no `Annotations:` follows.
    pub fn annotations(&mut self) -> Result<Vec<Annotation>> {
        if self.eat("Annotations:") { self.nested(|p| p.separated(",", Self::annotation)) } else { Ok(Vec::new()) }
    }

    fn terms(&mut self) -> Result<Vec<Term>> {
        self.expect("(")?;
        let term = |p: &mut Self| match p.eat("?") {
            true if p.lexer.token.contains(['<', ':']) => p.name().map(Term::Variable),
            true if p.at_name() => Ok(Term::Variable(Iri::joined("urn:swrl:var#", p.lexer.advance()))),
            true => p.expected("the name of a variable"),
            false if p.at_literal() => p.literal().map(Term::Literal),
            false => p.individual().map(Term::Individual),
        };
        self.enclosed(")", |p| p.separated(",", term))
    }

    pub fn atom(&mut self) -> Result<Atom> {
        let start = self.lexer.offset;
        let wrong_arity = || Err((start, "this atom has the wrong number of arguments".to_owned()));
        let one = |terms: Vec<Term>| <[Term; 1]>::try_from(terms).map(|[term]| term);
        if let word @ ("SameAs" | "DifferentFrom") = self.lexer.token.trim_end_matches(':') {
            self.lexer.advance();
            let Ok([a, b]) = <[Term; 2]>::try_from(self.terms()?) else { return wrong_arity() };
            return Ok(if word == "SameAs" { Atom::Same(a, b) } else { Atom::Different(a, b) });
        } else if self.at_range() {
            let range = self.data_primary()?;
            return one(self.terms()?).map_or_else(|_| wrong_arity(), |term| Ok(Atom::DataRange(range, term)));
        } else if !self.at_name()
            || self.resolve().is_ok_and(|iri| self.is(iri, EntityKind::Class) && !self.is(iri, EntityKind::Role))
        {
            let class = self.primary()?;
            return one(self.terms()?).map_or_else(|_| wrong_arity(), |term| Ok(Atom::Class(class, term)));
        }
        let (word, name, terms) = (self.lexer.token, self.name()?, self.terms()?);
        Ok(match &terms[..] {
            [a, b] if self.is(name, EntityKind::Role) => Atom::Role(Role::named(name), a.clone(), b.clone()),
            [a, b] if self.is(name, EntityKind::DataProperty) => Atom::DataProperty(name, a.clone(), b.clone()),
            [a] if self.is(name, EntityKind::Class) => Atom::Class(Concept::class(name), a.clone()),
            _ if word.contains(['<', ':']) => Atom::BuiltIn(name, terms),
            _ => Atom::BuiltIn(Iri::joined(SWRL_BUILT_INS, word), terms),
        })
    }
}

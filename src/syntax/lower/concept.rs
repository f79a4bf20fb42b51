//! Concepts and data ranges.

use super::Lowering;
use crate::model::{Bound, Concept, DataRange, DataRestriction, EntityKind, Iri, Literal};
use crate::syntax::flat::Node;
use crate::syntax::{ErrorCode, SyntaxError, SyntaxKind as K, words};

/// Collects into a slice of just the right size.
pub(super) fn boxed<'f, T>(
    nodes: impl Iterator<Item = Node<'f>> + Clone,
    lower: impl FnMut(Node<'f>) -> T,
) -> Box<[T]> {
    let mut all = Vec::with_capacity(nodes.clone().count());
    all.extend(nodes.map(lower));
    all.into()
}

impl Lowering<'_> {
    pub(super) fn concept(&mut self, node: Node) -> Concept {
        match node.kind() {
            K::Name => Concept::class(self.named(node, EntityKind::Class)),
            K::Conjunction => Concept::And(self.concepts(node)),
            K::Disjunction => Concept::Or(self.concepts(node)),
            K::Negation => self.operand(node).negated(),
            K::Parenthesized => self.operand(node),
            // Anywhere but under `∃`, the parser has reported it.
            K::Tuple => Concept::and(self.concepts(node)),
            K::OneOf => Concept::OneOf(boxed(Self::members(node), |member| self.member(member))),
            K::HasSelf => Concept::HasSelf(self.role(node.child(K::Role))),
            K::HasValue => match node.child(K::Literal) {
                Some(literal) => {
                    let property = self.data_property(node.child(K::Role));
                    Concept::Data(property, Box::new(DataRestriction::HasValue(self.literal(literal))))
                }
                None => Concept::HasValue(self.role(node.child(K::Role)), self.individual(node.child(K::Name))),
            },
            K::Existential | K::Universal | K::Cardinality => self.restriction(node),
            _ => {
                let message =
                    "expected a concept: a datatype is the filler of a restriction, as in `dose some xsd:int[> 5]`";
                self.error(SyntaxError::new(node.range(), message));
                self.data_range(node);
                Concept::Top
            }
        }
    }

    pub(super) fn concepts(&mut self, parent: Node) -> Box<[Concept]> {
        boxed(parent.concepts(), |operand| self.concept(operand))
    }

    /// The first concept in a node; `⊤` if it has none.
    pub(super) fn operand(&mut self, parent: Node) -> Concept {
        parent.concepts().next().map_or(Concept::Top, |operand| self.concept(operand))
    }

    fn members<'f>(one_of: Node<'f>) -> impl Iterator<Item = Node<'f>> + Clone {
        one_of.children().filter(|member| member.kind().is_node())
    }

    /// In a set of individuals.
    fn member(&mut self, node: Node) -> Iri {
        if node.kind() == K::Literal {
            let message = "expected an individual: literals are the filler of a restriction, as in `dose some {1, 2}`";
            self.error(SyntaxError::new(node.range(), message));
        }
        self.individual(Some(node))
    }

    fn restriction(&mut self, node: Node) -> Concept {
        let (role, filler) = (node.child(K::Role), node.concepts().next());
        let data = filler.filter(|&filler| self.is_data(filler));
        if data.is_some() || self.may_be_range(filler) && self.is_declared_data(role) {
            let (property, range) = (self.data_property(role), self.any_range(filler));
            let restriction = match node.kind() {
                K::Existential => DataRestriction::Exists(range),
                K::Universal => DataRestriction::Forall(range),
                _ => DataRestriction::Count(Self::bound(node), self.cardinality(node), range),
            };
            return Concept::Data(property, Box::new(restriction));
        }
        let role = self.role(role);
        match (node.kind(), filler) {
            (K::Existential, Some(tuple)) if tuple.kind() == K::Tuple => Concept::Nary(role, self.concepts(tuple)),
            (K::Existential, _) => Concept::exists(role, self.operand(node)),
            (K::Universal, _) => Concept::forall(role, self.operand(node)),
            _ => Concept::Count(Self::bound(node), self.cardinality(node), role, Box::new(self.operand(node))),
        }
    }

    /// Whether a filler is missing or a name, and so can be a data range without looking like one.
    pub(super) fn may_be_range(&self, filler: Option<Node>) -> bool {
        filler.is_none_or(|filler| filler.kind() == K::Name && filler.child(K::Bottom).is_none())
    }

    /// The range of a data property. Without a filler, and with `⊤`, that is any literal.
    pub(super) fn any_range(&mut self, filler: Option<Node>) -> DataRange {
        match filler.filter(|filler| filler.kind() != K::Name || filler.child(K::Top).is_none()) {
            Some(filler) => self.data_range(filler),
            None => DataRange::Datatype(Iri::LITERAL),
        }
    }

    fn bound(node: Node) -> Bound {
        let bound = node.children().find_map(|token| match token.kind() {
            K::AtLeast | K::MinWord => Some(Bound::Min),
            K::AtMost | K::MaxWord => Some(Bound::Max),
            _ => None,
        });
        bound.unwrap_or(Bound::Exactly)
    }

    fn cardinality(&mut self, node: Node) -> u32 {
        let Some(number) = node.child(K::Number) else { return 0 };
        self.text[number.range()].parse().unwrap_or_else(|_| {
            let message = format!("expected a number up to {}", u32::MAX);
            self.error(SyntaxError { code: ErrorCode::Limit, ..SyntaxError::new(number.range(), message) });
            0
        })
    }

    /// Whether a filler has a literal, a facet or a built-in datatype outside any restriction of its own.
    pub(super) fn is_data(&mut self, node: Node) -> bool {
        match node.kind() {
            K::Name => self.resolve(node).is_some_and(|name| name.is_datatype),
            K::Faceted => true,
            K::OneOf => node.child(K::Literal).is_some(),
            K::Conjunction | K::Disjunction | K::Negation | K::Parenthesized | K::Tuple => {
                node.concepts().any(|operand| self.is_data(operand))
            }
            _ => false,
        }
    }

    fn data_range(&mut self, node: Node) -> DataRange {
        let mut operands = || boxed(node.concepts(), |operand| self.data_range(operand));
        let only =
            |operands: Box<[DataRange]>| operands.into_iter().next().unwrap_or(DataRange::Datatype(Iri::LITERAL));
        match node.kind() {
            K::Conjunction => DataRange::And(operands()),
            K::Disjunction => DataRange::Or(operands()),
            K::Negation => DataRange::Not(Box::new(only(operands()))),
            K::Parenthesized => only(operands()),
            K::Name => DataRange::Datatype(self.named(node, EntityKind::Datatype)),
            K::OneOf => DataRange::OneOf(boxed(Self::members(node), |member| self.value(member))),
            K::Faceted => {
                let datatype = node.child(K::Name).map_or(Iri::LITERAL, |name| self.named(name, EntityKind::Datatype));
                DataRange::Restricted(datatype, boxed(node.children_of(K::Facet), |facet| self.facet(facet)))
            }
            _ => {
                let message = match node.kind() {
                    K::Tuple => "expected one datatype: only a role takes several fillers",
                    _ => "expected a datatype, since the rest of this filler is about data",
                };
                self.error(SyntaxError::new(node.range(), message));
                DataRange::Datatype(Iri::LITERAL)
            }
        }
    }

    /// In a set of literals.
    fn value(&mut self, node: Node) -> Literal {
        if node.kind() == K::Literal {
            return self.literal(node);
        }
        self.error(SyntaxError::new(node.range(), "expected a literal, since the rest of this filler is about data"));
        Literal::string(self.individual(Some(node)).as_str())
    }

    fn facet(&mut self, node: Node) -> (Iri, Literal) {
        let facet = match node.children().next() {
            Some(name) if name.kind() == K::Name => Some(self.name(name, None)),
            token => token.and_then(|token| words::facet(&self.text[token.range()])),
        };
        let value = node.child(K::Literal).map_or_else(|| Literal::string(""), |literal| self.literal(literal));
        (facet.unwrap_or(Iri::LITERAL), value)
    }
}

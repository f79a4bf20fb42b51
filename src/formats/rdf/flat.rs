//! A document as plain triples, as the OWL API gives them to a query.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::describe::{Description, describe};
use super::triples::Object;
use super::vocabulary::Word;
use crate::formats::{Format, Written, canonical, declarations, extensions};
use crate::model::{Annotated, Axiom, Document, Entity, Iri, Literal};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    /// Also an anonymous individual.
    Name(Iri),
    Blank(u32),
    Literal(&'a Literal),
}

struct Flattener<F> {
    visit: F,
    blanks: u32,
}

impl<F: FnMut(Node, Iri, Node)> Flattener<F> {
    fn fresh(&mut self) -> Node<'static> {
        self.blanks += 1;
        Node::Blank(self.blanks)
    }

    /// Returns the node of the object.
    fn triple<'a>(&mut self, subject: Node, predicate: Iri, object: &'a Object) -> Node<'a> {
        let node = match object {
            Object::Name(name) => Node::Name(*name),
            Object::Literal(literal) => Node::Literal(literal),
            Object::Blank(properties) => {
                let node = self.fresh();
                for (predicate, object) in properties.iter() {
                    self.triple(node, *predicate, object);
                }
                node
            }
            Object::List(items) => items.iter().rfold(Node::Name(Word::Nil.iri()), |rest, item| {
                let cell = self.fresh();
                (self.visit)(cell, Word::Type.iri(), Node::Name(Word::List.iri()));
                self.triple(cell, Word::First.iri(), item);
                (self.visit)(cell, Word::Rest.iri(), rest);
                cell
            }),
        };
        (self.visit)(subject, predicate, node);
        node
    }
}

/// The OWL API sorts the operands of an equivalence, and links each to the next.
fn in_pairs(annotated: Annotated) -> SmallVec<[Annotated; 1]> {
    let Axiom::EquivalentClasses(all) = &*annotated.axiom else { return [annotated].into() };
    let mut all = all.to_vec();
    all.sort();
    let pair = |pair: &[_]| Annotated { axiom: Axiom::EquivalentClasses(pair.into()).into(), ..annotated.clone() };
    all.windows(2).map(pair).collect()
}

/// An entity that the document uses gets a type, unless it is among those that its imports declare.
pub fn each_triple(mut document: Document, imported: &FxHashSet<Entity>, visit: impl FnMut(Node, Iri, Node)) {
    extensions::export(&mut document, Format::Turtle, &mut Written::default());
    document.axioms = document.axioms.into_iter().flat_map(in_pairs).collect();
    canonical::canonicalize(&mut document);
    let declared = |axiom: &Axiom| if let Axiom::Declaration(entity) = *axiom { Some(entity) } else { None };
    let own: FxHashSet<Entity> = document.axioms.iter().filter_map(|it| declared(&it.axiom)).collect();
    declarations::complete(&mut document, Format::Turtle);
    document.axioms.retain(|it| declared(&it.axiom).is_none_or(|it| own.contains(&it) || !imported.contains(&it)));
    let mut flattener = Flattener { visit, blanks: 0 };
    // The node that annotates an axiom points at the very node of its class expression. It follows the axiom's subject.
    let (descriptions, mut expressions) = (describe(&document), Vec::<(Iri, &Object, Node)>::new());
    for Description { subject, properties } in &descriptions {
        if subject.is_some_and(|name| !name.is_anonymous()) {
            expressions.clear();
        }
        let node = subject.map_or_else(|| flattener.fresh(), Node::Name);
        for (predicate, object) in properties {
            let is_target = |(own, expression, _): &&(Iri, &Object, Node)| {
                *expression == object && properties.contains(&(Word::AnnotatedProperty.iri(), Object::Name(*own)))
            };
            let is_blank = matches!(object, Object::Blank(_) | Object::List(_));
            if is_blank
                && *predicate == Word::AnnotatedTarget.iri()
                && let Some(target) = expressions.iter().find(is_target)
            {
                (flattener.visit)(node, *predicate, target.2);
            } else {
                let own = flattener.triple(node, *predicate, object);
                expressions.extend((is_blank && subject.is_some()).then_some((*predicate, object, own)));
            }
        }
    }
}

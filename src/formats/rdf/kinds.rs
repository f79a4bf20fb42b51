//! Which kind of entity each name is. A triple does not say, and files often leave declarations out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node, Triple};
use super::vocabulary::{CHARACTERISTICS, DECLARATIONS, Word, is_unknown_word};
use crate::formats::declarations::builtin_kind;
use crate::formats::prefixes::{OBO, known_prefix};
use crate::formats::table::meaning;
use crate::formats::{Options, Remark};
use crate::model::EntityKind::{self, AnnotationProperty, Class, DataProperty, Datatype, Individual, Role};
use crate::model::{AnnotationValue, Axiom, Entity, Iri};

const PROPERTIES: [EntityKind; 3] = [Role, DataProperty, AnnotationProperty];

#[derive(Default)]
pub struct Kinds {
    /// One bit for each kind.
    bits: FxHashMap<Node, u8>,
    pub warnings: Vec<Remark>,
    /// See [`Reading::undeclared`](crate::formats::Reading::undeclared).
    pub undeclared: FxHashMap<Iri, Option<EntityKind>>,
    pub evident: FxHashSet<Iri>,
    /// The names that were reported as read against their kind.
    misused: FxHashSet<Iri>,
}

fn noun(kind: EntityKind) -> &'static str {
    match kind {
        Class => "a class",
        Role => "an object property",
        DataProperty => "a data property",
        AnnotationProperty => "an annotation property",
        Individual => "an individual",
        Datatype => "a datatype",
    }
}

/// How a property without a declaration is used.
#[derive(Default)]
struct Usage {
    line: u32,
    on_individual: bool,
    on_other: bool,
    /// On a node of which this file does not say what it is.
    on_unknown: bool,
    with_literal: bool,
    in_schema: bool,
}

impl Kinds {
    pub fn of(graph: &Graph, options: &Options) -> Kinds {
        let mut kinds = Kinds::default();
        for triple in &graph.triples {
            kinds.note_declared(triple);
        }
        let names = graph.triples.iter().flat_map(|it| [it.subject, Node::Iri(it.predicate), it.object]);
        let is_declared = |node: &Node| kinds.bits.get(node).is_some_and(|&bits| bits != 1 << Individual as u8);
        let names = names.filter(|node| !is_declared(node)).filter_map(Node::iri);
        kinds.undeclared = names.map(|name| (name, None)).collect();
        // A class may be a property too.
        let properties =
            graph.triples.iter().map(|it| if it.is(Word::OnProperty) { it.object } else { Node::Iri(it.predicate) });
        let punned: Vec<Node> =
            properties.filter(|&it| kinds.has_own(it, Class) && kinds.property(it).is_none()).collect();
        kinds.undeclared.extend(punned.into_iter().filter_map(|node| Some((node.iri()?, None))));
        kinds.undeclared.retain(|name, _| !name.is_built_in());

        let known = options.known.iter().filter(|(name, _)| kinds.undeclared.contains_key(name));
        let (declared, used): (Vec<_>, Vec<_>) = known.partition(|(_, known)| known.is_declared);
        for (&name, known) in declared {
            kinds.set(Node::Iri(name), known.kind);
        }
        for triple in &graph.triples {
            kinds.note_implied(triple, graph);
        }
        let is_told = |name: &Iri| options.known.get(name).is_some_and(|known| known.is_declared);
        let is_implied = |name: &&Iri| !is_told(name) && kinds.property(Node::Iri(**name)).is_some();
        kinds.evident = kinds.undeclared.keys().filter(is_implied).copied().collect();
        for (&name, known) in used {
            kinds.suggest(Node::Iri(name), known.kind);
        }
        let mut undecided = kinds.undecided(graph);
        kinds.spread(graph);
        undecided.retain(|&property, _| kinds.property(Node::Iri(property)).is_none());
        let has_imports = graph.triples.iter().any(|triple| triple.is(Word::Imports));
        for (property, usage) in undecided {
            kinds.guess(property, &usage, has_imports);
        }
        kinds
    }

    pub fn has(&self, node: Node, kind: EntityKind) -> bool {
        match self.bits.get(&node) {
            Some(bits) => bits & 1 << kind as u8 != 0,
            None => node.iri().and_then(builtin_kind) == Some(kind),
        }
    }

    fn has_own(&self, node: Node, kind: EntityKind) -> bool {
        self.bits.get(&node).is_some_and(|bits| bits & 1 << kind as u8 != 0)
    }

    /// Reports, once each, the names that an axiom has as another kind than they are, and those that only look like OWL's.
    pub fn compare(&mut self, line: u32, axiom: &Axiom) {
        let mut compare = |Entity { kind, iri }: Entity, how: &str| {
            let node = Node::Iri(iri);
            if kind == Individual || self.has(node, kind) && (kind == Class || !is_unknown_word(iri)) {
                return;
            }
            let own = match kind {
                Class => Some(Datatype).filter(|&other| self.has(node, other)),
                Datatype => Some(Class).filter(|&other| self.has(node, other)),
                _ => self.property(node),
            };
            let what = match own {
                _ if is_unknown_word(iri) => "no part of OWL 2",
                Some(own) => noun(own),
                None => return,
            };
            if self.misused.insert(iri) {
                let message = format!("<{iri}> is {what}, but is read here as {}{how}", noun(kind));
                self.warnings.push(Remark { line, message });
            }
        };
        match axiom {
            Axiom::Declaration(_) => {}
            Axiom::AnnotationAssertion { property, value, .. } => {
                let how = match value {
                    AnnotationValue::Literal(_) => " with a literal, which has no logical meaning",
                    AnnotationValue::Iri(_) => " with a resource, which has no logical meaning",
                };
                compare(AnnotationProperty.entity(*property), how)
            }
            Axiom::SubAnnotationProperty(sub, sup) => {
                for &it in [sub, sup] {
                    compare(AnnotationProperty.entity(it), ", which has no logical meaning");
                }
            }
            _ => axiom.each_entity(&mut |entity| compare(entity, "")),
        }
    }

    /// A node that is several kinds of property, which OWL 2 DL forbids, counts as the strongest.
    pub fn property(&self, node: Node) -> Option<EntityKind> {
        PROPERTIES.into_iter().find(|&kind| self.has(node, kind))
    }

    pub fn is_data_range(&self, node: Node) -> bool {
        self.has(node, Datatype) && !self.has(node, Class)
    }

    fn set(&mut self, node: Node, kind: EntityKind) {
        *self.bits.entry(node).or_default() |= 1 << kind as u8;
    }

    fn suggest(&mut self, property: Node, kind: EntityKind) {
        if self.property(property).is_none() {
            self.set(property, kind);
        }
    }

    fn note_declared(&mut self, triple: &Triple) {
        match (triple.word, triple.given_type()) {
            (_, Some(Word::DataRange | Word::Datatype)) | (Some(Word::OnDatatype | Word::DatatypeComplementOf), _) => {
                self.set(triple.subject, Datatype)
            }
            (_, Some(word)) if let (Some(kind), Node::Iri(_)) = (meaning(&DECLARATIONS, word), triple.subject) => {
                self.set(triple.subject, kind)
            }
            (Some(Word::Type), None) => self.set(triple.subject, Individual),
            _ => {}
        }
    }

    /// Takes the kind of an undeclared property from a use that only one kind allows.
    fn note_implied(&mut self, triple: &Triple, graph: &Graph) {
        let Triple { subject, object, .. } = *triple;
        match (triple.word, triple.given_type()) {
            (Some(Word::InverseOf), _) => {
                for role in [subject, object] {
                    self.suggest(role, Role);
                }
            }
            (Some(Word::PropertyChainAxiom), _) => self.suggest(subject, Role),
            (_, Some(word)) if word != Word::Functional && meaning(&CHARACTERISTICS, word).is_some() => {
                self.suggest(subject, Role)
            }
            (Some(Word::OnProperty), _) if self.property(object).is_none() => {
                let kind = graph.about(subject).take(16).find_map(|part| match part.word? {
                    Word::SomeValuesFrom | Word::AllValuesFrom | Word::OnClass | Word::OnDataRange => {
                        Some(if self.is_data_range(part.object) { DataProperty } else { Role })
                    }
                    Word::HasValue => Some(if graph.literal(part.object).is_some() { DataProperty } else { Role }),
                    Word::HasSelf => Some(Role),
                    _ => None,
                });
                if let Some(kind) = kind {
                    self.set(object, kind);
                }
            }
            _ => {}
        }
    }

    fn undecided(&self, graph: &Graph) -> FxHashMap<Iri, Usage> {
        let mut usages = FxHashMap::<Iri, Usage>::default();
        let mut decided = FxHashSet::default();
        for triple in &graph.triples {
            let (subject, object) = (triple.subject.iri(), triple.object.iri());
            let properties = match (triple.word, triple.given_type()) {
                (None, _) => [Some(triple.predicate), None],
                (Some(Word::SubPropertyOf | Word::EquivalentProperty | Word::PropertyDisjointWith), _) => {
                    [subject, object]
                }
                (Some(Word::Domain | Word::Range), _) | (_, Some(Word::Functional | Word::Property)) => [subject, None],
                (Some(Word::OnProperty), _) => [object, None],
                _ => continue,
            };
            for property in properties.into_iter().flatten() {
                if decided.contains(&property) || self.property(Node::Iri(property)).is_some() {
                    decided.insert(property);
                    continue;
                }
                let usage = usages.entry(property).or_insert(Usage { line: triple.line, ..Usage::default() });
                usage.with_literal |= graph.literal(triple.object).is_some()
                    || triple.is(Word::Range) && self.is_data_range(triple.object);
                if triple.word.is_some() {
                    usage.in_schema = true;
                } else if self.has(triple.subject, Individual) {
                    usage.on_individual = true;
                } else if self.bits.contains_key(&triple.subject)
                    || graph.about(triple.subject).take(4).any(|t| t.is(Word::Type))
                {
                    usage.on_other = true;
                } else {
                    usage.on_unknown = true;
                }
            }
        }
        usages
    }

    /// Properties in one hierarchy are of one kind.
    fn spread(&mut self, graph: &Graph) {
        let mut neighbours = FxHashMap::<Node, Vec<Node>>::default();
        let mut queue = Vec::new();
        for triple in &graph.triples {
            if let Some(Word::SubPropertyOf | Word::EquivalentProperty | Word::PropertyDisjointWith) = triple.word {
                neighbours.entry(triple.subject).or_default().push(triple.object);
                neighbours.entry(triple.object).or_default().push(triple.subject);
                queue.extend([triple.subject, triple.object]);
            }
        }
        while let Some(node) = queue.pop() {
            let Some(kind) = self.property(node) else { continue };
            for other in neighbours.remove(&node).unwrap_or_default() {
                self.suggest(other, kind);
                queue.push(other);
            }
        }
    }

    /// An annotation property, unless it has property axioms, or is used on individuals and may come from an import.
    fn guess(&mut self, property: Iri, usage: &Usage, has_imports: bool) {
        let is_metadata = known_prefix(property.as_str()).is_some_and(|(name, namespace)| {
            name == "IAO" || !namespace.starts_with(OBO) && !["foaf", "prov", "schema"].contains(&name)
        });
        let may_be_logical = usage.in_schema || usage.on_individual || usage.on_unknown && !usage.on_other;
        let kind = match usage.with_literal {
            _ if is_metadata || usage.on_other || !(usage.in_schema || usage.on_individual && has_imports) => {
                AnnotationProperty
            }
            true => DataProperty,
            false => Role,
        };
        self.set(Node::Iri(property), kind);
        if is_metadata && !usage.in_schema || !may_be_logical {
            self.undeclared.entry(property).and_modify(|kind| *kind = Some(AnnotationProperty));
        } else {
            let meaning = if kind == AnnotationProperty { ", which has no logical meaning" } else { "" };
            let message = format!("<{property}> is not declared, and is read as {}{meaning}", noun(kind));
            self.warnings.push(Remark { line: usage.line, message });
        }
    }
}

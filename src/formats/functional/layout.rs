//! Where the OWL API puts each statement of a file in functional syntax, and how it spells it.
//!
//! First come the declarations. Then each kind of entity has a section, with a heading and a block of axioms for each
//! entity. The axioms that belong to no entity come last.

use super::lower::HEADINGS;
use super::write::{Spelling, push_literal};
use crate::formats::order::{self, Key};
use crate::formats::prefixes::{Abbreviations, STANDARD, node_label};
use crate::formats::table::word_for;
use crate::model::{Annotated, Axiom, Concept, Entity, EntityKind, Iri, Literal, Role};

const SECTIONS: [(&str, EntityKind); 6] = [
    ("Annotation Properties", EntityKind::AnnotationProperty),
    ("Object Properties", EntityKind::Role),
    ("Data Properties", EntityKind::DataProperty),
    ("Datatypes", EntityKind::Datatype),
    ("Classes", EntityKind::Class),
    ("Named Individuals", EntityKind::Individual),
];

/// A file without axioms, as it stands in OBO's `owl-axioms`.
pub const EMPTY: &str = "Prefix(owl:=<http://www.w3.org/2002/07/owl#>)
Prefix(rdf:=<http://www.w3.org/1999/02/22-rdf-syntax-ns#>)
Prefix(xml:=<http://www.w3.org/XML/1998/namespace>)
Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)
Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)


Ontology(
)";

/// Statements stand in the order of their positions.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Position {
    /// `Ontology(` with nothing after it.
    Opening,
    Header,
    Declaration(Key),
    Block(Block, InBlock),
    General(Key),
    Closing,
}

/// The section of an entity, and its IRI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block(usize, (&'static str, &'static str));

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InBlock {
    Heading,
    Annotation(Key),
    Axiom(Key),
}

impl Block {
    pub fn of(entity: Entity) -> Block {
        Block(SECTIONS.iter().position(|(_, kind)| *kind == entity.kind).unwrap_or_default(), order::split(entity.iri))
    }
}

/// The entities that get a heading for an axiom, although it stands at the end of the file.
pub fn headed_for(axiom: &Axiom) -> Vec<Entity> {
    match axiom {
        Axiom::DisjointClasses(all) if all.len() > 2 => classes(all).collect(),
        Axiom::DifferentIndividuals(all) => named(EntityKind::Individual, all).collect(),
        _ => Vec::new(),
    }
}

fn classes(all: &[Concept]) -> impl Iterator<Item = Entity> {
    all.iter().filter_map(Concept::as_class).map(|class| EntityKind::Class.entity(class))
}

fn roles(all: &[Role]) -> impl Iterator<Item = Entity> {
    all.iter().filter(|role| !role.is_inverse()).map(|role| EntityKind::Role.entity(role.name()))
}

fn named(kind: EntityKind, all: &[Iri]) -> impl Iterator<Item = Entity> {
    all.iter().filter(|name| !name.is_anonymous()).map(move |&name| kind.entity(name))
}

/// The entity in whose block an axiom stands. `is_in_file` tells the entities that the file's axioms mention.
pub fn owner(axiom: &Axiom, is_in_file: &dyn Fn(Entity) -> bool) -> Option<Entity> {
    let candidates: Vec<Entity> = match axiom {
        Axiom::AnnotationAssertion { subject, .. } => {
            return SECTIONS.iter().map(|(_, kind)| kind.entity(*subject)).find(|&entity| is_in_file(entity));
        }
        Axiom::Declaration(_) | Axiom::Chain(..) | Axiom::HasKey(..) => return None,
        _ if !headed_for(axiom).is_empty() => return None,
        Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) => classes(all).collect(),
        Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) => roles(all).collect(),
        Axiom::InverseRoles(r, s) => roles(&[*r, *s]).collect(),
        Axiom::SubRole(r, _) | Axiom::Characteristic(r, _) | Axiom::Domain(r, _) | Axiom::Range(r, _) => {
            roles(&[*r]).collect()
        }
        Axiom::EquivalentDataProperties(all) | Axiom::DisjointDataProperties(all) => {
            named(EntityKind::DataProperty, all).collect()
        }
        Axiom::SameIndividuals(all) => named(EntityKind::Individual, all).collect(),
        _ => crate::formats::subject(axiom).map(|(entity, _)| entity).into_iter().collect(),
    };
    candidates.into_iter().filter(|entity| !entity.iri.is_anonymous()).min_by_key(|&entity| Block::of(entity))
}

impl Position {
    pub fn of(annotated: &Annotated, is_in_file: &dyn Fn(Entity) -> bool) -> Position {
        let key = Key::of_axiom(&order::ordered(annotated));
        match (&*annotated.axiom, owner(&annotated.axiom, is_in_file).map(Block::of)) {
            (Axiom::Declaration(_), _) => Position::Declaration(key),
            (Axiom::AnnotationAssertion { .. }, Some(block)) => Position::Block(block, InBlock::Annotation(key)),
            (_, Some(block)) => Position::Block(block, InBlock::Axiom(key)),
            (_, None) => Position::General(key),
        }
    }

    pub fn of_heading(entity: Entity) -> Position {
        Position::Block(Block::of(entity), InBlock::Heading)
    }

    pub fn block(&self) -> Option<Block> {
        if let Position::Block(block, _) = self { Some(*block) } else { None }
    }

    fn section(&self) -> usize {
        match self {
            Position::Block(Block(section, _), _) => *section,
            Position::General(_) | Position::Closing => SECTIONS.len(),
            _ => 0,
        }
    }
}

/// The text between two neighbours. Each kind of entity that the file `has` ends its section with a blank line.
pub fn separator(above: &Position, below: &Position, has: &dyn Fn(EntityKind) -> bool) -> String {
    let is_blank_below = matches!(above, Position::Header | Position::Block(_, InBlock::Heading));
    let mut text = String::from(if is_blank_below { "\n\n" } else { "\n" });
    if above.block().is_some() && above.block() != below.block() {
        text.push('\n');
    }
    let ended = SECTIONS.get(above.section()..below.section()).unwrap_or_default();
    text.extend(ended.iter().filter(|(_, kind)| has(*kind)).map(|_| '\n'));
    if below.block().is_some() && (above.block().is_none() || !ended.is_empty()) {
        const RULE: &str = "############################\n";
        text.extend([RULE, "#   ", SECTIONS[below.section()].0, "\n", RULE, "\n"]);
    }
    text
}

/// The part of a heading after the name. Without a label, it repeats the name.
pub fn heading_hint(label: Option<&str>, name: &str) -> String {
    format!("({})", label.unwrap_or(name).replace("\r\n", "\n").replace(['\n', '\r'], "\n# "))
}

pub fn heading(entity: Entity, label: Option<&str>, names: &Spellings) -> String {
    let name = names.of(entity.iri);
    format!("# {}: {name} {}", word_for(&HEADINGS, entity.kind), heading_hint(label, &name))
}

/// How names and literals are spelled in one file.
pub struct Spellings<'a> {
    /// Each name without its colon, and its namespace.
    pub prefixes: &'a [(String, String)],
    /// Older versions give each string its datatype.
    pub has_typed_strings: bool,
}

impl Spellings<'_> {
    /// With the prefix of just its namespace, or else with the longest that fits.
    pub fn of(&self, iri: Iri) -> String {
        if iri.is_anonymous() {
            return format!("_:{}", node_label(Iri::anonymous(iri.anonymous_label().unwrap_or_default(), 0)));
        }
        let own = self.prefixes.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()));
        let standard = STANDARD.into_iter().filter(|(name, _)| self.prefixes.iter().all(|(own, _)| own != name));
        let is_local =
            |text: &str| !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'));
        let fitting = own.chain(standard).filter_map(|(name, namespace)| {
            let local = iri.as_str().strip_prefix(namespace).filter(|local| is_local(local))?;
            Some((namespace == order::split(iri).0, namespace.len(), name.len(), name, local))
        });
        fitting.max().map_or_else(|| format!("<{iri}>"), |(.., name, local)| format!("{name}:{local}"))
    }
}

impl Spelling for Spellings<'_> {
    fn name(&self, out: &mut String, iri: Iri) {
        out.push_str(&self.of(iri));
    }

    fn literal(&self, out: &mut String, literal: &Literal) {
        let plain = Literal { datatype: Iri::STRING, ..literal.clone() };
        push_literal(out, &plain, false, &Abbreviations::new([]));
        if literal.language.is_none() && (self.has_typed_strings || literal.datatype != Iri::STRING) {
            out.extend(["^^", &self.of(literal.datatype)]);
        }
    }
}

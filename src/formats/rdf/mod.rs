//! OWL 2 as RDF. Turtle, N-Triples and RDF/XML each fill a `Graph`, and one mapping takes that to axioms.
//! The other way, one mapping gives descriptions, which each syntax lays out.

mod axioms;
mod describe;
mod expressions;
mod flat;
mod graph;
mod header;
mod kinds;
mod leftovers;
mod mapping;
mod read_turtle;
mod read_xml;
mod triples;
mod vocabulary;
mod write;
mod write_turtle;
mod write_xml;

pub use flat::{Node, each_triple};
pub use write::{is_reshaped, write};

use super::{Error, Format, Options, Reading};
use crate::model::{Document, Import};
use graph::Graph;

fn fill(graph: &mut Graph, text: &str, format: Format, options: &Options) -> Result<(), Error> {
    let base = options.base.as_deref();
    if format == Format::RdfXml { read_xml::read(text, base, graph) } else { read_turtle::read(text, base, graph) }
}

pub fn read(text: &str, format: Format, options: &Options) -> Result<Reading, Error> {
    let mut graph = Graph::default();
    fill(&mut graph, text, format, options)?;
    graph.finish();
    mapping::read(&graph, options)
}

/// The ontology's names, from as much of the text as can be read.
pub fn peek(head: &str, format: Format, options: &Options) -> Document {
    let mut graph = Graph::default();
    _ = fill(&mut graph, head, format, options);
    graph.finish();
    let ontology = header::find(&graph).map(|header| header.triple.subject);
    let version = ontology.and_then(|node| graph.about(node).find(|triple| triple.is(vocabulary::Word::VersionIri)));
    let imports = graph.triples.iter().filter(|it| it.is(vocabulary::Word::Imports)).filter_map(|it| it.object.iri());
    Document {
        iri: ontology.and_then(|node| node.iri()),
        version: version.and_then(|triple| triple.object.iri()),
        imports: imports.map(Import::Iri).collect(),
        ..Document::default()
    }
}

//! `eland normalize`

use std::path::PathBuf;

use super::{Failure, Status, input, output};
use crate::model::{Annotated, Document};
use crate::reasoner::normal_form::normalize;
use crate::syntax::{self, StatementKind, Style};
use crate::workspace::{Chunk, File};

/// Print the ontology, with its imports, in the textbook normal forms
///
/// The result is valid .el, and says exactly the same of the old names. Fresh names are _N1, _N2 and so on.
#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "FILE")]
    path: PathBuf,
    #[command(flatten)]
    options: input::Options,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let (analysis, root) = args.options.open(&args.path)?;
    let ontology = analysis.ontology(root);
    let prefixes = ontology.root().chosen_prefixes();
    let mut document = Document { prefixes: prefixes.declared().to_vec(), ..Document::default() };
    let mut logical = Vec::new();
    for stated in ontology.files().flat_map(File::chunks).flat_map(Chunk::statements) {
        for annotated in stated.axioms() {
            match stated.statement.kind {
                StatementKind::Test(expectation) => document.tests.push((expectation, annotated.clone())),
                _ if annotated.axiom.is_logical() => logical.push(&*annotated.axiom),
                _ => document.axioms.push(annotated.clone()),
            }
        }
    }
    let is_taken = |stem: &str| {
        let mut rests = ontology.entities().filter_map(|entity| entity.iri.as_str().strip_prefix(stem));
        rests.any(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let normal = normalize(&logical, prefixes.namespace("").unwrap_or_default(), is_taken);
    document.axioms.extend(normal.into_iter().map(Annotated::from));
    let text = syntax::write_document(&document);
    output::print(if ontology.root().style() == Style::Words {
        syntax::format(&text, Some(Style::Words)).text
    } else {
        text
    })?;
    Ok(Status::Fine)
}

//! `eland normalize`

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexSet;

use super::render::{Paths, printable};
use super::{Failure, Status, input, output};
use crate::ide::{Context, counted};
use crate::model::{Annotated, Axiom, Document, MAX_NESTING};
use crate::services::normal_forms::{self, MOST_CONCEPTS, Obstacle, Refusals, normalize};
use crate::syntax::{self, StatementKind, Style};
use crate::workspace::{Chunk, Encoding, File};

/// How many statements outside the form's fragment are shown.
const SHOWN: usize = 10;

/// Print the ontology, with its imports, in a normal form of the textbooks
///
/// The result is valid .el, and says exactly the same of the old names. Fresh names are _N1, _N2 and so on.
#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "FILE")]
    path: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    form: Form,
    #[command(flatten)]
    options: input::Options,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Form {
    /// A ⊑ B, A1 ⊓ A2 ⊑ B, A ⊑ ∃r.B and ∃r.A ⊑ B
    #[default]
    El,
    /// The i.normal form of ELI, with A ⊑ ∀r.B in place of ∃r.A ⊑ B
    Eli,
    /// `gfp` definitions of primitive names and of ∃r.X with X defined, by NT1 to NT3
    Hybrid,
    /// Negation normal form
    Nnf,
    /// An acyclic terminology with its definitions expanded and its value restrictions merged
    Unfolded,
}

impl Form {
    /// With the fragment that it is for.
    fn meaning(self) -> (normal_forms::Form, &'static str) {
        match self {
            Form::El => (normal_forms::Form::El, "EL"),
            Form::Eli => (normal_forms::Form::Eli, "ELI"),
            Form::Hybrid => (normal_forms::Form::Hybrid, "a hybrid TBox"),
            Form::Nnf => (normal_forms::Form::Nnf, "negation normal form"),
            Form::Unfolded => (normal_forms::Form::Unfolded, "an acyclic terminology"),
        }
    }
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let (analysis, root) = args.options.open(&args.path)?;
    let ontology = analysis.ontology(root);
    let prefixes = ontology.root().chosen_prefixes();
    let mut document = Document { prefixes: prefixes.declared().to_vec(), ..Document::default() };
    let mut logical = IndexSet::<Arc<Axiom>>::new();
    for stated in ontology.files().flat_map(File::chunks).flat_map(Chunk::statements) {
        for annotated in stated.axioms() {
            match stated.statement.kind {
                StatementKind::Test(expectation) => document.tests.push((expectation, annotated.clone())),
                _ if annotated.axiom.is_logical() => _ = logical.insert(annotated.axiom.clone()),
                _ => document.axioms.push(annotated.clone()),
            }
        }
    }
    let is_taken = |stem: &str| {
        let mut rests = ontology.entities().filter_map(|entity| entity.iri.as_str().strip_prefix(stem));
        rests.any(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let (form, fragment) = args.form.meaning();
    let normal = normalize(&Vec::from_iter(logical), form, prefixes.namespace("").unwrap_or_default(), is_taken)
        .map_err(|all| refuse(&analysis.context(root), &Paths::new([(root, args.path.clone())]), fragment, all))?;
    document.axioms.extend(normal.into_iter().map(Annotated::from));
    let text = syntax::write_document(&document);
    output::print(if ontology.root().style() == Style::Words {
        syntax::format(&text, Some(Style::Words)).text
    } else {
        text
    })?;
    Ok(Status::Fine)
}

fn refuse(cx: &Context, paths: &Paths, fragment: &str, refusals: Refusals) -> Failure {
    for (axiom, obstacle) in refusals.iter().take(SHOWN) {
        let cause = match obstacle {
            Obstacle::Construct(what) => format!("{fragment} does not allow {what}"),
            Obstacle::UsesGfp(name) => {
                format!("{} is a `gfp` name, which in {fragment} only `gfp` definitions use", cx.quoted(*name))
            }
            Obstacle::Redefines(name) => {
                format!("{} is defined a second time, which {fragment} does not allow", cx.quoted(*name))
            }
            Obstacle::Cycle(name) => format!("{} depends on itself, so its unfolding has no end", cx.quoted(*name)),
            Obstacle::TooLarge => {
                format!("with this unfolded, the result would pass the limit of {MOST_CONCEPTS} names and constructors")
            }
            Obstacle::TooDeep => format!("unfolded, this would pass the limit of {MAX_NESTING} levels of nesting"),
        };
        let place = cx.ontology.statements_of(axiom).first().map_or(String::new(), |stated| {
            let (file, start) = (stated.chunk.file, stated.head().range.start());
            let at = file.position(start, Encoding::Characters);
            format!("{}:{}:{}: ", paths.of(file).display(), at.line + 1, at.column + 1)
        });
        output::log(printable(&format!("error: {place}{cause}")));
    }
    Failure::errors(format!("there is no such normal form, because of {}", counted(refusals.len(), "statement")))
}

//! `eland find`

use std::path::PathBuf;

use serde_json::{Value, json};

use super::query::Format;
use super::{Failure, Status, input, output};
use crate::ide::labels::on_one_line;
use crate::ide::navigation;
use crate::ide::search::{ALL_KINDS, kind_name, search};
use crate::workspace::Encoding;

/// Find terms by id, label or synonym, best first
#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// A part of an id, a label or a synonym
    text: String,
    /// List at most so many
    #[arg(long = "limit", value_name = "N", default_value_t = 20)]
    most: usize,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    options: input::Options,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let (analysis, root) = args.options.open(&args.file)?;
    let cx = std::mem::ManuallyDrop::new(analysis.context(root));
    let text = args.text.trim();
    let text = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(text);
    let (hits, printer) = (search(&cx, text, ALL_KINDS, args.most), cx.printer());
    if hits.is_empty() {
        output::note(format!("nothing matches `{text}`"));
    }
    let found = hits.into_iter().map(|hit| {
        let label = cx.ontology.label(hit.entity.iri);
        (hit.entity, printer.name(hit.entity.iri), label, hit.text.filter(|&text| Some(text) != label))
    });
    output::emit(|out| match args.format {
        Format::Text => found.into_iter().try_for_each(|(_, name, label, synonym)| {
            let synonym = synonym.map(|synonym| format!("\t({})", on_one_line(synonym))).unwrap_or_default();
            writeln!(out, "{name}\t{}{synonym}", on_one_line(label.unwrap_or_default()))
        }),
        Format::Json => {
            let all = found.map(|(entity, name, label, synonym)| {
                let home = navigation::home(cx.ontology, entity);
                json!({
                    "iri": entity.iri.as_str(),
                    "name": name,
                    "label": label,
                    "synonym": synonym,
                    "kind": kind_name(entity.kind),
                    "deprecated": cx.ontology.is_deprecated(entity.iri),
                    "file": home.map(|it| it.chunk.file.path().to_string_lossy()),
                    "line": home.map(|it| it.chunk.file.position(it.range().range.start(), Encoding::Utf8).line + 1),
                })
            });
            writeln!(out, "{:#}", Value::from_iter(all))
        }
    })?;
    std::mem::forget(analysis);
    Ok(Status::Fine)
}

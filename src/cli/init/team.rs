//! An `eland.toml` from what a team's folder holds, as the Ontology Development Kit lays it out.

use std::path::{Path, PathBuf};

use crate::cli::output;
use crate::formats::Format;
use crate::ide::config::{Config, QueryFile, read_text};
use crate::ide::diagnostics::read_query;
use crate::workspace::{canonical, files_under};

/// An edit file lies in `src/ontology`, and its queries in `src/sparql` or a few folders further down.
const EDIT_DEPTH: usize = 2;
const QUERY_DEPTH: usize = 4;

fn files(folder: &Path, depth: usize) -> impl Iterator<Item = PathBuf> {
    files_under(folder, move |below| below.components().count() <= folder.components().count() + depth)
}

fn name(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

/// As TOML has it, with the way from `folder`.
fn quoted(folder: &Path, path: &Path) -> String {
    let (above, rest) = folder
        .ancestors()
        .enumerate()
        .find_map(|(up, it)| Some((up, path.strip_prefix(it).ok()?)))
        .unwrap_or((0, path));
    let parts = std::iter::repeat_n("..".into(), above).chain(rest.iter().map(|part| part.to_string_lossy()));
    serde_json::Value::from(parts.collect::<Vec<_>>().join("/")).to_string()
}

/// The words of a variable of the Makefiles. `NAME.Makefile` is read last, and so has the last word.
fn variable(makefiles: &str, name: &str) -> Option<Vec<String>> {
    let mut words: Option<Vec<String>> = None;
    for line in makefiles.replace("\\\r\n", " ").replace("\\\n", " ").lines() {
        let Some((sign, value)) = line.strip_prefix(name).and_then(|rest| rest.split_once('=')) else { continue };
        let own = value.split('#').next().unwrap_or_default().split_whitespace().map(str::to_owned);
        match sign.trim() {
            "+" => words.get_or_insert_default().extend(own),
            "" | ":" | "?" => words = Some(own.collect()),
            _ => {}
        }
    }
    words
}

fn queries(home: &Path, top: &Path, makefiles: &str) -> Vec<PathBuf> {
    let is_query = |path: &PathBuf| path.extension().is_some_and(|it| it == "sparql" || it == "rq");
    let mut all: Vec<PathBuf> =
        files(top, QUERY_DEPTH).chain(files(&home.with_file_name("sparql"), 2)).filter(is_query).collect();
    match variable(makefiles, "SPARQL_VALIDATION_CHECKS") {
        Some(checks) => all.retain(|path| checks.iter().any(|check| name(path) == format!("{check}-violation.sparql"))),
        // The others make reports, and return rows for a sound ontology too.
        None => all.retain(|path| name(path).contains("violation") || name(path).starts_with("qc-")),
    }
    all.sort();
    all.dedup();
    all
}

/// None for a folder without an edit file.
pub fn config_for(folder: &Path) -> Option<String> {
    let folder = &canonical(folder);
    let is_edit_file = |path: &PathBuf| {
        Format::of_path(path).is_some() && name(path).split('.').next().is_some_and(|it| it.ends_with("-edit"))
    };
    let mut edit_files: Vec<PathBuf> = files(folder, EDIT_DEPTH).filter(is_edit_file).collect();
    let home = edit_files.first()?.parent()?.to_owned();
    edit_files.retain(|file| file.parent() == Some(&home));
    let beside: Vec<PathBuf> = files(&home, 0).collect();
    let mut makefiles: Vec<&PathBuf> = beside.iter().filter(|path| name(path).ends_with("Makefile")).collect();
    makefiles.sort_by_key(|path| name(path) != "Makefile");
    let makefiles: String = makefiles.into_iter().filter_map(|path| Some(read_text(path).ok()? + "\n")).collect();

    let list = Vec::from_iter(edit_files.iter().map(|file| quoted(folder, file))).join(", ");
    let mut text =
        format!("# What `eland check` and the editor check. Paths start from this folder.\nfiles = [{list}]\n");
    if let Some(ranges) = beside.iter().find(|path| name(path).ends_with("-idranges.owl")) {
        text += &format!("id-ranges = {}\n", quoted(folder, ranges));
    }
    let mut config = Config::default();
    let mut profiles = beside.iter().filter(|path| name(path).contains("profile") && name(path).ends_with(".txt"));
    let profile = profiles.find(|path| {
        config.set_rules(&home, name(path)).inspect_err(|cause| output::warn(format!("left out {cause}"))).is_ok()
    });
    text += "\n# The rules of `robot report`: \"obo\" for its default profile, the path of a profile, or \"none\".\n";
    text += &format!("rules = {}\n", profile.map_or("\"obo\"".into(), |path| quoted(folder, path)));

    text += "\n# SPARQL checks. Each row that one returns is an error.\nqueries = [\n";
    for path in
        queries(&home, folder, &makefiles).into_iter().filter(|path| config.queries.iter().all(|it| it.path != *path))
    {
        match read_query(&QueryFile { name: name(&path).into(), path: path.clone(), rule: None }) {
            Ok(_) => text += &format!("  {},\n", quoted(folder, &path)),
            Err(cause) => output::warn(format!("left out {cause}")),
        }
    }
    let space = name(&edit_files[0]).split("-edit").next().unwrap_or_default().to_uppercase();
    let space: String = space.chars().filter(char::is_ascii_alphanumeric).collect();
    Some(format!(
        "{text}]\n\n\
         # To have the rules judge only your own terms:\n# own-prefixes = [\"http://purl.obolibrary.org/obo/{space}_\"]\n\n\
         # To report only what is new:\n# since = \"origin/main\"\n\n\
         # Any code can be \"error\", \"warning\", \"hint\" or \"off\".\n[levels]\n"
    ))
}

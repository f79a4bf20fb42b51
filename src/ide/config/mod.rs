//! `eland.toml`: what a team checks, so that the editor and the command agree.

mod profile;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use toml::Spanned;

use super::diagnostics::{Code, Severity};
use super::since::Baseline;
use crate::formats::{self, Position};
use crate::model::Iri;
use crate::workspace::{File, Ontology, Watch, canonical};

/// Its paths are canonical.
#[derive(Clone, Default)]
pub struct Config {
    /// What `eland check` checks when it is given no file.
    pub files: Vec<PathBuf>,
    /// The OBO rules that run, each with its level.
    pub rules: FxHashMap<Code, Severity>,
    pub queries: Vec<QueryFile>,
    /// The git revision whose findings are not reported.
    pub since: Option<String>,
    /// Those findings, once the editor has them. The command compares whole lists instead.
    pub baseline: Option<Arc<Baseline>>,
    pub id_ranges: Option<PathBuf>,
    /// With none, every IRI is the team's own.
    own_prefixes: Vec<String>,
    /// None for a code that is off.
    pub levels: FxHashMap<Code, Option<Severity>>,
    /// The files that the rules and queries judge although another imports them.
    pub named: Vec<PathBuf>,
    /// Why the `eland.toml` could not be used, with its path and the place in it.
    pub fault: Option<String>,
    watch: Watch,
}

/// A SPARQL check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QueryFile {
    pub path: PathBuf,
    /// As the user gave it.
    pub name: String,
    /// The level that a profile gives it, if it is one of a profile's rules.
    pub rule: Option<Severity>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Keys {
    #[serde(default)]
    files: Vec<String>,
    rules: Option<Spanned<String>>,
    #[serde(default)]
    queries: Vec<String>,
    since: Option<String>,
    id_ranges: Option<String>,
    #[serde(default)]
    own_prefixes: Vec<Spanned<String>>,
    #[serde(default)]
    levels: BTreeMap<Spanned<String>, Level>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Error,
    Warning,
    Hint,
    Off,
}

impl Config {
    pub const FILE_NAME: &str = "eland.toml";

    /// That of the nearest `eland.toml` in a file's folder or above it. A file with a relative path has none.
    pub fn of_file(file: &Path) -> Config {
        file.parent().filter(|_| file.is_absolute()).map(Config::of_folder).unwrap_or_default()
    }

    pub fn of_folder(folder: &Path) -> Config {
        let mut config = Config::default();
        let mut places = folder.ancestors().map(|above| above.join(Config::FILE_NAME));
        if let Some(path) = places.find(|place| config.watch.add(place) && place.is_file())
            && let Err(error) = config.read(&path)
        {
            return Config { fault: Some(error.in_file(&path)), watch: config.watch, ..Config::default() };
        }
        config
    }

    fn read(&mut self, path: &Path) -> Result<(), formats::Error> {
        let (text, folder) = (read_text(path)?, path.parent().unwrap_or(path));
        let at =
            |offset: usize, message: String| formats::Error { message, position: Some(Position::of(&text, offset)) };
        let keys: Keys = toml::from_str(&text).map_err(|error| {
            let message = error.message().replace("unknown field", "unknown key").replace("variant", "level");
            at(error.span().map_or(0, |span| span.start), message)
        })?;
        self.files = keys.files.iter().map(|file| canonical(&folder.join(file))).collect();
        self.id_ranges = keys.id_ranges.map(|file| canonical(&folder.join(file)));
        self.since = keys.since;
        for query in &keys.queries {
            self.add_query(folder, query, None);
        }
        if let Some(rules) = keys.rules {
            self.set_rules(folder, rules.get_ref()).map_err(|message| at(rules.span().start, message))?;
        }
        for prefix in keys.own_prefixes {
            if !prefix.get_ref().contains("://") && !prefix.get_ref().starts_with("urn:") {
                let message = format!("expected the start of an IRI, such as \"{}CL_\"", formats::OBO);
                return Err(at(prefix.span().start, message));
            }
            self.own_prefixes.push(prefix.into_inner());
        }
        for (name, level) in keys.levels {
            let code = code_named(name.get_ref()).map_err(|message| at(name.span().start, message))?;
            let level = match level {
                Level::Error => Some(Severity::Error),
                Level::Warning => Some(Severity::Warning),
                Level::Hint => Some(Severity::Hint),
                Level::Off => None,
            };
            self.levels.insert(code, level);
        }
        Ok(())
    }

    /// `name` is a path from `folder`. A query that is there already is not added again.
    pub fn add_query(&mut self, folder: &Path, name: &str, rule: Option<Severity>) {
        let path = canonical(&folder.join(name));
        if self.queries.iter().all(|other| other.path != path) {
            self.queries.push(QueryFile { path, name: name.into(), rule });
        }
    }

    /// Whether an `eland.toml` or a profile has come, gone or changed since it was read.
    pub fn is_stale(&self) -> bool {
        self.watch.has_changed()
    }

    /// The level of a finding that would have `usual`. None where its code is off.
    pub fn level(&self, code: Code, usual: Severity) -> Option<Severity> {
        self.levels.get(&code).copied().unwrap_or_else(|| Some(self.rules.get(&code).copied().unwrap_or(usual)))
    }

    /// Whether the rules and queries judge a file.
    pub fn judges(&self, ontology: Ontology, file: File) -> bool {
        file.is_open() && (file.id == ontology.root().id || self.named.iter().any(|path| path == file.path()))
    }

    pub fn is_own(&self, name: Iri) -> bool {
        self.own_prefixes.is_empty() || self.own_prefixes.iter().any(|prefix| name.as_str().starts_with(prefix))
    }
}

/// The text of a small file that is no ontology.
pub fn read_text(path: &Path) -> Result<String, formats::Error> {
    // To read a pipe or a device might never end.
    if !path.metadata()?.is_file() {
        return Err(formats::Error::new("this is not a file"));
    }
    Ok(formats::decode(std::fs::read(path)?)?.0.trim_start_matches('\u{feff}').to_owned())
}

/// It takes ROBOT's spelling too.
fn code_named(name: &str) -> Result<Code, String> {
    let spelt = name.replace('_', "-");
    Code::from_name(&spelt).ok_or_else(|| {
        let near = Code::ALL.iter().find(|code| strsim::damerau_levenshtein(code.name(), &spelt) <= 2);
        let advice = near.map(|code| format!("; did you mean `{}`?", code.name())).unwrap_or_default();
        format!("there is no diagnostic named `{name}`{advice}")
    })
}

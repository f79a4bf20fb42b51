//! The options that `eland.toml` holds too. Those of the command line go first.

use std::path::{Path, PathBuf};

use super::levels::Levels;
use crate::cli::Failure;
use crate::ide::config::Config;
use crate::ide::diagnostics::read_query;
use crate::workspace::canonical;

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// Also run the rules of `robot report`: `obo` for its default profile, the path of a profile, or `none`
    #[arg(long, value_name = "obo|PROFILE")]
    rules: Option<String>,
    /// Also run a SPARQL SELECT over each file's own triples, as `robot verify` does. Each row is an error
    #[arg(long = "query", value_name = "FILE")]
    queries: Vec<String>,
    /// Report only what was not there at a git revision
    #[arg(long, value_name = "REV")]
    since: Option<String>,
    /// Report old findings too, although eland.toml has `since`
    #[arg(long, conflicts_with = "since")]
    no_since: bool,
    #[command(flatten)]
    pub levels: Levels,
}

/// The files that the `eland.toml` of the current folder names.
pub fn default_files() -> Result<Vec<PathBuf>, Failure> {
    let here = canonical(Path::new("."));
    let config = Config::of_folder(&here);
    if config.files.is_empty() {
        let missing = "name a FILE to check, or list `files` in an eland.toml, which `eland init` writes";
        return Err(Failure::usage(config.fault.as_deref().unwrap_or(missing)));
    }
    Ok(config.files.iter().map(|file| file.strip_prefix(&here).unwrap_or(file).to_owned()).collect())
}

impl Options {
    /// For the ontology with this root. `paths` are those of the command line.
    pub fn config(&self, root: &Path, paths: &[PathBuf]) -> Result<Config, Failure> {
        let mut config = Config::of_file(root);
        if let Some(fault) = &config.fault {
            return Err(Failure::usage(fault));
        }
        let here = canonical(Path::new("."));
        if let Some(rules) = &self.rules {
            config.set_rules(&here, rules).map_err(Failure::usage)?;
        }
        for query in &self.queries {
            config.add_query(&here, query, None);
        }
        // A profile may name a query that is not at hand. Its other rules still run, and that one is reported.
        for query in config.queries.iter().filter(|query| query.rule.is_none()) {
            read_query(query).map_err(Failure::usage)?;
        }
        config.since = self.since.clone().or(config.since).filter(|_| !self.no_since);
        config.named = paths.iter().map(|path| canonical(path)).collect();
        for code in self.levels.denied() {
            if code.is_obo_rule() || config.levels.contains_key(&code) {
                config.levels.insert(code, Some(code.severity()));
            }
        }
        Ok(config)
    }
}

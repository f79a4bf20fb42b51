//! `--deny` and `--allow`

use crate::cli::Failure;
use crate::ide::diagnostics::{Code, Diagnostic, Severity};

const WARNINGS: &str = "warnings";

#[derive(clap::Args)]
pub struct Levels {
    /// Make a diagnostic an error; `warnings` stands for all warnings
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = codes(), hide_possible_values = true)]
    deny: Vec<String>,
    /// Leave a diagnostic out. The comment `# allow: CODE` does that for one statement
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = codes(), hide_possible_values = true)]
    allow: Vec<String>,
}

fn codes() -> clap::builder::PossibleValuesParser {
    clap::builder::PossibleValuesParser::new(Code::ALL.iter().map(|code| code.name()).chain([WARNINGS]))
}

impl Levels {
    pub fn validate(&self) -> Result<(), Failure> {
        let both = self.deny.iter().find(|code| self.allow.contains(code));
        both.map_or(Ok(()), |code| Err(Failure::usage(format!("`{code}` is both denied and allowed"))))
    }

    pub fn denied(&self) -> impl Iterator<Item = Code> {
        self.deny.iter().filter_map(|name| Code::from_name(name))
    }

    /// What is said of a code goes before what is said of all warnings.
    pub fn apply(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let is_denied = |name: &str| {
            let has = |list: &[String]| list.iter().any(|it| it == name);
            (has(&self.deny) || has(&self.allow)).then(|| has(&self.deny))
        };
        diagnostics.retain_mut(|diagnostic| {
            let as_warning = || is_denied(WARNINGS).filter(|_| diagnostic.severity == Severity::Warning);
            let verdict = is_denied(diagnostic.code.name()).or_else(as_warning);
            if verdict == Some(true) {
                diagnostic.severity = Severity::Error;
            }
            verdict != Some(false)
        });
        diagnostics
    }
}

//! The profile files of `robot report`: on each line a level, and a rule or `file:` and the path of a query.

use std::path::Path;

use super::{Config, code_named, read_text};
use crate::formats::{self, Position};
use crate::ide::diagnostics::{Code, Severity};

impl Config {
    /// Takes `obo` for ROBOT's default profile, `none`, or the path of a profile from `folder`.
    pub fn set_rules(&mut self, folder: &Path, rules: &str) -> Result<(), String> {
        self.rules.clear();
        self.queries.retain(|query| query.rule.is_none());
        match rules {
            "none" => {}
            "obo" => {
                let all =
                    Code::ALL.iter().filter(|code| code.is_obo_rule() && **code != Code::MultipleAssertedSuperclasses);
                self.rules.extend(all.map(|&code| (code, code.severity())));
                self.rules.insert(Code::DuplicateLabel, Severity::Error);
            }
            _ => self.read_profile(&folder.join(rules)).map_err(|error| error.in_file(Path::new(rules)))?,
        }
        Ok(())
    }

    fn read_profile(&mut self, path: &Path) -> Result<(), formats::Error> {
        self.watch.add(path);
        for (text, line) in read_text(path)?.lines().map(str::trim).zip(1..) {
            if text.is_empty() || text.starts_with('#') {
                continue;
            }
            let fault = |message: String| formats::Error { message, position: Some(Position { line, column: 1 }) };
            let (level, rule) = text.split_once(char::is_whitespace).unwrap_or_default();
            let level = match &*level.to_ascii_uppercase() {
                "ERROR" => Severity::Error,
                "WARN" => Severity::Warning,
                "INFO" => Severity::Hint,
                _ => return Err(fault("expected `ERROR`, `WARN` or `INFO`, and then a rule".into())),
            };
            if let Some(query) = rule.trim().strip_prefix("file:") {
                let query = query.strip_prefix("//").unwrap_or(query);
                // ROBOT starts from the folder that it runs in, which is usually the profile's.
                let folders = || path.ancestors().skip(1);
                let folder = folders().find(|folder| folder.join(query).is_file()).or(folders().next());
                self.add_query(folder.unwrap_or(path), query, Some(level));
            } else {
                let code = code_named(rule.trim()).map_err(fault)?;
                if !code.is_obo_rule() && code != Code::DuplicateLabel {
                    return Err(fault(format!(
                        "`{}` is no rule of `robot report`: set its level in eland.toml",
                        code.name()
                    )));
                }
                self.rules.insert(code, level);
            }
        }
        Ok(())
    }
}

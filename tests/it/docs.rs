//! Runs the examples: the files under `examples`, and the blocks of `.el` in the README and under `docs`.
//!
//! A block marked `el` must have no error or warning, and one marked `el CODE` must report that code.

use std::path::PathBuf;

use serde_json::Value;

use crate::support::{Folder, repository};

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = repository(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

fn check(folder: &Folder, file: &str) -> Vec<Value> {
    folder.eland(&["check", file, "--format", "json"]).json()["diagnostics"].as_array().unwrap().clone()
}

/// Each block's line, the words that it is marked with, and its text.
pub fn fenced(page: &str) -> Vec<(usize, Vec<&str>, String)> {
    let (mut lines, mut blocks) = (page.lines().zip(1..), Vec::new());
    while let Some((line, number)) = lines.next() {
        let Some((indent, mark)) = line.split_once("```").filter(|(indent, _)| indent.trim().is_empty()) else {
            continue;
        };
        let body = lines.by_ref().map(|(line, _)| line).take_while(|line| line.trim() != "```");
        let text = body.map(|line| format!("{}\n", line.strip_prefix(indent).unwrap_or(line))).collect();
        blocks.push((number, mark.split_whitespace().collect(), text));
    }
    blocks
}

#[test]
fn every_block_reports_what_it_is_marked_with() {
    let (folder, mut failures) = (Folder::with(&[]), Vec::new());
    for path in files("", "md").into_iter().chain(files("docs", "md")) {
        for (line, mark, text) in fenced(&std::fs::read_to_string(&path).unwrap()) {
            let ["el", codes @ ..] = &mark[..] else { continue };
            folder.write("block.el", text);
            let found = check(&folder, "block.el");
            let passes = match codes.is_empty() {
                true => found.iter().all(|it| it["severity"] == "hint"),
                false => codes.iter().all(|code| found.iter().any(|it| it["code"] == *code)),
            };
            failures.extend(
                (!passes)
                    .then(|| format!("{}:{line} is marked {codes:?}, but has {}", path.display(), Value::from(found))),
            );
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_diagnostic_has_a_section() {
    let page = ["docs/diagnostics.md", "docs/obo-rules.md"]
        .map(|it| std::fs::read_to_string(repository(it)).unwrap())
        .concat();
    let log = Folder::with(&[("a.el", "")]).eland(&["check", "a.el", "--format", "sarif"]).json();
    for rule in log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap() {
        let code = rule["id"].as_str().unwrap();
        assert!(page.contains(&format!("\n## `{code}`\n")), "docs/diagnostics.md has no section on `{code}`");
    }
}

#[test]
fn the_examples_and_the_starter_are_clean() {
    let folder = Folder::with(&[]);
    folder.eland(&["init"]).success();
    for path in files("examples", "el").into_iter().chain([folder.path("ontology.el")]) {
        let found = check(&folder, path.to_str().unwrap());
        assert!(found.iter().all(|it| it["severity"] == "hint"), "{}: {}", path.display(), Value::from(found));
    }
}

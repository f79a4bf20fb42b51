//! Runs the self-checking files under `tests/cases`.
//!
//! A case passes when `eland check` reports exactly the codes on its `# reports:` line, counting every error and the
//! structural warnings, and its verdict is complete if it has tests. At `# append: ARGS`, the output of that command
//! on the text above is put in first.

use std::collections::BTreeSet;

use crate::support::{Folder, repository};

const JUDGED_WARNINGS: [&str; 3] = ["cycle", "restrictedness", "irregular-roles"];

fn run_case(name: &str, mut text: String) {
    let folder = Folder::with(&[]);
    if let Some((above, rest)) = text.split_once("# append: ") {
        let (arguments, below) = rest.split_once('\n').unwrap();
        let mut arguments: Vec<&str> = arguments.split_whitespace().collect();
        arguments.insert(1, "case.el");
        folder.write("case.el", above);
        text = format!("{above}{}\n{below}", folder.eland(&arguments).success());
    }
    folder.write("case.el", &text);
    let output = folder.eland(&["check", "case.el", "--format", "json"]);
    let report = output.json();
    let diagnostics = report["diagnostics"].as_array().unwrap();
    let judged = diagnostics
        .iter()
        .filter(|it| it["severity"] == "error" || JUDGED_WARNINGS.iter().any(|code| it["code"] == *code));
    let wanted: BTreeSet<&str> =
        text.lines().filter_map(|line| line.strip_prefix("# reports: ")).flat_map(str::split_whitespace).collect();
    assert_eq!(judged.map(|it| it["code"].as_str().unwrap()).collect::<BTreeSet<_>>(), wanted, "{name}: {report:#}");
    assert_eq!(output.status == 1, diagnostics.iter().any(|it| it["severity"] == "error"), "{name}");
    let has_tests = text.lines().any(|line| line.starts_with("expect ") || line.starts_with("refute "));
    assert!(!has_tests || wanted.contains("syntax") || report["complete"] == true, "{name} is not complete");
}

fn run(group: &str) {
    let paths: Vec<_> =
        repository("tests/cases").join(group).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths.iter().for_each(|path| run_case(&path.display().to_string(), std::fs::read_to_string(path).unwrap()));
}

macro_rules! groups {
    ($($group:ident)*) => {
        $(#[test]
        fn $group() {
            run(stringify!($group));
        })*
    };
}

groups!(el gfp lcs nary eli alc);

//! The imports between the folders of `src` run one way, as the architecture page says.

use std::path::{Path, PathBuf};

use crate::support::repository;

/// Each layer, and the layers that it may use.
const LAYERS: [(&str, &[&str]); 10] = [
    ("model", &[]),
    ("formats", &["model"]),
    ("syntax", &["model", "formats"]),
    ("reasoner", &["model"]),
    ("services", &["model", "reasoner"]),
    ("workspace", &["model", "formats", "syntax"]),
    ("ide", &["model", "formats", "syntax", "reasoner", "services", "workspace"]),
    ("api", &["model", "formats", "syntax", "reasoner", "services", "workspace", "ide"]),
    ("lsp", &["model", "formats", "syntax", "reasoner", "services", "workspace", "ide"]),
    ("cli", &["model", "formats", "syntax", "reasoner", "services", "workspace", "ide", "lsp"]),
];

/// Tests may use any layer, to write their input as `.el`.
fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| !path.file_name().unwrap().to_str().unwrap().contains("test"));
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn each_layer_uses_only_those_above_it() {
    for (layer, allowed) in LAYERS {
        for path in sources(&repository("src").join(layer)) {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for (other, _) in LAYERS.iter().filter(|(other, _)| *other != layer && !allowed.contains(other)) {
                assert!(!code.contains(&format!("crate::{other}::")), "{} uses `{other}`", path.display());
            }
        }
    }
}

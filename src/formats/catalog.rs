//! `catalog-v001.xml`, in which Protégé and ROBOT say which file stands for an imported IRI.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::xml::{self, Element, Elements};
use super::{Error, load, local_path};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Catalog {
    entries: FxHashMap<String, PathBuf>,
    /// The start of an IRI, what replaces it, and the folder that the result is relative to.
    rewrites: Vec<(String, String, PathBuf)>,
}

impl Catalog {
    pub const FILE_NAME: &str = "catalog-v001.xml";

    /// Reads a catalog and those that it names with `nextCatalog`.
    pub fn load(path: &Path) -> Result<Catalog, Error> {
        let mut catalog = Catalog::default();
        catalog.add_file(path, &mut Vec::new())?;
        Ok(catalog)
    }

    /// The file for an IRI, whether or not it exists.
    pub fn resolve(&self, iri: &str) -> Option<PathBuf> {
        if let Some(path) = self.entries.get(iri) {
            return Some(path.clone());
        }
        let (start, replacement, folder) =
            self.rewrites.iter().filter(|rule| iri.starts_with(&rule.0)).max_by_key(|rule| rule.0.len())?;
        Some(folder.join(local_path(&format!("{replacement}{}", &iri[start.len()..]))?))
    }

    fn add_file(&mut self, path: &Path, seen: &mut Vec<PathBuf>) -> Result<(), Error> {
        let canonical = path.canonicalize()?;
        if seen.contains(&canonical) {
            return Ok(());
        }
        seen.push(canonical);
        let text = load(path)?.text;
        let mut next = Vec::new();
        let text = xml::expand(&text)?;
        if let Some(root) = Elements::new(&text).subtree()? {
            self.add(&root, path.parent().unwrap_or(Path::new("")), &mut next);
        }
        next.iter().filter(|path| path.exists()).try_for_each(|path| self.add_file(path, seen))
    }

    fn add(&mut self, element: &Element, folder: &Path, next: &mut Vec<PathBuf>) {
        let base = element.attribute("xml:base").and_then(local_path);
        let folder = base.map_or(folder.to_owned(), |base| folder.join(base));
        let path = |attribute| Some(folder.join(local_path(element.attribute(attribute)?)?));
        let text = |attribute| element.attribute(attribute).map(str::to_owned);
        match element.name() {
            "uri" | "system" => {
                if let Some((name, path)) = text("name").or(text("systemId")).zip(path("uri")) {
                    self.entries.entry(name).or_insert(path);
                }
            }
            "rewriteURI" => {
                let rule = text("uriStartString").zip(text("rewritePrefix"));
                self.rewrites.extend(rule.map(|(start, replacement)| (start, replacement, folder.clone())));
            }
            "nextCatalog" => next.extend(path("catalog")),
            _ => {
                for child in &element.children {
                    self.add(child, &folder, next);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_resolve_against_their_catalog() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(Catalog::FILE_NAME);
        let text = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>
            <catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
              <uri name="urn:remote" uri="http://example.org/a.owl"/>
              <group xml:base="imports/"><uri id="Entry" name="urn:a" uri="caf%C3%A9%20a.owl"/></group>
              <rewriteURI uriStartString="http://example.org/" rewritePrefix="mirror/"/>
              <nextCatalog catalog="catalog-v001.xml"/>
            </catalog>"#;
        std::fs::write(&path, text).unwrap();
        let catalog = Catalog::load(&path).unwrap();
        assert_eq!(catalog.resolve("urn:a"), Some(folder.path().join("imports/café a.owl")));
        assert_eq!(catalog.resolve("http://example.org/b.owl"), Some(folder.path().join("mirror/b.owl")));
        assert_eq!(catalog.resolve("urn:remote"), None);
    }
}

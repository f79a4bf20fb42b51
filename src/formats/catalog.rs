//! `catalog-v001.xml`, in which Protégé and ROBOT say which file stands for an imported IRI, and `file:` IRIs.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::xml::{self, Element, Elements};
use super::{Error, load};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Catalog {
    entries: Vec<(String, PathBuf)>,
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
        if let Some((_, path)) = self.entries.iter().find(|(name, _)| name == iri) {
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
            "uri" | "system" => self.entries.extend(text("name").or(text("systemId")).zip(path("uri"))),
            "rewriteURI" => {
                let rule = text("uriStartString").zip(text("rewritePrefix"));
                self.rewrites.extend(rule.map(|(start, replacement)| (start, replacement, folder.clone())));
            }
            "nextCatalog" => next.extend(path("catalog")),
            _ => element.children.iter().for_each(|child| self.add(child, &folder, next)),
        }
    }
}

/// The path that a `file:` IRI or a relative reference names; none for any other scheme.
pub fn local_path(reference: &str) -> Option<PathBuf> {
    let path = match reference.strip_prefix("file:") {
        Some(rest) => rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest),
        None if has_scheme(reference) => return None,
        None => reference,
    };
    // `file:///C:/a` is `C:/a`.
    let path = if cfg!(windows) && path.get(2..3) == Some(":") { &path[1..] } else { path };
    Some(percent_decoded(path).into())
}

/// A single letter before the colon is a drive.
pub(super) fn has_scheme(reference: &str) -> bool {
    let is_scheme =
        |scheme: &str| scheme.len() > 1 && scheme.bytes().all(|b| b.is_ascii_alphanumeric() || b"+-.".contains(&b));
    reference.split_once(':').is_some_and(|(scheme, _)| is_scheme(scheme))
}

pub fn file_iri(path: &Path) -> String {
    let absolute = std::path::absolute(path).unwrap_or(path.to_owned());
    let text = absolute.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file://{}{}", if text.starts_with('/') { "" } else { "/" }, path_reference(&text))
}

/// A path as an IRI reference.
pub(super) fn path_reference(path: &str) -> String {
    percent_encoded(path, |c| c.is_ascii_alphanumeric() || "/:-._~".contains(c))
}

pub(super) fn percent_encoded(text: &str, keep: impl Fn(char) -> bool) -> String {
    let mut encoded = String::new();
    for c in text.chars() {
        if keep(c) {
            encoded.push(c);
        } else {
            c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(encoded, "%{byte:02X}"));
        }
    }
    encoded
}

pub(super) fn percent_decoded(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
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

    #[test]
    fn a_path_comes_back_from_its_iri() {
        let path = std::path::absolute("100% café.owl").unwrap();
        assert_eq!(local_path(&file_iri(&path)), Some(path));
    }
}

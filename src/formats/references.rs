//! IRI references: their schemes, percent-encoding, and the paths that `file:` IRIs name.

use std::fmt::Write;
use std::path::{Path, PathBuf};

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
pub fn has_scheme(reference: &str) -> bool {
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
            for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                _ = write!(encoded, "%{byte:02X}");
            }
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
    fn a_path_comes_back_from_its_iri() {
        let path = std::path::absolute("100% café.owl").unwrap();
        assert_eq!(local_path(&file_iri(&path)), Some(path));
    }
}

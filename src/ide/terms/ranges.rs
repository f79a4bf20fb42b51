//! A team's id ranges, from `NAME-idranges.owl`.
//!
//! These files are meant as Manchester syntax. But they are written by hand, and many are not valid, so the parts that
//! matter are picked out of the text.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::formats;

#[derive(Debug, PartialEq, Eq)]
pub struct Ranges {
    /// The IRI of an id before its number.
    pub stem: String,
    pub digits: usize,
    /// Each range with its owner, in the order of the file.
    pub owned: Vec<(String, RangeInclusive<u64>)>,
}

/// The file of ranges beside an ontology: the one that shares its name, or else the only one.
pub fn file_beside(ontology: &Path) -> Option<PathBuf> {
    let all = ontology.parent()?.read_dir().ok()?.filter_map(|entry| {
        let path = entry.ok()?.path();
        Some((path.file_name()?.to_str()?.strip_suffix("-idranges.owl")?.to_owned(), path))
    });
    let (all, name) = (all.collect::<Vec<_>>(), ontology.file_name()?.to_str()?);
    let shares = |(own, _): &&(String, _)| name.strip_prefix(own).is_some_and(|rest| rest.starts_with(['-', '.', '_']));
    let own = all.iter().filter(shares).max_by_key(|(own, _)| own.len());
    own.or(all.first().filter(|_| all.len() == 1)).map(|(_, path)| path.clone())
}

/// The value after each use of an annotation property, which goes by its usual prefix or by its id.
fn values<'a>(text: &'a str, names: [&'a str; 2]) -> impl Iterator<Item = &'a str> {
    let uses = names.into_iter().flat_map(|name| text.split(name).skip(1));
    uses.filter_map(|rest| {
        let rest = rest.trim_start_matches([':', '>']).trim_start();
        match rest.strip_prefix('"') {
            Some(quoted) => quoted.split('"').next(),
            None => rest.split(|c: char| !c.is_ascii_digit()).next().filter(|digits| !digits.is_empty()),
        }
    })
}

/// From facets such as `> 2199 , <= 2800`.
fn interval(facets: &str) -> Option<RangeInclusive<u64>> {
    let (mut first, mut last) = (None, None);
    for facet in facets.split(',').map(str::trim) {
        let digits = facet.trim_start_matches(['<', '>', '=', '"', ' ']).split(|c: char| !c.is_ascii_digit()).next()?;
        let (number, is_strict) = (digits.parse::<u64>().ok()?, u64::from(!facet.get(1..)?.starts_with('=')));
        match facet.chars().next()? {
            '>' => first = number.checked_add(is_strict),
            '<' => last = number.checked_sub(is_strict),
            _ => return None,
        }
    }
    Some(first?..=last?)
}

impl Ranges {
    pub fn read(path: &Path) -> Result<Ranges, String> {
        let source = formats::load(path).map_err(|error| error.in_file(path))?;
        Ranges::parse(&source.text).map_err(|cause| format!("{}: {cause}", path.display()))
    }

    fn parse(text: &str) -> Result<Ranges, String> {
        let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
        let text = lines.collect::<Vec<_>>().join("\n").replace("datatype:", "Datatype:");
        let stem = values(&text, ["idprefix", "IAO_0000599"]).next().ok_or("it has no `idprefix`")?;
        let digits = values(&text, ["iddigits", "IAO_0000596"]).find_map(|digits| digits.parse::<u8>().ok());
        let mut owned = Vec::new();
        for frame in text.split("Datatype:").skip(1) {
            let Some(owner) = values(frame, ["allocatedto", "IAO_0000597"]).next() else { continue };
            // Two intervals are meant as both, even with `and` between them.
            for facets in frame.split('[').skip(1).filter(|rest| rest.trim_start().starts_with(['<', '>'])) {
                let range = facets.split(']').next().and_then(interval);
                owned.push((owner.to_owned(), range.ok_or_else(|| format!("the range of {owner} cannot be read"))?));
            }
        }
        if owned.is_empty() {
            return Err("it has no range that is `allocatedto` anyone".into());
        }
        Ok(Ranges { stem: stem.into(), digits: digits.ok_or("it has no `iddigits`")?.into(), owned })
    }

    /// Each once.
    pub fn owners(&self) -> Vec<&str> {
        let owners: indexmap::IndexSet<&str> = self.owned.iter().map(|(owner, _)| &**owner).collect();
        owners.into_iter().collect()
    }

    /// Those of an owner, lowest first. Case and spacing do not count.
    pub fn of(&self, owner: &str) -> Vec<RangeInclusive<u64>> {
        let words = |name: &str| name.split_whitespace().map(str::to_lowercase).collect::<Vec<_>>();
        let mut all: Vec<_> =
            self.owned.iter().filter(|(own, _)| words(own) == words(owner)).map(|it| it.1.clone()).collect();
        all.sort_by_key(|range| *range.start());
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_read_however_they_are_spelt() {
        let text = "Prefix: allocatedto:=<http://purl.obolibrary.org/obo/IAO_0000597>\nPrefix: idprefix: <urn:p>\n\
                    Annotations: idprefix: \"urn:x:\", iddigits: 4\nannotationproperty: allocatedto:\n\
                    Datatype: idrange: 1\nAnnotations: allocatedto: \"A, b\"\nEquivalentTo: xsd:integer[> 010 , <= 20]\n\
                    # Datatype: idrange:2 allocatedto: \"gone\" xsd:integer[> 1, < 5]\n\
                    Datatype: idrange:3\n  Annotations:\n    <http://purl.obolibrary.org/obo/IAO_0000597> \"a,  B\"\n\
                    EquivalentTo: (xsd:integer[>= 1, < 5] and xsd:integer[< \"40\"^^xsd:integer, >= 30])\nDatatype: xsd:integer\n";
        let ranges = Ranges::parse(text).unwrap();
        assert_eq!((&*ranges.stem, ranges.digits), ("urn:x:", 4));
        assert_eq!(ranges.of("a, b"), [1..=4, 11..=20, 30..=39]);
        assert_eq!(ranges.of("gone"), []);
        assert_eq!(Ranges::parse(&text.replace("<= 20", "<= x")), Err("the range of A, b cannot be read".into()));
    }
}

//! What counts as a slip of the finger, and an index that finds the names one slip away without a look at the others.
//!
//! A name is filed once for each short window of it, under all that lies outside the window. Whatever differs from it
//! in one place therefore shares a key with it.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::model::{Iri, widen};

/// Names that share a key with this many others were generated, and are none of them slips.
const CROWD: usize = 32;
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=100;

#[derive(Clone, Copy)]
struct Letter {
    lower: char,
    /// Whether another letter in its place makes another word: a digit, an initial, or part of an acronym.
    is_telling: bool,
}

/// The letters and digits of a name or a label.
pub struct Spelling {
    letters: SmallVec<[Letter; 32]>,
    /// One byte for each letter, for the keys.
    bytes: SmallVec<[u8; 64]>,
}

impl Spelling {
    pub fn of(text: &str) -> Spelling {
        let has_acronyms = text.len() <= 5 || text.contains(char::is_lowercase);
        let (mut letters, mut is_initial) = (SmallVec::new(), true);
        for c in text.chars() {
            // `A'` is not `A`.
            let counts = c.is_alphanumeric() || c == '\'';
            if counts {
                let lower = if c.is_ascii() { c.to_ascii_lowercase() } else { c.to_lowercase().next().unwrap_or(c) };
                letters
                    .push(Letter { lower, is_telling: is_initial || !c.is_alphabetic() || has_acronyms && lower != c });
            }
            is_initial = !counts;
        }
        Spelling { bytes: letters.iter().map(|letter: &Letter| letter.lower as u8).collect(), letters }
    }

    /// Whether it is long enough that a likeness is no chance, and short enough to be typed.
    pub fn is_word(&self) -> bool {
        LENGTHS.contains(&self.letters.len())
    }

    /// Whether the two differ at most in case and separators.
    pub fn equals(&self, other: &Spelling) -> bool {
        self.letters.iter().map(|it| it.lower).eq(other.letters.iter().map(|it| it.lower))
    }

    /// Whether they are equal, or one has a letter more, another letter, or two letters swapped.
    pub fn is_near(&self, other: &Spelling) -> bool {
        let (a, b) = (&self.letters[..], &other.letters[..]);
        let is_same = |(a, b): &(&Letter, &Letter)| a.lower == b.lower;
        let head = a.iter().zip(b).take_while(is_same).count();
        let tail = a[head..].iter().rev().zip(b[head..].iter().rev()).take_while(is_same).count();
        let length = a.len().max(b.len());
        match (&a[head..a.len() - tail], &b[head..b.len() - tail]) {
            ([], []) => true,
            ([extra], []) | ([], [extra]) => length >= 4 && !extra.is_telling,
            ([a], [b]) => length >= 5 && !a.is_telling && !b.is_telling,
            ([a1, a2], [b1, b2]) => {
                length >= 4 && a1.lower == b2.lower && a2.lower == b1.lower && !(a1.is_telling && a2.is_telling)
            }
            _ => false,
        }
    }

    /// The keys of the names of some length that differ from this one only inside a window. Windows overlap by one.
    fn keys(&self, length: usize) -> impl Iterator<Item = u32> {
        let stride = (length / 4).clamp(1, 5);
        let starts = (0..length).step_by(stride).filter(move |_| LENGTHS.contains(&length));
        starts.filter_map(move |start| {
            let (before, rest) = self.bytes.split_at_checked(start)?;
            let after = rest.get(rest.len().checked_sub(length.saturating_sub(start + stride + 1))?..)?;
            Some(FxBuildHasher.hash_one((length, before, after)) as u32)
        })
    }

    fn label_key(&self) -> u32 {
        FxBuildHasher.hash_one(&self.bytes[..]) as u32
    }
}

#[derive(Default)]
pub struct NearIndex(HashTable<(u32, Iri)>);

impl NearIndex {
    fn under(&self, key: u32) -> impl Iterator<Item = Iri> {
        self.0.iter_hash(widen(key)).filter(move |entry| entry.0 == key).map(|entry| entry.1)
    }

    fn set(&mut self, key: u32, name: Iri, is_present: bool) {
        if !is_present {
            _ = self.0.find_entry(widen(key), |&entry| entry == (key, name)).map(|entry| entry.remove());
        } else if self.under(key).enumerate().all(|(count, other)| other != name && count + 1 < CROWD) {
            self.0.insert_unique(widen(key), (key, name), |entry| widen(entry.0));
        }
    }

    /// Files a name under its own spelling, or takes it out.
    pub fn set_name(&mut self, spelling: &Spelling, name: Iri, is_present: bool) {
        for key in spelling.keys(spelling.bytes.len()) {
            self.set(key, name, is_present);
        }
    }

    /// A label is found only by an equal spelling.
    pub fn set_label(&mut self, spelling: &Spelling, name: Iri, is_present: bool) {
        self.set(spelling.label_key(), name, is_present);
    }

    /// Among them, each once, are the names that are near a spelling or have it as a label.
    pub fn candidates(&self, spelling: &Spelling) -> Vec<Iri> {
        let (length, mut all) = (spelling.bytes.len(), Vec::new());
        let keys = (length.saturating_sub(1)..=length + 1).flat_map(|length| spelling.keys(length));
        for key in keys.chain([spelling.label_key()]) {
            let before = all.len();
            all.extend(self.under(key));
            if all.len() - before >= CROWD {
                all.truncate(before);
            }
        }
        all.sort_unstable_by_key(|name| name.index());
        all.dedup();
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_told_from_other_words() {
        let is_near = |a, b| Spelling::of(a).is_near(&Spelling::of(b));
        let slips =
            [("Hart", "Heart"), ("Haert", "Heart"), ("Heard", "Heart"), ("part_of", "partOf"), ("сердц", "сердце")];
        let others =
            [("Cat", "Car"), ("Bone", "Bore"), ("Site12", "Site13"), ("VitaminA", "VitaminB"), ("Atypical", "Typical")];
        assert!(slips.into_iter().all(|(a, b)| is_near(a, b) && is_near(b, a)));
        assert!(others.into_iter().chain([("ATPase", "ADPase"), ("Cell'", "Cell")]).all(|(a, b)| !is_near(a, b)));
    }

    #[test]
    fn the_index_finds_what_a_comparison_of_all_pairs_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut texts: Vec<String> = Vec::new();
        while texts.len() < 600 {
            let word: Vec<char> = (0..random.usize(4..30)).map(|_| ['a', 'b', 'c', 'я'][random.usize(..4)]).collect();
            let (mut shorter, mut swapped, mut other, at) =
                (word.clone(), word.clone(), word.clone(), random.usize(1..word.len()));
            shorter.remove(at);
            swapped.swap(at - 1, at);
            other[at] = 'x';
            texts.extend([word, shorter, swapped, other].map(String::from_iter));
        }
        let names: Vec<(Iri, Spelling)> = texts.iter().map(|text| (Iri::new(text), Spelling::of(text))).collect();
        let mut index = NearIndex::default();
        for (name, spelling) in names.iter() {
            index.set_name(spelling, *name, true);
        }
        for (name, spelling) in &names {
            let found = index.candidates(spelling);
            let mut near = names.iter().filter(|(_, other)| spelling.is_near(other));
            assert!(near.all(|(other, _)| found.contains(other)), "{name}");
        }
        for (name, spelling) in names.iter() {
            index.set_name(spelling, *name, false);
        }
        assert!(index.0.is_empty());
    }
}

//! Fuzzy matching, on texts that are folded beforehand so that a search of all names takes a few milliseconds.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// How well a text matches, best first. The examples match `mitochondrial inner membrane`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closeness {
    /// `MitochondrialInnerMembrane`
    Exact,
    /// `mito`
    Prefix,
    /// `inner mem`
    FromWord,
    /// `mitomem`, `mim`, `membrane mito`
    WordStarts,
    /// `chondria`
    Inside,
    /// `mitocondrial`
    Scattered,
}

/// One bit for each of the first 128 bytes of a folded text: whether a word starts there.
pub type Starts = u128;

/// Appends the letters and digits of a text, in lower case and without accents.
pub fn fold_into(text: &str, out: &mut Vec<u8>) -> Starts {
    let (begin, mut starts, mut previous) = (out.len(), 0, ' ');
    let mut push = |c: char| {
        if c.is_alphanumeric() {
            if !previous.is_alphanumeric() || c.is_uppercase() && !previous.is_uppercase() {
                starts |= Starts::checked_shl(1, (out.len() - begin) as u32).unwrap_or(0);
            }
            match u8::try_from(c) {
                Ok(byte) if byte.is_ascii() => out.push(byte.to_ascii_lowercase()),
                _ => {
                    for c in c.to_lowercase() {
                        out.extend(c.encode_utf8(&mut [0; 4]).bytes());
                    }
                }
            }
        }
        previous = c;
    };
    if text.is_ascii() {
        for byte in text.bytes() {
            push(byte.into());
        }
    } else {
        for item in text.nfd().filter(|&c| !is_combining_mark(c)) {
            push(item);
        }
    }
    starts
}

/// What [`fold_into`] appends.
pub fn folded(text: &str) -> Vec<u8> {
    let mut letters = Vec::with_capacity(text.len());
    fold_into(text, &mut letters);
    letters
}

/// Which bytes a folded text has, in the lower 56 bits. A text can match only if it has all of a pattern's.
pub fn alphabet(letters: &[u8]) -> u64 {
    let bit = |byte: u8| match byte {
        b'a'..=b'z' => byte - b'a',
        b'0'..=b'9' => byte - b'0' + 26,
        _ => byte % 20 + 36,
    };
    letters.iter().fold(0, |set, &byte| set | 1 << bit(byte))
}

fn positions(mut set: Starts) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

pub struct Pattern {
    pub letters: Vec<u8>,
    words: Vec<Vec<u8>>,
    /// For each byte, a bit for each of its places among the first 63 letters.
    places: [u64; 256],
}

impl Pattern {
    pub fn new(text: &str) -> Pattern {
        let words = text.split([' ', '_', '-']).map(folded).filter(|word| !word.is_empty());
        let (letters, mut places) = (folded(text), [0; 256]);
        letters.iter().zip(0..63).for_each(|(&byte, at)| places[usize::from(byte)] |= 1 << at);
        Pattern { letters, words: words.collect(), places }
    }

    /// None if the text does not match, or only worse than `worst`.
    pub fn closeness(&self, text: &[u8], starts: Starts, worst: Closeness) -> Option<Closeness> {
        let needle = &self.letters[..];
        let has_at = |part: &[u8], at: usize| text.get(at) == part.first() && text[at..].starts_with(part);
        if needle.is_empty() || has_at(needle, 0) {
            return Some(if text.len() == needle.len() { Closeness::Exact } else { Closeness::Prefix });
        } else if worst <= Closeness::Prefix {
            return None;
        }
        // Most texts fail here, and only words in another order can match without this.
        if self.words.len() < 2 && !self.is_spread_over(text) {
            return None;
        }
        let openings = positions(starts).filter(|&at| text[at] == needle[0]).fold(0, |set, at| set | 1 << at);
        if positions(openings).any(|at| has_at(needle, at)) {
            return Some(Closeness::FromWord);
        } else if worst == Closeness::FromWord {
            return None;
        }
        let has_word = |word: &Vec<u8>| positions(starts).any(|at| has_at(word, at));
        if openings != 0 && (self.words.iter().all(has_word) || self.is_abbreviation(text, starts, openings)) {
            return Some(Closeness::WordStarts);
        } else if worst == Closeness::WordStarts {
            return None;
        }
        if (1..text.len()).any(|at| has_at(needle, at)) {
            return Some(Closeness::Inside);
        }
        let rest = &text[positions(openings).next().filter(|_| worst == Closeness::Scattered)?..];
        self.is_spread_over(rest).then_some(Closeness::Scattered)
    }

    /// Whether the text has all the letters, in order.
    fn is_spread_over(&self, text: &[u8]) -> bool {
        if self.letters.len() >= 64 {
            let mut rest = text.iter();
            return self.letters.iter().all(|wanted| rest.any(|byte| byte == wanted));
        }
        // The one bit marks the letter that is awaited, and moves up when that comes. There is no branch to mispredict.
        let awaited = text.iter().fold(1, |awaited: u64, &byte| awaited + (awaited & self.places[usize::from(byte)]));
        awaited >> self.letters.len() != 0
    }

    /// Whether each letter follows the one before it in the text, or starts a later word.
    fn is_abbreviation(&self, text: &[u8], starts: Starts, mut reached: Starts) -> bool {
        self.letters[1..].iter().all(|letter| {
            let later_words = starts & (Starts::MAX << reached.trailing_zeros()) << 1;
            let next = positions(reached << 1 | later_words).filter(|&at| text.get(at) == Some(letter));
            reached = next.fold(0, |set, at| set | 1 << at);
            reached != 0
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Closeness::*;
    use super::*;

    fn closeness(pattern: &str, text: &str) -> Option<Closeness> {
        let mut letters = Vec::new();
        let starts = fold_into(text, &mut letters);
        Pattern::new(pattern).closeness(&letters, starts, Scattered)
    }

    #[test]
    fn each_kind_of_match_is_told() {
        let cases = [
            ("MitochondrialInnerMembrane", Some(Exact)),
            ("mito", Some(Prefix)),
            ("inner mem", Some(FromWord)),
            ("mitomem", Some(WordStarts)),
            ("mim", Some(WordStarts)),
            ("membrane mito", Some(WordStarts)),
            ("chondria", Some(Inside)),
            ("mitocondrial", Some(Scattered)),
            ("tcd", None),
            ("outer", None),
        ];
        for (pattern, expected) in cases {
            assert_eq!(closeness(pattern, "mitochondrial inner membrane"), expected, "{pattern}");
        }
    }

    #[test]
    fn case_accents_and_length_do_not_matter() {
        assert_eq!(closeness("sjogren", "Sjögren syndrome"), Some(Prefix));
        assert_eq!(closeness("hd", "HeartDisease"), Some(WordStarts));
        assert_eq!(closeness("臓", "心臓"), Some(Inside));
        assert_eq!(closeness("az", &format!("{} z", "a ".repeat(200))), Some(Inside));
        assert_eq!(closeness("a", "+"), None);
    }
}

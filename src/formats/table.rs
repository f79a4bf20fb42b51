//! Look-ups, both ways, in a table of a format's words and what they mean in the model.

pub fn meaning<W: PartialEq, T: Copy>(table: &[(W, T)], word: W) -> Option<T> {
    table.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
}

/// The first word for a value, in a table that has one for every value.
pub fn word_for<W: Copy, T: PartialEq>(table: &[(W, T)], value: T) -> W {
    table.iter().find(|entry| entry.1 == value).expect("the table covers its type").0
}

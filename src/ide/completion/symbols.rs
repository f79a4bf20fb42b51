//! `\sub`, `\some` and the like, which give the symbols.

use super::{Item, ItemKind};

/// Each symbol, and what gives it: its word, its LaTeX name, and what else people try.
const SYMBOLS: [(&str, &[&str]); 14] = [
    ("⊑", &["sub", "subclassof", "sqsubseteq"]),
    ("≡", &["equiv", "equivalentto"]),
    ("⊓", &["and", "sqcap"]),
    ("⊔", &["or", "sqcup"]),
    ("¬", &["not", "neg"]),
    ("∃", &["some", "exists"]),
    ("∀", &["only", "all", "forall"]),
    ("⊤", &["top", "thing"]),
    ("⊥", &["bottom", "nothing"]),
    ("∈", &["in"]),
    ("∘", &["circ", "compose", "o"]),
    ("≥", &["min", "geq"]),
    ("≤", &["max", "leq"]),
    ("⁻", &["inverse"]),
];

/// `typed` follows the backslash.
pub fn items(typed: &str) -> Vec<Item> {
    let typed = typed.to_lowercase();
    let found = SYMBOLS.iter().filter_map(|(symbol, words)| {
        let word = words.iter().filter(|word| word.starts_with(&typed)).min_by_key(|word| **word != typed)?;
        Some((
            *word != typed,
            Item { detail: Some(symbol.to_string()), ..Item::plain(ItemKind::Symbol, &format!("\\{word}"), symbol) },
        ))
    });
    let mut found: Vec<_> = found.collect();
    found.sort_by_key(|(is_partial, _)| *is_partial);
    found.into_iter().map(|(_, item)| item).collect()
}

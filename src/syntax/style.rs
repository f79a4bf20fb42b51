//! The two ways to spell the operators, and which of them a file uses.

use std::cmp::Ordering;

use super::SyntaxKind as K;
use super::lexer::{Lexer, Tokens};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    #[default]
    Symbols,
    Words,
}

/// How many operators, or failing that statements, tell the style of a file.
const SAMPLE: (usize, usize) = (200, 20_000);

impl Style {
    /// The style of most operators near the start of a text; none where it has no operator.
    ///
    /// `<=` and `==` count as words: whoever writes them does not type symbols.
    pub fn detect(text: &str) -> Option<Style> {
        let (mut lexer, mut lexed) = (Lexer::new(text, 0), Tokens::default());
        let (mut words, mut symbols) = (0, 0);
        for _ in 0..SAMPLE.1 {
            lexer.statement(&mut lexed, false);
            match lexed.tokens.first().filter(|_| words + symbols < SAMPLE.0) {
                None => break,
                Some(first) if &text[first.range] == "owl" => continue,
                Some(_) => {}
            }
            let is_operator = |kind| (K::Top..=K::Forall).contains(&kind) || matches!(kind, K::SomeWord | K::OnlyWord);
            for token in lexed.tokens.iter().filter(|token| is_operator(token.kind)) {
                *if text[token.range].is_ascii() { &mut words } else { &mut symbols } += 1;
            }
        }
        match words.cmp(&symbols) {
            Ordering::Greater => Some(Style::Words),
            _ => (symbols > 0).then_some(Style::Symbols),
        }
    }

    /// An operator in this style. Either the symbol's or the word's kind will do; any other has no spelling.
    pub fn spell(self, operator: K) -> &'static str {
        let (symbol, word) = match operator {
            K::Top => ("⊤", "Thing"),
            K::Bottom => ("⊥", "Nothing"),
            K::And => ("⊓", "and"),
            K::Or => ("⊔", "or"),
            K::Not => ("¬", "not"),
            K::SubClassOf => ("⊑", "SubClassOf"),
            K::EquivalentTo => ("≡", "EquivalentTo"),
            K::In => ("∈", "in"),
            K::Compose => ("∘", "o"),
            K::Exists | K::SomeWord => ("∃", "some"),
            K::Forall | K::OnlyWord => ("∀", "only"),
            K::AtLeast | K::MinWord => ("≥", "min"),
            K::AtMost | K::MaxWord => ("≤", "max"),
            K::Equals | K::ExactlyWord => ("=", "exactly"),
            _ => ("", ""),
        };
        if self == Style::Symbols { symbol } else { word }
    }
}

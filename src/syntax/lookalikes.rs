//! Characters that are pasted from papers and word processors in place of the language's own.

use rowan::TextRange;

use super::{SyntaxError, SyntaxKind};

/// The look-alikes, the kind of token that was meant, its spelling, and what it is.
const SYMBOLS: &[(&str, SyntaxKind, &str, &str)] = &[
    ("⊆⊂⊏⫅⊊⋤≼⪯→⇒", SyntaxKind::SubClassOf, "⊑", "`SubClassOf`"),
    ("≐≣≔≜⇔↔☰", SyntaxKind::EquivalentTo, "≡", "`EquivalentTo`"),
    ("∩∧⋂⋀⨅∏&", SyntaxKind::And, "⊓", "`and`"),
    ("∪∨⋃⋁⨆∐", SyntaxKind::Or, "⊔", "`or`"),
    ("~!∼￢⌐", SyntaxKind::Not, "¬", "`not`"),
    ("⟙┬⫟", SyntaxKind::Top, "⊤", "`Thing`"),
    ("⟂⟘┴∅", SyntaxKind::Bottom, "⊥", "`Nothing`"),
    ("∊⋲", SyntaxKind::In, "∈", "`in`"),
    ("○◦°⚬∙•", SyntaxKind::Compose, "∘", "a chain"),
    ("⩾≧", SyntaxKind::AtLeast, "≥", "`min`"),
    ("⩽≦", SyntaxKind::AtMost, "≤", "`max`"),
    ("−¯‾", SyntaxKind::InverseSign, "⁻", "`inverse`"),
    ("·⋅．。․", SyntaxKind::Dot, ".", "the dot"),
    ("，、", SyntaxKind::Comma, ",", "the comma"),
    ("（", SyntaxKind::OpenParen, "(", "the parenthesis"),
    ("）", SyntaxKind::CloseParen, ")", "the parenthesis"),
    ("｛", SyntaxKind::OpenBrace, "{", "the brace"),
    ("｝", SyntaxKind::CloseBrace, "}", "the brace"),
];

pub(super) const OPENING_QUOTES: [char; 6] = ['“', '”', '„', '‘', '’', '«'];
pub(super) const CLOSING_QUOTES: [char; 3] = ['”', '“', '»'];

pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || matches!(c, '\u{fe0e}' | '\u{fe0f}')
}

fn code_point(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

/// The kind of token that a look-alike stands in for, and the error to report on it.
pub(super) fn symbol(c: char, range: TextRange) -> Option<(SyntaxKind, SyntaxError)> {
    let &(_, kind, meant, what) = SYMBOLS.iter().find(|(lookalikes, ..)| lookalikes.contains(c))?;
    let message = format!("`{c}` ({}) is a look-alike: the symbol for {what} is `{meant}`", code_point(c));
    Some((kind, replace(range, message, meant)))
}

/// What a character in the middle of a name stands in for, if it is a look-alike.
pub(super) fn in_name(c: char) -> Option<&'static str> {
    match c {
        '’' | '′' | '´' => Some("'"),
        '‐' | '‑' | '‒' | '–' => Some("-"),
        _ => (is_invisible(c) || c == super::chunks::BYTE_ORDER_MARK).then_some(""),
    }
}

/// The error for a character that [`in_name`] knows.
pub(super) fn stray(c: char, range: TextRange) -> SyntaxError {
    match in_name(c).unwrap_or_default() {
        "" => SyntaxError::new(range, format!("there is an invisible character here ({})", code_point(c))).with_fix(
            "Remove the invisible character",
            range,
            "",
        ),
        meant => replace(
            range,
            format!("`{c}` ({}) is a look-alike: a name is spelled with `{meant}`", code_point(c)),
            meant,
        ),
    }
}

pub(super) fn curly_quotes(range: TextRange, inside: &str) -> SyntaxError {
    let message = "curly quotes, as a word processor writes them, do not make a string: use straight ones (`\"`)";
    let straight = format!("\"{}\"", inside.replace("\\\"", "\"").replace('"', "\\\""));
    SyntaxError::new(range, message).with_fix("Use straight quotes", range, straight)
}

/// An error whose fix puts `meant` in its place.
pub(super) fn replace(range: TextRange, message: impl Into<String>, meant: &str) -> SyntaxError {
    SyntaxError::new(range, message).with_fix(format!("Replace with `{meant}`"), range, meant)
}

/// The operator that a token was probably meant to be, where one could stand. A PDF copies `⊑ ⊓ ⊔` as `v u t`.
pub(super) fn operator(text: &str) -> Option<&'static str> {
    Some(match text.trim_end_matches(':').to_lowercase().as_str() {
        "v" | "≤" | "<" | "is_a" | "is-a" | "isa" => "⊑",
        "=" => "≡",
        "u" | "π" | "п" => "⊓",
        "t" => "⊔",
        "ϵ" | "ε" | "є" => "∈",
        "subclassof" | "subclass" => "SubClassOf",
        "equivalentto" | "equivalent" => "EquivalentTo",
        "and" | "that" => "and",
        "or" => "or",
        "some" => "some",
        "only" => "only",
        _ => return None,
    })
    .filter(|meant| *meant != text)
}

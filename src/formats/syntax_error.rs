//! What is wrong with a text, as data.

use rowan::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ErrorCode {
    Syntax,
    /// The text is well formed, but says what OWL 2 cannot.
    NotOwl,
    /// The range is the whole prefixed name.
    UnknownPrefix,
    Limit,
    /// A warning: it was read, but perhaps not as its author meant.
    Reading,
}

/// One replacement that mends an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub title: String,
    pub range: TextRange,
    pub replacement: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub range: TextRange,
    pub code: ErrorCode,
    pub message: String,
    pub fix: Option<Fix>,
}

impl SyntaxError {
    pub fn new(range: TextRange, message: impl Into<String>) -> SyntaxError {
        SyntaxError { range, code: ErrorCode::Syntax, message: message.into(), fix: None }
    }

    pub fn with_code(self, code: ErrorCode) -> SyntaxError {
        SyntaxError { code, ..self }
    }

    /// The same error in a text that has `offset` more bytes before it.
    pub fn shifted(self, offset: TextSize) -> SyntaxError {
        let fix = self.fix.map(|fix| Fix { range: fix.range + offset, ..fix });
        SyntaxError { range: self.range + offset, fix, ..self }
    }

    pub fn with_fix(self, title: impl Into<String>, range: TextRange, replacement: impl Into<String>) -> Self {
        SyntaxError { fix: Some(Fix { title: title.into(), range, replacement: replacement.into() }), ..self }
    }
}

impl std::fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

pub fn span(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

//! What the parser says when it cannot go on: what was expected, the likely cause, and a fix where one is clear.

use rowan::TextRange;

use super::Parser;
use crate::syntax::chunks::{is_at_margin, line_break, line_start};
use crate::syntax::lexer::{Token, span};
use crate::syntax::words::STATEMENT_WORDS;
use crate::syntax::{SyntaxError, SyntaxKind as K, lookalikes};

/// The one of `words` that `text` is a slip for.
pub(super) fn nearest<'w>(text: &str, words: &[&'w str]) -> Option<&'w str> {
    let text: String = text.trim_end_matches(':').to_lowercase().chars().take(40).collect();
    let distances = words.iter().map(|&word| (strsim::osa_distance(&text, word), word));
    distances.min().filter(|&(distance, word)| distance <= word.len() / 4).map(|(_, word)| word)
}

impl Parser<'_> {
    /// The next token, or the last one where the statement has ended.
    pub(super) fn here(&self) -> TextRange {
        self.token().or(self.previous()).map(|token| token.range).unwrap_or_default()
    }

    fn quoted(&self, token: Token) -> String {
        let text = &self.text[token.range];
        match (text.chars().next(), text.char_indices().nth(40)) {
            (Some(c), _) if c.is_control() => format!("the control character U+{:04X}", u32::from(c)),
            (_, Some((cut, _))) => format!("`{}…`", &text[..cut].replace(char::is_control, " ")),
            _ => format!("`{}`", text.replace(char::is_control, " ")),
        }
    }

    fn expectation(&self, what: &str) -> SyntaxError {
        let after = self.previous().map(|previous| format!(" after {}", self.quoted(previous))).unwrap_or_default();
        match (self.token().filter(|token| token.kind != K::At), self.previous()) {
            (Some(token), _) => {
                SyntaxError::new(token.range, format!("expected {what}{after}, found {}", self.quoted(token)))
            }
            (None, last) => SyntaxError::new(last.map_or(self.here(), |t| t.range), format!("expected {what}{after}")),
        }
    }

    /// The error, with a cause and a fix if the next token is a well-known slip for an operator.
    fn explained(&self, mut error: SyntaxError) -> SyntaxError {
        let Some(token) = self.token() else { return error };
        let text = &self.text[token.range];
        if let Some(meant) = lookalikes::operator(text) {
            return lookalikes::replace(token.range, format!("{error}: did you mean `{meant}`?"), meant);
        }
        error.message += match (token.kind, text) {
            (_, "⊒" | "⊇" | "⊃") => ": swap the two sides, and write `⊑`",
            (_, "/" | ";" | "%") => ": a comment starts with `#`",
            (_, "\u{fffd}") => ": the file has bytes that are not text in its encoding",
            (K::Hint, _) => ": a label hint stands directly after a name",
            (K::Dot, _) if self.nth(1) != K::End => ": a name has no dot, unless it is written as an `<iri>`",
            _ => "",
        };
        if matches!(text, "." | ";") && self.nth(1) == K::End {
            let range = self.previous().map_or(token.range, |last| TextRange::new(last.range.end(), token.range.end()));
            let removed = if self.text[range].trim() == text { range } else { token.range };
            return SyntaxError::new(token.range, format!("a statement does not end with `{text}`")).with_fix(
                format!("Remove the `{text}`"),
                removed,
                "",
            );
        }
        error
    }

    #[cold]
    pub(super) fn expected(&mut self, what: &str) {
        if !self.failed {
            self.report(self.explained(self.expectation(what)));
        }
    }

    #[cold]
    pub(super) fn expected_name(&mut self, what: &str) {
        if self.failed {
            return;
        }
        let error = self.expectation(what);
        let Some(token) = self.token() else { return self.report(error) };
        let text = &self.text[token.range];
        let next = self.lexed.tokens.get(self.at + 1);
        let glued = next.filter(|next| next.kind == K::BareName && next.range.start() == token.range.end());
        let after_some = self.previous().is_some_and(|previous| matches!(previous.kind, K::SomeWord | K::Dot));
        let as_name = |range: TextRange, cause: &str| {
            let name = format!(":{}", &self.text[range]);
            lookalikes::replace(range, format!("{error}: {cause}, so as a name it is written `{name}`"), &name)
        };
        let error = match (token.kind, glued) {
            _ if K::of_reserved(text).is_some() && !(self.at_operand(1) && self.at > 0) => {
                as_name(token.range, "that word is reserved")
            }
            (K::Number, Some(rest)) => as_name(token.range.cover(rest.range), "it starts with a digit"),
            (K::Number | K::String, _) if after_some => {
                SyntaxError::new(token.range, format!("{error}: for one value write `d value 5` or `∃d.{{5}}`"))
            }
            (K::String, _) => SyntaxError::new(
                token.range,
                format!("{error}: a name has no quotes, and its label may follow it as in `GO:0005623 |cell|`"),
            ),
            (K::Unknown | K::Hint, _) => self.explained(error),
            _ => error,
        };
        self.report(error);
    }

    /// Whether the token at `n` from here starts an operand, so that a reserved word before it is a stray operator.
    fn at_operand(&self, n: usize) -> bool {
        self.nth(n).is_name_token() || matches!(self.nth(n), K::OpenParen | K::Exists | K::Forall)
    }

    #[cold]
    pub(super) fn expected_word(&mut self, words: &[&str], others: &str) {
        let Some((last, rest)) = words.split_last() else { return };
        let error = self.expectation(&format!("{others}`{}` or `{last}`", rest.join("`, `")));
        self.report(match nearest(self.word(), words).filter(|_| self.kind() == K::BareName) {
            Some(meant) => lookalikes::replace(error.range, error.message, meant),
            None => self.explained(error),
        });
    }

    /// After the left side of a class axiom.
    #[cold]
    pub(super) fn expected_operator(&mut self) {
        let error = self.explained(self.expectation("`⊑` (or `SubClassOf`) or `≡` (or `EquivalentTo`)"));
        let first = self.lexed.tokens[0];
        let keyword = nearest(&self.text[first.range], &STATEMENT_WORDS);
        self.report(match keyword.filter(|_| self.at == 1 && self.kind() != K::End && error.fix.is_none()) {
            Some(meant) => {
                let message = format!("no statement starts with {}: did you mean `{meant}`?", self.quoted(first));
                lookalikes::replace(first.range, message, meant)
            }
            None if self.kind() == K::In => {
                SyntaxError::new(self.here(), "expected an individual, or a pair `(a, b)`, before `∈`")
            }
            None if self.kind() == K::Compose || self.word() == "o" => {
                let start = TextRange::empty(self.lexed.tokens[usize::from(self.opens_a_test())].range.start());
                let error = SyntaxError::new(self.here(), "a statement about roles starts with `role`");
                error.with_fix("Insert `role`", start, "role ")
            }
            None => error,
        });
    }

    fn opens_a_test(&self) -> bool {
        matches!(&self.text[self.lexed.tokens[0].range], "expect" | "refute")
    }

    /// A prefix with nothing after its colon.
    #[cold]
    pub(super) fn unfinished_name(&mut self, range: TextRange) {
        let text = &self.text[range];
        let message = format!("expected the rest of the name directly after `{text}`");
        self.report(match nearest(text, &STATEMENT_WORDS).filter(|_| self.at == 0) {
            Some(meant) => lookalikes::replace(range, format!("`{text}` opens no statement: write `{meant}`"), meant),
            None => SyntaxError::new(range, message),
        });
    }

    /// Something follows a statement or an annotation that is complete.
    #[cold]
    pub(super) fn unexpected(&mut self) {
        if self.failed {
            return;
        }
        let mut error = self.expectation("the end of the statement");
        let opening = &self.text[self.lexed.tokens[0].range];
        let continued = self.at_concept() && self.indentation().is_some();
        error.message += match self.kind() {
            _ if continued => ": an indented line continues the statement above it",
            K::CloseParen | K::CloseBrace | K::CloseBracket => ", which closes nothing",
            K::SubClassOf | K::EquivalentTo if opening == "class" => ": an axiom is a statement of its own",
            K::SubClassOf | K::EquivalentTo | K::BareName if opening == "data" => {
                ": write axioms about data properties as in `owl DataPropertyRange(d xsd:decimal)`"
            }
            K::Comma if opening == "role" => ": each statement says one thing",
            K::Comma if !STATEMENT_WORDS.contains(&opening) => ": join concepts with `⊓` (or `and`)",
            _ => "",
        };
        self.report(self.explained(error));
    }

    #[cold]
    pub(super) fn annotation_on_the_same_line(&mut self) {
        let error = SyntaxError::new(self.here(), "an annotation stands on an indented line of its own");
        let Some(previous) = self.previous() else { return self.report(error) };
        let gap = TextRange::new(previous.range.end(), self.here().start());
        self.report(match previous.kind {
            K::String if matches!(self.nth(2), K::End | K::At) => {
                let error = SyntaxError::new(self.here(), "a language tag stands directly after its string");
                error.with_fix("Remove the space", gap, "")
            }
            _ => error.with_fix("Move it to a line of its own", gap, [line_break(self.text), "  "].concat()),
        });
    }

    /// Reports what no statement can start with.
    pub(super) fn check_opening(&mut self) {
        let range = self.here();
        let start = usize::from(range.start());
        let error = match self.kind() {
            K::ConflictMarker => SyntaxError::new(
                range,
                "this is a git conflict marker: keep one side of the conflict, and delete the marker lines",
            ),
            _ if !is_at_margin(self.text, start) => {
                let error = SyntaxError::new(range, "a statement starts in column 0, and none is above this line");
                error.with_fix("Remove the indentation", span(line_start(self.text, start), start), "")
            }
            K::At if self.text[start..].starts_with("@prefix") => {
                SyntaxError::new(range, "a prefix is declared as in `prefix p: <iri>`, with no `@` and no dot")
            }
            K::At | K::And | K::Or | K::SubClassOf | K::EquivalentTo | K::CloseParen | K::Comma
                if !(self.text[range].starts_with(char::is_alphabetic) && self.name_continues()) =>
            {
                let found = &self.text[range];
                let message = format!("no statement starts with `{found}`: indent a line that continues the one above");
                SyntaxError::new(range, message).with_fix("Indent the line", TextRange::empty(range.start()), "  ")
            }
            K::BareName if self.name_continues() && STATEMENT_WORDS.contains(&self.word()) => {
                let name = format!(":{}", self.word());
                let message = format!("`{}` opens a statement here, so as a name it is written `{name}`", self.word());
                lookalikes::replace(range, message, &name)
            }
            _ => return,
        };
        self.report(error);
    }
}

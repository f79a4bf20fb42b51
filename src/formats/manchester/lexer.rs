//! The tokens of Manchester syntax. Each is its own text, and its first character tells its kind.

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    /// Empty at the end of the text.
    pub token: &'a str,
    pub offset: usize,
}

fn is_delimiter(c: char) -> bool {
    c.is_whitespace() || matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | ',' | '<' | '>' | '"' | '^' | '@' | '?' | '#')
}

/// The length of the token that `rest` starts with. An unclosed string is its quote alone.
fn length(rest: &str) -> usize {
    let word = |from: usize| rest[from..].find(is_delimiter).map_or(rest.len(), |end| from + end);
    match rest.as_bytes() {
        [] => 0,
        [b'"', ..] => {
            let mut escaped = true;
            let closes = |byte: u8| {
                let was_escaped = std::mem::replace(&mut escaped, false);
                escaped = byte == b'\\' && !was_escaped;
                byte == b'"' && !was_escaped
            };
            rest.bytes().position(closes).map_or(1, |end| end + 1)
        }
        [b'<' | b'>', b'=', ..] | [b'^', b'^', ..] | [b'-', b'>', ..] => 2,
        [b'<', ..] => rest[1..]
            .find(|c: char| c.is_whitespace() || matches!(c, '<' | '>' | '"'))
            .filter(|&end| rest[1 + end..].starts_with('>'))
            .map_or(1, |end| end + 2),
        [b'@', ..] => word(1),
        _ => word(0).max(1),
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        let mut lexer = Lexer { text, token: "", offset: 0 };
        lexer.advance();
        lexer
    }

    /// Gives the current token, and moves to the next.
    pub fn advance(&mut self) -> &'a str {
        let mut rest = self.text[self.offset + self.token.len()..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once(['\n', '\r']).map_or("", |(_, after)| after.trim_start());
        }
        self.offset = self.text.len() - rest.len();
        std::mem::replace(&mut self.token, &rest[..length(rest)])
    }

    pub fn next_token(mut self) -> &'a str {
        self.advance();
        self.token
    }
}

//! Markdown in which users' text stays text.

/// Text that renders as it is, on one line.
pub fn text(text: &str) -> String {
    let characters: Vec<char> = text.trim().chars().collect();
    let is_word = |at: usize| characters.get(at).is_some_and(|character| character.is_alphanumeric());
    let digits = characters.iter().take_while(|character| character.is_ascii_digit()).count();
    let mut escaped = String::with_capacity(text.len());
    for (at, &character) in characters.iter().enumerate() {
        let is_markup = match character {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '$' => true,
            '_' => at == 0 || !is_word(at - 1) || !is_word(at + 1),
            '#' | '-' | '+' | '=' => at == 0,
            '.' | ')' => at > 0 && at == digits,
            _ => false,
        };
        escaped.extend(is_markup.then_some('\\'));
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    escaped
}

/// What Markdown shows, for a client that takes only plain text.
pub fn plain(markdown: &str) -> String {
    use pulldown_cmark::{Event, Parser, Tag, TagEnd};
    let mut out = String::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => out += &text,
            Event::Start(Tag::Item) => out += "- ",
            Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::Item | TagEnd::List(_) | TagEnd::CodeBlock) => {
                out += "\n"
            }
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_)) => out += "\n\n",
            _ => {}
        }
    }
    out.trim_end().to_owned()
}

/// More backticks than the text has in a row, and at least `least`.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

pub fn code(text: &str) -> String {
    let (fence, text) = (fence(text, 1), text.replace(char::is_control, " "));
    let space = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{space}{text}{space}{fence}")
}

/// A list of items that are Markdown already.
pub fn bullets(items: &[String]) -> String {
    items.iter().map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n")
}

/// A block of `.el`.
pub fn block(text: &str) -> String {
    fenced("eland", text)
}

pub fn fenced(language: &str, text: &str) -> String {
    let fence = fence(text, 3);
    format!("{fence}{language}\n{text}\n{fence}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_escaped_and_ordinary_text_is_not() {
        assert_eq!(text("[a](command:x) <b>\n*c*"), r"\[a\](command:x) \<b\> \*c\*");
        assert_eq!(text("# _a_"), r"\# \_a\_");
        assert_eq!(text("part_of a (left-hand) side, 2.5"), "part_of a (left-hand) side, 2.5");
    }

    #[test]
    fn code_cannot_be_left() {
        assert_eq!(code("a`b"), "`` a`b ``");
        assert_eq!(block("```"), "````eland\n```\n````");
    }
}

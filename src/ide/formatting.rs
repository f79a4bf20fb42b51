//! The formatter's edits for a part of a file.

use super::{Context, TextEdit};
use crate::syntax::{TextRange, TextSize, format_edits};
use crate::workspace::Chunk;

/// Formats the statements that a range touches, and the gaps that lie inside it.
pub fn format(cx: &Context, range: TextRange) -> Vec<TextEdit> {
    let file = cx.file;
    if !file.is_el() {
        return Vec::new();
    }
    // A chunk more on each side, so that the ends of the part are not taken for those of the file.
    let first = file.chunk_at(range.start()).ordinal().saturating_sub(1);
    let last = (file.chunk_at(range.end()).ordinal() + 1).min(file.chunk_ids().len() - 1);
    let part = file.chunk(first).range().cover(file.chunk(last).range());
    // A name whose prefix is not declared would make its statement broken.
    let headers = |is_wanted: &dyn Fn(usize) -> bool| -> String {
        file.header_chunks().filter(|chunk| is_wanted(chunk.ordinal())).map(Chunk::text).collect()
    };
    let before = headers(&|ordinal| ordinal < first);
    let text = before.clone() + &file.text(part) + &headers(&|ordinal| ordinal > last);

    let touched = file.statements_in(range).map(|stated| stated.range().range);
    let wanted = touched.filter(|it| it.start() < range.end() || range.is_empty()).fold(range, TextRange::cover);
    let edits = format_edits(&text, None).into_iter().filter_map(|(old, new)| {
        let old = old.checked_sub(TextSize::of(&before))? + part.start();
        wanted.contains_range(old).then(|| TextEdit::replace(file.at(old), new))
    });
    edits.collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn a_range_formats_only_its_statements() {
        let filler = "Untouched   ⊑   Filler\n".repeat(8);
        let mut fixture = Fixture::new(&format!(
            "prefix a: <urn:a:>\n{filler}a:A   ⊑$0a:B\nbroken   ⊑\n\n\n\nb:C⊑∃ r . D\n$0E⊑F\n{filler}prefix b: <urn:b:>\n"
        ));
        let edits = format(&fixture.context(), fixture.range);
        expect![[r#"
            prefix a: <urn:a:>
            …
            a:A ⊑ a:B
            broken   ⊑

            b:C ⊑ ∃r.D
            E⊑F
            …
            prefix b: <urn:b:>
        "#]]
        .assert_eq(&fixture.apply(edits).replace(&filler, "…\n"));
    }

    #[test]
    fn the_whole_file_is_formatted_as_the_command_does() {
        for text in ["\n\n\nA⊑B   \n\n\n# c\nC ≡ D and(E)\n    or F\n\n\n", "A⊑B\r\n\r\n\r\n\r\nC⊑D", ""] {
            let mut fixture = Fixture::new(&format!("\n{text}"));
            let cx = fixture.context();
            let edits = format(&cx, cx.file.whole().range);
            drop(cx);
            assert_eq!(fixture.apply(edits), crate::syntax::format(text, None).text);
        }
    }
}

//! What can be folded: statements of several lines, blocks, comments, and the list of prefixes and imports.

use super::{Context, outline};
use crate::syntax::{Dialect, StatementKind, TextRange, TextSize};
use crate::workspace::{Chunk, Encoding, Stated, line_starts};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FoldKind {
    Statements,
    Comment,
    Header,
}

/// Its first and last line, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    pub first: u32,
    pub last: u32,
    pub kind: FoldKind,
}

/// The number of each line that is a comment in column 0.
fn comment_lines(chunk: Chunk) -> impl Iterator<Item = u32> {
    let mark = if chunk.file.dialect() == Some(Dialect::Obo) { '!' } else { '#' };
    let starts = std::iter::once(0).chain(line_starts(chunk.text())).zip(chunk.first_line()..);
    starts.filter(move |&(start, _)| chunk.text()[start..].starts_with(mark)).map(|(_, line)| line)
}

/// Joins the folds that follow each other without a line between.
fn joined(folds: impl Iterator<Item = Fold>) -> Vec<Fold> {
    let mut all = Vec::<Fold>::new();
    for fold in folds {
        match all.last_mut() {
            Some(above) if above.last + 1 == fold.first => above.last = fold.last,
            _ => all.push(fold),
        }
    }
    all
}

/// Outer ones go before inner ones.
pub fn folds(cx: &Context, range: TextRange) -> Vec<Fold> {
    let line = |offset: TextSize| cx.file.position(offset, Encoding::Utf8).line;
    let fold = |range: TextRange, kind| Fold { first: line(range.start()), last: line(range.end()), kind };
    let headers = cx.file.statements_in(range).filter(|it| it.statement.kind == StatementKind::Header);
    let headers =
        headers.filter(|it| !cx.file.is_el() || ["prefix", "import"].iter().any(|word| it.text().starts_with(word)));
    let is_listed =
        |it: &Stated| it.statement.kind == StatementKind::Declaration && it.text().starts_with("Declaration");
    let declarations = cx.file.statements_in(range).filter(is_listed);
    let comments = cx.file.chunks_in(range).flat_map(comment_lines);
    let long = cx.file.statements_in(range).filter(|it| it.chunk.text()[it.statement.range].contains(['\n', '\r']));
    let blocks = outline::blocks(cx, range).into_iter().map(|block| block.range);

    let mut all = joined(headers.map(|it| fold(it.range().range, FoldKind::Header)));
    all.extend(joined(declarations.map(|it| fold(it.range().range, FoldKind::Statements))));
    all.extend(joined(comments.map(|line| Fold { first: line, last: line, kind: FoldKind::Comment })));
    all.extend(blocks.chain(long.map(|it| it.range().range)).map(|range| fold(range, FoldKind::Statements)));
    all.retain(|fold| fold.first < fold.last);
    all.sort_by_key(|fold| (fold.first, std::cmp::Reverse(fold.last)));
    all.dedup_by_key(|fold| (fold.first, fold.last));
    all
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn headers_comments_blocks_and_statements_fold() {
        let fixture = Fixture::new(
            r#"
prefix a: <urn:a:>
prefix b: <urn:b:>

# Two
# lines
class A
  @label "a"
A ⊑ B

# One line
C ≡ A
  ⊓ B
D ⊑ A
"#,
        );
        let cx = fixture.context();
        let all = folds(&cx, cx.file.whole().range).into_iter();
        expect![[r#"
            0-1 Header
            3-4 Comment
            5-7 Statements
            5-6 Statements
            10-11 Statements
        "#]]
        .assert_eq(&all.map(|it| format!("{}-{} {:?}\n", it.first, it.last, it.kind)).collect::<String>());
    }
}

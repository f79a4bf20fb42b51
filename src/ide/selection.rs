//! The ever larger ranges that "expand selection" steps through.

use super::Context;
use super::outline::{blocks, window};
use crate::syntax::{SyntaxKind, TextRange, TextSize};

/// How many statements around the cursor are searched for the ends of its block.
const REACH: usize = 500;

/// From the token at an offset out to the whole file. Each holds the one before it.
pub fn selections(cx: &Context, offset: TextSize) -> Vec<TextRange> {
    let (whole, mut all) = (cx.file.whole().range, Vec::new());
    if let Some(stated) = cx.file.statement_at(offset)
        && let Some(node) = stated.node()
    {
        let start = stated.chunk.start();
        let own = node.syntax().text_range();
        let tokens = node.syntax().token_at_offset((offset - start).clamp(own.start(), own.end()));
        let token = tokens.max_by_key(|token| (token.kind().is_name_token(), !token.kind().is_trivia()));
        all.extend(token.iter().filter(|token| !token.kind().is_trivia()).map(|token| token.text_range() + start));
        let nodes = token.iter().flat_map(|token| token.parent_ancestors());
        all.extend(nodes.take_while(|node| node.kind() != SyntaxKind::Root).map(|node| node.text_range() + start));
    }
    let around = blocks(cx, window(cx.file, whole, offset, REACH)).into_iter().map(|block| block.range);
    all.extend(around.filter(|block| block.contains_inclusive(offset)));
    all.retain(|range| range.contains_inclusive(offset));
    all.push(whole);
    all.dedup();
    all
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn a_selection_grows_by_the_syntax() {
        let fixture = Fixture::new("class A\nA ⊑ B ⊓ ∃r.(C$0 |c| ⊓ D)\n  @comment \"x\"\nB ⊑ E\n");
        let cx = fixture.context();
        let all = selections(&cx, fixture.offset()).into_iter();
        expect![[r#"
            "C"
            "C |c|"
            "C |c| ⊓ D"
            "(C |c| ⊓ D)"
            "∃r.(C |c| ⊓ D)"
            "B ⊓ ∃r.(C |c| ⊓ D)"
            "A ⊑ B ⊓ ∃r.(C |c| ⊓ D)"
            "A ⊑ B ⊓ ∃r.(C |c| ⊓ D)\n  @comment \"x\""
            "class A\nA ⊑ B ⊓ ∃r.(C |c| ⊓ D)\n  @comment \"x\""
            "class A\nA ⊑ B ⊓ ∃r.(C |c| ⊓ D)\n  @comment \"x\"\nB ⊑ E\n"
        "#]]
        .assert_eq(&all.map(|range| format!("{:?}\n", cx.file.text(range))).collect::<String>());
    }
}

//! Code lenses: how many subclasses a class has, and whether a test passes.

use rustc_hash::FxHashSet;

use super::{Context, counted, hierarchy, outline};
use crate::model::{EntityKind, Expectation, Iri};
use crate::reasoner::{Answer, Reasoner};
use crate::syntax::{StatementKind, TextRange};
use crate::workspace::{FileRange, Stated};

/// Subclasses are counted up to here.
const MOST_COUNTED: usize = 1000;

#[derive(Debug)]
pub enum Lens {
    /// Its title takes some work: see [`subclasses`].
    Subclasses(Iri),
    Test(&'static str),
}

/// One above the first block about each class that has subclasses, and one above each test.
pub fn lenses(cx: &Context, reasoner: &Reasoner, range: TextRange) -> Vec<(FileRange, Lens)> {
    let mut seen = FxHashSet::default();
    let blocks = outline::blocks(cx, range).into_iter().filter(|block| block.entity.kind == EntityKind::Class);
    let parents = blocks.filter(|block| seen.insert(block.entity) && reasoner.has_children(block.entity.iri));
    let counts = parents.map(|block| (block.name.range(), Lens::Subclasses(block.entity.iri)));
    let tests = cx.file.statements_in(range).filter_map(|it| Some((it.head(), Lens::Test(outcome(reasoner, it)?))));
    let mut all: Vec<_> = counts.chain(tests).collect();
    all.sort_by_key(|(place, _)| place.range.start());
    all
}

fn outcome(reasoner: &Reasoner, stated: Stated) -> Option<&'static str> {
    let StatementKind::Test(expectation) = stated.statement.kind else { return None };
    Some(match (expectation, reasoner.answer(stated.axiom()?)) {
        (Expectation::Expect, Answer::Yes) | (Expectation::Refute, Answer::No) => "✓ passes",
        (_, Answer::Unknown) if reasoner.is_pending() => "… checking",
        (_, Answer::Unknown) => "? undecided",
        _ => "✗ fails",
    })
}

/// Such as `2 subclasses (5 in all)`.
pub fn subclasses(reasoner: &Reasoner, class: Iri) -> String {
    let children = reasoner.children(class);
    let direct = children.len();
    match hierarchy::reachable(children, MOST_COUNTED, |below| reasoner.children(below)).len() {
        all if all == direct => counted(direct, "subclass"),
        all if all > MOST_COUNTED => format!("{} (over {MOST_COUNTED} in all)", counted(direct, "subclass")),
        all => format!("{} ({all} in all)", counted(direct, "subclass")),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn classes_count_their_inferred_subclasses_and_tests_say_how_they_went() {
        let mut fixture = Fixture::new(
            "class Top\nTop ≡ ∃r.⊤\nA ⊑ ∃r.X\nB ⊑ Top\nC ⊑ A ⊓ B\nTop ⊑ Y\n\
             expect A ⊑ Top\nexpect A ⊑ B\nrefute A ⊑ B\nexpect A ⊑\n",
        );
        let (cx, reasoner) = fixture.reasoned();
        let lines = lenses(&cx, reasoner, cx.file.whole().range).into_iter().map(|(place, lens)| match lens {
            Lens::Subclasses(class) => format!("{}: {}\n", cx.file.text(place.range), subclasses(reasoner, class)),
            Lens::Test(title) => format!("{}: {title}\n", cx.file.text(place.range)),
        });
        expect![[r#"
            Top: 2 subclasses (3 in all)
            A: 1 subclass
            B: 1 subclass
            expect A ⊑ Top: ✓ passes
            expect A ⊑ B: ✗ fails
            refute A ⊑ B: ✓ passes
        "#]]
        .assert_eq(&lines.collect::<String>());
    }
}

//! Damaged texts: nothing panics, no byte is lost, and no statement harms its neighbours.

use fastrand::Rng;

use super::*;
use crate::model::MAX_NESTING;

const SCRAPS: &[&str] = &[
    "\n",
    "\r",
    "\r\n",
    "\n  ",
    "\n\t@",
    " ",
    "\u{a0}",
    "\u{feff}",
    "\u{200b}",
    "\u{301}",
    "\0",
    "#",
    "\n# allow: a, b\n",
    "\"",
    "'",
    "\"\"\"",
    "“",
    "”",
    "’",
    "\\",
    "\\u",
    "|",
    "<",
    ">",
    "<=",
    "=",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    ",",
    ".",
    ":",
    "_:",
    "://",
    "@",
    "^^",
    "^-",
    "⁻",
    "−",
    "∃",
    "¬",
    "⊓",
    "⊆",
    "≥",
    "5",
    "-.5e",
    " some ",
    " inverse ",
    " Self",
    "\nrole ",
    "\nowl ",
    "\nexpect ",
    "\nprefix ",
    "\n<<<<<<< ",
    "xsd:int",
    " true",
    "心",
];

fn parse(chunk: &str) -> SyntaxNode {
    SyntaxNode::new_root(tree::el(chunk))
}

fn damaged(rng: &mut Rng) -> String {
    let mut text = if rng.u8(..4) == 0 { String::new() } else { SAMPLE.to_owned() };
    for _ in 0..rng.usize(1..25) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        let end = text.floor_char_boundary(start + rng.usize(..3) * rng.usize(..4));
        text.replace_range(start..end, rng.choice(SCRAPS).unwrap());
    }
    text
}

fn texts(count: u64) -> impl Iterator<Item = String> {
    (0..count).map(|seed| damaged(&mut Rng::with_seed(seed)))
}

#[test]
fn any_text_comes_back_byte_for_byte() {
    for text in texts(1500) {
        assert_eq!(parse(&text).text(), &*text);
        let lowered = lowered(&text);
        assert!(lowered.mentions.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{text:?}");
        for error in &lowered.errors {
            assert!(!text[error.range].is_empty() && !error.message.contains(['\n', '\r']), "{text:?}: {error:?}");
            assert!(error.fix.as_ref().is_none_or(|fix| text[fix.range] != fix.replacement), "{text:?}: {error:?}");
        }
        for statement in &lowered.statements {
            let has_error = lowered.errors.iter().any(|error| statement.range.contains_range(error.range));
            assert!(!has_error || statement.kind == StatementKind::Broken, "{text:?}");
        }
        let line = text.lines().next_back().unwrap_or_default();
        _ = (parse_concept(line, &Prefixes::default()), parse_axiom(line, &Prefixes::default()));
    }
}

#[test]
fn chunks_say_together_what_the_whole_text_says() {
    for text in texts(400) {
        let (whole, prefixes) = (lowered(&text), prefix_declarations(&text).iter().collect());
        let chunks = Dialect::El.split(&text, 1);
        let (mut axioms, mut errors, mut allows) = (Vec::new(), Vec::new(), Vec::new());
        for chunk in &chunks {
            let part = lower(&text[chunk.clone()], &prefixes, 0, Detail::Mentions);
            let offset = TextSize::new(chunk.start as u32);
            axioms.extend(part.axioms);
            errors.extend(part.errors.into_iter().map(|error| (error.range + offset, error.message)));
            allows.extend(part.allows.into_iter().map(|allow| allow.range + offset));
        }
        assert_eq!(axioms, whole.axioms, "{text:?}");
        assert_eq!(errors, whole.errors.into_iter().map(|error| (error.range, error.message)).collect::<Vec<_>>());
        assert_eq!(allows, whole.allows.iter().map(|allow| allow.range).collect::<Vec<_>>(), "{text:?}");
        assert!(
            chunks.windows(2).all(|pair| Dialect::El.is_boundary(&text[pair[0].clone()], &text[pair[1].clone()])),
            "{text:?}"
        );
        let nodes = parse(&text).children().map(|node| node.text_range());
        assert!(nodes.eq(whole.statements.iter().map(|statement| statement.range)), "{text:?}");
    }
}

#[test]
fn formatting_is_idempotent_and_keeps_meaning_comments_and_broken_statements() {
    let comments = |text: &str| -> Vec<String> {
        let tokens = parse(text).descendants_with_tokens().filter_map(|element| element.into_token());
        tokens.filter(|token| token.kind() == SyntaxKind::Comment).map(|it| it.text().trim_end().to_owned()).collect()
    };
    let broken = |text: &str, lowered: &Lowered| -> Vec<String> {
        let broken = lowered.statements.iter().filter(|statement| statement.kind == StatementKind::Broken);
        broken.map(|statement| text[statement.range].to_owned()).collect()
    };
    let allows =
        |lowered: &Lowered| lowered.allows.iter().map(|it| (it.statement, it.code.clone())).collect::<Vec<_>>();
    for (text, style) in texts(600).zip([None, Some(Style::Words), Some(Style::Symbols)].into_iter().cycle()) {
        let formatted = format(&text, style);
        assert_eq!(format(&formatted, style), formatted, "{text:?}");
        let (before, after) = (lowered(&text), lowered(&formatted));
        assert_eq!(after.axioms, before.axioms, "{text:?}");
        assert_eq!(allows(&after), allows(&before), "{text:?}");
        assert_eq!(comments(&formatted), comments(&text), "{text:?}");
        assert_eq!(broken(&formatted, &after), broken(&text, &before), "{text:?}");
    }
}

#[test]
fn nesting_is_accepted_up_to_the_limit_and_refused_past_it() {
    with_stack(|| {
        let shapes = [("∃r.", "", 1), ("¬(", ")", 1), ("r some (B ⊓ ", ")", 2), ("(", " ⊔ B)", 1)];
        for (open, close, levels) in shapes {
            let nested = |depth: usize| format!("A ⊑ {}B{}\nC ⊑ D\n", open.repeat(depth), close.repeat(depth));
            let deepest = nested(MAX_NESTING / levels);
            assert_eq!((lowered(&deepest).errors, parse(&deepest).to_string()), (vec![], deepest.clone()));
            for depth in [MAX_NESTING / levels + 1, 20_000] {
                let lowered = lowered(&nested(depth));
                assert_eq!(lowered.errors.iter().map(|error| error.code).collect::<Vec<_>>(), [ErrorCode::Limit]);
                assert_eq!(lowered.axioms.len(), 1);
            }
        }
        let annotations: String = (1..MAX_NESTING + 5).map(|depth| format!("\n{}@p 1", " ".repeat(depth))).collect();
        let owl = format!("owl SubClassOf(A {}B{})", "ObjectComplementOf(".repeat(2000), ")".repeat(2000));
        for text in [format!("class A{annotations}"), owl] {
            assert_eq!(lowered(&text).errors[0].code, ErrorCode::Limit);
        }
    });
}

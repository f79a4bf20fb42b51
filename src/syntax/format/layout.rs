//! Where spaces and line breaks go. The result depends only on the tokens, the comments and the breaks that are
//! there, and a wrapped line either fits or cannot be wrapped, so a second pass changes nothing.

use unicode_width::UnicodeWidthStr;

use crate::syntax::SyntaxKind as K;
use crate::syntax::chunks::{BYTE_ORDER_MARK, next_line};
use crate::syntax::flat::Node;
use crate::syntax::parser::Parsed;

/// A line that is wider is wrapped, where it can be.
pub const WIDTH: usize = 120;
pub const INDENT: &str = "  ";
/// Brackets that are nested deeper indent no further.
const MAX_DEPTH: usize = 16;

/// A place where a long line may be broken. The least one on the line is taken first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Seam {
    depth: usize,
    joint: Joint,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Joint {
    /// Between the items of a list, which fill their lines.
    Item,
    Axiom,
    Or,
    And,
}

struct Piece<'t> {
    text: &'t str,
    /// The white space and comments before it.
    gap: &'t str,
    spaced: bool,
    starts_line: bool,
    /// Its level of indentation, should it start a line.
    level: usize,
    seam: Option<Seam>,
}

struct Pieces<'t> {
    text: &'t str,
    all: Vec<Piece<'t>>,
    /// The last token, its parent's kind, and its end.
    previous: Option<(K, K, usize)>,
    /// How many brackets, and how many annotations, are open.
    depth: usize,
    annotations: usize,
}

impl Pieces<'_> {
    fn node(&mut self, node: Node) {
        self.annotations += usize::from(node.kind() == K::Annotation);
        // A name stays on the line of its `⊑`, so that a search for the name finds the axiom.
        let mut has_left_side =
            node.children().find(|child| child.kind().is_node()).is_some_and(|it| it.kind() != K::Name);
        has_left_side &= matches!(node.kind(), K::Inclusion | K::Equivalence);
        for child in node.children() {
            let first = self.all.len();
            let after = self.previous.map(|(kind, ..)| kind);
            let depth = self.depth;
            if child.kind().is_node() {
                self.node(child)
            } else {
                self.token(child, node.kind())
            }
            let is_argument = node.kind() == K::OwlAxiom && depth > 0 && self.all[first].spaced;
            let joint = match child.kind() {
                K::And => Joint::And,
                K::Or => Joint::Or,
                K::SubClassOf | K::EquivalentTo if std::mem::replace(&mut has_left_side, true) => Joint::Axiom,
                _ if is_argument
                    || after == Some(K::Comma) && !matches!(node.kind(), K::RoleAssertion | K::Faceted) =>
                {
                    Joint::Item
                }
                _ => continue,
            };
            self.all[first].seam = Some(Seam { depth, joint });
        }
        self.annotations -= usize::from(node.kind() == K::Annotation);
    }

    fn token(&mut self, token: Node, parent: K) {
        let (kind, range) = (token.kind(), token.range());
        self.depth -= usize::from(matches!(kind, K::CloseParen | K::CloseBrace | K::CloseBracket) && self.depth > 0);
        let gap = self.previous.map_or("", |(.., end)| &self.text[end..range.start().into()]);
        let level = if kind == K::At { self.annotations } else { 1 + self.annotations + self.depth.min(MAX_DEPTH) };
        self.all.push(Piece {
            text: &self.text[range],
            gap,
            spaced: self.is_spaced(kind),
            starts_line: gap.contains(['\n', '\r']),
            level: if self.all.is_empty() { 0 } else { level },
            seam: None,
        });
        self.depth += usize::from(matches!(kind, K::OpenParen | K::OpenBrace | K::OpenBracket));
        self.previous = Some((kind, parent, range.end().into()));
    }

    /// Whether a space stands before the next token.
    fn is_spaced(&self, next: K) -> bool {
        let (Some((previous, parent, _)), Some(last)) = (self.previous, self.all.last()) else { return false };
        match (previous, next) {
            (_, K::CloseParen | K::CloseBrace | K::CloseBracket | K::OpenBracket | K::Comma | K::Dot) => false,
            (_, K::InverseSign | K::Language | K::Carets) => false,
            (K::OpenParen | K::OpenBrace | K::OpenBracket | K::Exists | K::Forall | K::Dot | K::At | K::Carets, _) => {
                false
            }
            (K::AtLeast | K::AtMost | K::Equals, _) => parent == K::Facet,
            (K::Not, _) => last.text == "not",
            (K::Keyword, K::OpenParen) => parent != K::OwlAxiom,
            _ => true,
        }
    }
}

/// The width of pieces that do not start a line.
fn width(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| usize::from(piece.spaced) + piece.text.width()).sum()
}

fn line_width(line: &[Piece]) -> usize {
    line[0].level * INDENT.len() + line[0].text.width() + width(&line[1..])
}

/// Breaks one line at its outermost seams, and the new lines in turn, until each fits or has no seam.
fn wrap(line: &mut [Piece]) {
    let Some(seam) = line[1..].iter().filter_map(|piece| piece.seam).min() else { return };
    if line_width(line) <= WIDTH {
        return;
    }
    let mut column = 0;
    for (n, part) in line.chunk_by_mut(|_, next| next.seam != Some(seam)).enumerate() {
        column += width(part);
        if n == 0 || seam.joint != Joint::Item || column > WIDTH {
            part[0].starts_line |= n > 0;
            column = line_width(part);
        }
    }
    for item in line.chunk_by_mut(|_, next| !next.starts_line) {
        wrap(item);
    }
}

/// The text of a statement that has no error, from its first token to its last, with LF between its lines.
pub fn statement(text: &str, parsed: Parsed) -> String {
    let mut pieces = Pieces { text, all: Vec::new(), previous: None, depth: 0, annotations: 0 };
    pieces.node(parsed.node);
    for item in pieces.all.chunk_by_mut(|_, next| !next.starts_line) {
        wrap(item);
    }
    let mut out = String::new();
    for piece in &pieces.all {
        if piece.starts_line {
            let mut lines = lines(piece.gap);
            push_trailing_comment(&mut out, lines.next().unwrap_or_default());
            out.push('\n');
            for line in lines {
                push_comment_line(&mut out, line, piece.level);
            }
            out.extend(std::iter::repeat_n(INDENT, piece.level));
        } else if piece.spaced {
            out.push(' ');
        }
        out.push_str(piece.text);
    }
    out
}

/// Each line with its line break; the last has none, and may be empty.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let starts = std::iter::successors(Some(0), |&start| next_line(text, start));
    starts.map(|start| &text[start..next_line(text, start).unwrap_or(text.len())])
}

/// The spaces before a trailing comment are kept, since authors align such comments.
fn push_trailing_comment(out: &mut String, rest_of_line: &str) {
    if let Some((before, _)) = rest_of_line.split_once('#') {
        out.push_str(if !before.is_empty() && before.bytes().all(|byte| byte == b' ') { before } else { INDENT });
        out.push_str(rest_of_line[before.len()..].trim_end());
    }
}

/// Appends the comment of a line that holds nothing else, if it has one. One in column 0 stays there.
fn push_comment_line(out: &mut String, line: &str, level: usize) {
    let Some((before, _)) = line.split_once('#') else { return };
    out.extend(std::iter::repeat_n(INDENT, if before.chars().all(|c| c == BYTE_ORDER_MARK) { 0 } else { level }));
    out.extend([line[before.len()..].trim_end(), "\n"]);
}

/// What stands between two statements, or before the first or after the last: at most one blank line in a row.
pub fn gap(text: &str, after_statement: bool, before_statement: bool) -> String {
    let (mut out, mut lines) = (String::new(), lines(text));
    if after_statement {
        push_trailing_comment(&mut out, lines.next().unwrap_or_default());
        out.push('\n');
    }
    let mut is_blank = false;
    for line in lines {
        // What is left of the last line belongs to the next statement.
        let is_last = !line.ends_with(['\n', '\r']);
        if line.contains('#') || is_last && before_statement {
            if std::mem::take(&mut is_blank) && !out.is_empty() {
                out.push('\n');
            }
            push_comment_line(&mut out, line, 1);
        } else {
            is_blank = true;
        }
    }
    out
}

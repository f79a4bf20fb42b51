//! The lines of a text. A line ends with LF, CRLF or CR.

use std::ops::Range;

/// The start of each line but the first.
pub fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n")).map(|at| at + 1)
}

/// The start of the line after the one that holds `at`.
pub fn next_line(text: &str, at: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let end = at + memchr::memchr2(b'\n', b'\r', bytes.get(at..)?)?;
    Some(end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 })
}

/// The start of the line that holds `at`.
pub fn line_start(text: &str, at: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..at]).map_or(0, |end| end + 1)
}

/// The end of the line that holds `at`, before its line break.
pub fn line_end(text: &str, at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[at..]).map_or(text.len(), |end| at + end)
}

/// Each line, without its line break.
pub fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let first = 0..line_end(text, 0);
    std::iter::successors(Some(first), |above| next_line(text, above.end).map(|start| start..line_end(text, start)))
}

/// The line break that a text uses: its first, or else LF.
pub fn line_break(text: &str) -> &'static str {
    match next_line(text, 0).map(|end| &text[..end]) {
        Some(line) if line.ends_with("\r\n") => "\r\n",
        Some(line) if line.ends_with('\r') => "\r",
        _ => "\n",
    }
}

/// Cuts a text into chunks of at least `bytes` each, at the starts of lines that `may_cut` accepts.
pub fn cut(text: &str, bytes: usize, mut may_cut: impl FnMut(usize) -> bool) -> Vec<Range<usize>> {
    let (mut chunks, mut start) = (Vec::new(), 0usize);
    loop {
        let first = next_line(text, start.saturating_add(bytes));
        let Some(end) = std::iter::successors(first, |&at| next_line(text, at)).find(|&at| may_cut(at)) else { break };
        chunks.push(start..end);
        start = end;
    }
    chunks.push(start..text.len());
    chunks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_break_ends_one_line() {
        let text = "a\r\nb\rc\n\n";
        assert_eq!(line_starts(text).collect::<Vec<_>>(), [3, 5, 7, 8]);
        assert_eq!(lines(text).map(|line| &text[line]).collect::<Vec<_>>(), ["a", "b", "c", "", ""]);
    }
}

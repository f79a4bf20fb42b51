//! Cuts a stream into JSON messages, and finds the next one after any damage.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

const MAX_MESSAGE_BYTES: u64 = 2_000_000_000;
const MAX_HEADER_BYTES: u64 = 1 << 20;

/// The next message, or what is wrong with it. None at the end of the stream.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_header {
            break;
        }
        has_header |= !line.trim().is_empty();
        // What was left of a damaged message may come before it on the line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length.filter(|&length| length <= MAX_MESSAGE_BYTES) else {
        return Some(Err(format!("a message needs a Content-Length of at most {MAX_MESSAGE_BYTES}")));
    };
    let mut body = Vec::with_capacity(length.min(256 << 20) as usize);
    if input.take(length).read_to_end(&mut body).ok()? as u64 != length {
        return None;
    }
    // To drop an edit would put the server out of step with the editor, so what is no text is replaced.
    let mended = |_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body)));
    Some(serde_json::from_slice(&body).or_else(mended).map_err(|error| error.to_string()))
}

fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, is_lone) = match unit(rest) {
            Some(0xd800..0xdc00) if matches!(unit(&rest[6..]), Some(0xdc00..0xe000)) => (12, false),
            Some(0xd800..0xe000) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        mended.push_str(if is_lone { "\u{fffd}" } else { &rest[..length] });
        rest = &rest[length..];
    }
    mended + rest
}

pub fn write(output: &mut dyn Write, json: &str) -> io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n{json}", json.len()).as_bytes())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn messages(mut stream: &[u8]) -> Vec<String> {
        std::iter::from_fn(|| read(&mut stream))
            .map(|it| it.map_or("error".into(), |value| value.to_string()))
            .collect()
    }

    #[test]
    fn the_message_after_a_damaged_one_is_read() {
        for damaged in [
            "Content-Length: 3\r\n\r\n{x}",
            "Content-Length: 2\r\n\r\n{\"a\":1}",
            "Content-Length: many\r\n\r\n{}",
            "Content-Length: 99999999999\r\n\r\n",
            "Content-Type: text\r\n\r\n{}",
        ] {
            assert_eq!(
                messages(format!("{damaged}content-length: 1\r\n\r\n7").as_bytes()),
                ["error", "7"],
                "{damaged}"
            );
        }
    }

    #[test]
    fn what_is_no_text_is_replaced() {
        assert_eq!(messages(b"Content-Length: 3\r\n\r\n\"\xff\""), ["\"\u{fffd}\""]);
        assert_eq!(
            without_lone_surrogates(r#""\ud83d \ud83d\ude00 \\ud83d""#),
            "\"\u{fffd} \\ud83d\\ude00 \\\\ud83d\""
        );
    }
}

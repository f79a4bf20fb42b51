//! From bytes to text, whichever way an editor saved them, and back.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: &'static encoding_rs::Encoding,
    byte_order_mark: bool,
}

impl Default for Encoding {
    fn default() -> Encoding {
        Encoding { charset: UTF_8, byte_order_mark: false }
    }
}

impl Encoding {
    /// Whether it is the code page that is assumed for what is not Unicode.
    pub fn is_guess(self) -> bool {
        self.charset == WINDOWS_1252
    }

    pub fn name(self) -> &'static str {
        self.charset.name()
    }

    /// The text in this encoding; in UTF-8 where it has a character that a legacy code page lacks.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let marked = if self.byte_order_mark { Cow::Owned(format!("\u{feff}{text}")) } else { Cow::Borrowed(text) };
        if self.charset == UTF_16LE {
            return marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        if self.charset == UTF_16BE {
            return marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }
        match self.charset.encode(&marked) {
            (bytes, _, false) => bytes.into_owned(),
            (_, _, true) => text.as_bytes().to_vec(),
        }
    }
}

/// How much of a file tells its encoding, and whether it is text at all.
pub(super) const HEAD_BYTES: usize = 4096;

/// The encoding that a byte-order mark, or the zeros of UTF-16, give away.
fn evident(head: &[u8]) -> Option<Encoding> {
    if let Some((charset, _)) = encoding_rs::Encoding::for_bom(head) {
        return Some(Encoding { charset, byte_order_mark: true });
    }
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let charset = if odd > even { UTF_16LE } else { UTF_16BE };
    let is_utf16 = even.max(odd) * 6 > head.len() && even.min(odd) * 3 < even.max(odd);
    is_utf16.then_some(Encoding { charset, byte_order_mark: false })
}

/// Refuses a file whose first bytes are not text.
pub(super) fn require_text(bytes: &[u8]) -> Result<(), Error> {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let charset = evident(head).map_or(WINDOWS_1252, |encoding| encoding.charset);
    let (text, _) = charset.decode_without_bom_handling(head);
    let controls = text.bytes().filter(|byte| *byte < b' ' && !byte.is_ascii_whitespace()).count();
    let what = match head {
        [b'P', b'K', 3, 4, ..] => "a zip archive: unpack it first",
        [b'B', b'Z', b'h', _, b'1', b'A', ..] | [0xfd, b'7', b'z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            "compressed, and not with gzip: unpack it first"
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "in UTF-32: save it as UTF-8",
        [b'%', b'P', b'D', b'F', ..] => "a PDF document, not an ontology",
        _ if text.contains('\0') || controls > 1 + head.len() / 20 => "binary, not text",
        _ => return Ok(()),
    };
    Err(Error::new(format!("the file is {what}")))
}

/// The text without its byte-order mark. Line ends stay as they are.
///
/// What is not UTF-16 or UTF-8 is in the encoding that its XML declaration names, or else in Windows-1252.
pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), Error> {
    require_text(&bytes)?;
    let evident = evident(&bytes[..bytes.len().min(HEAD_BYTES)]);
    if let Some((_, length)) = encoding_rs::Encoding::for_bom(&bytes) {
        bytes.drain(..length);
    }
    if let Some(encoding) = evident.filter(|encoding| encoding.charset != UTF_8) {
        return transcode(&bytes, encoding);
    }
    let failure = match String::from_utf8(bytes) {
        Ok(text) => return Ok((text, evident.unwrap_or_default())),
        Err(failure) => failure,
    };
    let (bytes, error) = (failure.as_bytes(), failure.utf8_error());
    let (valid, rest) = bytes.split_at(error.valid_up_to());
    let declared = declared_in_xml(bytes).filter(|charset| charset.output_encoding() != UTF_8);
    let cut_short = error.error_len().is_none();
    if declared.is_none() && (evident.is_some() || is_mostly_utf8(bytes) || (cut_short && rest.len() > 1)) {
        let message = match cut_short {
            true => "the file ends in the middle of a character: it is truncated".to_owned(),
            false => format!("the byte 0x{:02X} is not UTF-8, though the rest of the file is: retype it", rest[0]),
        };
        return Err(Error::at(&String::from_utf8_lossy(valid), valid.len(), message));
    }
    transcode(bytes, Encoding { charset: declared.unwrap_or(WINDOWS_1252), byte_order_mark: false })
}

fn transcode(bytes: &[u8], encoding: Encoding) -> Result<(String, Encoding), Error> {
    let (text, malformed) = encoding.charset.decode_without_bom_handling(bytes);
    if malformed {
        let message = format!("this is not valid {}: the file is damaged or truncated", encoding.name());
        return Err(Error::at(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0), message));
    }
    Ok((text.into_owned(), encoding))
}

/// Legacy text forms valid UTF-8 sequences only by rare accident, so a fair share of them means a damaged file.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid * 4 >= invalid
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    encoding_rs::Encoding::for_label(after.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)?)
}

/// The text with `\n` for each CRLF and CR.
pub(super) fn unix_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}

/// Whether some line ends in a bare `\n`. A carriage return in such a file's literals is meant.
pub(super) fn has_unix_line_end(text: &str) -> bool {
    memchr::memchr_iter(b'\n', text.as_bytes()).any(|at| !text[..at].ends_with('\r'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_is_told_and_kept() {
        let text = "Café <= Place # “quoted”\n";
        let marks = [(UTF_8, false), (UTF_8, true), (WINDOWS_1252, false)].into_iter();
        for (charset, byte_order_mark) in
            marks.chain([UTF_16LE, UTF_16BE].into_iter().flat_map(|c| [(c, true), (c, false)]))
        {
            let encoding = Encoding { charset, byte_order_mark };
            assert_eq!(decode(encoding.encode(text)), Ok((text.to_owned(), encoding)));
        }
    }

    #[test]
    fn a_code_page_that_lacks_a_character_gives_way_to_utf8() {
        assert_eq!(Encoding { charset: WINDOWS_1252, byte_order_mark: false }.encode("é ⊑ B"), "é ⊑ B".as_bytes());
    }

    #[test]
    fn an_xml_declaration_names_the_code_page() {
        let (text, _) = decode(b"<?xml version='1.0' encoding='KOI8-R'?><a>\xc4\xc1</a>".to_vec()).unwrap();
        assert!(text.ends_with("<a>да</a>"));
    }

    #[test]
    fn damage_is_not_mistaken_for_a_code_page() {
        let error = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err().to_string();
        assert!(error(b"A \xe2\x8a\x91 B\nCaf\xe9 \xe2\x8a\x91 B").starts_with("2:4: the byte 0xE9 is not UTF-8"));
        assert!(error(b"A \xe2\x8a").ends_with("it is truncated"));
        assert!(error(b"\xff\xfeA\0B").ends_with("damaged or truncated"));
        assert_eq!(error(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0"), "the file is binary, not text");
    }
}

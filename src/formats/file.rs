//! Reading a file of any kind into text.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::encoding::{HEAD_BYTES, require_text};
use super::{Encoding, Error, Format, causes, decode};

/// The size of a file's text, unpacked. Offsets into it fit 32 bits.
pub const MAX_BYTES: u64 = 4_000_000_000;

/// Ontologies shrink to a fiftieth at best. Only a file larger than `SUSPECT_BYTES` is held to this.
const MAX_COMPRESSION: u64 = 200;
const SUSPECT_BYTES: u64 = 256_000_000;

#[derive(Debug)]
pub struct Source {
    pub text: String,
    pub format: Format,
    pub encoding: Encoding,
    pub gzipped: bool,
}

impl Source {
    /// The bytes of `text`, saved as this file was.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let bytes = self.encoding.encode(text);
        if self.gzipped { gzip(&bytes) } else { bytes }
    }
}

/// The file's bytes as a stream, and whether they come out of gzip.
fn unpacked(mut file: File) -> io::Result<(Box<dyn Read>, bool)> {
    let mut magic = Vec::new();
    (&mut file).take(2).read_to_end(&mut magic)?;
    let gzipped = magic == [0x1f, 0x8b];
    let whole = io::Cursor::new(magic).chain(file);
    Ok((if gzipped { Box::new(MultiGzDecoder::new(whole)) } else { Box::new(whole) }, gzipped))
}

/// Unpacks and decodes a file, and tells its format from the content.
pub fn load(path: &Path) -> Result<Source, Error> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    let too_large =
        || Error::new(format!("the file is larger than {} GB, which is the limit", MAX_BYTES / 1_000_000_000));
    if size > MAX_BYTES {
        return Err(too_large());
    }
    let (mut stream, gzipped) = unpacked(file)?;
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::UnexpectedEof if gzipped => Error::new("the gzip data ends too early: the file is truncated"),
        _ if gzipped => Error::new(format!("the gzip data is damaged: {error}")),
        _ => error.into(),
    };
    let limit = if gzipped && size > 0 { (size * MAX_COMPRESSION).clamp(SUSPECT_BYTES, MAX_BYTES) } else { MAX_BYTES };
    let mut bytes = Vec::with_capacity(size as usize + 1);
    (&mut stream).take(HEAD_BYTES as u64).read_to_end(&mut bytes).map_err(failed)?;
    require_text(&bytes)?;
    stream.take(limit).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > limit {
        let bomb = format!("the file unpacks to more than {MAX_COMPRESSION} times its size, which is the limit");
        return Err(if limit == MAX_BYTES { too_large() } else { Error::new(bomb) });
    }
    let (text, encoding) = decode(bytes)?;
    let start = text.trim_start();
    if start.is_empty() && Format::of_path(path).is_some_and(|(format, _)| format != Format::El) {
        return Err(Error::new("the file is empty"));
    }
    if let Some(cause) = causes::impostor(start) {
        return Err(Error::new(cause));
    }
    Ok(Source { format: Format::of(path, &text), text, encoding, gzipped })
}

/// The whole lines among the first 64 KB of a file's text.
pub fn load_head(path: &Path) -> Option<String> {
    const LENGTH: usize = 64 << 10;
    let mut bytes = Vec::new();
    unpacked(File::open(path).ok()?).ok()?.0.take(LENGTH as u64).read_to_end(&mut bytes).ok()?;
    if bytes.len() == LENGTH
        && let Some(end) = memchr::memrchr(b'\n', &bytes)
    {
        // An even length keeps UTF-16 whole.
        bytes.truncate(if bytes.contains(&0) { end & !1 } else { end });
    }
    Some(decode(bytes).ok()?.0)
}

/// The same bytes for the same input: the header has no time in it.
pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load_bytes(name: &str, bytes: &[u8]) -> Result<Source, Error> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), bytes).unwrap();
        load(&folder.path().join(name))
    }

    #[test]
    fn gzip_is_told_from_the_content() {
        let source = load_bytes("a.el", &gzip(b"Ontology()")).unwrap();
        assert_eq!((source.text.as_str(), source.format, source.gzipped), ("Ontology()", Format::Functional, true));
    }

    #[test]
    fn unreadable_files_get_their_cause() {
        let cause = |name, bytes: &[u8]| load_bytes(name, bytes).unwrap_err().message;
        let packed = gzip("A ⊑ B\n".repeat(100).as_bytes());
        assert!(cause("a.gz", &packed[..packed.len() - 12]).ends_with("truncated"));
        assert_eq!(cause("a.owl", b""), "the file is empty");
        assert!(cause("a.json", b"{\n \"graphs\": []}").starts_with("the file is JSON"));
        assert!(cause("a.owl", b"<!DOCTYPE html>\n<html><body>Not found").contains("a web page"));
        assert!(cause("a.obo", b"version https://git-lfs.github.com/spec/v1\noid sha256:ab\n").contains("Git LFS"));
        for reply in ["404: Not Found", "<?xml version='1.0'?><Error><Code/></Error>", r#"{"message": "Gone"}"#] {
            assert!(cause("a.owl", reply.as_bytes()).ends_with("its download has failed"), "{reply}");
        }
        assert_eq!(
            load(Path::new("no/such/file")).unwrap_err().in_file(Path::new("f")),
            "f: no such file or directory"
        );
    }

    #[test]
    fn a_gzip_bomb_is_refused() {
        let bomb = gzip(&[b' '; 1_000_000]).repeat(3000);
        assert!(load_bytes("a.gz", &bomb[..bomb.len() / 3]).unwrap_err().message.contains("200 times its size"));
    }
}

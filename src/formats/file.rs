//! Reading a file of any kind into text, and replacing a file without ever leaving half of one.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::encoding::{HEAD_BYTES, require_text};
use super::{Encoding, Error, Format, decode};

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
    if start
        .trim_start_matches(['[', ' ', '\t', '\r', '\n'])
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with('"'))
    {
        return Err(Error::new("the file is JSON, which Eland does not read: use the OWL or OBO form of the ontology"));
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

/// Where a chain of symbolic links ends, also if nothing is there yet.
fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(64).last().unwrap_or_default()
}

/// Replaces a file's content all at once, or leaves it as it was. It keeps its permissions, and links to it stay links.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    if let Some(metadata) = &existing {
        // Renaming would get around a write protection, and would replace a device or a pipe.
        let mut file = File::options().write(true).open(path)?;
        if !metadata.is_file() {
            return Ok(file.write_all(bytes)?);
        }
    }
    let target = link_target(path);
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new().prefix(".eland-").make_in(folder, |path| File::create_new(path))?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_data()?;
    file.persist(&target).map_err(|failure| failure.error)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load_bytes(name: &str, bytes: &[u8]) -> Result<Source, Error> {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(name), bytes).unwrap();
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

    #[cfg(unix)]
    #[test]
    fn writing_keeps_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
        assert!(link.is_symlink());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

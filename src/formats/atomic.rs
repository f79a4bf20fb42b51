//! Replacing a file without ever leaving half of one.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::Error;

/// Where a chain of symbolic links ends, also if nothing is there yet.
fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(64).last().unwrap_or_default()
}

/// Replaces a file's content all at once, or leaves it as it was. It keeps its owner and permissions, and links to it stay links.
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
    let fill = |file: &mut File| {
        existing.as_ref().map_or(Ok(()), |old| inherit(file, old))?;
        file.write_all(bytes).and_then(|()| file.sync_data())
    };
    let draft = match unnamed_draft(folder, fill)? {
        Some(draft) => draft,
        None => {
            let mut file = drafts().make_in(folder, |path| File::create_new(path))?;
            fill(file.as_file_mut()).map(|()| file.into_temp_path())?
        }
    };
    Ok(draft.persist(&target).map_err(|failure| failure.error)?)
}

fn drafts() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".eland-");
    builder
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root can give a file away, but any member of its group can keep that.
        _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
    }
    file.set_permissions(old.permissions())
}

/// A file that gets its name only when it is complete, so that no signal can leave it behind. None where the file
/// system has no such files.
#[cfg(target_os = "linux")]
fn unnamed_draft(folder: &Path, fill: impl Fn(&mut File) -> io::Result<()>) -> io::Result<Option<TempPath>> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    let opened = open(folder, OFlags::WRONLY | OFlags::TMPFILE | OFlags::CLOEXEC, Mode::from(0o666));
    let Ok(mut file) = opened.map(File::from) else { return Ok(None) };
    fill(&mut file)?;
    let source = format!("/proc/self/fd/{}", file.as_raw_fd());
    let named = drafts().make_in(folder, |path| Ok(linkat(CWD, &source, CWD, path, AtFlags::SYMLINK_FOLLOW)?));
    Ok(named.ok().map(|file| file.into_temp_path()))
}

#[cfg(not(target_os = "linux"))]
fn unnamed_draft(_: &Path, _: impl Fn(&mut File) -> io::Result<()>) -> io::Result<Option<TempPath>> {
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn writing_keeps_links_permissions_and_the_owner() {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        // This takes effect only for root.
        _ = chown(&file, Some(1234), Some(5678));
        let owner = || fs::metadata(&file).map(|it| (it.uid(), it.gid())).unwrap();
        let before = owner();
        write_atomically(&link, b"new").unwrap();
        assert_eq!(owner(), before);
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
        assert!(link.is_symlink());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

//! Asks git about a repository. Every value is an argument of its own, and no shell is involved.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};

use crate::workspace::canonical;

/// A commit of a repository.
pub struct Commit {
    /// The canonical path of the work tree.
    pub top: PathBuf,
    id: String,
}

fn command(folder: &Path) -> Command {
    let mut git = Command::new("git");
    // A partial clone would fetch what it lacks.
    git.current_dir(folder).env("GIT_NO_LAZY_FETCH", "1").env("GIT_OPTIONAL_LOCKS", "0").env("LC_ALL", "C");
    // A hook gets these as paths from the top of the work tree, and the file's folder may be another.
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    git
}

fn cannot_run(error: std::io::Error) -> String {
    format!("`--since` needs git, which cannot be run: {error}")
}

/// What git prints, or the first line of its complaint.
fn run(folder: &Path, arguments: &[impl AsRef<OsStr>]) -> Result<Result<String, String>, String> {
    let output = command(folder).args(arguments).stdin(Stdio::null()).output().map_err(cannot_run)?;
    let complaint = || String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default().to_owned();
    let printed = || String::from_utf8_lossy(&output.stdout).trim_end_matches(['\n', '\r']).to_owned();
    Ok(if output.status.success() { Ok(printed()) } else { Err(complaint()) })
}

impl Commit {
    /// What a revision means in the repository around a file.
    pub fn named(revision: &str, file: &Path) -> Result<Commit, String> {
        let folder = file.parent().unwrap_or(file);
        let top = run(folder, &["rev-parse", "--show-toplevel"])?.map_err(|complaint| {
            let cause =
                if complaint.contains("not a git repository") { "is not in a git repository" } else { &complaint };
            format!("`--since` needs the history of {}, but it {cause}", file.display())
                .replace("it fatal:", "git says:")
        })?;
        // With the suffix on the revision itself, one such as `:/text` would mean something else.
        let verify = |name: &str| run(folder, &["rev-parse", "--verify", "--quiet", "--end-of-options", name]);
        let id = match verify(revision)? {
            Ok(object) if !object.starts_with('^') => verify(&format!("{object}^{{commit}}"))?.ok(),
            _ => None,
        };
        let Some(id) = id else {
            let is_shallow = run(folder, &["rev-parse", "--is-shallow-repository"])?.is_ok_and(|it| it == "true");
            let advice = "; this is a shallow clone, so fetch more of the history, as with `git fetch --unshallow` or \
                          `fetch-depth: 0`";
            return Err(format!(
                "{revision:?} is no revision of the git repository {top}{}",
                if is_shallow { advice } else { "" }
            ));
        };
        Ok(Commit { top: canonical(Path::new(&top)), id })
    }

    fn list(&self, arguments: &[&str]) -> Result<Vec<String>, String> {
        let listing = run(&self.top, arguments)?.map_err(|complaint| format!("git says: {complaint}"))?;
        Ok(listing.split_terminator('\0').map(str::to_owned).collect())
    }

    /// The paths of its files, from the top.
    pub fn files(&self) -> Result<Vec<String>, String> {
        let mut all = self.list(&["ls-tree", "-r", "-z", "--name-only", &self.id])?;
        all.retain(|path| {
            !path.contains('\n') && Path::new(path).components().all(|it| matches!(it, Component::Normal(_)))
        });
        Ok(all)
    }

    /// Each file that was renamed since, with its path then and now.
    pub fn renamed(&self) -> Result<Vec<(String, String)>, String> {
        let fields =
            self.list(&["diff", "-z", "--name-status", "--find-renames", "--diff-filter=R", &self.id, "--"])?;
        Ok(fields.chunks_exact(3).map(|entry| (entry[1].clone(), entry[2].clone())).collect())
    }

    /// Gives `take` the content of each of some files. It follows links within the commit, and leaves out others.
    pub fn read(
        &self,
        paths: &[String],
        mut take: impl FnMut(&str, &[u8]) -> std::io::Result<()>,
    ) -> Result<(), String> {
        let mut git = command(&self.top);
        git.args(["cat-file", "--batch", "--follow-symlinks"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut git = git.spawn().map_err(cannot_run)?;
        let (mut asks, mut answers) =
            (git.stdin.take().expect("piped"), BufReader::new(git.stdout.take().expect("piped")));
        let read = paths.iter().try_for_each(|path| {
            let mut exchange = || {
                let mut head = String::new();
                writeln!(asks, "{}:{path}", self.id)?;
                answers.read_line(&mut head)?;
                let Some(size) = head.trim_end().rsplit(' ').next().and_then(|size| size.parse::<usize>().ok()) else {
                    return Err(std::io::Error::other("the clone lacks it"));
                };
                let mut content = vec![0; size + 1];
                answers.read_exact(&mut content)?;
                if head.contains(" blob ") { take(path, &content[..size]) } else { Ok(()) }
            };
            exchange().map_err(|error| format!("cannot get {path} as it was at {}: {error}", self.id))
        });
        drop((asks, answers));
        _ = git.wait();
        read
    }
}

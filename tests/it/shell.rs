//! What every command shares: help, usage errors and output that cannot be written.

use crate::support::Folder;

#[test]
fn wrong_usage_exits_with_2() {
    assert_eq!(Folder::with(&[]).eland(&["frobnicate"]).status, 2);
}

#[test]
fn completions_name_the_commands() {
    assert!(Folder::with(&[]).eland(&["completions", "bash"]).success().contains("completions"));
}

#[test]
fn a_closed_pipe_is_one_line() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Folder::with(&[]).command(&["completions", "bash"]).stdout(writer).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "error: cannot write to standard output: the pipe was closed\n"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_one_line() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Folder::with(&[]).command(&["completions", "bash"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "error: cannot write to standard output: the disk is full\n");
}

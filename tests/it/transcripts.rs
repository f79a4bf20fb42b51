//! Follows the pages that a newcomer types along with.
//!
//! A block marked `eland FILE` is added to the end of that file. In one marked `console`, each line after `$ ` is run
//! by the shell, and must print the lines below it.

use std::path::Path;
use std::process::Command;

use crate::docs::fenced;
use crate::support::{ELAND, Folder, repository};

fn follow(page: &str) {
    let folder = Folder::with(&[]);
    let path = format!("{}:{}", Path::new(ELAND).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for (line, mark, text) in fenced(&std::fs::read_to_string(repository(page)).unwrap()) {
        match mark[..] {
            ["eland", file] => {
                folder.write(file, std::fs::read_to_string(folder.path(file)).unwrap_or_default() + &text)
            }
            ["console"] => {
                let mut transcript = String::new();
                for command in text.lines().filter_map(|line| line.strip_prefix("$ ")) {
                    let mut shell = Command::new("sh");
                    shell
                        .args(["-c", &format!("exec 2>&1; {command}")])
                        .current_dir(folder.path(""))
                        .env("PATH", &path);
                    transcript +=
                        &format!("$ {command}\n{}", String::from_utf8(shell.output().unwrap().stdout).unwrap());
                    commands += 1;
                }
                assert!(transcript == text, "{page}:{line} should be:\n{transcript}");
            }
            _ => {}
        }
    }
    assert!(commands > 0, "{page} has nothing to run");
}

#[test]
fn the_tutorial_prints_what_it_shows() {
    follow("docs/tutorial.md");
}

#[test]
fn the_page_for_protege_users_prints_what_it_shows() {
    follow("docs/protege-and-robot.md");
}

#[test]
fn the_page_for_curators_prints_what_it_shows() {
    follow("docs/curating.md");
}

#[test]
fn the_papers_examples_print_what_they_show() {
    follow("docs/papers.md");
}

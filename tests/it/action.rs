//! The script of the GitHub Action, on a shallow clone as a runner has it.
#![cfg(unix)]

use std::process::Command;

use crate::support::{ELAND, Folder, repository};

fn git(folder: &Folder, args: &[&str]) -> String {
    let mut command = Command::new("git");
    command.args(["-c", "user.name=a", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]);
    let output = command.args(args).current_dir(folder.path("")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

#[test]
fn only_new_errors_fail_the_job_and_the_diff_is_in_its_summary() {
    let (name, old) = ("-a $(b) c.el", "Old ⊑ ⊥\nA ⊑ B\nC ⊑ D\n");
    let origin = Folder::with(&[(name, old)]);
    for args in [&["init"][..], &["add", "."], &["commit", "-m", "old"]] {
        git(&origin, args);
    }
    let base = git(&origin, &["rev-parse", "HEAD"]);
    origin.write(name, format!("{old}B ⊑ C\n"));
    git(&origin, &["commit", "-am", "new"]);
    let clone = Folder::with(&[]);
    git(&clone, &["clone", "--depth=1", &format!("file://{}", origin.path("").display()), "."]);

    let status = |since: &str| {
        let mut script = Command::new("bash");
        script.arg(repository(".github/action.sh")).current_dir(clone.path(""));
        script.envs([("ELAND", ELAND), ("ELAND_FILE", name), ("ELAND_SINCE", since)]);
        script.env("GITHUB_STEP_SUMMARY", clone.path("summary")).output().unwrap().status.code()
    };
    assert_eq!(status(&base), Some(0));
    assert!(clone.read("summary").contains("A ⊑ C"), "{}", clone.read("summary"));
    assert_eq!((status(""), status(&"0".repeat(40))), (Some(1), Some(1)));
    clone.write(name, format!("{old}A ⊑ ⊥\n"));
    assert_eq!(status(&base), Some(1));
}

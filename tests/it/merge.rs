//! `eland merge-driver`

use crate::curating::{CELLS, FILES, cells};
use crate::support::{Folder, Output};

/// Merges the results of two lists of commands on a file. The result is in `ours`.
fn merged(folder: &Folder, file: &str, sides: [&[Vec<String>]; 2]) -> Output {
    let base = folder.read(file);
    folder.write("base", &base);
    for (side, commands) in ["ours", "theirs"].into_iter().zip(sides) {
        for command in commands {
            run(folder, file, command);
        }
        folder.write(side, folder.read(file));
        folder.write(file, &base);
    }
    folder.eland(&["merge-driver", "base", "ours", "theirs", file])
}

fn run(folder: &Folder, file: &str, command: &[String]) {
    let rest = command[1..].iter().map(|it| &**it);
    folder.eland(&[&*command[0], file, "--force"].into_iter().chain(rest).collect::<Vec<_>>()).success();
}

fn command(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.into()).collect()
}

#[test]
fn edits_in_the_same_place_merge_as_if_one_author_made_them() {
    for (seed, file) in (0..2).flat_map(|seed| FILES.map(|file| (seed, file))) {
        let (folder, mut random) = (cells(), fastrand::Rng::with_seed(seed));
        let removals = ["hepatocyte ⊑ cell", "T:0000020 ⊑ hepatocyte"];
        let sides = [0, 1].map(|side| {
            let (new, mut old) = (format!("T:000003{side}"), || ["cell", "hepatocyte", "T:0000020"][random.usize(..3)]);
            vec![
                command(&["add", &format!("class {new}\n  @label \"term {side}\"\n{new} ⊑ {}", old())]),
                command(&["add", &format!("{} ⊑ 'part of' some {new}", old())]),
                command(&["remove", removals[side]]),
            ]
        });
        merged(&folder, file, [&sides[0], &sides[1]]).success();
        for command in sides.concat() {
            run(&folder, file, &command);
        }
        let [ours, both] = ["ours", file].map(|name| folder.read(name));
        if file.ends_with(".el") {
            folder.write("ours.el", &ours);
            folder.eland(&["diff", "ours.el", file, "--exit-code"]).success();
        } else {
            assert_eq!(ours, both);
        }
    }
}

#[test]
fn one_new_id_for_two_terms_is_a_conflict() {
    for file in FILES {
        let folder = cells();
        let [ours, theirs] = ["stellate cell", "Kupffer cell"].map(|label| [command(&["new", "--label", label])]);
        let output = merged(&folder, file, [&ours, &theirs]);
        assert!(output.status == 1 && output.stderr.contains("gave `T:0000021` to a new term"), "{output:?}");
        let text = folder.read("ours");
        let places = ["<<<<<<< ours", "stellate cell", "=======", "Kupffer cell", ">>>>>>> theirs"]
            .map(|it| text.find(it).unwrap());
        assert!(places.is_sorted(), "{text}");
    }
}

fn merge_texts(ours: &str, theirs: &str) -> (i32, String) {
    let folder = Folder::with(&[("base", CELLS), ("ours", ours), ("theirs", theirs)]);
    (folder.eland(&["merge-driver", "base", "ours", "theirs", "t.obo"]).status, folder.read("ours"))
}

#[test]
fn a_new_label_reaches_the_other_sides_comments_and_two_conflict() {
    let renamed =
        |label: &str| CELLS.replace(": liver\n", &format!(": {label}\n")).replace("! liver\n", &format!("! {label}\n"));
    let edit = |text: &str, label: &str| {
        text.replace("! hepatocyte\n", &format!("! hepatocyte\nrelationship: part_of T:0000002 ! {label}\n"))
            .replace("ontology: t", "remark: new\nontology: t")
    };
    assert_eq!(merge_texts(&renamed("hepar"), &edit(CELLS, "liver")), (0, edit(&renamed("hepar"), "hepar")));
    let (status, text) = merge_texts(&renamed("hepar"), &renamed("iecur"));
    assert!(
        status == 1 && text.contains("<<<<<<< ours\nname: hepar\n=======\nname: iecur\n>>>>>>> theirs\n"),
        "{text}"
    );
}

#[test]
fn what_cannot_be_read_is_merged_by_line() {
    let (broken, longer) = (CELLS.replace("name: cell", "name cell"), format!("{CELLS}is_transitive: true\n"));
    assert_eq!(merge_texts(&broken, &longer), (0, format!("{broken}is_transitive: true\n")));
    assert_eq!(merge_texts(&broken, &CELLS.replace("name: cell", "name: Zelle")).0, 1);
}

//! Snapshots of `misspelled`, and walks of edits against fresh runs.

use expect_test::expect;

use crate::ide::fixture::Fixture;

#[test]
fn a_name_used_once_near_a_known_one_is_reported() {
    let mut fixture = Fixture::new(
        r#"
import "b.el"
Heart ⊑ Organ
Valve ⊑ ∃part_of.$0Haert
Vein ⊑ ∃part-of.Body ⊓ ∃part-of.mitochondrion
  @lable "x"
Orgn ⊑ Body
Half ⊑ Boddy ⊓
#- b.el
class Organ
class C001
  @label "Mitochondrion"
"#,
    );
    expect![[r#"
        main.el:3:10 `part_of` warning[misspelled]: `part_of` is used only here: did you mean `part-of`?
        main.el:3:18 `Haert` warning[misspelled]: `Haert` is used only here: did you mean `Heart`?
        main.el:4:33 `mitochondrion` warning[misspelled]: `mitochondrion` is used only here: did you mean `C001 |Mitochondrion|`?
        main.el:5:4 `lable` warning[misspelled]: `lable` is used only here: did you mean `label`?
        main.el:6:1 `Orgn` warning[misspelled]: `Orgn` is used only here: did you mean `Organ`?
        main.el:7:14 `⊓` error[syntax]: expected a concept after `⊓`
    "#]].assert_eq(&fixture.diagnostics());
    expect![[r#"
        import "b.el"
        Heart ⊑ Organ
        Valve ⊑ ∃part_of.Heart
        Vein ⊑ ∃part-of.Body ⊓ ∃part-of.mitochondrion
          @lable "x"
        Orgn ⊑ Body
        Half ⊑ Boddy ⊓
    "#]]
    .assert_eq(&fixture.act("Change to"));
}

#[test]
fn names_that_look_meant_are_left_alone() {
    let mut fixture = Fixture::new(
        r#"
prefix GO: <http://purl.obolibrary.org/obo/GO_>
prefix other: <urn:other:>
class Ileum
class Ilium
class Finding1234
class Site12
class VitaminA
class GO:0005739
A ⊑ GO:0005738 ⊓ Finding1235 ⊓ Site13 ⊓ VitaminB ⊓ other:Ileum ⊓ ∃ileum.Twice ⊓ Twice ⊓ Twine ⊓ ∃ileum.Twine
Mouse ⊑ A
Moose ⊑ A
"#,
    );
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn generated_names_are_no_slips() {
    let letters = || 'a'..='z';
    let text = letters().flat_map(|a| letters().map(move |b| format!("Generated{a}{b} ⊑ Generated{a}a\n")));
    assert!(!Fixture::new(&text.collect::<String>()).diagnostics().contains("misspelled"));
}

#[test]
fn a_declaration_settles_it() {
    let mut fixture = Fixture::new("class Ileum\nA ⊑ $0Ilium\nA ⊑ B\nB ⊑ C\n");
    expect![[r#"
        class Ileum
        A ⊑ Ilium
        A ⊑ B
        class Ilium
        B ⊑ C
    "#]]
    .assert_eq(&fixture.act("Keep it"));
    assert_eq!(fixture.diagnostics(), "");
}

const TWINS: &str = r#"
prefix : <urn:mine:>
import "anatomy.el"
class Organ
Valve ⊑ ∃part-of.$0Heart
Atrium ⊑ Heart ⊓ Organ
#- anatomy.el
prefix : <urn:anatomy:>
Heart ⊑ Organ
"#;

#[test]
fn a_bare_name_that_misses_an_import_is_reported_however_often_it_is_used() {
    expect![[r#"
        main.el:4:18 `Heart` warning[misspelled]: `Heart` is <urn:mine:Heart> here, but <urn:anatomy:Heart> in anatomy.el: the two files' `prefix :` differ
          anatomy.el:2:1 `Heart`: the imported one
        main.el:5:10 `Heart` warning[misspelled]: `Heart` is <urn:mine:Heart> here, but <urn:anatomy:Heart> in anatomy.el: the two files' `prefix :` differ
          anatomy.el:2:1 `Heart`: the imported one
    "#]].assert_eq(&Fixture::new(TWINS).diagnostics());
    expect![[r#"
        prefix : <urn:mine:>
        prefix anatomy: <urn:anatomy:>
        import "anatomy.el"
        class Organ
        Valve ⊑ ∃part-of.anatomy:Heart
        Atrium ⊑ Heart ⊓ Organ
    "#]]
    .assert_eq(&Fixture::new(TWINS).act("Change to"));
    let mut fixture = Fixture::new(TWINS);
    expect![[r#"
        prefix : <urn:anatomy:>
        import "anatomy.el"
        class Organ
        Valve ⊑ ∃part-of.Heart
        Atrium ⊑ Heart ⊓ Organ
    "#]]
    .assert_eq(&fixture.act("Move all"));
    assert_eq!(
        fixture.diagnostics(),
        "main.el:5:18 `Organ` hint[redundant]: the parent `Organ` of `Atrium` follows from the rest\n"
    );
}

#[test]
fn the_name_lints_after_any_edits_equal_fresh_ones() {
    const NAMES: [&str; 7] = ["Heart", "Haert", "Hearts", "Organ", "Orgn", "C001", "<urn:b:Organ>"];
    const IMPORTED: &str = "#- b.el\nprefix : <urn:b:>\nHearts ⊑ Valve\n";
    let mut random = fastrand::Rng::with_seed(1);
    let mut fixture = Fixture::new(&format!("import \"b.el\"\n# end\n{IMPORTED}"));
    let (mut lines, mut codes) = (Vec::<String>::new(), String::new());
    for step in 0..250 {
        let [a, b] = [(); 2].map(|_| NAMES[random.usize(..NAMES.len())]);
        let line = match random.u8(0..8) {
            0 => format!("class {a}\n  @label \"{b}\""),
            1 => format!("class {a}\n  @owl:deprecated true"),
            2 => format!("X ⊑ {a} |{b}|"),
            3 => format!("X ⊑ Y\n  @seeAlso {a}"),
            4 => format!("{a} ⊑"),
            5 if step % 4 == 0 => "prefix : <urn:b:>".into(),
            _ => format!("{a} ⊑ ∃r.{b}"),
        };
        lines.push(format!("{line} # {step}\n"));
        fixture.edit("# end", &format!("{}# end", lines.last().unwrap()));
        if lines.len() > 5 {
            fixture.edit(&lines.swap_remove(random.usize(..lines.len())), "");
        }
        let live = fixture.diagnostics();
        assert_eq!(live, Fixture::new(&(fixture.text(fixture.file) + IMPORTED)).diagnostics(), "step {step}");
        codes += &live;
    }
    assert!(["did you mean", "`prefix :` differ", "stale-label", "[deprecated]"].iter().all(|it| codes.contains(it)));
}

#[test]
fn an_edit_in_the_midst_of_the_start_is_not_missed() {
    for steps in 0..14 {
        let mut fixture = Fixture::new("Heart ⊑ Organ\nValve ⊑ Heart ⊓ Orgn\nAtrium ⊑ Valve\n");
        let (cx, left) = (fixture.context(), std::cell::Cell::new(steps));
        cx.findings.lock().catch_up(cx.ontology, || left.replace(left.get() - 1) <= 0);
        drop(cx);
        fixture.edit("Atrium ⊑ Valve", "Atrium ⊑ Vavle ⊓ Haert\nclass Orgn");
        let fresh = Fixture::new(&fixture.text(fixture.file)).diagnostics();
        assert!(fresh.contains("did you mean `Heart`"));
        assert_eq!(fixture.diagnostics(), fresh, "after {steps} steps");
    }
}

//! The structural diagnostics, as an author sees them.

use expect_test::expect;

use crate::ide::fixture::Fixture;

fn diagnostics(text: &str) -> String {
    let all = Fixture::new(text).diagnostics();
    let mut is_shown = true;
    let structural = all.lines().filter(|line| {
        let codes = ["[cycle]", "[restrictedness]", "[implied-restriction]", "[profile]", "[gfp]"];
        is_shown = if line.starts_with(' ') { is_shown } else { codes.iter().any(|code| line.contains(code)) };
        is_shown
    });
    structural.map(|line| format!("{line}\n")).collect()
}

#[test]
fn a_cycle_shows_its_path_across_files_and_can_be_marked_gfp() {
    let text = "import \"b.el\"\nA ⊑ ∃r.A\nB ≡ C\nC ≡ B\n$0X ≡ P ⊓ ∃r.Y\n#- b.el\ngfp Y ≡ ∃r.Z\n(Z) ≡ Q ⊓ ∃s.X\n";
    expect![[r#"
        main.el:5:1 `X ≡ P ⊓ ∃r.Y` warning[cycle]: `X` depends on itself (X → Y → Z → X): read descriptively, the definition classifies less than you probably meant
          A plain definition may have many solutions, and only what holds in all of them follows. Mark it `gfp` to mean the greatest one, so that whatever fits the pattern without end falls under it.
          main.el:5:12 `Y`: `X` depends on `Y` here
          b.el:1:12 `Z`: `Y` depends on `Z` here
          b.el:2:14 `X`: `Z` depends on `X` here
    "#]].assert_eq(&diagnostics(text));
    let mut fixture = Fixture::new(text);
    expect![[r#"
        import "b.el"
        A ⊑ ∃r.A
        B ≡ C
        C ≡ B
        gfp X ≡ P ⊓ ∃r.Y
        #- b.el
        gfp Y ≡ ∃r.Z
        gfp Z ≡ Q ⊓ ∃s.X
    "#]]
    .assert_eq(&fixture.act("gfp"));
    assert!(!fixture.diagnostics().contains("[cycle]"));
    fixture.edit("gfp X", "X");
    assert!(fixture.diagnostics().contains("[cycle]"));
}

#[test]
fn a_cycle_outside_el_has_no_fix() {
    let mut fixture = Fixture::new("$0X ≡ P ⊓ ∀r.X");
    assert!(fixture.diagnostics().contains("[cycle]") && !fixture.actions().contains("gfp"));
}

#[test]
fn a_gfp_name_has_one_definition_in_el() {
    let text = "gfp X ≡ ∃r.X\nX ≡ A ⊓ B\ngfp Y ≡ A ⊓ (B ⊔ C)\ngfp Z ≡ A\ngfp Z ≡ A\n";
    expect![[r#"
        main.el:2:1 `X ≡ A ⊓ B` error[gfp]: `X` is defined a second time: a `gfp` name has one definition
          main.el:1:1 `gfp X ≡ ∃r.X`: it is also defined here
        main.el:3:14 `B ⊔ C` error[gfp]: a union cannot stand in a `gfp` definition, which is built from `⊤`, `⊓`, `∃` and names
        main.el:5:1 `gfp Z ≡ A` error[gfp]: `Z` is defined a second time: a `gfp` name has one definition
          main.el:4:1 `gfp Z ≡ A`: it is also defined here
    "#]].assert_eq(&diagnostics(text));
}

const PLANT: &str = "Cooled ≡ ∃has.(Pump, Tank)\nHeated ≡ Hot ⊓ Fired\nFired ≡ ∃has.Burner ⊓ ∃uses.Gas\n$0Plant ≡ Cooled ⊓ Heated\nSub ⊑ Plant ⊓ Cooled\n";

#[test]
fn a_clash_is_reported_where_it_arises_and_can_be_merged() {
    expect![[r#"
        main.el:4:1 `Plant ≡ Cooled ⊓ Heated` warning[restrictedness]: `has` is restricted twice in one conjunction, by `∃has.(Pump, Tank)` and `∃has.Burner`: the two may be met by the same successors
          Only the fillers of one n-ary restriction on `has` are distinct from each other.
          main.el:1:10 `∃has.(Pump, Tank)`: `∃has.(Pump, Tank)` restricts `has` here
          main.el:4:9 `Cooled`: `Cooled` brings in `∃has.(Pump, Tank)`
          main.el:3:9 `∃has.Burner`: `∃has.Burner` restricts `has` here
          main.el:4:18 `Heated`: `Heated` brings in `∃has.Burner`
          main.el:2:16 `Fired`: `Fired` brings in `∃has.Burner`
    "#]].assert_eq(&diagnostics(PLANT));
    let mut fixture = Fixture::new(PLANT);
    assert!(fixture.act("distinct").contains("\nPlant ≡ ∃has.(Pump, Tank, Burner) ⊓ Hot ⊓ ∃uses.Gas\n"));
    let mut fixture = Fixture::new(PLANT);
    fixture.diagnostics();
    fixture.edit("(Pump, Tank)", "Pump");
    assert!(!fixture.diagnostics().contains("[restrictedness]"));
}

#[test]
fn two_inclusions_are_merged_or_one_is_dropped() {
    let text = "Pump ⊑ Machine\nSkid SubClassOf has some (Pump, Tank)\n$0Skid SubClassOf has some Machine\n";
    assert_eq!(Fixture::new(text).act("distinct"), "Pump ⊑ Machine\nSkid SubClassOf has some (Pump, Tank, Machine)\n");
    assert_eq!(
        Fixture::new(text).act("Drop `has some Machine`"),
        "Pump ⊑ Machine\nSkid SubClassOf has some (Pump, Tank)\n"
    );
    let needed = "Skid ⊑ ∃has.(Pump, Tank)\n$0Skid ≡ Small ⊓ ∃has.Pump\n";
    assert!(!Fixture::new(needed).actions().contains("Drop `"));
    let inherited = "Skid ⊑ ∃has.(Pump, Tank)\n$0Big ≡ Skid ⊓ ∃has.Pump\n";
    assert!(Fixture::new(inherited).act("Drop `").ends_with("Big ≡ Skid\n"));
    assert!(!Fixture::new(inherited).actions().contains("distinct"));
}

#[test]
fn counting_and_tests_do_not_make_a_role_n_ary() {
    assert_eq!(diagnostics("A ≡ ≥2 r.B ⊓ ∃r.C\nexpect A ⊑ ∃r.(B, B) ⊓ ∃r.C\n"), "");
}

#[test]
fn a_restriction_that_says_nothing_may_be_another_part() {
    let text = "Main ⊑ Reactor\n$0Plant ≡ ∃has.Reactor  # first\n  ⊓ ∃has.Main\n";
    expect![[r#"
        main.el:2:9 `∃has.Reactor` hint[implied-restriction]: `∃has.Reactor` says nothing beside `∃has.Main`: one successor meets both
    "#]].assert_eq(&diagnostics(text));
    assert!(
        Fixture::new(text)
            .act("two different parts")
            .starts_with("Main ⊑ Reactor\nPlant ≡ ∃has.(Reactor, Main)  # first\n")
    );
    let mut fixture = Fixture::new(text);
    fixture.diagnostics();
    fixture.edit("Main ⊑ Reactor", "Main ⊑ Tank");
    assert!(!fixture.diagnostics().contains("[implied-restriction]"));
}

#[test]
fn restricted_holds_only_its_own_file() {
    let text = "profile restricted\nimport \"b.el\"\nA ⊑ ∃r.A\nB ≡ ∃s.P ⊓ ∃s.Q\nB ⊑ P\nP ⊓ Q ⊑ R\nexpect P ⊔ Q ⊑ ⊤\n\
                #- b.el\nC ⊑ ∃r.C ⊓ ∃r.P ⊓ ∀r.Q\n";
    expect![[r#"
        main.el:3:1 `A ⊑ ∃r.A` error[cycle]: `A` depends on itself (A → A): `profile restricted` allows no cycle
          main.el:3:8 `A`: `A` depends on `A` here
        main.el:4:1 `B ≡ ∃s.P ⊓ ∃s.Q` error[restrictedness]: `s` is restricted twice in one conjunction, by `∃s.P` and `∃s.Q`: `profile restricted` allows one restriction on a role
          Only the fillers of one n-ary restriction on `s` are distinct from each other.
          main.el:4:5 `∃s.P`: `∃s.P` restricts `s` here
          main.el:4:12 `∃s.Q`: `∃s.Q` restricts `s` here
        main.el:5:1 `B ⊑ P` error[profile]: `B` has a definition and a further statement: under `profile restricted` a name has either one `≡` or any number of `⊑`
          main.el:4:1 `B ≡ ∃s.P ⊓ ∃s.Q`: a definition of it
        main.el:6:1 `P ⊓ Q ⊑ R` error[profile]: an inclusion whose left side is not a name is outside `profile restricted` (acyclic definitions over `⊤`, `⊓` and n-ary `∃`)
    "#]].assert_eq(&diagnostics(text));
    let mut fixture = Fixture::new(text);
    fixture.diagnostics();
    fixture.edit("profile restricted", "");
    assert!(!fixture.diagnostics().contains("error"));
}

#[test]
fn el_and_hybrid_follow_edits_elsewhere() {
    let text =
        "profile hybrid\nclass X\ngfp X ≡ ∃r.X\nA ⊑ X\nA ⊑ ∃r.(B ⊓ ¬C)\nrole r range A\nrole t ∘ u ⊑ r\nrefute B ⊑ X\n";
    expect![[r#"
        main.el:4:5 `X` error[profile]: `X` is a `gfp` name: under `profile hybrid` only `gfp` definitions and tests use one
          main.el:3:1 `gfp X ≡ ∃r.X`: `X` is defined here
        main.el:5:13 `¬C` error[profile]: a negation is outside `profile hybrid` (`gfp` definitions over OWL 2 EL)
        main.el:7:1 `role t ∘ u ⊑ r` error[profile]: a chain implies `r`, which has the range `A`: OWL 2 EL then needs `role u range A` too
          main.el:7:1 `role t ∘ u ⊑ r`: the chain
          main.el:6:1 `role r range A`: the range
    "#]].assert_eq(&diagnostics(text));
    let mut fixture = Fixture::new(text);
    fixture.diagnostics();
    fixture.edit("gfp X ≡ ∃r.X", "role u range A");
    assert_eq!(fixture.diagnostics().matches("[profile]").count(), 1);
}

#[test]
fn the_example_of_the_manual_has_the_quick_fix_that_it_describes() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/n-ary.md")).unwrap();
    let example = page.split("```el restrictedness\n").nth(1).unwrap().split("```").next().unwrap();
    let mut fixture = Fixture::new(&format!("$0{example}$0expect MeteredSkid ⊑ Skid\n"));
    let fixed = fixture.act("Merge into one");
    assert!(page.contains(&format!("`{}`", fixed.lines().nth(1).unwrap())), "{fixed}");
    assert_eq!(fixture.diagnostics(), "");
}

//! What the page of the papers' examples does not show: refusals, folding, DOT, and the server's pictures.

use expect_test::expect;
use serde_json::json;

use crate::lsp_client::Client;
use crate::support::Folder;

#[test]
fn a_statement_outside_the_fragment_of_a_form_is_an_error_at_its_place() {
    let text = "A ⊑ B ⊔ C\nX ≡ ∃r.Y\nY ≡ ∃r.X\ngfp G ≡ ∃r.G\nB ⊑ G\nD ≡ ¬∃r.(A, B)\n";
    let folder = Folder::with(&[("a.el", text), ("cyclic.el", "X ≡ ∃r.Y\nY ≡ ∃r.X")]);
    let mut errors = String::new();
    for (file, form) in
        [("a.el", "eli"), ("a.el", "hybrid"), ("a.el", "nnf"), ("a.el", "unfolded"), ("cyclic.el", "unfolded")]
    {
        let output = folder.eland(&["normalize", file, "--form", form]);
        assert_eq!((output.status, &*output.stdout), (1, ""), "{form}");
        errors += &output.stderr;
    }
    expect![[r#"
        error: a.el:1:1: ELI does not allow a union
        error: a.el:4:1: ELI does not allow a `gfp` definition
        error: a.el:6:1: ELI does not allow a negation
        error: there is no such normal form, because of 3 statements
        error: a.el:1:1: a hybrid TBox does not allow a union
        error: a.el:5:1: `G` is a `gfp` name, which in a hybrid TBox only `gfp` definitions use
        error: a.el:6:1: a hybrid TBox does not allow a negation
        error: there is no such normal form, because of 3 statements
        error: a.el:6:1: negation normal form does not allow a negated n-ary restriction
        error: there is no such normal form, because of 1 statement
        error: a.el:4:1: an acyclic terminology does not allow a `gfp` definition
        error: there is no such normal form, because of 1 statement
        error: cyclic.el:1:1: `X` depends on itself, so its unfolding has no end
        error: there is no such normal form, because of 1 statement
    "#]]
    .assert_eq(&errors);
}

#[test]
fn unfolding_refuses_what_would_be_too_large_or_too_deep() {
    let doubling: String = (0..40).map(|n| format!("A{} ≡ ∃r.A{n} ⊓ ∃s.A{n}\n", n + 1)).collect();
    let nesting: String = (0..1100).map(|n| format!("A{} ≡ ∃r.A{n}\n", n + 1)).collect();
    for (text, limit) in [(doubling, "limit of 1000000 names"), (nesting, "limit of 1000 levels")] {
        let output = Folder::with(&[("a.el", &text)]).eland(&["normalize", "a.el", "--form", "unfolded"]);
        assert!(output.status == 1 && output.stdout.is_empty() && output.stderr.contains(limit), "{output:?}");
    }
}

#[test]
fn a_long_proof_is_folded_and_says_so() {
    let text: String = (0..80).map(|n| format!("A{n} ⊑ ∃r.A{}\n", n + 1)).collect();
    let folder = Folder::with(&[("a.el", &format!("{text}A80 ⊑ ⊥"))]);
    let folded = folder.eland(&["explain", "a.el", "A0 ⊑ ⊥"]).success();
    assert!(folded.contains("in 21 steps that are left out") && folded.contains("  60. A0 ⊑ ⊥"), "{folded}");
    let whole = folder.eland(&["explain", "a.el", "A0 ⊑ ⊥", "--steps", "80"]).success();
    assert!(whole.contains("  80. A0 ⊑ ⊥") && !whole.contains("folded"), "{whole}");
    let report = folder.eland(&["explain", "a.el", "A0 ⊑ ⊥", "--format", "json"]).json();
    assert_eq!(report["justifications"][0]["proof"][79]["rule"], "R⊥");
}

const PLANT: &str = "Plant ⊑ ∃part.(Tank, Tank, X:1) ⊓ ∃feeds.Plant ⊓ ∃feeds.⊤\nTank ⊑ ∃holds.Water\nBad ⊑ ⊥
prefix X: <urn:x:>\nclass X:1\n  @label \"a \\\"pump\\\"\"\n";

#[test]
fn a_picture_has_cycles_and_groups_and_says_what_it_leaves_out() {
    let folder = Folder::with(&[("a.el", PLANT)]);
    expect![[r#"
        Plant
          #1: Plant
            feeds → #1 (Plant)
            part → 3 distinct:
              2 × #2: Tank
                (1 link not shown)
              #3: 'a "pump"'

        Bad
          It can have no instance.
    "#]]
    .assert_eq(&folder.eland(&["picture", "a.el", "Plant", "Bad", "--depth", "1"]).success());
    expect![[r##"
        digraph picture {
          node [shape=box];
          subgraph cluster0 {
            label="Plant";
            p0e0 [label="#1\nPlant", peripheries=2];
            p0e0 -> p0e0 [label="feeds"];
            p0e0g1 [shape=point];
            p0e0 -> p0e0g1 [label="part\n3 distinct", arrowhead=none];
            p0e0g1 -> p0e1 [label="2 ×"];
            p0e0g1 -> p0e2;
            p0e1 [label="#2\nTank"];
            p0e1 -> p0e3 [label="holds"];
            p0e2 [label="#3\n'a \"pump\"'"];
            p0e3 [label="#4\nWater"];
          }
        }
    "##]]
    .assert_eq(&folder.eland(&["picture", "a.el", "Plant", "--format", "dot"]).success());
    assert_eq!(folder.eland(&["picture", "a.el", "Plant", "--lcs"]).status, 2);
}

#[test]
fn the_server_draws_the_operands_beside_their_common_subsumer() {
    let mut client = Client::with(&[("a.el", "Cat ⊑ Pet ⊓ ∃eats.Mouse\nDog ⊑ Pet ⊓ ∃eats.Bone\n")]);
    let params = json!({ "textDocument": { "uri": client.uri("a.el") }, "concepts": ["Cat", "Dog"], "lcs": true });
    let drawings = &client.command("eland.picture", params)["drawings"];
    assert_eq!(drawings[1]["elements"][1]["classes"], json!(["Bone"]));
    assert_eq!(drawings[2]["elements"][0]["classes"], json!(["Pet"]));
    assert_eq!(drawings[2]["elements"][0]["edges"][0]["role"], "eats");
}

#[test]
fn ask_warns_of_an_unknown_name_and_of_a_cyclic_terminology() {
    let task = r#"<dig><tells><equalc><catom name="A"/><some><ratom name="r"/><catom name="A"/></some></equalc></tells>
        <asks><subsumes><catom name="A"/><catom name="Typo"/></subsumes></asks></dig>"#;
    let answered = Folder::with(&[("task.dig", task)]).eland(&["ask", "task.dig"]);
    expect![[r#"
        warning: the terminology is cyclic, through `A`: the answers hold for every solution of the definitions, not only the greatest
        warning: an ask has the unknown name `Typo`, which the tells do not mention
    "#]].assert_eq(&answered.stderr);
    assert!(answered.success().contains("<false/>"));
}

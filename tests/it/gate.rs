//! `eland check` as a team's gate: slips, rules, queries, `--since`, `eland.toml` and `eland init`.

use std::process::Command;

use expect_test::expect;

use crate::support::Folder;

const POTS: &str = "format-version: 1.4\nontology: zz\n\n[Term]\nid: ZZ:0000001\nname: vessel\ndef: \"A container.\" []\n\n\
                    [Term]\nid: ZZ:0000002\nname: jug\nis_a: ZZ:0000001 ! vessel\n";

const PREFIXES: &str = "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n\
                        PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\nPREFIX owl: <http://www.w3.org/2002/07/owl#>\n\
                        PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\nPREFIX obo: <http://purl.obolibrary.org/obo/>\n";

const UNDEFINED: &str = "SELECT ?term { ?term a owl:Class FILTER NOT EXISTS { ?term obo:IAO_0000115 ?text } }";

/// The exit status, and `line severity code subject` for each diagnostic.
fn check(folder: &Folder, arguments: &[&str]) -> String {
    let output = folder.eland(&[&["check", "--format", "json"], arguments].concat());
    let report = output.json();
    let found = report["diagnostics"].as_array().unwrap().iter().map(|it| {
        let subject = it["subject"].as_str().map_or("-", |iri| iri.rsplit(['/', '#', ':']).next().unwrap());
        format!("{} {} {} {subject}\n", it["line"], it["severity"], it["code"]).replace('"', "")
    });
    let found = found.map(|line| line.replace('\u{200b}', "\\u{200b}"));
    format!("exit {}\n{}", output.status, String::from_iter(found))
}

#[track_caller]
fn refusal(folder: &Folder, arguments: &[&str]) -> String {
    let output = folder.eland(arguments);
    assert_eq!((output.status, &*output.stdout), (2, ""), "{}", output.stderr);
    output.stderr.replace(folder.path("").canonicalize().unwrap().to_str().unwrap(), "TOP")
}

fn git(folder: &Folder, arguments: &[&str]) {
    let mut git = Command::new("git");
    git.args(["-c", "user.name=T", "-c", "user.email=t@example.org", "-c", "commit.gpgsign=false"]).args(arguments);
    let output = git.current_dir(folder.path("")).env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

pub fn commit_all(folder: &Folder) {
    for arguments in [&["init"][..], &["add", "."], &["commit", "-m", "Start"]] {
        git(folder, arguments);
    }
}

fn committed(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    commit_all(&folder);
    folder
}

#[test]
fn everyday_slips_are_warnings() {
    let slips = "\n[Term]\nid: ZZ:0000003\nname: jug\nis_a: ZZ:000001\nis-a: ZZ:0000001\nsynonym: \"a \\\"b\\\"\" EXCAT []\n\
                 is_a: ZZ:0000002\u{200b}\n\n[Term]\nid: ZZ:0000001\nname: bowl\n\n\
                 [Term]\nid: ZZ:0000004\nis_obsolete: true\nis_a: ZZ:0000001\nreplaced_by: ZZ:0000040\n";
    let folder = Folder::with(&[("a.obo", POTS), ("b.obo", &format!("{POTS}{slips}"))]);
    assert_eq!(check(&folder, &["a.obo"]), "exit 0\n");
    expect![[r#"
        exit 0
        6 warning duplicate-id ZZ_0000001
        11 warning duplicate-label ZZ_0000002
        16 warning duplicate-label ZZ_0000003
        17 warning unknown-name ZZ_000001
        18 warning misspelled ZZ_0000003
        19 warning misspelled ZZ_0000003
        20 warning invisible-character ZZ_0000002\u{200b}
        24 warning duplicate-id ZZ_0000001
        29 warning obsolete-axiom ZZ_0000004
        30 warning unknown-name ZZ_0000040
    "#]]
    .assert_eq(&check(&folder, &["b.obo"]));
}

#[test]
fn a_profile_sets_the_levels_and_eland_toml_has_the_last_word() {
    let folder = Folder::with(&[
        ("src/a.obo", POTS),
        ("src/profile.txt", "INFO\tmissing_definition\nERROR\tmissing_superclass\nWARN\tfile:../sparql/own.rq\n"),
        ("sparql/own.rq", &format!("{PREFIXES}{UNDEFINED}")),
    ]);
    expect![[r#"
        exit 1
        2 hint missing-definition IAO_0000115
        2 hint missing-definition hasOBOFormatVersion
        2 hint missing-definition id
        5 error missing-superclass ZZ_0000001
        10 warning query ZZ_0000002
        10 hint missing-definition ZZ_0000002
    "#]]
    .assert_eq(&check(&folder, &["src/a.obo", "--rules", "src/profile.txt"]));
    folder.write(
        "eland.toml",
        "files = ['src/a.obo']\nrules = 'src/profile.txt'\nown-prefixes = ['http://purl.obolibrary.org/obo/ZZ_']\n\
         [levels]\nmissing-superclass = 'off'\nmissing-ontology-title = 'warning'\n",
    );
    expect![[r#"
        exit 0
        2 warning missing-ontology-title zz.owl
        10 warning query ZZ_0000002
        10 hint missing-definition ZZ_0000002
    "#]]
    .assert_eq(&check(&folder, &[]));
    expect![[r#"
        exit 1
        2 warning missing-ontology-title zz.owl
        5 error missing-superclass ZZ_0000001
    "#]]
    .assert_eq(&check(&folder, &["--rules", "none", "--deny", "missing-superclass"]));
    std::fs::remove_file(folder.path("sparql/own.rq")).unwrap();
    assert!(check(&folder, &[]).contains("warning config"));
}

#[test]
fn a_wrong_key_is_named() {
    let folder = Folder::with(&[("a.obo", POTS), ("bad.txt", "WARN\tmissing_label\nFATAL\tmissing_label\n")]);
    let texts = [
        "rule = 'obo'",
        "[levels]\nmissing-lable = 'off'",
        "[levels]\ncycle = 'fatal'",
        "rules = 'bad.txt'",
        "rules = 'x",
        "own-prefixes = ['ZZ']",
    ];
    let all = texts.map(|text| {
        folder.write("eland.toml", text);
        refusal(&folder, &["check", "a.obo"])
    });
    expect![[r#"
        error: TOP/eland.toml:1:1: unknown key `rule`, expected one of `files`, `rules`, `queries`, `since`, `id-ranges`, `own-prefixes`, `levels`
        error: TOP/eland.toml:2:1: there is no diagnostic named `missing-lable`; did you mean `missing-label`?
        error: TOP/eland.toml:2:9: unknown level `fatal`, expected one of `error`, `warning`, `hint`, `off`
        error: TOP/eland.toml:1:9: bad.txt:2:1: expected `ERROR`, `WARN` or `INFO`, and then a rule
        error: TOP/eland.toml:1:11: invalid literal string, expected `'`
        error: TOP/eland.toml:1:17: expected the start of an IRI, such as "http://purl.obolibrary.org/obo/CL_"
    "#]].assert_eq(&all.concat());
}

#[test]
fn each_row_of_a_query_is_an_error_on_its_term() {
    let folder = Folder::with(&[("a.obo", POTS), ("q.rq", &format!("{PREFIXES}{UNDEFINED}"))]);
    assert_eq!(check(&folder, &["a.obo", "--query", "q.rq"]), "exit 1\n10 error query ZZ_0000002\n");
    assert_eq!(
        folder.eland(&["check", "a.obo", "--query", "q.rq", "--format", "json"]).json()["diagnostics"][0]["query"],
        "q.rq"
    );
}

#[test]
fn queries_mean_what_they_do_in_robot() {
    let ontology = r#"Prefix(:=<urn:t:>) Ontology(<urn:t> Import(<urn:other>)
        AnnotationAssertion(:date :A "2020-01-01T00:00:00.000Z"^^xsd:dateTime) AnnotationAssertion(:size :A "01"^^xsd:int)
        AnnotationAssertion(rdfs:label :A "x") AnnotationAssertion(rdfs:label :B "X")
        SubClassOf(Annotation(:source "s") :A ObjectSomeValuesFrom(:r :Imported))
        EquivalentClasses(:B ObjectIntersectionOf(:A :C)))"#;
    let other = "Ontology(<urn:other> Declaration(Class(<urn:t:Imported>)))";
    let folder = Folder::with(&[("a.ofn", ontology), ("other.ofn", other)]);
    let queries = [
        "SELECT ?c { ?c a owl:Class FILTER isIRI(?c) }",
        "SELECT ?text ?type { <urn:t:A> <urn:t:date>|<urn:t:size> ?v BIND(STR(?v) AS ?text) BIND(DATATYPE(?v) AS ?type) }",
        "SELECT ?key (COUNT(?c) AS ?n) { ?c rdfs:label ?l BIND(UCASE(?l) AS ?key) } GROUP BY ?key HAVING (?n > 1)",
        "SELECT ?c { ?c rdfs:subClassOf ?r . [] owl:annotatedTarget ?r FILTER(!STRSTARTS(STR(?r), 'urn')) }",
        "SELECT ?c { ?b owl:intersectionOf/rdf:rest*/rdf:first ?c FILTER REGEX(STR(?c), ':(?!A)\\\\w$') }",
        "SELECT ?new { ?c rdfs:label ?l BIND(REPLACE(?l, '(x)', '$1s\\\\$', 'i') AS ?new) }",
    ];
    let rows = queries.map(|query| {
        folder.write("q.rq", format!("{PREFIXES}{query}"));
        let report = folder.eland(&["check", "a.ofn", "--query", "q.rq", "--format", "json"]).json();
        let rows = report["diagnostics"].as_array().unwrap().iter().filter(|it| it["code"] == "query");
        Vec::from_iter(rows.map(|it| it["message"].as_str().unwrap())).join("; ") + "\n"
    });
    expect![[r#"
        q: ?c is `A`; q: ?c is `B`; q: ?c is `C`
        q: ?text is "01", ?type is `xsd:int`; q: ?text is "2020-01-01T00:00:00.000Z", ?type is `xsd:dateTime`
        q: ?key is "X", ?n is "2"
        q: ?c is `A`
        q: ?c is `C`
        q: ?new is "Xs$"; q: ?new is "xs$"
    "#]]
    .assert_eq(&rows.concat());
}

#[test]
fn a_query_that_cannot_run_is_refused() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let service = format!(
        "SELECT * {{ FILTER EXISTS {{ SERVICE SILENT <http://{}/> {{ ?s ?p ?o }} }} }}",
        listener.local_addr().unwrap()
    );
    let (folder, deep) = (Folder::with(&[("a.obo", POTS)]), format!("SELECT * {}", "{".repeat(100_000)));
    let queries = [
        &service,
        "ASK {}",
        "SELECT * {\n ?s ?p }",
        "SELECT * { ?s no:p ?o }",
        "SELECT * { FILTER REGEX('a', '(') }",
        &deep,
    ];
    let all = queries.map(|query| {
        folder.write("q.rq", query);
        refusal(&folder, &["check", "a.obo", "--query", "q.rq"])
    });
    expect![[r#"
        error: q.rq: `SERVICE` is refused, since Eland never uses the network
        error: q.rq: a check must be a `SELECT`, with a row for each violation
        error: q.rq: at line 2, column 9, this is not SPARQL: `?s ?p }`
        error: q.rq: at line 1, column 20, this is not SPARQL: `SELECT * { ?s no:p ?o }`
        error: q.rq: "(" is no regular expression: Parsing error at position 1: Opening parenthesis without closing parenthesis
        error: q.rq: the query is nested more than 200 levels deep
    "#]].assert_eq(&all.concat());
    assert!(listener.accept().is_err());
}

#[test]
fn a_query_that_runs_away_meets_the_budget() {
    let product = String::from_iter((0..12).map(|n| format!("VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }} ")));
    let folder = Folder::with(&[("a.obo", POTS), ("q.rq", &format!("SELECT (COUNT(*) AS ?n) {{ {product} }}"))]);
    let arguments = ["check", "a.obo", "--query", "q.rq", "--budget", "0.1", "--format", "json"];
    let (output, message) =
        (folder.eland(&arguments), "the check q.rq has no result: it was not finished within the budget");
    assert_eq!(
        (output.status, &output.json()["complete"], &output.json()["diagnostics"][0]["message"]),
        (1, &false.into(), &message.into())
    );
}

#[test]
fn since_reports_only_what_is_new() {
    let folder = committed(&[("a.obo", &format!("{POTS}xref: old\n")), ("q.rq", &format!("{PREFIXES}{UNDEFINED}"))]);
    let arguments = ["a.obo", "--rules", "obo", "--query", "q.rq", "--since", "HEAD"];
    assert_eq!(check(&folder, &arguments), "exit 0\n");
    let added = "ontology: zz\n\n[Term]\nid: ZZ:0000003\nname: cup\nis_a: ZZ:0000001\n";
    folder.write("a.obo", POTS.replace("ontology: zz\n", added).replace("jug", "pitcher") + "xref: new\nxref: old\n");
    expect![[r#"
        exit 1
        5 error query ZZ_0000003
        5 warning missing-definition ZZ_0000003
        18 warning invalid-xref ZZ_0000002
    "#]]
    .assert_eq(&check(&folder, &arguments));
    git(&folder, &["mv", "a.obo", "b.obo"]);
    folder.write("b.obo", format!("{POTS}xref: old\n"));
    git(&folder, &["add", "."]);
    assert_eq!(check(&folder, &["b.obo", "--rules", "obo", "--since", "HEAD"]), "exit 0\n");
    folder.write("new.el", "expect A ⊑ B\n");
    assert_eq!(check(&folder, &["new.el", "--since", "HEAD"]), "exit 1\n1 error expectation -\n");
}

#[test]
fn since_takes_the_imports_as_they_were_and_marks_the_changed_line() {
    let main = "import \"../parts/old.el\"\nimport \"local.el\"\nT ≡ L ⊓ ∃r.X\nB ⊑ L\nOdd ⊑ P ⊓ Q\n";
    let folder = committed(&[
        ("src/a.el", main),
        ("parts/old.el", "disjoint T, B\n"),
        ("src/local.el", "disjoint P, Q\n"),
        (".gitignore", "local.el\n"),
    ]);
    std::fs::remove_file(folder.path("parts/old.el")).unwrap();
    folder.write("parts/new.el", "disjoint T, B\nL ⊑ Cell\n");
    folder.write("src/a.el", main.replace("old", "new") + "T ⊑ B\n");
    assert_eq!(check(&folder, &["src/a.el", "--since", "HEAD"]), "exit 1\n6 error unsatisfiable T\n");
    expect![[r#"
        Stated axioms (+2 −0)
          + L ⊑ Cell
          + T ⊑ B

        Unsatisfiable classes (+1 −0)
          + T

        Inferred subsumptions (+1 −0)
          + B ⊑ Cell

        Classes (+1 −0)
          + Cell
    "#]]
    .assert_eq(&folder.eland(&["diff", "--since", "HEAD", "src/a.el"]).success());
}

#[test]
fn since_keeps_relative_iris() {
    let folder = committed(&[("a.ttl", "<#A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <#B> .\n")]);
    assert_eq!(folder.eland(&["diff", "--since", "HEAD", "a.ttl", "--exit-code"]).status, 0);
    assert_eq!(check(&folder, &["a.ttl", "--rules", "obo", "--since", "HEAD"]), "exit 0\n");
}

#[test]
fn a_revision_that_cannot_be_had_is_refused() {
    let folder = committed(&[("a.el", "A ⊑ B\n")]);
    git(&folder, &["commit", "--allow-empty", "-m", "More"]);
    git(&folder, &["clone", "--depth", "1", &format!("file://{}", folder.path("").display()), "shallow"]);
    let since = |revision: &str, file| refusal(&folder, &["check", file, &format!("--since={revision}")]);
    let all = [since("HEAD; touch made", "a.el"), since("--output=made", "a.el"), since("HEAD~1", "shallow/a.el")];
    expect![[r#"
        error: "HEAD; touch made" is no revision of the git repository TOP
        error: "--output=made" is no revision of the git repository TOP
        error: "HEAD~1" is no revision of the git repository TOP/shallow; this is a shallow clone, so fetch more of the history, as with `git fetch --unshallow` or `fetch-depth: 0`
    "#]].assert_eq(&all.concat());
    assert!(!folder.path("made").exists());
    let outside = refusal(&Folder::with(&[("a.el", "")]), &["diff", "--since", "HEAD", "a.el"]);
    assert!(outside.contains("is not in a git repository"), "{outside}");
}

#[test]
fn init_writes_what_it_finds_in_a_teams_folder() {
    let query = &format!("{PREFIXES}{UNDEFINED}");
    let folder = Folder::with(&[
        ("src/ontology/zz-edit.obo", POTS),
        ("src/ontology/zz-idranges.owl", ""),
        ("src/ontology/qc-profile.txt", "ERROR\tmissing_label\n"),
        ("src/ontology/Makefile", "SPARQL_VALIDATION_CHECKS = unused\n"),
        ("src/ontology/zz.Makefile", "SPARQL_VALIDATION_CHECKS = \\\n  undefined # unused\n"),
        ("src/sparql/undefined-violation.sparql", query),
        ("src/sparql/unused-violation.sparql", query),
        ("src/sparql/terms.sparql", query),
    ]);
    folder.eland(&["init"]).success();
    expect![[r##"
        # What `eland check` and the editor check. Paths start from this folder.
        files = ["src/ontology/zz-edit.obo"]
        id-ranges = "src/ontology/zz-idranges.owl"

        # The rules of `robot report`: "obo" for its default profile, the path of a profile, or "none".
        rules = "src/ontology/qc-profile.txt"

        # SPARQL checks. Each row that one returns is an error.
        queries = [
          "src/sparql/undefined-violation.sparql",
        ]

        # To have the rules judge only your own terms:
        # own-prefixes = ["http://purl.obolibrary.org/obo/ZZ_"]

        # To report only what is new:
        # since = "origin/main"

        # Any code can be "error", "warning", "hint" or "off".
        [levels]
    "##]]
    .assert_eq(&folder.read("eland.toml"));
    assert_eq!(check(&folder, &[]), "exit 1\n10 error query ZZ_0000002\n");
    assert!(refusal(&folder, &["init"]).contains("exists already"));
    folder.eland(&["init", "src/ontology"]).success();
    assert!(folder.read("src/ontology/eland.toml").contains("\"../sparql/undefined-violation.sparql\""));
}

#[test]
fn text_fits_on_a_screen() {
    let many = String::from_iter((0..70).map(|n| format!("class A{n}\n  @label \"same\"\nA{n} ⊑ B\nA{n} ⊑ C\n")));
    let folder = Folder::with(&[("a.el", &format!("{many}B ⊑ C\nX ≡ ∃r.X\nexpect C ⊑ B\n"))]);
    let text = folder.eland(&["check", "a.el"]).stdout;
    assert!(text.lines().count() < 60, "{text}");
    for part in ["70 hints, which `--hints` lists", "warning[cycle]", "| expect C ⊑ B", "50 more warnings"] {
        assert!(text.contains(part), "{part}: {text}");
    }
    assert_eq!(folder.eland(&["check", "a.el", "--hints"]).stdout.matches("hint[redundant]").count(), 70);
    assert_eq!(folder.eland(&["check", "a.el", "--all"]).stdout.matches("warning[duplicate-label]").count(), 70);
}

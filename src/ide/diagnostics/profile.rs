//! `profile` and `gfp`: statements that leave their file's fragment, and `gfp` definitions that have no meaning.

use std::sync::Arc;

use super::written::{Spot, statement};
use super::{Anchor, Code, Diagnostic, Found, Inspection, Ledger, Lint, Note, Notes, Severity, Stale, TextChange};
use crate::ide::Context;
use crate::model::{Annotated, Axiom, EntityKind, Iri, Profile};
use crate::reasoner::{Changes, Reasoner};
use crate::services::profile::{Ranges, Violation, gfp_violation, violation};
use crate::services::structure::is_definition;
use crate::syntax::{StatementKind, TextRange};
use crate::workspace::db::{self, ChunkInput, Db};
use crate::workspace::{Chunk, File, Ontology, Stated, Update};

/// How many of a name's other statements are related places.
const RELATED: usize = 10;

/// What one statement shows by itself.
pub struct Fragments;

impl Lint for Fragments {
    fn reads_imports(&self) -> bool {
        true
    }

    fn edited(&mut self, change: &TextChange, stale: &mut Stale) {
        for axiom in change.update.added.iter().chain(&change.update.removed) {
            if let Axiom::Gfp(name, _) = **axiom
                && stale.ontology.profiles().contains(&Profile::Hybrid)
            {
                stale.name(name);
            }
        }
    }

    fn find(&mut self, ontology: Ontology, chunk: Chunk, found: &mut Found) {
        let violations = chunk.ask(violations);
        for (statement, profile, violation) in violations.iter() {
            let head = chunk.lowered().statements[*statement].head();
            match profile {
                Some(profile) => {
                    report(found, Code::Profile, head, violation, format!("is outside {}", described(*profile)))
                }
                None => {
                    let rule = "cannot stand in a `gfp` definition, which is built from `⊤`, `⊓`, `∃` and names";
                    report(found, Code::Gfp, head, violation, rule.to_owned());
                }
            }
        }
        if chunk.file.profiles().contains(&Profile::Hybrid) {
            let is_plain =
                |it: &Stated| it.axiom().is_some_and(|it| it.is_logical() && !matches!(**it, Axiom::Gfp(..)));
            let inside = chunk.statements().enumerate().filter(|(at, _)| violations.iter().all(|it| it.0 != *at));
            for (_, stated) in inside.filter(|(_, it)| it.statement.kind == StatementKind::Axiom && is_plain(it)) {
                gfp_use(ontology, stated, found);
            }
        }
    }
}

/// The number of a statement, the profile that it leaves, and how. Without a profile, it is no `gfp` definition.
type Violations = Arc<[(usize, Option<Profile>, Violation)]>;

#[salsa::tracked(returns(clone))]
fn violations(db: &dyn Db, chunk: ChunkInput) -> Violations {
    let (lowered, profiles, mut all) = (db::lowered(db, chunk), db::profiles(db, chunk.source(db).file), Vec::new());
    for (at, statement) in lowered.statements.iter().enumerate().filter(|(_, it)| it.kind == StatementKind::Axiom) {
        let Some(Annotated { axiom, .. }) = lowered.axioms_of(statement).first() else { continue };
        all.extend(gfp_violation(axiom).map(|violation| (at, None, violation)));
        all.extend(profiles.iter().find_map(|&profile| Some((at, Some(profile), violation(axiom, profile)?))));
    }
    all.into()
}

fn described(profile: Profile) -> String {
    let fragment = match profile {
        Profile::El => "OWL 2 EL",
        Profile::Restricted => "acyclic definitions over `⊤`, `⊓` and n-ary `∃`",
        Profile::Hybrid => "`gfp` definitions over OWL 2 EL",
        Profile::Eli => "EL with inverse roles",
        Profile::FlMinus => "definitions over `⊓`, `∀` and `∃r.⊤`",
        Profile::Alc => "`¬`, `⊓`, `⊔`, `∃` and `∀`",
    };
    format!("`profile {}` ({fragment})", profile.name())
}

fn report(found: &mut Found, code: Code, head: TextRange, violation: &Violation, rule: String) {
    let (what, spot) = (violation.what.clone(), violation.place.clone().map(Spot::new));
    found.add(code, head, move |cx, diagnostic| {
        diagnostic.message = format!("{what} {rule}");
        let found = spot.as_ref().and_then(|spot| spot.find(cx, diagnostic));
        diagnostic.range = found.map_or(diagnostic.range, |(range, _)| range);
    });
}

fn gfp_use(ontology: Ontology, stated: Stated, found: &mut Found) {
    let mut mentions = stated.mentions().map(|it| *it.mention);
    let Some(used) = mentions.find(|it| it.kind == Some(EntityKind::Class) && ontology.is_gfp(it.iri)) else { return };
    found.add(Code::Profile, used.range, move |cx, diagnostic| {
        let name = cx.quoted(used.iri);
        diagnostic.message =
            format!("{name} is a `gfp` name: under `profile hybrid` only `gfp` definitions and tests use one");
        relate_all(cx, diagnostic, cx.ontology.gfp_definitions(used.iri), |_| format!("{name} is defined here"));
    });
}

/// Relates the statements of some axioms, other than the one that the diagnostic stands on.
fn relate_all<'a>(
    cx: &Context,
    diagnostic: &mut Diagnostic,
    axioms: impl IntoIterator<Item = &'a Arc<Axiom>>,
    message: impl Fn(&Axiom) -> String,
) {
    for axiom in axioms.into_iter().take(RELATED) {
        for stated in cx.ontology.statements_of(axiom).into_iter().take(RELATED) {
            if stated.head() != diagnostic.range {
                diagnostic.relate(stated.head(), message(axiom));
            }
        }
    }
}

pub fn second_gfp_definition(name: Iri, axioms: Vec<Arc<Axiom>>) -> Note {
    Note::new(Code::Gfp, move |cx, diagnostic| {
        diagnostic.message = format!("{} is defined a second time: a `gfp` name has one definition", cx.quoted(name));
        relate_all(cx, diagnostic, &axioms, |_| "it is also defined here".to_owned());
    })
}

pub fn second_statement(name: Iri, axioms: Vec<Arc<Axiom>>) -> Note {
    Note::new(Code::Profile, move |cx, diagnostic| {
        let rule = "under `profile restricted` a name has either one `≡` or any number of `⊑`";
        diagnostic.message = format!("{} has a definition and a further statement: {rule}", cx.quoted(name));
        let what = |axiom: &Axiom| if is_definition(axiom) { "a definition of it" } else { "an inclusion of it" };
        relate_all(cx, diagnostic, &axioms, |axiom| what(axiom).to_owned());
    })
}

/// OWL 2 EL's rule on ranges and chains. It is kept up whatever the profiles, as there are few such axioms.
#[derive(Default)]
pub struct ChainRanges {
    ranges: Ranges,
    noted: Ledger<[Arc<Axiom>; 2]>,
}

impl Inspection for ChainRanges {
    fn inspect(&mut self, _: &Reasoner, update: &Update, _: &Changes, notes: &mut Notes) {
        if self.ranges.update(&update.added, &update.removed) {
            let anchored = |pair: [Arc<Axiom>; 2]| (Anchor::OneOf(pair.clone().map(Anchor::Axiom).into()), pair);
            self.noted.replace(self.ranges.violations().into_iter().map(anchored), notes, |pair| {
                [lacking_range(pair.clone())]
            });
        }
    }
}

fn lacking_range([chain, range]: [Arc<Axiom>; 2]) -> Note {
    let note = Note::new(Code::Profile, move |cx, diagnostic| {
        let (Axiom::Chain(roles, implied), Axiom::Range(_, class)) = (&*chain, &*range) else { return };
        let (writer, Some(&last)) = (cx.writer(), roles.last()) else { return };
        let (implied, needed) = (writer.role(*implied), Axiom::Range(last, class.clone()));
        diagnostic.message = format!(
            "a chain implies `{implied}`, which has the range `{}`: OWL 2 EL then needs `{}` too",
            writer.concept(class),
            writer.axiom(&needed)
        );
        for (axiom, what) in [(&chain, "the chain"), (&range, "the range")] {
            if let Some(stated) = statement(cx, diagnostic, axiom) {
                diagnostic.relate(stated.head(), what);
            }
        }
    });
    let holds_to_el = |file: File| {
        file.profiles().iter().any(|it| matches!(it, Profile::El | Profile::Hybrid)).then_some(Severity::Error)
    };
    note.with_level(holds_to_el)
}

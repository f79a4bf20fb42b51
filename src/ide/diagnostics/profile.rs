//! `profile` and `gfp`: statements that leave their file's fragment, and `gfp` definitions that have no meaning.

use std::sync::Arc;

use super::written::{Spot, statement};
use super::{Anchor, Code, Diagnostic, Found, Inspection, Ledger, Lint, Note, Notes, Severity, Stale, TextChange};
use crate::ide::Context;
use crate::model::{Axiom, EntityKind, Iri, Profile};
use crate::reasoner::{Changes, Reasoner};
use crate::services::profile::{Ranges, Violation, gfp_violation, violation};
use crate::services::structure::is_definition;
use crate::syntax::StatementKind;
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
        let profiles = chunk.file.profiles();
        for stated in chunk.statements().filter(|stated| stated.statement.kind == StatementKind::Axiom) {
            let Some(axiom) = stated.axiom() else { continue };
            if let Some(violation) = gfp_violation(axiom) {
                let rule = "cannot stand in a `gfp` definition, which is built from `⊤`, `⊓`, `∃` and names";
                report(found, Code::Gfp, stated, violation, rule.to_owned());
            }
            if let Some((profile, violation)) = profiles.iter().find_map(|&it| Some((it, violation(axiom, it)?))) {
                report(found, Code::Profile, stated, violation, format!("is outside {}", described(profile)));
            } else if profiles.contains(&Profile::Hybrid) && axiom.is_logical() && !matches!(**axiom, Axiom::Gfp(..)) {
                gfp_use(ontology, stated, found);
            }
        }
    }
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

fn report(found: &mut Found, code: Code, stated: Stated, Violation { what, place }: Violation, rule: String) {
    let spot = place.map(Spot::new);
    found.add(code, stated.statement.head(), move |cx, diagnostic| {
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

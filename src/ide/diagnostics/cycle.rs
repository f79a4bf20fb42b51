//! `cycle`: definitions that depend on each other, and are not all `gfp`.
//!
//! ```text
//! X ≡ P ⊓ ∃r.X   ⟶   gfp X ≡ P ⊓ ∃r.X
//! ```

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::written::statement;
use super::{Code, Diagnostic, Fix, Note};
use crate::ide::{Context, TextEdit, listed};
use crate::model::{Axiom, Iri};
use crate::services::structure::{Cycle, Rules, expansion};
use crate::syntax::Usage;

/// Of a longer path, the message names only so many steps, and the related places only so many.
const NAMED: usize = 8;
const RELATED: usize = 50;

const WITHOUT_GFP: &str = "A class falls under such a definition only if it is already known to fall under one of the circle. \
                           If only one direction is meant, state it as a subclass axiom.";

pub fn note(rules: Rules, cycle: Arc<Cycle>, beyond_el: Arc<AtomicUsize>) -> Note {
    Note::new(Code::Cycle, move |cx, diagnostic| {
        let own = cx.file.statement_at(diagnostic.range.range.start()).and_then(|stated| stated.axiom());
        let start = cycle.path.iter().position(|(axiom, _)| Some(axiom) == own).unwrap_or_default();
        let path = cycle.path[start..].iter().chain(&cycle.path[..start]);
        let name = cycle.path[(start + cycle.path.len() - 1) % cycle.path.len()].1;

        let reader = cx.reader();
        let mut steps: Vec<String> =
            [name].into_iter().chain(path.clone().map(|it| it.1)).take(NAMED).map(|it| reader.name(it)).collect();
        if cycle.path.len() >= NAMED {
            steps.extend((cycle.path.len() > NAMED).then(|| "…".to_owned()).into_iter().chain([reader.name(name)]));
        }
        let stake = match rules {
            Rules::Usual => "read descriptively, the definition classifies less than you probably meant",
            Rules::Restricted => "`profile restricted` allows no cycle",
        };
        diagnostic.message = format!("{} depends on itself ({}): {stake}", cx.quoted(name), steps.join(" → "));
        path.take(RELATED).for_each(|(axiom, next)| _ = relate(cx, diagnostic, axiom, *next));

        let is_in_el = |axiom: &Arc<Axiom>| cx.ontology.statements_of(axiom).iter().all(|it| it.chunk.file.is_el());
        // OWL and OBO cannot say `gfp`, and no engine decides it beside axioms beyond EL.
        let may_be_gfp = cycle.plain.iter().take(RELATED).all(is_in_el) && beyond_el.load(Ordering::Relaxed) == 0;
        if rules == Rules::Usual && !may_be_gfp {
            diagnostic.details.push(WITHOUT_GFP.to_owned());
        } else if rules == Rules::Usual {
            diagnostic.details.push(advice(&cycle).to_owned());
            let fix = diagnostic.fixes.is_some().then(|| mark_gfp(cx, &cycle)).flatten();
            diagnostic.fix(|| fix);
        }
    })
}

fn advice(cycle: &Cycle) -> &'static str {
    if cycle.could_be_gfp {
        "A plain definition may have many solutions, and only what holds in all of them follows. Mark it `gfp` to mean \
         the greatest one, so that whatever fits the pattern without end falls under it."
    } else {
        "`gfp` would mean the greatest solution, but it needs one definition for each name, built from `⊤`, `⊓`, `∃` \
         and names. If only one direction is meant, write `⊑`."
    }
}

fn relate(cx: &Context, diagnostic: &mut Diagnostic, axiom: &Axiom, next: Iri) -> Option<()> {
    let (stated, (name, _)) = (statement(cx, diagnostic, axiom)?, expansion(axiom)?);
    let mention = stated.mentions().find(|it| it.mention.iri == next && it.mention.usage == Usage::Used);
    let range = mention.map_or(stated.head(), |mention| mention.range());
    diagnostic.relate(range, format!("{} depends on {} here", cx.quoted(name), cx.quoted(next)));
    Some(())
}

fn mark_gfp(cx: &Context, cycle: &Cycle) -> Option<Fix> {
    let plain = Some(&cycle.plain).filter(|_| cycle.could_be_gfp)?;
    let edits = plain.iter().map(|axiom| {
        let stated = *cx.ontology.statements_of(axiom).first().filter(|stated| stated.chunk.file.is_el())?;
        let (file, (name, body)) = (stated.chunk.file, expansion(axiom)?);
        let opens_with_name = stated.mentions().next()?.mention.range.start() == stated.statement.range.start();
        Some(if opens_with_name {
            TextEdit::insert(file, stated.head().range.start(), "gfp ")
        } else {
            TextEdit::replace(
                stated.head(),
                cx.in_file(file.id).writer().axiom(&Axiom::Gfp(name, body.first()?.clone())),
            )
        })
    });
    let names = plain.iter().filter_map(|axiom| expansion(axiom)).take(3).map(|(name, _)| cx.reader().name(name));
    let title = format!("Mark the cycle `gfp` ({})", listed(names, plain.len()));
    Some(Fix { title, edits: edits.collect::<Option<_>>()? })
}

//! A difference between two versions, for people to read.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{counted, markdown};
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::Reasoner;
use crate::services::diff::{Both, Diff, Tally};
use crate::services::redundancy::stated_parents;
use crate::syntax::Printer;

/// A list of what came, marked `+`, and of what went, marked `-`.
pub struct Section<'a> {
    pub title: &'static str,
    pub counts: [usize; 2],
    pub lines: Box<dyn Iterator<Item = String> + 'a>,
}

impl<'a> Section<'a> {
    /// At most `limit` of each kind are listed.
    pub fn of<T>(
        title: &'static str,
        both: &'a Both<T>,
        limit: usize,
        word: impl Fn(&T) -> String + Copy + 'a,
    ) -> Section<'a> {
        let lines = [('+', &both.gained), ('-', &both.lost)].into_iter().flat_map(move |(sign, all)| {
            let rest = (all.len() > limit).then(|| format!("{sign} … and {} more", all.len() - limit));
            all.iter()
                .take(limit)
                .map(move |it| format!("{sign} {}", word(it).replace(char::is_control, " ")))
                .chain(rest)
        });
        Section { title, counts: [both.gained.len(), both.lost.len()], lines: Box::new(lines) }
    }

    pub fn heading(&self) -> String {
        format!("{} (+{} −{})", self.title, self.counts[0], self.counts[1])
    }
}

/// Those that are not empty, the gravest first.
pub fn sections<'a>(diff: &'a Diff, printer: &'a Printer, limit: usize) -> Vec<Section<'a>> {
    let pair = |&(a, b): &(Iri, Iri)| [a, b].map(Concept::class);
    let mut all = vec![
        Section::of("Stated axioms", &diff.stated, limit, |axiom| printer.axiom(axiom)),
        Section::of("Unsatisfiable classes", &diff.unsatisfiable, limit, |&class| printer.name(class)),
        Section::of("Equivalent classes", &diff.equivalent, limit, move |it| {
            printer.axiom(&Axiom::EquivalentClasses(pair(it).into()))
        }),
        Section::of("Inferred subsumptions", &diff.inferred, limit, move |it| {
            let [sub, sup] = pair(it);
            printer.axiom(&Axiom::SubClass(sub, sup))
        }),
        Section::of("Classes", &diff.classes, limit, |&class| printer.name(class)),
    ];
    all.retain(|section| section.counts != [0, 0]);
    all
}

/// Leaves out the inferred subsumptions that follow from the others and from the stated ones by transitivity: those
/// of a new parent's ancestors, and those of a class's descendants. Returns a remark that counts them.
pub fn keep_most_specific(diff: &mut Diff, reasoner: &Reasoner) -> Option<String> {
    let before = diff.inferred.gained.len() + diff.inferred.lost.len();
    for (inferred, stated) in
        [(&mut diff.inferred.gained, &diff.stated.gained), (&mut diff.inferred.lost, &diff.stated.lost)]
    {
        let mut above = FxHashMap::<Iri, FxHashSet<Iri>>::default();
        for (sub, sup) in inferred.iter().copied().chain(stated.iter().flat_map(|axiom| stated_parents(axiom))) {
            above.entry(sub).or_default().insert(sup);
        }
        inferred.retain(|&(sub, sup)| {
            let is_lower = |&other: &Iri| reasoner.is_subclass(other, sup) && !reasoner.is_subclass(sup, other);
            let has_it = |parent: &Iri| above.get(parent).is_some_and(|own| own.contains(&sup));
            !above[&sub].iter().any(is_lower) && !reasoner.parents(sub).iter().any(has_it)
        });
    }
    let hidden = before - diff.inferred.gained.len() - diff.inferred.lost.len();
    (hidden > 0).then(|| format!("Left out, as implied by the rest: {}.", counted(hidden, "subsumption")))
}

/// What the reader has to know before the lists.
pub fn remarks(diff: &Diff, is_complete: bool) -> Vec<&'static str> {
    let inconsistent = match diff.consistent {
        [true, true] => None,
        [true, false] => Some("The ontology became inconsistent, so everything follows from it."),
        [false, true] => Some("The ontology is no longer inconsistent. Everything followed from it before."),
        [false, false] => Some("The ontology was inconsistent, and still is."),
    };
    let incomplete = "The comparison is incomplete: further subsumptions may follow in either version.";
    inconsistent.into_iter().chain((!is_complete).then_some(incomplete)).collect()
}

pub const NO_DIFFERENCE: &str = "No difference in what is stated or inferred.";

pub fn to_markdown(remarks: &[&str], sections: Vec<Section>) -> String {
    let mut out: String = remarks.iter().map(|remark| format!("**{remark}**\n\n")).collect();
    for section in sections {
        let (heading, lines) = (section.heading(), section.lines.collect::<Vec<_>>());
        let _ = writeln!(out, "### {heading}\n\n{}\n", markdown::fenced("diff", &lines.join("\n")));
    }
    format!("{}\n", if out.is_empty() { NO_DIFFERENCE } else { out.trim_end() })
}

/// Such as `+12 −3 inferred`.
pub fn summary(tally: &Tally) -> String {
    let inferred = format!("+{} −{} inferred", tally.gained, tally.lost);
    match tally.unsatisfiable {
        _ if !tally.is_consistent => "inconsistent: everything is inferred".into(),
        0 => inferred,
        count => format!("{inferred}, {} unsatisfiable", counted(count, "class")),
    }
}

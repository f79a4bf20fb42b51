//! The reason for a step of a proof, in words.

use super::Voice;
use crate::ide::listed;
use crate::model::{Concept, Role};
use crate::services::explain::{Reason, Step};

/// How many items of a list in a sentence are named.
const NAMED: usize = 12;

fn list<T>(items: &[T], word: impl Fn(&T) -> String) -> String {
    listed(items.iter().take(NAMED).map(word), items.len())
}

/// A clause that can follow the step's conclusion.
pub fn reason(voice: &Voice, step: &Step) -> String {
    let concept = |concept: &Concept| voice.concept(concept);
    let role = |role: &Role| (voice.quote)(&voice.printer.role(*role));
    match &step.reason {
        Reason::Stated if step.premises.is_empty() => "by logic alone".into(),
        Reason::Stated if step.premises.len() == 1 => "directly".into(),
        Reason::Stated => "as each part of it holds".into(),
        Reason::Through(between) => format!("by way of {}", list(between, concept)),
        Reason::Condition(condition) => format!("as it meets the condition {}", concept(condition)),
        Reason::Disjoint(first, second) => {
            format!("as it would be both {} and {}, and nothing is", concept(first), concept(second))
        }
        Reason::Range(over) => format!("by the range of {}", role(over)),
        Reason::Successor((path, special), (wider, general)) => {
            let roles = (path[..] != [*wider]).then(|| format!("{} is a kind of {}", list(path, role), role(wider)));
            let is_plain = special == general || *general == Concept::Top;
            let fillers = (!is_plain).then(|| format!("{} falls under {}", concept(special), concept(general)));
            format!("as {}", listed(roles.into_iter().chain(fillers), 0))
        }
        Reason::EmptySuccessor(filler) => format!("as it needs some {}, and there can be none", concept(filler)),
        Reason::Chain(chain, implied) if chain.iter().all(|it| it == implied) => {
            format!("as {} is transitive", role(implied))
        }
        Reason::Chain(chain, implied) => {
            format!("as {} gives {}", chain.iter().map(role).collect::<Vec<_>>().join(" followed by "), role(implied))
        }
        Reason::Matching(pairs) => {
            let pairs = list(pairs, |(have, need)| format!("{} for {}", concept(have), concept(need)));
            format!("by a matching that gives each filler a successor of its own: {pairs}")
        }
        Reason::Simulation(pairs) => {
            let pairs = list(pairs, |(it, name)| format!("{} as {}", concept(it), concept(&Concept::class(*name))));
            format!("by a simulation: take {pairs}, and each meets its `gfp` definition")
        }
        Reason::Empty(empty) => format!("as {} can have no instance, and so falls under anything", concept(empty)),
        Reason::Inconsistent => "as the ontology contradicts itself, so that everything follows".into(),
        Reason::Cases(cases) => format!("by cases on {}", list(cases, concept)),
        Reason::Universal(over, filler) => format!("using that {} leads only to {}", role(over), concept(filler)),
        Reason::Counting(over) => format!("by counting the successors over {}", role(over)),
        Reason::Values(property) => {
            format!("by comparing the values of {}", (voice.quote)(&voice.printer.name(*property)))
        }
        Reason::Together if step.premises.len() < 2 => "by logic alone".into(),
        Reason::Together => "taken together".into(),
    }
}

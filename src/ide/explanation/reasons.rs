//! The reason for a step of a proof, in words.

use super::Voice;
use crate::ide::listed;
use crate::model::{Concept, Role, Term};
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
        Reason::Domain(over) => format!("by the domain of {}", role(over)),
        Reason::Range(over) => format!("by the range of {}", role(over)),
        Reason::Successor((path, special), (wider, general)) => {
            let roles = (path[..] != [*wider]).then(|| format!("{} is a kind of {}", list(path, role), role(wider)));
            let is_plain = special == general || *general == Concept::Top;
            let fillers = (!is_plain).then(|| format!("{} falls under {}", concept(special), concept(general)));
            format!("as {}", listed(roles.into_iter().chain(fillers), 0))
        }
        Reason::EmptySuccessor(filler) => format!("as it needs some {}, and there can be none", concept(filler)),
        Reason::Chain(chain, implied) | Reason::Unfolded(chain, implied) if chain.iter().all(|it| it == implied) => {
            format!("as {} is transitive", role(implied))
        }
        Reason::Chain(chain, implied) | Reason::Unfolded(chain, implied) => {
            format!("as {} gives {}", chain.iter().map(role).collect::<Vec<_>>().join(" followed by "), role(implied))
        }
        Reason::Matching(pairs) => {
            let pairs = list(pairs, |(have, need)| format!("{} for {}", voice.subject(have), concept(need)));
            format!("by a matching that gives each filler a successor of its own: {pairs}")
        }
        Reason::Simulation(pairs) => {
            let pairs = list(pairs, |(it, name)| format!("{} as {}", concept(it), concept(&Concept::class(*name))));
            format!("by a simulation: take {pairs}, and each meets its `gfp` definition")
        }
        Reason::Empty(empty) => format!("as {} can have no instance, and so falls under anything", concept(empty)),
        Reason::Inconsistent => "as the ontology contradicts itself, so that everything follows".into(),
        Reason::Universal(over, filler) => format!("as every successor over {} is in {}", role(over), concept(filler)),
        Reason::Inverse(over, seen) => {
            format!(
                "as {} leads back to it from that successor, which is therefore in {}",
                role(&over.inverse()),
                concept(seen)
            )
        }
        Reason::Back(over, filler) => {
            format!("as it has a successor over {} whose predecessors are all in {}", role(over), concept(filler))
        }
        Reason::Collected(over) => format!("by collecting the value restrictions on {}", role(over)),
        Reason::Compared(_, Concept::Bottom) => "as there can be no such successor".into(),
        Reason::Compared(special, general) if special == general => "as a restriction holds for every subrole".into(),
        Reason::Compared(special, general) => format!("as {} falls under {}", concept(special), concept(general)),
        Reason::Cases(cases) => format!("by cases on {}", list(cases, concept)),
        Reason::Contradiction(assumed) => format!("as it cannot be in {}", concept(assumed)),
        Reason::Negation => "by moving the negation inwards".into(),
        Reason::AtMostOne(over) => format!("as it has such a successor over {}, and may have only one", role(over)),
        Reason::Counting(over) => format!("by counting the successors over {}", role(over)),
        Reason::Same => "as it is that individual".into(),
        Reason::Values => "by comparing the data values".into(),
        Reason::Rule(binding) if binding.is_empty() => "by the rule".into(),
        Reason::Rule(binding) => {
            let pairs = list(binding, |(variable, value)| {
                let value = match value {
                    Term::Individual(name) | Term::Variable(name) => voice.printer.name(*name),
                    Term::Literal(literal) => voice.printer.literal(literal),
                };
                format!("{} for {}", (voice.quote)(&value), (voice.quote)(&format!("?{}", variable.local_name())))
            });
            format!("by the rule, with {pairs}")
        }
        Reason::Roles => "by the role axioms".into(),
        Reason::Folded(count) => format!("in {count} steps that are left out here"),
        Reason::Together if step.premises.len() < 2 => "by logic alone".into(),
        Reason::Together => "taken together".into(),
    }
}

/// The name of the step's rule, as `docs/explanations.md` lists it. None where the step only restates its premises.
pub fn rule(step: &Step) -> Option<&'static str> {
    Some(match step.reason {
        Reason::Stated | Reason::Folded(_) | Reason::Together => return None,
        Reason::Condition(Concept::Exists(..) | Concept::HasValue(..)) | Reason::Successor(..) => "CR5",
        Reason::Condition(Concept::And(_)) => "CR4",
        Reason::Through(_) | Reason::Condition(_) => "CR3",
        Reason::Disjoint(..) => "clash",
        Reason::Domain(_) => "domain",
        Reason::Range(_) => "range",
        Reason::EmptySuccessor(_) => "R⊥",
        Reason::Chain(..) => "R∘",
        Reason::Matching(_) => "matching",
        Reason::Simulation(_) => "simulation",
        Reason::Empty(_) | Reason::Inconsistent => "ex falso",
        Reason::Universal(..) => "∀-rule",
        Reason::Inverse(..) => "inverse",
        Reason::Back(..) => "i.CR3",
        Reason::Collected(_) => "∀-merge",
        Reason::Compared(..) => "∀-comparison",
        Reason::Unfolded(..) => "∀+-rule",
        Reason::Cases(_) => "⊔-rule",
        Reason::Contradiction(_) => "refutation",
        Reason::Negation => "NNF",
        Reason::AtMostOne(_) | Reason::Counting(_) => "≤-rule",
        Reason::Same => "equality",
        Reason::Values => "datatypes",
        Reason::Rule(_) => "SWRL",
        Reason::Roles => "role box",
    })
}

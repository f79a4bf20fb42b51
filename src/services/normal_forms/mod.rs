//! The normal forms of the textbooks. Each says of the original names exactly what the input does.

mod hybrid;
mod nnf;
#[cfg(test)]
mod tests;
mod unfolded;

use std::sync::Arc;

use super::profile::violation;
use crate::model::{Axiom, Concept, Iri, Profile};
use crate::reasoner::normal_form;

pub use unfolded::MOST_CONCEPTS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    El,
    Eli,
    Hybrid,
    Nnf,
    Unfolded,
}

/// Why an axiom has no place in a form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A construct outside the form's fragment, as a noun phrase.
    Construct(String),
    /// It is no `gfp` definition, and uses this `gfp` name.
    UsesGfp(Iri),
    Redefines(Iri),
    /// This name depends on itself.
    Cycle(Iri),
    TooLarge,
    TooDeep,
}

pub type Refusals = Vec<(Arc<Axiom>, Obstacle)>;

/// Makes `_N1`, `_N2` and so on.
struct FreshNames {
    stem: String,
    count: usize,
}

impl FreshNames {
    fn next(&mut self) -> Iri {
        self.count += 1;
        Iri::joined(&self.stem, &self.count.to_string())
    }
}

/// Takes distinct logical axioms. Fresh names are `_N1`, `_N2`, … in `namespace`, with more `_` in front if `is_taken`
/// says that some name starts so.
pub fn normalize(
    axioms: &[Arc<Axiom>],
    form: Form,
    namespace: &str,
    is_taken: impl Fn(&str) -> bool,
) -> Result<Vec<Axiom>, Refusals> {
    let mut stems = (1..).map(|length| format!("{namespace}{}N", "_".repeat(length)));
    let fresh = FreshNames { stem: stems.find(|stem| !is_taken(stem)).unwrap_or_default(), count: 0 };
    let el = || normal_form::normalize(&axioms.iter().map(|it| &**it).collect::<Vec<_>>(), namespace, &is_taken);
    match form {
        Form::El => Ok(el()),
        Form::Eli => {
            refuse(axioms, |axiom| outside(axiom, Profile::Eli))?;
            Ok(el().into_iter().map(without_existential_on_the_left).collect())
        }
        Form::Hybrid => hybrid::normalize(axioms, fresh),
        Form::Nnf => nnf::normalize(axioms),
        Form::Unfolded => unfolded::normalize(axioms, fresh),
    }
}

fn refuse(axioms: &[Arc<Axiom>], mut obstacle: impl FnMut(&Arc<Axiom>) -> Option<Obstacle>) -> Result<(), Refusals> {
    let all: Refusals = axioms.iter().filter_map(|axiom| Some((axiom.clone(), obstacle(axiom)?))).collect();
    if all.is_empty() { Ok(()) } else { Err(all) }
}

fn outside(axiom: &Arc<Axiom>, profile: Profile) -> Option<Obstacle> {
    violation(axiom, profile).map(|it| Obstacle::Construct(it.what))
}

/// From the EL normal form to the i.normal form: `∃r.A ⊑ B` is `A ⊑ ∀r⁻.B`. See Baader, Horrocks, Lutz and Sattler,
/// "An Introduction to Description Logic" (2017), Corollary 6.15.
fn without_existential_on_the_left(axiom: Axiom) -> Axiom {
    match axiom {
        Axiom::SubClass(Concept::Exists(role, filler), sup) => {
            Axiom::SubClass(*filler, Concept::forall(role.inverse(), sup))
        }
        Axiom::Range(role, range) => Axiom::SubClass(Concept::Top, Concept::forall(role, range)),
        other => other,
    }
}

/// The same constructor over other operands.
fn map_operands(concept: &Concept, map: impl FnMut(&Concept) -> Concept) -> Concept {
    let mut operands: Vec<Concept> = concept.operands().iter().map(map).collect();
    match *concept {
        Concept::And(_) => Concept::and(operands),
        Concept::Or(_) => Concept::or(operands),
        Concept::Nary(role, _) => Concept::Nary(role, operands.into()),
        Concept::Not(_) => operands.remove(0).negated(),
        Concept::Exists(role, _) => Concept::exists(role, operands.remove(0)),
        Concept::Forall(role, _) => Concept::forall(role, operands.remove(0)),
        Concept::Count(bound, count, role, _) => Concept::Count(bound, count, role, Box::new(operands.remove(0))),
        _ => concept.clone(),
    }
}

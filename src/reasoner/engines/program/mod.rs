//! A theory compiled to rules over terms, which ELI saturation and the tableau both run.
//!
//! Terms are only ever derived, never negated: a rule fires when its one or two premises are in an element's label,
//! so an element pays only for the axioms that it reaches. All choice is in [`Kind::Or`] and [`Kind::AtMost`].

mod absorption;
mod automata;
mod compiler;
mod unfolding;
mod values;

use std::collections::BTreeMap;
use std::ops::Index;

pub use compiler::{Unfolding, compile};
use rustc_hash::{FxHashMap, FxHashSet};
pub use values::{SetId, Sets};

use super::theory::{Expr, RoleId, Roles, Rule, Theory};
use crate::model::Iri;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    /// Holds everywhere, and stands in no label.
    pub const TOP: Term = Term(0);
    pub const BOTTOM: Term = Term(1);

    /// The sum of these over a label stands for the label: two labels agree by chance once in 2¹²⁸ times.
    pub fn fingerprint(self) -> u128 {
        scatter(self.0.into())
    }
}

/// Two rounds of SplitMix64.
pub fn scatter(seed: u64) -> u128 {
    let mix = |step: u64| {
        let mut bits = seed.wrapping_mul(2).wrapping_add(step).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        u128::from(bits ^ bits >> 31)
    };
    mix(1) << 64 | mix(2)
}

/// So many distinct neighbours with each term.
pub type Fillers = Box<[(Term, u64)]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Means nothing beyond its rules.
    Name,
    Class(Iri),
    Nominal(usize),
    /// The disjuncts that look cheapest come first.
    Or(Box<[Term]>),
    Exists(RoleId, Fillers),
    /// The negation of `Exists`, which `≤n r.C` is with n + 1 times `C`.
    AtMost(RoleId, Fillers),
    /// Crosses one edge of the role or of a role below it. Rules take care of chains.
    All(RoleId, Term),
    Loop(RoleId),
    /// `∃` and `∀` over the top role.
    Somewhere(Term),
    Everywhere(Term),
    /// One of the theory's data ranges, or with `false` its complement.
    Values(usize, bool),
    /// A model that has this may break the axioms that [`Theory::blame`] names.
    Doubt(Expr),
}

pub struct Entry {
    pub kind: Kind,
    implies: Vec<Term>,
    /// Another premise and the conclusion, sorted.
    pairs: Vec<(Term, Term)>,
    /// Whether an `AtMost` counts the neighbours that have it.
    pub is_counted: bool,
}

pub struct Key {
    /// Marks the named individuals of the class.
    pub member: Term,
    /// For each role, the terms that stand for having a certain named successor.
    pub successors: Vec<FxHashSet<Term>>,
    pub properties: Vec<RoleId>,
}

/// Something to satisfy: an element, or one individual, with a term.
#[derive(Clone, Copy)]
pub struct Goal {
    pub individual: Option<usize>,
    pub term: Term,
}

pub struct Program {
    pub theory: Theory,
    entries: Vec<Entry>,
    /// What every object has.
    pub universal: Vec<Term>,
    /// By role: what the target of an edge has.
    ranges: Vec<Vec<Term>>,
    /// By role: what an element with an edge to itself has.
    loops: Vec<Vec<Term>>,
    pub classes: FxHashMap<Iri, Term>,
    /// By individual.
    pub nominals: Vec<Term>,
    /// The lazily unfolded classes, with their negations. An element can be in one without having it in its label.
    pub unfolded: BTreeMap<Term, Term>,
    /// For a long union: the term that each of its cases implies.
    satisfied: FxHashMap<Term, Term>,
    pub keys: Vec<Key>,
    pub rules: Vec<Rule<Term>>,
    /// For a role in a rule's body that is not simple: the terms that stand for having an individual as a successor.
    pub named_successors: FxHashMap<RoleId, FxHashMap<Term, usize>>,
    /// By question: it follows when none of its goals can be satisfied.
    pub counterexamples: Vec<Vec<Goal>>,
    /// The classes of the task.
    pub subjects: Vec<Term>,
    /// Whether an element that is not an individual can be or reach one.
    pub has_nominals: bool,
    /// Whether there is a [`Kind::Everywhere`].
    pub is_global: bool,
}

impl Index<Term> for Program {
    type Output = Entry;

    fn index(&self, term: Term) -> &Entry {
        &self.entries[term.0 as usize]
    }
}

impl Program {
    pub fn roles(&self) -> &Roles {
        &self.theory.roles
    }

    pub fn range(&self, role: RoleId) -> &[Term] {
        &self.ranges[role.index()]
    }

    pub fn loops(&self, role: RoleId) -> &[Term] {
        &self.loops[role.index()]
    }

    pub fn class_name(&self, term: Term) -> Option<Iri> {
        if let Kind::Class(name) = self[term].kind { Some(name) } else { None }
    }

    /// Whether a label that is closed under the rules has a case of a union.
    pub fn is_satisfied(&self, union: Term, has: impl Fn(Term) -> bool) -> bool {
        match (self.satisfied.get(&union), &self[union].kind) {
            (Some(&satisfied), _) => has(satisfied),
            (None, Kind::Or(cases)) => cases.iter().any(|&case| has(case)),
            (None, _) => true,
        }
    }

    /// Whether individuals can bear on each other without assertions that connect them.
    pub fn is_entangled(&self) -> bool {
        self.has_nominals || self.is_global || !self.keys.is_empty() || !self.rules.is_empty()
    }

    /// Gathers what the rules conclude from `term` in a label, each with its other premise, or else `⊤`.
    pub fn conclusions(
        &self,
        term: Term,
        label: impl ExactSizeIterator<Item = Term>,
        has: impl Fn(Term) -> bool,
        found: &mut Vec<(Term, Term)>,
    ) {
        let Entry { implies, pairs, .. } = &self[term];
        found.extend(implies.iter().map(|&conclusion| (Term::TOP, conclusion)));
        if pairs.len() <= 4 * label.len() {
            return found.extend(pairs.iter().filter(|&&(other, _)| has(other)));
        }
        for other in label {
            // The pairs of the other premise mirror these, and are usually far fewer.
            let theirs = &self[other].pairs;
            let from_here = &theirs[theirs.partition_point(|pair| pair.0 < term)..];
            found.extend(from_here.iter().take_while(|pair| pair.0 == term).map(|pair| (other, pair.1)));
        }
    }
}

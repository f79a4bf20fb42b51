//! From inclusions to rules, with as much as possible of each among the premises.
//!
//! An expression becomes a term in two ways. Its *implied* term forces it on an element. Its *detected* term, which
//! only a Horn expression has, is derived for every element that it holds of: `∃r.C` by `C ⊑ ∀r⁻.X`.

use super::compiler::Compiler;
use super::{Kind, Term};
use crate::model::DataRange;
use crate::reasoner::engines::theory::{Expr, RoleId, Shape};

/// Up to so many disjoint classes exclude each other pair by pair.
const RADIX: usize = 16;

impl Compiler {
    fn shape(&self, expr: Expr) -> Shape {
        self.program.theory.exprs[expr].clone()
    }

    pub fn include(&mut self, sub: Expr, sup: Expr) {
        let (cases, parts) = (self.program.theory.exprs.conjuncts(!sub), self.program.theory.exprs.conjuncts(sup));
        if cases.len() > 1 {
            for case in cases {
                self.include(!case, sup);
            }
        } else if parts.len() > 1 && self.is_horn(sub) {
            for part in parts {
                self.include(sub, part);
            }
        } else {
            let counterexample = self.program.theory.exprs.and([sub, !sup]);
            self.clause(Vec::new(), counterexample, Vec::new());
        }
    }

    /// `⨅ premises ⊓ expr ⊑ ⨆ cases`
    pub fn clause(&mut self, mut premises: Vec<Term>, expr: Expr, mut cases: Vec<Term>) {
        let mut guessed = Vec::new();
        for conjunct in self.program.theory.exprs.conjuncts(expr) {
            if self.is_horn(conjunct) {
                premises.push(self.detected(conjunct));
            } else {
                cases.push(self.implied(!conjunct));
                guessed.push(conjunct);
            }
        }
        let conclusion = self.any_of(cases);
        let kind = &self.program[conclusion].kind;
        if matches!(kind, Kind::Or(_)) || premises.is_empty() && !matches!(kind, Kind::All(..)) {
            for conjunct in guessed {
                let guard = self.guard(conjunct);
                premises.push(self.detected(guard));
            }
        }
        self.rule(premises, conclusion);
    }

    /// Binary absorption: all premises but the last are gathered under shared names.
    fn rule(&mut self, mut premises: Vec<Term>, conclusion: Term) {
        premises.retain(|&premise| premise != Term::TOP);
        premises.sort_unstable();
        premises.dedup();
        match premises[..] {
            _ if conclusion == Term::TOP => {}
            [] => self.imply(Term::TOP, conclusion),
            [Term::BOTTOM, ..] => {}
            [only] => self.imply(only, conclusion),
            [first, ref middle @ .., last] => {
                let gathered = middle.iter().fold(first, |a, &b| {
                    self.conjunctions.get(&(a, b)).copied().unwrap_or_else(|| {
                        let both = self.name();
                        self.pair(a, b, both);
                        self.conjunctions.insert((a, b), both);
                        both
                    })
                });
                self.pair(gathered, last, conclusion);
            }
        }
    }

    fn any_of(&mut self, mut cases: Vec<Term>) -> Term {
        cases.retain(|&case| case != Term::BOTTOM);
        cases.sort_by_key(|&case| match self.program[case].kind {
            Kind::All(..) | Kind::AtMost(..) | Kind::Values(..) => 0,
            Kind::Exists(..) | Kind::Somewhere(_) | Kind::Nominal(_) => 2,
            _ => 1,
        });
        match cases[..] {
            _ if cases.contains(&Term::TOP) => Term::TOP,
            [] => Term::BOTTOM,
            [only] => only,
            _ => self.term(Kind::Or(cases.into())),
        }
    }

    /// Members of a large group differ in some digit of their numbers, which takes n log n rules instead of n².
    pub fn disjoint(&mut self, group: &[Expr]) {
        let (horn, others): (Vec<_>, Vec<_>) = group.iter().partition(|&&member| self.is_horn(member));
        for (place, &member) in others.iter().enumerate() {
            for &other in horn.iter().chain(&others[..place]) {
                self.include(member, !other);
            }
        }
        let members: Vec<_> = horn.into_iter().map(|member| self.detected(member)).collect();
        if members.len() <= RADIX {
            return self.exclusive(&members);
        }
        for position in 0..=members.len().ilog(RADIX) {
            let digits = [(); RADIX].map(|()| self.name());
            self.exclusive(&digits);
            for (number, &member) in members.iter().enumerate() {
                self.imply(member, digits[number / RADIX.pow(position) % RADIX]);
            }
        }
    }

    fn exclusive(&mut self, terms: &[Term]) {
        for (place, &term) in terms.iter().enumerate() {
            for &other in terms[..place].iter() {
                self.rule(vec![term, other], Term::BOTTOM);
            }
        }
    }

    fn is_horn(&mut self, expr: Expr) -> bool {
        self.guard(expr) == expr
    }

    /// A Horn expression that the given one implies; the same one where that is Horn.
    pub fn guard(&mut self, expr: Expr) -> Expr {
        if let Some(&guard) = self.guards.get(&expr) {
            return guard;
        }
        let guard = match (self.shape(expr), expr.is_negated()) {
            (Shape::Class(_), false) if self.unfolded.contains(&expr) => Expr::TOP,
            (Shape::Top, _) | (Shape::Class(_) | Shape::Fresh | Shape::Nominal(_), false) => expr,
            (Shape::Loop(role), false) if self.program.roles().is_simple(role) => expr,
            (Shape::Loop(role), false) => self.program.theory.exprs.exists(role, Expr::TOP),
            (Shape::And(operands), false) => {
                let guards: Vec<_> = operands.iter().map(|&operand| self.guard(operand)).collect();
                self.program.theory.exprs.and(guards)
            }
            (Shape::And(operands), true) => {
                let guards: Vec<_> = operands.iter().map(|&operand| self.guard(!operand)).collect();
                self.program.theory.exprs.or(guards)
            }
            (Shape::Exists(role, fillers), false) => {
                let guards: Vec<_> = fillers.iter().map(|&(filler, _)| self.guard(filler)).collect();
                let exprs = &mut self.program.theory.exprs;
                let each: Vec<_> = guards.into_iter().map(|guard| exprs.exists(role, guard)).collect();
                exprs.and(each)
            }
            _ => Expr::TOP,
        };
        self.guards.insert(expr, guard);
        guard
    }

    pub fn detected(&mut self, expr: Expr) -> Term {
        if let Some(&term) = self.detected.get(&expr) {
            return term;
        }
        let term = match self.shape(expr) {
            Shape::Nominal(individual) => self.program.nominals[individual],
            Shape::And(operands) => {
                let name = self.name();
                if expr.is_negated() {
                    for &operand in operands.iter() {
                        self.clause(Vec::new(), !operand, vec![name]);
                    }
                } else {
                    self.clause(Vec::new(), expr, vec![name]);
                }
                name
            }
            Shape::Exists(role, fillers) => {
                let (name, filler) = (self.name(), self.detected(fillers[0].0));
                let looking_back = self.forall(role.inverse(), name);
                self.imply(filler, looking_back);
                name
            }
            _ => self.implied(expr),
        };
        self.detected.insert(expr, term);
        term
    }

    pub fn implied(&mut self, expr: Expr) -> Term {
        if let Some(&term) = self.implied.get(&expr) {
            return term;
        }
        let term = if expr.is_negated() { self.denied(!expr) } else { self.affirmed(expr) };
        self.implied.insert(expr, term);
        term
    }

    fn affirmed(&mut self, expr: Expr) -> Term {
        match self.shape(expr) {
            Shape::Top => Term::TOP,
            Shape::Class(name) => self.term(Kind::Class(name)),
            Shape::Fresh => self.name(),
            Shape::Nominal(individual) => {
                self.program.has_nominals = true;
                self.program.nominals[individual]
            }
            Shape::Loop(role) if self.program.roles().is_universal(role) => Term::TOP,
            Shape::Loop(role) => self.term(Kind::Loop(role)),
            Shape::And(operands) => {
                let terms: Vec<_> = operands.iter().map(|&operand| self.implied(operand)).collect();
                self.all_of(terms)
            }
            Shape::Exists(role, fillers) => {
                let fillers: Box<[_]> = fillers.iter().map(|&(filler, count)| (self.implied(filler), count)).collect();
                if !self.program.roles().is_universal(role) {
                    return self.term(Kind::Exists(role, fillers));
                }
                let each: Vec<_> = fillers.iter().map(|&(filler, _)| self.term(Kind::Somewhere(filler))).collect();
                if matches!(*fillers, [(_, 1)]) { each[0] } else { self.doubted(expr, each) }
            }
            Shape::Values(range) => self.term(Kind::Values(range, true)),
            Shape::Opaque(range) if matches!(self.program.theory.ranges[range].0, DataRange::Datatype(_)) => {
                let (datatype, doubt) = (self.name(), self.term(Kind::Doubt(expr)));
                self.unknown_datatypes.push((datatype, doubt));
                datatype
            }
            Shape::Opaque(_) => self.doubted(expr, []),
            Shape::Doubt(..) => self.term(Kind::Doubt(expr)),
        }
    }

    fn denied(&mut self, expr: Expr) -> Term {
        match self.shape(expr) {
            Shape::Top | Shape::Doubt(..) => Term::BOTTOM,
            Shape::Values(range) => self.term(Kind::Values(range, false)),
            Shape::Loop(_) | Shape::Opaque(_) if !self.is_horn(expr) => {
                let premises = vec![self.doubted(expr, []), self.implied(expr)];
                self.rule(premises.clone(), Term::BOTTOM);
                premises[0]
            }
            Shape::Exists(role, fillers) if !self.is_horn(expr) => match *fillers {
                [(filler, 1)] => {
                    let outside = self.implied(!filler);
                    self.forall(role, outside)
                }
                _ => self.at_most(expr, role, &fillers),
            },
            _ => {
                let name = self.name();
                self.clause(vec![name], expr, Vec::new());
                name
            }
        }
    }

    /// Over a role that is not simple only the edges are counted, which is sound.
    fn at_most(&mut self, expr: Expr, role: RoleId, fillers: &[(Expr, u64)]) -> Term {
        let mut terms = Vec::new();
        let mut counted = Vec::new();
        for &(filler, count) in fillers {
            let (term, choice) = self.counted(filler);
            counted.push((term, count));
            terms.extend((choice != Term::TOP).then(|| self.term(Kind::All(role, choice))));
        }
        terms.push(self.term(Kind::AtMost(role, counted.into())));
        match terms[..] {
            _ if !self.program.roles().is_simple(role) => self.doubted(expr, terms),
            [only] => only,
            _ => self.all_of(terms),
        }
    }

    /// The choose rule, `¬C ⊔ X`, for a filler that cannot be detected.
    fn counted(&mut self, filler: Expr) -> (Term, Term) {
        if self.is_horn(filler) {
            return (self.detected(filler), Term::TOP);
        }
        self.counted.get(&filler).copied().unwrap_or_else(|| {
            let (member, choice) = (self.name(), self.name());
            self.clause(vec![choice], filler, vec![member]);
            self.counted.insert(filler, (member, choice));
            (member, choice)
        })
    }

    fn doubted(&mut self, expr: Expr, terms: impl IntoIterator<Item = Term>) -> Term {
        let doubt = self.term(Kind::Doubt(expr));
        self.all_of(terms.into_iter().chain([doubt]))
    }
}

//! The compiler's state, and its course from a theory to a program.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Entry, Goal, Key, Kind, Program, Term};
use crate::reasoner::Budget;
use crate::reasoner::engines::theory::{self, Argument, Atom, Expr, RoleId, Rule, Shape, Theory};

/// Automata can be exponential in the depth of the role hierarchy; this bounds their memory.
const MAX_TERMS: usize = 8_000_000;

/// A longer union gets a term that each case implies, so that no label is searched for every case.
const LONG_UNION: usize = 32;

/// What to do with a definition such as `A ≡ ∀r.B`, which nothing in a label announces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unfolding {
    /// Unfold `A` and `¬A` where they turn up.
    Lazy,
    /// Decide `A` for every element, so that labels show all classes.
    Eager,
}

pub(super) struct Compiler {
    pub program: Program,
    ids: FxHashMap<Kind, Term>,
    pub implied: FxHashMap<Expr, Term>,
    pub detected: FxHashMap<Expr, Term>,
    pub guards: FxHashMap<Expr, Expr>,
    /// For a filler that is counted: the term to count, and the one that makes an element decide on it.
    pub counted: FxHashMap<Expr, (Term, Term)>,
    pub conjunctions: FxHashMap<(Term, Term), Term>,
    pub unfolded: FxHashSet<Expr>,
    /// The start states of the automata, and those of them that still lack their transitions.
    pub automata: FxHashMap<(RoleId, Term), Term>,
    pub unbuilt: Vec<Term>,
    /// The terms of datatypes whose values are not known, each with its doubt.
    pub unknown_datatypes: Vec<(Term, Term)>,
}

/// None where the budget or the memory ran out.
pub fn compile(theory: Theory, unfolding: Unfolding, budget: &Budget) -> Option<Program> {
    let mut compiler = Compiler::new(theory);
    compiler.definitions(unfolding);
    for (index, (sub, sup)) in std::mem::take(&mut compiler.program.theory.inclusions).into_iter().enumerate() {
        compiler.include(sub, sup);
        if index % 1024 == 1023 && budget.is_spent() {
            return None;
        }
    }
    for group in std::mem::take(&mut compiler.program.theory.disjoint) {
        compiler.disjoint(&group);
    }
    compiler.assertions();
    for key in std::mem::take(&mut compiler.program.theory.keys) {
        compiler.key(key);
    }
    for rule in std::mem::take(&mut compiler.program.theory.rules) {
        compiler.swrl_rule(rule);
    }
    for claims in std::mem::take(&mut compiler.program.theory.questions) {
        let goals = claims.iter().map(|claim| {
            let counterexample = compiler.program.theory.exprs.and([claim.sub, !claim.sup]);
            Goal { individual: claim.individual, term: compiler.implied(counterexample) }
        });
        let goals = goals.collect();
        compiler.program.counterexamples.push(goals);
    }
    let subjects = std::mem::take(&mut compiler.program.theory.subject_classes);
    compiler.program.subjects = subjects.into_iter().map(|class| compiler.implied(class)).collect();
    compiler.doubt_unknown_datatypes();
    let mut built = 0;
    while let Some(start) = compiler.unbuilt.pop() {
        compiler.build_automaton(start);
        built += 1;
        if compiler.program.entries.len() > MAX_TERMS || built % 1024 == 0 && budget.is_spent() {
            return None;
        }
    }
    Some(compiler.finish())
}

impl Compiler {
    fn new(theory: Theory) -> Compiler {
        let individuals = theory.individuals.len();
        let program = Program {
            theory,
            entries: Vec::new(),
            universal: Vec::new(),
            ranges: Vec::new(),
            loops: Vec::new(),
            classes: FxHashMap::default(),
            nominals: Vec::new(),
            unfolded: BTreeMap::new(),
            keys: Vec::new(),
            satisfied: FxHashMap::default(),
            rules: Vec::new(),
            named_successors: FxHashMap::default(),
            counterexamples: Vec::new(),
            subjects: Vec::new(),
            has_nominals: false,
            is_global: false,
        };
        let mut compiler = Compiler {
            program,
            ids: FxHashMap::default(),
            implied: FxHashMap::default(),
            detected: FxHashMap::default(),
            guards: FxHashMap::default(),
            counted: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            unfolded: FxHashSet::default(),
            automata: FxHashMap::default(),
            unbuilt: Vec::new(),
            unknown_datatypes: Vec::new(),
        };
        assert_eq!([compiler.name(), compiler.name()], [Term::TOP, Term::BOTTOM]);
        compiler.program.nominals =
            (0..individuals).map(|individual| compiler.term(Kind::Nominal(individual))).collect();
        compiler
    }

    fn push(&mut self, kind: Kind) -> Term {
        self.program.entries.push(Entry { kind, implies: Vec::new(), pairs: Vec::new(), is_counted: false });
        Term(self.program.entries.len() as u32 - 1)
    }

    /// A fresh name.
    pub fn name(&mut self) -> Term {
        self.push(Kind::Name)
    }

    /// A fresh name that implies the terms.
    pub fn all_of(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        let name = self.name();
        for term in terms {
            self.imply(name, term);
        }
        name
    }

    pub fn term(&mut self, kind: Kind) -> Term {
        if let Some(&term) = self.ids.get(&kind) {
            return term;
        }
        let term = self.push(kind.clone());
        match &kind {
            Kind::Class(name) => drop(self.program.classes.insert(*name, term)),
            Kind::AtMost(_, fillers) => {
                for &(filler, _) in fillers.iter() {
                    self.entry(filler).is_counted = true;
                }
            }
            Kind::Or(cases) if cases.len() > LONG_UNION => {
                let satisfied = self.name();
                for &case in cases {
                    self.imply(case, satisfied);
                }
                self.program.satisfied.insert(term, satisfied);
            }
            Kind::Everywhere(_) => self.program.is_global = true,
            _ => {}
        }
        self.ids.insert(kind, term);
        term
    }

    fn entry(&mut self, term: Term) -> &mut Entry {
        &mut self.program.entries[term.0 as usize]
    }

    pub fn imply(&mut self, premise: Term, conclusion: Term) {
        if conclusion != Term::TOP && premise != Term::BOTTOM {
            self.entry(premise).implies.push(conclusion);
        }
    }

    pub fn pair(&mut self, a: Term, b: Term, conclusion: Term) {
        self.entry(a).pairs.push((b, conclusion));
        self.entry(b).pairs.push((a, conclusion));
    }

    /// Each assertion is a rule for both its individuals, so that either brings the other into a model.
    fn assertions(&mut self) {
        for (a, role, b) in std::mem::take(&mut self.program.theory.edges) {
            let (a, b) = (self.program.nominals[a], self.program.nominals[b]);
            for (from, role, to) in [(a, role, b), (b, role.inverse(), a)] {
                if !self.program.roles().is_universal(role) {
                    let edge = self.term(Kind::Exists(role, Box::new([(to, 1)])));
                    self.imply(from, edge);
                }
            }
        }
        for (a, b) in std::mem::take(&mut self.program.theory.same) {
            let (a, b) = (self.program.nominals[a], self.program.nominals[b]);
            self.imply(a, b);
            self.imply(b, a);
        }
    }

    fn key(&mut self, key: theory::Key) {
        let theory = &mut self.program.theory;
        let named = (0..theory.individuals.len()).filter(|&individual| !theory.individuals[individual].is_anonymous());
        let named: Vec<_> = named.map(|individual| theory.exprs.intern(Shape::Nominal(individual))).collect();
        let any_named = theory.exprs.or(named.iter().copied());
        let members = theory.exprs.and([any_named, key.class]);
        let member = self.name();
        self.clause(Vec::new(), members, vec![member]);
        let mut successors = Vec::new();
        for role in key.roles {
            let having: Vec<_> = named.iter().map(|&name| self.program.theory.exprs.exists(role, name)).collect();
            successors.push(having.into_iter().map(|expr| self.detected(expr)).collect());
        }
        self.program.keys.push(Key { member, successors, properties: key.properties });
    }

    fn swrl_rule(&mut self, Rule { variables, body, head }: Rule<Expr>) {
        let mut detected = Vec::new();
        for atom in body {
            if let Atom::Role(role, ..) = atom
                && !self.program.roles().is_simple(role)
                && !self.program.named_successors.contains_key(&role)
            {
                let individuals = 0..self.program.nominals.len();
                let having = |individual| {
                    let exprs = &mut self.program.theory.exprs;
                    let nominal = exprs.intern(Shape::Nominal(individual));
                    let expr = exprs.exists(role, nominal);
                    (self.detected(expr), individual)
                };
                let terms = individuals.map(having).collect();
                self.program.named_successors.insert(role, terms);
            }
            detected.push(atom.map(|class| {
                let theory = &mut self.program.theory;
                let subject = match atom.arguments()[0] {
                    Argument::Variable(_) => theory.any_named(),
                    Argument::Individual(individual) => theory.exprs.intern(Shape::Nominal(individual)),
                };
                let (members, member) = (theory.exprs.and([subject, class]), self.name());
                self.clause(Vec::new(), members, vec![member]);
                member
            }));
        }
        let head = head.into_iter().map(|atom| atom.map(|class| self.implied(class))).collect();
        self.program.rules.push(Rule { variables, body: detected, head });
    }

    /// A datatype has some value, whatever its values are. That is enough for a data node with no other range, unless
    /// it may have to differ from another.
    fn doubt_unknown_datatypes(&mut self) {
        let (program, roles) = (&self.program, self.program.roles());
        let counts_values = |entry: &Entry| {
            matches!(&entry.kind, Kind::Exists(role, fillers) if roles.is_data(*role) && !matches!(**fillers, [(_, 1)]))
                || matches!(&entry.kind, Kind::AtMost(role, fillers) if roles.is_data(*role) && fillers[0].0 != Term::TOP)
        };
        let may_differ = !program.keys.is_empty()
            || roles.all().any(|role| roles.is_data(role) && !roles.disjoint(role).is_empty())
            || program.entries.iter().any(counts_values);
        let known = self.ids.iter().filter(|(kind, _)| matches!(kind, Kind::Values(..))).map(|(_, &term)| term);
        let mut ranges: Vec<Term> = known.collect();
        ranges.sort_unstable();
        for (datatype, doubt) in std::mem::take(&mut self.unknown_datatypes) {
            if may_differ {
                self.imply(datatype, doubt);
            }
            for &other in &ranges {
                self.pair(datatype, other, doubt);
            }
            ranges.push(datatype);
        }
    }

    /// Role absorption: a `∀` that holds everywhere leaves the labels, and becomes the range of its role.
    fn finish(self) -> Program {
        let Compiler { mut program, ids, .. } = self;
        let mut ranges = vec![Vec::new(); program.roles().all().count()];
        let mut everywhere = FxHashSet::from_iter([Term::TOP]);
        let mut pending = vec![Term::TOP];
        while let Some(term) = pending.pop() {
            pending.extend(program[term].implies.iter().filter(|&&next| everywhere.insert(next)));
            match program[term].kind {
                Kind::All(role, filler) => ranges[role.index()].push(filler),
                _ if term == Term::TOP => {}
                _ => program.universal.push(term),
            }
        }
        everywhere.retain(|&term| matches!(program[term].kind, Kind::All(..)));
        for entry in &mut program.entries {
            entry.implies.retain(|term| !everywhere.contains(term));
            entry.pairs.sort_unstable();
        }
        let roles = &program.theory.roles;
        for role in roles.all() {
            let supers = roles.supers(role).iter();
            let mut range: Vec<_> = supers.clone().flat_map(|sup| &ranges[sup.index()]).copied().collect();
            range.extend(roles.are_disjoint(role, role).then_some(Term::BOTTOM));
            program.ranges.push(range);
            program.loops.push(supers.filter_map(|sup| ids.get(&Kind::Loop(sup.forward()))).copied().collect());
        }
        program
    }
}

//! Structural subsumption for FL⁻ with atomic negation and unqualified number restrictions, over acyclic definitions:
//! normalise, then compare conjunct by conjunct. Normal forms are shared, so names are never expanded into trees.
//!
//! It is SUB(C, D) of Nebel, Helmert and Wölfl, "Description Logics – Algorithms" (2008), after Levesque and Brachman:
//!
//! | Step | Rewrites or tests | In |
//! |---|---|---|
//! | Unfolding | a defined name to its definition | `read_terminology` |
//! | Normalisation | `∀r.C ⊓ ∀r.D` to `∀r.(C ⊓ D)` | `merge_conjuncts` |
//! | Clashes | `A ⊓ ¬A` and `≥m r ⊓ ≤n r`, with `m > n`, to `⊥` | `intern` |
//! | SUB | each conjunct of `D` has a counterpart in `C` | `sub` |

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::rc::Rc;
use std::time::Instant;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::theory::{Expr, RoleId, Shape, Theory};
use super::{Findings, Found, Known, Task};
use crate::model::MAX_NESTING;
use crate::reasoner::{Answer, Budget, Effort, Engine};

/// Past these, the other engines take over: the one bounds the recursion, and the other the memory.
const MAX_DEPTH: usize = 4 * MAX_NESTING;
const MAX_SIZE: usize = 20_000_000;

/// How much may be built between two looks at the clock.
const SIZE_PER_CLOCK: usize = 4096;

type FormId = usize;
const TOP: FormId = 0;
const BOTTOM: FormId = 1;

/// `≥min r ⊓ ≤max r ⊓ ∀r.filler`
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Restriction {
    min: u64,
    max: u64,
    filler: FormId,
}

const UNRESTRICTED: Restriction = Restriction { min: 0, max: u64::MAX, filler: TOP };

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Form {
    /// Primitive classes and their negations, sorted.
    atoms: Vec<Expr>,
    roles: BTreeMap<RoleId, Restriction>,
}

/// Every method gives none where the input is outside the fragment, or too large.
struct Normaliser<'a> {
    theory: &'a Theory,
    budget: &'a Budget,
    /// Each with its depth.
    forms: Vec<(Rc<Form>, usize)>,
    /// By form: a Bloom filter over its atoms at each depth. It includes that of every form above.
    filters: Vec<u64>,
    ids: FxHashMap<Rc<Form>, FormId>,
    /// By individual: the conjunction of its assertions.
    individuals: Vec<FormId>,
    /// The classes that have a definition or stated superclasses.
    classes: FxHashMap<Expr, FormId>,
    conjunctions: FxHashMap<(FormId, FormId), FormId>,
    comparisons: FxHashMap<(FormId, FormId), bool>,
    size: usize,
}

/// None where the task is outside the fragment.
pub fn decide(task: &Task, theory: &Theory, started: Instant, budget: &Budget) -> Option<Findings> {
    let has_plain_roles = theory.roles.all().all(|role| theory.roles.is_unconstrained(role));
    let relates_individuals =
        !theory.edges.is_empty() || !theory.same.is_empty() || !theory.keys.is_empty() || !theory.rules.is_empty();
    if !has_plain_roles || relates_individuals || !theory.disjoint.is_empty() {
        return None;
    }
    let mut normaliser = Normaliser::new(theory, budget);
    normaliser.read_terminology()?;
    let mut answers = Vec::new();
    for claims in &theory.questions {
        let mut holds = true;
        for claim in claims {
            let (sub, sup) = (normaliser.form(claim.sub)?, normaliser.form(claim.sup)?);
            let sub = normaliser.merge_conjuncts(sub, claim.individual.map_or(TOP, |it| normaliser.individuals[it]))?;
            holds &= normaliser.sub(sub, sup)?;
        }
        answers.push(if holds { Answer::Yes } else { Answer::No });
    }
    let classes = theory.subject_classes.iter().map(|&class| Some((class, normaliser.normalise(class)?)));
    let classes = classes.collect::<Option<_>>()?;
    let classes = normaliser.classify(classes, &task.classes)?;
    let individuals = theory.subject_individuals.iter().map(|&it| (Expr::TOP, normaliser.individuals[it])).collect();
    let individuals = normaliser.classify(individuals, &task.individuals)?;
    let effort = Effort {
        engine: Engine::Structural,
        axioms: task.axioms.len(),
        classes: classes.len(),
        time: started.elapsed(),
    };
    Some(Findings {
        consistent: Answer::Yes,
        classes,
        individuals,
        answers,
        efforts: vec![effort],
        ..Findings::undecided(task)
    })
}

impl<'a> Normaliser<'a> {
    fn new(theory: &'a Theory, budget: &'a Budget) -> Normaliser<'a> {
        Normaliser {
            theory,
            budget,
            forms: vec![(Rc::default(), 0); 2],
            filters: vec![0, u64::MAX],
            individuals: vec![TOP; theory.individuals.len()],
            ids: FxHashMap::from_iter([(Rc::default(), TOP)]),
            classes: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            comparisons: FxHashMap::default(),
            size: 0,
        }
    }

    /// A class has one definition, or any number of stated superclasses. With those it keeps an atom of its own.
    fn read_terminology(&mut self) -> Option<()> {
        let Theory { exprs, definitions, inclusions, .. } = self.theory;
        let individual = |subject: Expr| match exprs[subject] {
            Shape::Nominal(individual) if !subject.is_negated() => Some(individual),
            _ => None,
        };
        let (assertions, inclusions): (Vec<_>, Vec<_>) =
            inclusions.iter().copied().partition(|it| individual(it.0).is_some());
        let statements: Vec<_> = definitions.iter().chain(&inclusions).copied().collect();
        if !statements.iter().all(|&(class, body)| exprs.is_class(class) && self.is_shaped(body)) {
            return None;
        }
        let primitive: BTreeSet<_> = inclusions.iter().map(|&(class, _)| class).collect();
        let defined: BTreeSet<_> = definitions.iter().map(|&(class, _)| class).collect();
        if defined.len() < definitions.len() || !defined.is_disjoint(&primitive) {
            return None;
        }
        let order = Some(exprs.in_order(&statements)).filter(|order| order.len() == statements.len())?;
        self.classes = statements.iter().map(|&(class, _)| (class, TOP)).collect();
        for class in primitive {
            let atom = self.intern(Form { atoms: vec![class], ..Form::default() })?;
            self.classes.insert(class, atom);
        }
        for (class, body) in order {
            let body = self.normalise(body)?;
            let form = self.merge_conjuncts(self.classes[&class], body)?;
            self.classes.insert(class, form);
        }
        for (subject, concept) in assertions {
            let (individual, form) = (individual(subject)?, self.form(concept)?);
            self.individuals[individual] = self.merge_conjuncts(self.individuals[individual], form)?;
        }
        // An inconsistency is left to the engines that report one.
        (!self.individuals.contains(&BOTTOM)).then_some(())
    }

    fn is_shaped(&self, expr: Expr) -> bool {
        match &self.theory.exprs[expr] {
            Shape::Top | Shape::Class(_) => true,
            Shape::And(operands) => !expr.is_negated() && operands.iter().all(|&operand| self.is_shaped(operand)),
            Shape::Exists(role, fillers) => {
                let roles = &self.theory.roles;
                let is_plain = !role.is_inverse() && !roles.is_data(*role) && !roles.is_universal(*role);
                is_plain
                    && match **fillers {
                        [(Expr::TOP, _)] => true,
                        [(outside, 1)] => expr.is_negated() && self.is_shaped(!outside),
                        _ => false,
                    }
            }
            _ => false,
        }
    }

    fn form(&mut self, expr: Expr) -> Option<FormId> {
        if self.is_shaped(expr) { self.normalise(expr) } else { None }
    }

    fn normalise(&mut self, expr: Expr) -> Option<FormId> {
        match &self.theory.exprs[expr] {
            Shape::Top => Some(if expr == Expr::TOP { TOP } else { BOTTOM }),
            Shape::Class(_) => match self.classes.get(&expr.positive()) {
                Some(&form) => (!expr.is_negated()).then_some(form),
                None => self.intern(Form { atoms: vec![expr], ..Form::default() }),
            },
            Shape::And(operands) => operands.iter().try_fold(TOP, |form, &operand| {
                let operand = self.normalise(operand)?;
                self.merge_conjuncts(form, operand)
            }),
            Shape::Exists(role, fillers) => {
                let restriction = match fillers[0] {
                    (_, min) if !expr.is_negated() => Restriction { min, ..UNRESTRICTED },
                    (Expr::TOP, beyond) => Restriction { max: beyond - 1, ..UNRESTRICTED },
                    (outside, _) => Restriction { filler: self.normalise(!outside)?, ..UNRESTRICTED },
                };
                self.intern(Form { atoms: Vec::new(), roles: BTreeMap::from([(*role, restriction)]) })
            }
            _ => None,
        }
    }

    fn spend(&mut self, size: usize) -> Option<()> {
        let before = self.size;
        self.size += size;
        (self.size <= MAX_SIZE && (before / SIZE_PER_CLOCK == self.size / SIZE_PER_CLOCK || !self.budget.is_spent()))
            .then_some(())
    }

    /// `∀r.⊥` and `≤0 r` become one form, and so do all contradictions.
    fn intern(&mut self, mut form: Form) -> Option<FormId> {
        self.spend(8 + form.atoms.len() + 8 * form.roles.len())?;
        for restriction in form.roles.values_mut().filter(|role| role.max == 0 || role.filler == BOTTOM) {
            (restriction.max, restriction.filler) = (0, BOTTOM);
        }
        form.roles.retain(|_, restriction| *restriction != UNRESTRICTED);
        if form.atoms.windows(2).any(|pair| pair[0] == !pair[1]) || form.roles.values().any(|role| role.min > role.max)
        {
            return Some(BOTTOM);
        }
        let depth = form.roles.values().map(|role| self.forms[role.filler].1 + 1).max().unwrap_or(0);
        let id = *self.ids.entry(Rc::new(form)).or_insert_with_key(|form| {
            let atoms = form.atoms.iter().map(|atom| 1 << (FxBuildHasher.hash_one(atom) % 64));
            let below = form.roles.values().map(|role| self.filters[role.filler].rotate_left(1));
            self.filters.push(atoms.chain(below).fold(0, |filter, bits| filter | bits));
            self.forms.push((form.clone(), depth));
            self.forms.len() - 1
        });
        (depth <= MAX_DEPTH).then_some(id)
    }

    /// Normalisation.
    ///
    /// ```text
    /// ∀r.C ⊓ ∀r.D
    /// ───────────
    /// ∀r.(C ⊓ D)
    /// ```
    fn merge_conjuncts(&mut self, a: FormId, b: FormId) -> Option<FormId> {
        let (a, b) = (a.min(b), a.max(b));
        if a == BOTTOM {
            return Some(BOTTOM);
        } else if a == TOP || a == b {
            return Some(b);
        } else if let Some(&both) = self.conjunctions.get(&(a, b)) {
            return Some(both);
        }
        let (mut both, other) = (Form::clone(&self.forms[a].0), self.forms[b].0.clone());
        both.atoms.extend(&other.atoms);
        both.atoms.sort();
        both.atoms.dedup();
        for (&role, theirs) in &other.roles {
            let ours = both.roles.entry(role).or_insert(UNRESTRICTED);
            let filler = self.merge_conjuncts(ours.filler, theirs.filler)?;
            *ours = Restriction { min: ours.min.max(theirs.min), max: ours.max.min(theirs.max), filler };
        }
        let both = self.intern(both)?;
        self.conjunctions.insert((a, b), both);
        Some(both)
    }

    /// SUB: every conjunct of `sup` needs a counterpart in `sub`.
    ///
    /// ```text
    ///                 C ⊑ D           m ≥ n            m ≤ n
    /// ─────        ───────────     ───────────      ───────────
    /// A ⊑ A        ∀r.C ⊑ ∀r.D     ≥m r ⊑ ≥n r      ≤m r ⊑ ≤n r
    /// ```
    fn sub(&mut self, sub: FormId, sup: FormId) -> Option<bool> {
        if sub == sup || sub == BOTTOM || sup == TOP || sup == BOTTOM {
            return Some(sub == sup || sup != BOTTOM);
        }
        if self.filters[sup] & !self.filters[sub] != 0 {
            return Some(false);
        }
        let (ours, theirs) = (self.forms[sub].0.clone(), self.forms[sup].0.clone());
        if !theirs.atoms.iter().all(|atom| ours.atoms.binary_search(atom).is_ok()) {
            return Some(false);
        } else if let Some(&known) = self.comparisons.get(&(sub, sup)) {
            return Some(known);
        }
        self.spend(4)?;
        let mut holds = true;
        for (role, wanted) in &theirs.roles {
            let given = ours.roles.get(role).unwrap_or(&UNRESTRICTED);
            holds =
                holds && given.min >= wanted.min && given.max <= wanted.max && self.sub(given.filler, wanted.filler)?;
        }
        self.comparisons.insert((sub, sup), holds);
        Some(holds)
    }

    /// The atoms of a form are its primitive subsumers. A defined class is tried only where its last atom is there.
    fn classify(&mut self, subjects: Vec<(Expr, FormId)>, known: &[Known]) -> Option<Vec<Found>> {
        let theory = self.theory;
        let mut by_atom = FxHashMap::<Option<Expr>, Vec<(Expr, FormId)>>::default();
        for &(class, _) in &theory.definitions {
            by_atom
                .entry(self.forms[self.classes[&class]].0.atoms.last().copied())
                .or_default()
                .push((class, self.classes[&class]));
        }
        let mut all = Vec::new();
        for ((class, form), known) in subjects.into_iter().zip(known) {
            if self.budget.is_spent() {
                return None;
            }
            let mut subsumers = self.forms[form].0.atoms.clone();
            for atom in subsumers.clone().into_iter().map(Some).chain([None]) {
                for &(defined, definition) in by_atom.get(&atom).into_iter().flatten() {
                    subsumers.extend(self.sub(form, definition)?.then_some(defined));
                }
            }
            let others = subsumers.into_iter().filter(|&other| other != class && !other.is_negated());
            let names =
                others.filter_map(|other| if let Shape::Class(name) = theory.exprs[other] { Some(name) } else { None });
            all.push(if form == BOTTOM { Found::unsatisfiable() } else { Found::beyond(known, names, true) });
        }
        Some(all)
    }
}

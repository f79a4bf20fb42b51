//! A module and its questions, reduced to the few forms that the engines tell apart.

mod axioms;
mod concepts;
mod expr;
mod questions;
mod rules;

pub use crate::reasoner::roles::{RoleId, Roles};
pub use expr::{Expr, Exprs, Shape};
pub use rules::{Argument, Atom, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Task;
use crate::model::{Axiom, DataRange, Iri};
use crate::reasoner::Obstacle;
use crate::reasoner::datatypes::ValueSet;

/// `sub ⊑ sup`, of one individual only where one is given.
#[derive(Clone, Copy)]
pub struct Claim {
    pub individual: Option<usize>,
    pub sub: Expr,
    pub sup: Expr,
}

pub struct Key {
    pub class: Expr,
    pub roles: Vec<RoleId>,
    pub properties: Vec<RoleId>,
}

#[derive(Default)]
pub struct Theory {
    pub exprs: Exprs,
    pub roles: Roles,
    pub inclusions: Vec<(Expr, Expr)>,
    /// A class and its equivalent.
    pub definitions: Vec<(Expr, Expr)>,
    pub disjoint: Vec<Vec<Expr>>,
    pub keys: Vec<Key>,
    /// The active ones.
    pub rules: Vec<Rule<Expr>>,
    pub individuals: Vec<Iri>,
    pub edges: Vec<(usize, RoleId, usize)>,
    pub same: Vec<(usize, usize)>,
    /// The data ranges, with their values where those are known.
    pub ranges: Vec<(DataRange, Option<ValueSet>)>,
    /// A question follows when all its claims do.
    pub questions: Vec<Vec<Claim>>,
    /// Those of the task, whose subsumers are wanted.
    pub subject_classes: Vec<Expr>,
    pub subject_individuals: Vec<usize>,

    individual_ids: FxHashMap<Iri, usize>,
    range_ids: FxHashMap<DataRange, Expr>,
    datatypes: FxHashMap<Iri, ValueSet>,
    /// The roles that are stated to be functional.
    functional: FxHashSet<RoleId>,
    /// The index of the axiom that is being read; none for a question.
    reading: Option<usize>,
    /// The axioms that use each expression which may turn out to be undecidable.
    users: FxHashMap<Expr, Vec<usize>>,
    /// The pairs of disjoint roles, with their axioms.
    separations: Vec<(RoleId, RoleId, usize)>,
}

impl Theory {
    /// With all rules active.
    pub fn of(task: &Task) -> Theory {
        Theory::with_rules(task, &|_| true)
    }

    /// `is_active` takes the index of a rule among the axioms.
    pub fn with_rules(task: &Task, is_active: &dyn Fn(usize) -> bool) -> Theory {
        let Task { axioms, questions, .. } = task;
        let mut theory = Theory::default();
        theory.define_datatypes(axioms);
        theory.functional = axioms.iter().filter_map(|axiom| theory.functional_role(axiom)).collect();
        let gfp_names =
            axioms.iter().filter_map(|axiom| if let Axiom::Gfp(name, _) = **axiom { Some(name) } else { None });
        let gfp_names = gfp_names.collect();
        for (index, axiom) in axioms.iter().enumerate() {
            theory.reading = Some(index);
            theory.read(axiom, index, &gfp_names);
        }
        theory.reading = None;
        theory.questions = questions.iter().map(|question| theory.claims(question, axioms)).collect();
        theory.subject_classes = task.classes.iter().map(|class| theory.class(class.name)).collect();
        theory.subject_individuals = task.individuals.iter().map(|known| theory.individual(known.name)).collect();
        let rules = axioms.iter().enumerate().filter_map(|(index, axiom)| match &**axiom {
            Axiom::Rule(rule) => Some((index, &**rule)),
            _ => None,
        });
        theory.read_rules(&rules.collect::<Vec<_>>(), is_active);
        theory.close_roles();
        theory
    }

    fn individual(&mut self, name: Iri) -> usize {
        *self.individual_ids.entry(name).or_insert_with(|| {
            self.individuals.push(name);
            self.individuals.len() - 1
        })
    }

    /// The axioms, by index, that a doubted expression stands for.
    pub fn blame(&self, doubt: Expr) -> Vec<(usize, Obstacle)> {
        let obstacle = match self.exprs[doubt] {
            Shape::Doubt(axiom, obstacle) => return axiom.map(|axiom| (axiom, obstacle)).into_iter().collect(),
            Shape::Opaque(_) => Obstacle::Datatype,
            _ => Obstacle::NonSimpleRole,
        };
        self.users.get(&doubt).into_iter().flatten().map(|&axiom| (axiom, obstacle)).collect()
    }

    /// A model with an element of `condition` may break the axiom.
    fn doubt(&mut self, condition: Expr, axiom: usize, obstacle: Obstacle) {
        let doubt = self.exprs.intern(Shape::Doubt(Some(axiom), obstacle));
        self.inclusions.push((condition, doubt));
    }

    fn close_roles(&mut self) {
        for (name, is_data) in [(Iri::BOTTOM_ROLE, false), (Iri::BOTTOM_DATA_PROPERTY, true)] {
            if let Some(bottom) = self.roles.find(name, is_data) {
                self.inclusions.push((self.exprs.exists(bottom, Expr::TOP), Expr::BOTTOM));
            }
        }
        self.roles.close();
        let irregular: Vec<_> = self.roles.chains().iter().filter(|chain| !chain.is_regular).cloned().collect();
        for chain in irregular {
            for &role in chain.links.iter().chain([&chain.implied]) {
                let source = self.exprs.exists(role, Expr::TOP);
                self.doubt(source, chain.axiom, Obstacle::IrregularChain);
            }
        }
        for (a, b, axiom) in std::mem::take(&mut self.separations) {
            if !self.roles.is_simple(a) || !self.roles.is_simple(b) {
                let sources = [a, b].map(|role| self.exprs.exists(role, Expr::TOP));
                let both = self.exprs.and(sources);
                self.doubt(both, axiom, Obstacle::NonSimpleRole);
            }
        }
    }
}

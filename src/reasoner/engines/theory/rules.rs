//! SWRL rules, read as DL-safe: a variable stands for a named individual. See Motik, Sattler and Studer, "Query
//! Answering for OWL-DL with Rules" (2005).
//!
//! Joins are costly, so at first a rule is only a doubt wherever its body may hold. It is *active* once a model has that.

use super::{Expr, RoleId, Shape, Theory};
use crate::model::{self, Concept, DataRange, DataRestriction, Iri, Term};
use crate::reasoner::Obstacle;

/// A variable, or an individual, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Variable(usize),
    Individual(usize),
}

/// `C` is what stands for a concept.
#[derive(Clone, Copy, Debug)]
pub enum Atom<C> {
    Class(C, Argument),
    Role(RoleId, Argument, Argument),
    Same(Argument, Argument),
    Different(Argument, Argument),
}

pub struct Rule<C> {
    pub variables: usize,
    pub body: Vec<Atom<C>>,
    /// All of them follow. With none, the body is a contradiction.
    pub head: Vec<Atom<C>>,
}

impl<C> Atom<C> {
    pub fn arguments(&self) -> [Argument; 2] {
        match *self {
            Atom::Class(_, only) => [only; 2],
            Atom::Role(_, a, b) | Atom::Same(a, b) | Atom::Different(a, b) => [a, b],
        }
    }

    pub fn map<D>(self, convert: impl FnOnce(C) -> D) -> Atom<D> {
        match self {
            Atom::Class(concept, only) => Atom::Class(convert(concept), only),
            Atom::Role(role, a, b) => Atom::Role(role, a, b),
            Atom::Same(a, b) => Atom::Same(a, b),
            Atom::Different(a, b) => Atom::Different(a, b),
        }
    }
}

/// The range of a data variable, if one property in the body gives it its value and only ranges test that.
fn range_of(variable: &Term, rule: &model::Rule) -> Option<DataRange> {
    let uses = |atom: &&model::Atom| atom.terms().contains(&variable);
    let (mut ranges, mut others) = (vec![DataRange::Datatype(Iri::LITERAL)], 0);
    for atom in rule.body.iter().filter(uses) {
        match atom {
            model::Atom::DataRange(range, _) => ranges.push(range.clone()),
            model::Atom::DataProperty(..) => others += 1,
            _ => return None,
        }
    }
    let is_local = others == 1 && !rule.head.iter().any(|atom| uses(&atom));
    is_local
        .then(|| if ranges.len() > 2 { DataRange::And(ranges.into()) } else { ranges.swap_remove(ranges.len() - 1) })
}

impl Theory {
    /// Comes after all that names an individual.
    pub(super) fn read_rules(&mut self, rules: &[(usize, &model::Rule)], is_active: &dyn Fn(usize) -> bool) {
        let mut read = Vec::new();
        for &(axiom, rule) in rules {
            self.reading = Some(axiom);
            read.push(self.rule(rule, axiom));
        }
        self.reading = None;
        for (&(axiom, _), rule) in rules.iter().zip(read) {
            if is_active(axiom) {
                self.rules.push(rule);
            } else {
                let condition = self.condition(&rule);
                self.doubt(condition, axiom, Obstacle::Rule);
            }
        }
    }

    /// The union of the individuals that have a name.
    pub fn any_named(&mut self) -> Expr {
        let named = (0..self.individuals.len()).filter(|&individual| !self.individuals[individual].is_anonymous());
        let nominals: Vec<_> = named.map(|individual| self.exprs.intern(Shape::Nominal(individual))).collect();
        self.exprs.or(nominals)
    }

    /// A concept with an instance wherever the body holds: what it says of the variable that it says most about.
    fn condition(&mut self, rule: &Rule<Expr>) -> Expr {
        let (named, mut best) = (self.any_named(), Vec::new());
        for variable in (0..rule.variables).map(Argument::Variable) {
            let mut conjuncts = vec![named];
            for &atom in &rule.body {
                conjuncts.extend(match atom {
                    Atom::Class(class, own) if own == variable && self.exprs.is_class(class) => Some(class),
                    Atom::Role(role, own, Argument::Variable(_)) if own == variable => {
                        Some(self.exprs.exists(role, named))
                    }
                    Atom::Role(role, Argument::Variable(_), own) if own == variable => {
                        Some(self.exprs.exists(role.inverse(), named))
                    }
                    _ => None,
                });
            }
            if conjuncts.len() > best.len() {
                best = conjuncts;
            }
        }
        self.exprs.and(best)
    }

    /// An atom that is not supported is left out of the body, and then the head is only a doubt.
    fn rule(&mut self, rule: &model::Rule, axiom: usize) -> Rule<Expr> {
        let mut variables = Vec::new();
        let (mut body, mut is_whole) = (Vec::new(), true);
        for atom in &rule.body {
            let has_property =
                |value| rule.body.iter().any(|it| matches!(it, model::Atom::DataProperty(_, _, own) if own == value));
            match (self.atom(atom, rule, &mut variables), atom) {
                (Some(atom), _) => body.push(atom),
                (None, model::Atom::DataRange(_, value @ Term::Variable(_)))
                    if has_property(value) && range_of(value, rule).is_some() => {}
                (None, model::Atom::DataProperty(property, subject, _)) => {
                    is_whole = false;
                    let any = DataRestriction::Exists(DataRange::Datatype(Iri::LITERAL));
                    let has_value = self.data(*property, &any);
                    body.extend(self.argument(subject, &mut variables).map(|it| Atom::Class(has_value, it)));
                }
                (None, _) => is_whole = false,
            }
        }
        let head: Vec<_> = rule.head.iter().map(|atom| self.atom(atom, rule, &mut variables)).collect();
        let is_doubted = !is_whole || head.iter().any(Option::is_none);
        let mut head: Vec<_> = head.into_iter().flatten().filter(|_| is_whole).collect();
        if is_doubted {
            match body.first() {
                Some(first) => {
                    let doubt = self.exprs.intern(Shape::Doubt(Some(axiom), Obstacle::Rule));
                    head.push(Atom::Class(doubt, first.arguments()[0]));
                }
                None => {
                    self.doubt(Expr::TOP, axiom, Obstacle::Rule);
                    return Rule {
                        variables: 1,
                        body: vec![Atom::Class(Expr::BOTTOM, Argument::Variable(0))],
                        head: Vec::new(),
                    };
                }
            }
        }
        Rule { variables: variables.len(), body, head }
    }

    fn argument(&mut self, term: &Term, variables: &mut Vec<Iri>) -> Option<Argument> {
        match *term {
            Term::Individual(name) => Some(Argument::Individual(self.individual(name))),
            Term::Variable(name) => {
                variables.extend((!variables.contains(&name)).then_some(name));
                variables.iter().position(|&known| known == name).map(Argument::Variable)
            }
            Term::Literal(_) => None,
        }
    }

    fn atom(&mut self, atom: &model::Atom, rule: &model::Rule, variables: &mut Vec<Iri>) -> Option<Atom<Expr>> {
        Some(match atom {
            model::Atom::Class(concept, only) => Atom::Class(self.concept(concept), self.argument(only, variables)?),
            model::Atom::Role(role, a, b) => {
                Atom::Role(self.role(*role), self.argument(a, variables)?, self.argument(b, variables)?)
            }
            model::Atom::Same(a, b) => Atom::Same(self.argument(a, variables)?, self.argument(b, variables)?),
            model::Atom::Different(a, b) => Atom::Different(self.argument(a, variables)?, self.argument(b, variables)?),
            model::Atom::DataProperty(property, subject, value) => {
                let restriction = match value {
                    Term::Literal(literal) => DataRestriction::HasValue(literal.clone()),
                    _ => DataRestriction::Exists(range_of(value, rule)?),
                };
                let concept = self.concept(&Concept::Data(*property, Box::new(restriction)));
                Atom::Class(concept, self.argument(subject, variables)?)
            }
            model::Atom::DataRange(..) | model::Atom::BuiltIn(..) => return None,
        })
    }
}

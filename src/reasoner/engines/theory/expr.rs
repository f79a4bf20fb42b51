//! Hash-consed concepts over `⊓`, n-ary `∃` and negation. A negation costs one bit, so `⊔`, `∀` and `≤` are duals.

use std::ops::{Index, Not};

use rustc_hash::{FxHashMap, FxHashSet};

use super::RoleId;
use crate::model::Iri;
use crate::reasoner::Obstacle;
use crate::reasoner::matching::tally;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expr(u32);

impl Expr {
    pub const TOP: Expr = Expr(0);
    pub const BOTTOM: Expr = Expr(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Without its negation.
    pub fn positive(self) -> Expr {
        Expr(self.0 & !1)
    }
}

impl Not for Expr {
    type Output = Expr;

    fn not(self) -> Expr {
        Expr(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Top,
    Class(Iri),
    /// A class that no axiom mentions.
    Fresh,
    Nominal(usize),
    Loop(RoleId),
    And(Box<[Expr]>),
    /// Pairwise distinct successors, so many in each filler.
    Exists(RoleId, Box<[(Expr, u64)]>),
    /// One of the theory's data ranges, whose values are known.
    Values(usize),
    /// One whose values are not.
    Opaque(usize),
    /// Holds of everything, but a model in which it is derived may break the axiom with this index.
    Doubt(Option<usize>, Obstacle),
}

pub struct Exprs {
    shapes: Vec<Shape>,
    ids: FxHashMap<Shape, Expr>,
}

impl Default for Exprs {
    fn default() -> Exprs {
        Exprs { shapes: vec![Shape::Top], ids: FxHashMap::default() }
    }
}

impl Index<Expr> for Exprs {
    type Output = Shape;

    fn index(&self, expr: Expr) -> &Shape {
        &self.shapes[expr.0 as usize / 2]
    }
}

impl Exprs {
    pub fn intern(&mut self, shape: Shape) -> Expr {
        *self.ids.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push(shape.clone());
            Expr((self.shapes.len() as u32 - 1) * 2)
        })
    }

    pub fn is_class(&self, expr: Expr) -> bool {
        !expr.is_negated() && matches!(self[expr], Shape::Class(_))
    }

    pub fn conjuncts(&self, expr: Expr) -> Vec<Expr> {
        match &self[expr] {
            Shape::And(operands) if !expr.is_negated() => operands.to_vec(),
            _ if expr == Expr::TOP => Vec::new(),
            _ => vec![expr],
        }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        let mut all: Vec<_> = operands.into_iter().flat_map(|operand| self.conjuncts(operand)).collect();
        all.sort_unstable();
        all.dedup();
        match all[..] {
            [] => Expr::TOP,
            [only] => only,
            [Expr::BOTTOM, ..] => Expr::BOTTOM,
            _ if all.windows(2).any(|pair| pair[0] == !pair[1]) => Expr::BOTTOM,
            _ => self.intern(Shape::And(all.into())),
        }
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        !self.and(operands.into_iter().map(Expr::not))
    }

    pub fn distinct(&mut self, role: RoleId, fillers: impl IntoIterator<Item = (Expr, u64)>) -> Expr {
        let fillers = tally(fillers.into_iter().filter(|&(_, count)| count > 0));
        if fillers.iter().any(|&(filler, _)| filler == Expr::BOTTOM) {
            return Expr::BOTTOM;
        }
        if fillers.is_empty() { Expr::TOP } else { self.intern(Shape::Exists(role, fillers.into_boxed_slice())) }
    }

    pub fn exists(&mut self, role: RoleId, filler: Expr) -> Expr {
        self.distinct(role, [(filler, 1)])
    }

    pub fn forall(&mut self, role: RoleId, filler: Expr) -> Expr {
        !self.exists(role, !filler)
    }

    /// The classes in an expression. `=n r.C` holds `C` twice, so shared parts are visited once.
    fn classes(&self, expr: Expr) -> Vec<Expr> {
        let (mut pending, mut seen, mut classes) = (vec![expr], FxHashSet::default(), Vec::new());
        while let Some(expr) = pending.pop() {
            match &self[expr] {
                Shape::Class(_) => classes.push(expr.positive()),
                Shape::And(operands) if seen.insert(expr) => pending.extend(operands),
                Shape::Exists(_, fillers) if seen.insert(expr) => pending.extend(fillers.iter().map(|filler| filler.0)),
                _ => {}
            }
        }
        classes
    }

    /// Statements about classes, each after all those about the classes that it uses, less those that reach a cycle.
    pub fn in_order(&self, statements: &[(Expr, Expr)]) -> Vec<(Expr, Expr)> {
        // For each class: how many of its statements are still to come, and the statements that use it.
        let mut classes = FxHashMap::<Expr, (usize, Vec<usize>)>::default();
        for &(class, _) in statements.iter() {
            classes.entry(class).or_default().0 += 1;
        }
        let mut missing = vec![0; statements.len()];
        for (user, &(_, body)) in statements.iter().enumerate() {
            for class in self.classes(body) {
                if let Some((_, users)) = classes.get_mut(&class) {
                    users.push(user);
                    missing[user] += 1;
                }
            }
        }
        let mut ready: Vec<_> = (0..statements.len()).filter(|&place| missing[place] == 0).collect();
        let mut order = Vec::new();
        while let Some(place) = ready.pop() {
            order.push(statements[place]);
            let (to_come, users) = classes.entry(statements[place].0).or_default();
            *to_come -= 1;
            for &user in if *to_come == 0 { &users[..] } else { &[] } {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
        order
    }
}

//! Definitions. One that absorption would turn into a choice for every element is unfolded lazily instead.

use rustc_hash::FxHashMap;

use super::Term;
use super::compiler::{Compiler, Unfolding};
use crate::reasoner::engines::theory::Expr;

impl Compiler {
    /// Comes before all other rules, since it settles which classes can be detected.
    pub fn definitions(&mut self, unfolding: Unfolding) {
        let definitions = std::mem::take(&mut self.program.theory.definitions);
        let candidates = if unfolding == Unfolding::Lazy { self.unfoldable(&definitions) } else { Vec::new() };
        for (class, body) in candidates {
            if body != Expr::TOP && self.guard(body) == Expr::TOP {
                self.unfolded.insert(class);
                let (positive, negative) = (self.implied(class), self.name());
                self.implied.insert(!class, negative);
                self.pair(positive, negative, Term::BOTTOM);
                self.program.unfolded.insert(positive, negative);
            }
        }
        for (class, body) in definitions {
            if !self.unfolded.contains(&class) {
                self.include(class, body);
                self.include(body, class);
                continue;
            }
            for (class, body) in [(class, body), (!class, !body)] {
                let (premise, conclusion) = (self.implied(class), self.implied(body));
                self.imply(premise, conclusion);
            }
        }
    }

    /// The acyclic definitions of classes that are on the left of nothing else, each after those that it uses.
    fn unfoldable(&self, definitions: &[(Expr, Expr)]) -> Vec<(Expr, Expr)> {
        let theory = &self.program.theory;
        let subjects = definitions.iter().chain(&theory.inclusions).map(|(subject, _)| subject);
        let mut uses = FxHashMap::<Expr, usize>::default();
        for &subject in subjects.chain(theory.disjoint.iter().flatten()) {
            *uses.entry(subject).or_default() += 1;
        }
        let unique: Vec<_> = definitions.iter().copied().filter(|(class, _)| uses[class] == 1).collect();
        theory.exprs.in_order(&unique)
    }
}

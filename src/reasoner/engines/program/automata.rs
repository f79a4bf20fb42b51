//! `∀r.C` over chains: the automaton of `r`, whose states are terms and whose transitions are `∀` over single edges.

use super::compiler::Compiler;
use super::{Kind, Term};
use crate::reasoner::engines::theory::RoleId;

impl Compiler {
    /// The start state of the automaton that carries `filler` to all `role`-successors.
    pub fn forall(&mut self, role: RoleId, filler: Term) -> Term {
        let roles = self.program.roles();
        if filler == Term::TOP {
            return Term::TOP;
        } else if roles.is_universal(role) {
            return self.term(Kind::Everywhere(filler));
        } else if roles.is_simple(role) {
            return self.term(Kind::All(role, filler));
        } else if let Some(&start) = self.automata.get(&(role, filler)) {
            return start;
        }
        // Paths that go on from the final state must not go on from every element of the filler.
        let goes_on = roles.chains_of(role).any(|chain| chain.is_regular && roles.split(chain).0);
        let end = if goes_on { self.all_of([filler]) } else { filler };
        let start = self.term(Kind::All(role, end));
        self.automata.extend([((role, filler), start), ((role, end), start)]);
        self.unbuilt.push(start);
        start
    }

    pub fn build_automaton(&mut self, start: Term) {
        let Kind::All(role, end) = self.program[start].kind else { return };
        for child in self.program.roles().complex_children(role) {
            let inner = self.forall(child, end);
            self.imply(start, inner);
        }
        for chain in self.program.roles().chains_of(role).cloned().collect::<Vec<_>>() {
            if !chain.is_regular {
                // No automaton is finite here, so the chain is followed over single edges only.
                let path = chain.links.iter().rfold(end, |next, &link| self.term(Kind::All(link, next)));
                self.imply(start, path);
                continue;
            }
            let (starts_with_role, links, ends_with_role) = self.program.roles().split(&chain);
            let target = if ends_with_role { start } else { end };
            let path = links.iter().rfold(target, |next, &link| self.forall(link, next));
            self.imply(if starts_with_role { end } else { start }, path);
        }
    }
}

//! The targets of links, successors before predecessors, as far as the told rules show them.

use super::fact::{Context, Fact, FactSet, Term};
use super::graph::Network;
use super::index::Index;

enum Step {
    Visit(Fact),
    Enter(Context),
    Leave(Context),
}

/// A depth-first walk through told rules and links. It is lazy, so that saturation can start before it ends.
pub struct PostOrder<'a> {
    index: &'a Index,
    network: &'a Network,
    seen: FactSet,
    entered: Vec<bool>,
    stack: Vec<Step>,
}

impl<'a> PostOrder<'a> {
    pub fn new(index: &'a Index, network: &'a Network) -> PostOrder<'a> {
        let mut stack: Vec<Step> = network.targets().map(Step::Enter).collect();
        stack.reverse();
        PostOrder { index, network, seen: FactSet::default(), entered: vec![false; network.todo.len()], stack }
    }

    fn visit(&mut self, facts: &[Fact]) {
        self.stack.extend(facts.iter().filter(|&&fact| self.seen.insert(fact)).map(|&fact| Step::Visit(fact)));
    }
}

impl Iterator for PostOrder<'_> {
    type Item = Context;

    fn next(&mut self) -> Option<Context> {
        loop {
            match self.stack.pop()? {
                Step::Enter(context) if !std::mem::replace(&mut self.entered[context.index()], true) => {
                    self.stack.push(Step::Leave(context));
                    self.visit(self.network.root(context));
                }
                Step::Enter(_) => {}
                Step::Leave(context) => return Some(context),
                Step::Visit(fact) => {
                    self.stack
                        .extend(fact.subcontext().map(|subcontext| Step::Enter(self.network.edge(subcontext).target)));
                    if let Some(node) = fact.term().map(|term| &self.index.nodes[term.index()]) {
                        self.visit(&node.told);
                        if node.unfolding != Term::TOP {
                            self.visit(&[Fact::holds(node.unfolding)]);
                        }
                    }
                }
            }
        }
    }
}

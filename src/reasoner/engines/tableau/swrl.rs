//! DL-safe rules: their bodies are joined over the nodes of individuals, once no other rule applies.

use std::collections::BTreeMap;

use super::deps::Deps;
use super::graph::{NodeId, Root};
use super::search::Decision;
use super::{Step, Tableau};
use crate::reasoner::engines::program::Term;
use crate::reasoner::engines::theory::{Argument, Atom, RoleId, Rule};

/// A node for some of a rule's variables, and why the atoms so far hold of them.
#[derive(Clone)]
struct Binding {
    nodes: Vec<Option<NodeId>>,
    reasons: Vec<Deps>,
}

/// The living node of each individual, and of each that has a name, with why it is that one.
struct Individuals {
    all: Vec<(NodeId, Deps)>,
    named: BTreeMap<NodeId, Deps>,
}

impl Individuals {
    fn node(&self, binding: &Binding, argument: Argument) -> Option<NodeId> {
        match argument {
            Argument::Variable(variable) => binding.nodes[variable],
            Argument::Individual(individual) => Some(self.all[individual].0),
        }
    }

    /// The binding in which the argument is the node, if there is one.
    fn bind(&self, binding: &Binding, argument: Argument, node: NodeId) -> Option<Binding> {
        let reason = match argument {
            _ if self.node(binding, argument).is_some_and(|bound| bound != node) => return None,
            Argument::Variable(_) => *self.named.get(&node)?,
            Argument::Individual(individual) => self.all[individual].1,
        };
        let mut bound = binding.clone();
        bound.reasons.push(reason);
        if let Argument::Variable(variable) = argument {
            bound.nodes[variable] = Some(node);
        }
        Some(bound)
    }

    /// Each node that the argument can be, with its binding.
    fn choices(&self, binding: &Binding, argument: Argument) -> Vec<(NodeId, Binding)> {
        let nodes =
            self.node(binding, argument).map_or_else(|| self.named.keys().copied().collect(), |node| vec![node]);
        nodes.into_iter().filter_map(|node| Some((node, self.bind(binding, argument, node)?))).collect()
    }
}

impl Tableau<'_> {
    /// The rule of Motik, Sattler and Studer (2005). Says whether it added anything.
    ///
    /// ```text
    /// B1σ  …  Bn σ
    /// ────────────  B1 ∧ … ∧ Bn → H, and σ maps to named individuals
    ///      Hσ
    /// ```
    pub(super) fn apply_swrl_rules(&mut self) -> Step<bool> {
        let program = self.program;
        // With only some of the individuals, the model is either partial or has none.
        let roots: Option<Vec<_>> =
            (0..program.nominals.len()).map(|it| self.graph.root(Root::Individual(it))).collect();
        let Some(roots) = roots.filter(|_| !program.rules.is_empty()) else { return Ok(false) };
        let all: Vec<_> = roots.into_iter().map(|root| self.resolve(root)).collect();
        let named = all.iter().zip(&program.theory.individuals).filter(|(_, name)| !name.is_anonymous());
        let individuals = Individuals { named: named.map(|(&node, _)| node).collect(), all };
        let age = self.graph.age();
        for rule in &program.rules {
            let start = Binding { nodes: vec![None; rule.variables], reasons: Vec::new() };
            if self.join(rule, &rule.body, start, &individuals)? {
                return Ok(true);
            }
        }
        Ok(self.graph.age() > age)
    }

    /// Fires the rule for each binding that satisfies the atoms. Stops, and says so, once nodes may have been merged.
    fn join(
        &mut self,
        rule: &Rule<Term>,
        atoms: &[Atom<Term>],
        binding: Binding,
        individuals: &Individuals,
    ) -> Step<bool> {
        self.spend(1)?;
        let unbound = |atom: &Atom<Term>| atom.arguments().map(|it| individuals.node(&binding, it).is_none());
        let cost = |atom: &Atom<Term>| (matches!(atom, Atom::Different(..)), unbound(atom));
        let Some(at) = (0..atoms.len()).min_by_key(|&at| cost(&atoms[at])) else {
            return self.fire(rule, binding, individuals);
        };
        let (rest, [first, second]) = ([&atoms[..at], &atoms[at + 1..]].concat(), atoms[at].arguments());
        for (node, binding) in individuals.choices(&binding, first) {
            self.spend(1)?;
            let matches: Vec<(NodeId, Deps)> = match atoms[at] {
                Atom::Class(term, _) => self.graph.fact(node, term).map(|deps| (node, deps)).into_iter().collect(),
                Atom::Role(role, ..) => self.named_successors(node, role, individuals),
                Atom::Same(..) => vec![(node, Deps::NONE)],
                // Why they differ is settled when the rule fires.
                Atom::Different(..) => {
                    let others = individuals.choices(&binding, second).into_iter().map(|(other, _)| other);
                    others.filter(|&other| other != node).map(|other| (other, Deps::NONE)).collect()
                }
            };
            for (other, reason) in matches {
                let Some(mut bound) = individuals.bind(&binding, second, other) else { continue };
                bound.reasons.push(reason);
                if self.join(rule, &rest, bound, individuals)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn named_successors(&mut self, node: NodeId, role: RoleId, individuals: &Individuals) -> Vec<(NodeId, Deps)> {
        let Some(terms) = self.program.named_successors.get(&role) else {
            let edges = self.graph.edges(node).filter(|edge| self.program.roles().is_sub(edge.role, role));
            return edges.map(|edge| (edge.to, edge.deps)).collect();
        };
        let found =
            self.graph[node].label.iter().filter_map(|&(term, deps)| Some((individuals.all[*terms.get(&term)?], deps)));
        found.map(|((successor, merges), deps)| (successor, self.deps.union(merges, deps))).collect()
    }

    fn fire(&mut self, rule: &Rule<Term>, mut binding: Binding, individuals: &Individuals) -> Step<bool> {
        if let Some(variable) = binding.nodes.iter().position(Option::is_none) {
            for (_, bound) in individuals.choices(&binding, Argument::Variable(variable)) {
                if self.fire(rule, bound, individuals)? {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        let bound = binding.clone();
        let nodes = |atom: &Atom<Term>| atom.arguments().map(|it| individuals.node(&bound, it).expect("all are bound"));
        let missing: Vec<_> = rule.head.iter().filter(|atom| !self.has_atom(atom, nodes(atom))).collect();
        if missing.is_empty() && !rule.head.is_empty() {
            return Ok(false);
        }
        for [a, b] in rule.body.iter().filter(|atom| matches!(atom, Atom::Different(..))).map(nodes) {
            match self.graph.distinction(a, b) {
                Some(reasons) => binding.reasons.extend(reasons),
                // Earlier firings come first, since a decision needs an empty agenda.
                None if !self.agenda.is_empty() => return Ok(true),
                None => return self.decide(Decision::Merge(a, b)).map(|()| true),
            }
        }
        for argument in missing.iter().flat_map(|atom| atom.arguments()) {
            if let Argument::Individual(individual) = argument {
                binding.reasons.push(individuals.all[individual].1);
            }
        }
        let deps = self.deps.union_all(binding.reasons);
        for atom in &missing {
            match (**atom, nodes(atom)) {
                (Atom::Class(term, _), [node, _]) => self.add(node, term, deps)?,
                (Atom::Role(role, ..), [a, b]) => self.connect(a, role, b, deps)?,
                (Atom::Same(..), [a, b]) => return self.merge(a, b, deps).map(|()| true),
                (Atom::Different(..), [a, b]) if a == b => return self.clash([deps]),
                (Atom::Different(..), [a, b]) => self.separate(&[a, b], deps),
            }
        }
        if missing.is_empty() { self.clash([deps]) } else { Ok(false) }
    }

    fn has_atom(&self, atom: &Atom<Term>, [a, b]: [NodeId; 2]) -> bool {
        let roles = self.program.roles();
        match *atom {
            Atom::Class(term, _) => self.graph.has(a, term),
            Atom::Role(role, ..) => {
                roles.is_universal(role) || self.graph.between(a, b).any(|it| roles.is_sub(it.role, role))
            }
            Atom::Same(..) => a == b,
            Atom::Different(..) => a != b && self.graph.distinction(a, b).is_some(),
        }
    }
}

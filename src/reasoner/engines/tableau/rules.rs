//! The rules that involve no choice, and the making of nodes and edges.

use super::deps::Deps;
use super::graph::{Edge, Group, NodeId, Origin, Root};
use super::search::Decision;
use super::{Pending, Step, Stop, Tableau};
use crate::reasoner::engines::program::{Kind, Term};
use crate::reasoner::engines::theory::RoleId;

impl Tableau<'_> {
    pub(super) fn clash<T>(&mut self, reasons: impl IntoIterator<Item = Deps>) -> Step<T> {
        Err(Stop::Clash(self.deps.union_all(reasons)))
    }

    pub(super) fn add(&mut self, node: NodeId, term: Term, deps: Deps) -> Step {
        self.record(Pending { node, term, deps, is_closed: false })
    }

    /// Adds a fact that has two premises.
    pub(super) fn derive(&mut self, node: NodeId, term: Term, a: Deps, b: Deps) -> Step {
        if a != b && self.graph.has(node, term) {
            return Ok(());
        }
        let deps = self.deps.union(a, b);
        self.add(node, term, deps)
    }

    fn record(&mut self, fact: Pending) -> Step {
        let Pending { node, term, deps, .. } = fact;
        if term == Term::BOTTOM {
            return Err(Stop::Clash(deps));
        } else if term == Term::TOP || !self.graph.push_fact(node, term, deps) {
            return Ok(());
        }
        self.agenda.push(fact);
        if self.graph[node].refused.is_empty() {
            return Ok(());
        }
        self.graph.refusal(Decision::Add(node, term)).map_or(Ok(()), |refusal| self.clash([deps, refusal]))
    }

    pub(super) fn forbid(&mut self, node: NodeId, term: Term, deps: Deps) -> Step {
        self.graph.refuse(Decision::Add(node, term), deps);
        self.graph.fact(node, term).map_or(Ok(()), |fact| self.clash([deps, fact]))
    }

    /// Works off the agenda in order, which favours the facts that rest on the fewest decisions.
    pub(super) fn propagate(&mut self) -> Step {
        let mut next = 0;
        while let Some(&Pending { node, term, deps, is_closed }) = self.agenda.get(next) {
            next += 1;
            self.spend(1)?;
            if self.graph[node].is_alive() {
                if !is_closed {
                    self.apply_gci_rule(node, term, deps)?;
                }
                self.apply(node, term, deps)?;
            }
        }
        self.agenda.clear();
        Ok(())
    }

    /// The GCI-rule after absorption, fused with the ⊓-rule: a conjunction is a name with a rule for each conjunct.
    ///
    /// ```text
    /// x: A    x: B
    /// ────────────  A ⊓ B ⊑ C
    ///     x: C
    /// ```
    fn apply_gci_rule(&mut self, node: NodeId, term: Term, deps: Deps) -> Step {
        self.conclusions.clear();
        let graph = &self.graph;
        self.program.conclusions(term, graph[node].terms(), |other| graph.has(node, other), &mut self.conclusions);
        for place in 0..self.conclusions.len() {
            let (other, conclusion) = self.conclusions[place];
            self.derive(node, conclusion, deps, self.graph.fact(node, other).unwrap_or(Deps::NONE))?;
        }
        Ok(())
    }

    fn apply(&mut self, node: NodeId, term: Term, deps: Deps) -> Step {
        let program = self.program;
        if program[term].is_counted {
            let counters = self.graph.edges(node).filter(|edge| !self.graph[edge.to].at_most.is_empty());
            for edge in counters {
                self.to_count.push(edge.to);
            }
        }
        match program[term].kind {
            Kind::Name | Kind::Class(_) | Kind::Doubt(_) => {}
            Kind::Or(_) => self.disjunctions.push((node, term)),
            Kind::AtMost(..) => self.to_count.push(node),
            Kind::All(role, filler) => self.apply_forall_rule(node, role, filler, deps)?,
            Kind::Exists(role, ref fillers) => {
                if let Some(individual) = self.named_successor(fillers)
                    && let Some((target, deps)) = self.locate(individual, deps)?
                {
                    self.connect(node, role, target, deps)?;
                }
            }
            Kind::Nominal(individual) => self.apply_nominal_rule(node, individual, deps)?,
            Kind::Loop(role) => self.connect(node, role, node, deps)?,
            Kind::Somewhere(filler) if self.graph.root(Root::Witness(filler)).is_none() => {
                self.new_root(Root::Witness(filler), filler, deps)?;
            }
            Kind::Everywhere(filler) if self.graph.globals.iter().all(|global| global.0 != filler) => {
                self.graph.push_global(filler, deps);
                for other in self.graph.nodes() {
                    if self.graph[other].is_alive() && !self.graph[other].is_data {
                        self.add(other, filler, deps)?;
                    }
                }
            }
            Kind::Somewhere(_) | Kind::Everywhere(_) => {}
            Kind::Values(..) => self.restrict_values(node, term, deps)?,
        }
        Ok(())
    }

    /// The ∀-rule, for a new `∀`; [`Tableau::connect`] applies it to a new edge. It is the ∀₊-rule too, since the states
    /// of a role's automaton are `∀` over single edges.
    ///
    /// ```text
    /// x: ∀s.C    (x, y): r    r ⊑* s
    /// ──────────────────────────────
    ///              y: C
    /// ```
    fn apply_forall_rule(&mut self, node: NodeId, role: RoleId, filler: Term, deps: Deps) -> Step {
        for place in 0..self.graph[node].edges.len() {
            let edge = self.graph[node].edges[place];
            if self.program.roles().is_sub(edge.role, role) && self.graph[edge.to].is_alive() {
                self.derive(edge.to, filler, deps, edge.deps)?;
            }
        }
        Ok(())
    }

    /// The o-rule.
    ///
    /// ```text
    /// x: {a}
    /// ──────
    /// x = a
    /// ```
    fn apply_nominal_rule(&mut self, node: NodeId, individual: usize, deps: Deps) -> Step {
        self.locate(individual, deps)?.map_or(Ok(()), |(target, deps)| self.merge(node, target, deps))
    }

    /// The `a` of `∃r.{a}`.
    fn named_successor(&self, fillers: &[(Term, u64)]) -> Option<usize> {
        let [(filler, 1)] = *fillers else { return None };
        if let Kind::Nominal(individual) = self.program[filler].kind { Some(individual) } else { None }
    }

    /// The living node of an individual, which joins the graph when it is first needed. None beyond the limit on individuals.
    pub(super) fn locate(&mut self, individual: usize, deps: Deps) -> Step<Option<(NodeId, Deps)>> {
        if self.program.is_entangled() {
            self.load_all()?;
        }
        self.load(individual)?;
        Ok(self.node_of(Some(individual)).map(|(node, merges)| (node, self.deps.union(deps, merges))))
    }

    fn load(&mut self, individual: usize) -> Step {
        let root = Root::Individual(individual);
        match self.graph.root(root) {
            None if self.graph.individuals >= self.max_individuals => self.is_partial = true,
            None => _ = self.new_root(root, self.program.nominals[individual], Deps::NONE)?,
            Some(_) => {}
        }
        Ok(())
    }

    pub(super) fn load_all(&mut self) -> Step {
        let count = self.program.nominals.len();
        if count > self.max_individuals {
            self.is_partial = true;
        } else if self.graph.individuals < count {
            (0..count).try_for_each(|individual| self.load(individual))?;
        }
        Ok(())
    }

    pub(super) fn new_root(&mut self, root: Root, term: Term, deps: Deps) -> Step<NodeId> {
        let node = self.graph.push_node(None, 1, self.choices.len());
        self.graph.set_root(root, node);
        self.initialise(node, term, deps)?;
        Ok(node)
    }

    pub(super) fn new_child(&mut self, origin: Origin, weight: u64, groups: &[(Group, Deps)]) -> Step {
        let node = self.graph.push_node(Some(origin), weight, self.choices.len());
        for &(group, deps) in groups.iter() {
            self.join_group(node, group, deps);
        }
        self.initialise(node, origin.filler, origin.deps)?;
        self.connect(origin.parent, origin.role, node, origin.deps)
    }

    fn initialise(&mut self, node: NodeId, term: Term, deps: Deps) -> Step {
        if self.graph[node].is_data {
            return self.add(node, term, deps);
        }
        match self.saturation.and_then(|saturation| saturation.consequences(term)) {
            Some(label) => {
                label.iter().try_for_each(|&term| self.record(Pending { node, term, deps, is_closed: true }))?
            }
            None => [term].iter().chain(&self.program.universal).try_for_each(|&term| self.add(node, term, deps))?,
        }
        for place in 0..self.graph.globals.len() {
            let (global, reason) = self.graph.globals[place];
            self.derive(node, global, deps, reason)?;
        }
        Ok(())
    }

    pub(super) fn connect(&mut self, from: NodeId, role: RoleId, to: NodeId, deps: Deps) -> Step {
        let (program, roles) = (self.program, self.program.roles());
        if self.graph.between(from, to).any(|edge| edge.role == role) {
            return Ok(());
        }
        self.graph.push_edge(from, Edge { role, to, deps });
        self.graph.push_edge(to, Edge { role: role.inverse(), to: from, deps });
        if !roles.disjoint(role).is_empty() {
            let conflict = self.graph.between(from, to).find(|edge| roles.are_disjoint(role, edge.role));
            conflict.map_or(Ok(()), |edge| self.clash([deps, edge.deps]))?;
            if roles.is_data(role) {
                self.separate_disjoint_values(from, role, to, deps);
            }
        }
        for (from, role, to) in [(from, role, to), (to, role.inverse(), from)] {
            program.range(role).iter().try_for_each(|&term| self.add(to, term, deps))?;
            for place in 0..self.graph[from].universals.len() {
                let (over, filler, reason) = self.graph[from].universals[place];
                if roles.is_sub(role, over) {
                    self.derive(to, filler, deps, reason)?;
                }
            }
            if !self.graph[from].at_most.is_empty() {
                self.to_count.push(from);
            }
        }
        if from == to {
            program.loops(role).iter().try_for_each(|&term| self.add(from, term, deps))?;
        }
        Ok(())
    }

    /// The ∃-rule and the ≥-rule. Each filler gets one child, whose weight is the number of successors wanted in it.
    ///
    /// ```text
    ///        x: ∃r.(C1, …, Cn)
    /// ───────────────────────────────  x is not blocked
    /// (x, yi): r    yi: Ci    yi ≠ yj
    /// ```
    pub(super) fn apply_exists_rule(&mut self, parent: NodeId, existential: Term) -> Step {
        let (Kind::Exists(role, fillers), Some(deps)) =
            (&self.program[existential].kind, self.graph.fact(parent, existential))
        else {
            return Ok(());
        };
        let origin = |filler| Origin { parent, role: *role, filler, deps };
        if let [(filler, 1)] = **fillers {
            let is_met = self.named_successor(fillers).is_some() || self.has_successor(parent, *role, filler);
            return if is_met { Ok(()) } else { self.new_child(origin(filler), 1, &[]) };
        }
        let group = self.graph.push_group();
        fillers.iter().try_for_each(|&(filler, count)| self.new_child(origin(filler), count, &[(group, deps)]))
    }

    /// The parent does not count, since a node that this one blocks has another. Nor does the child of another node,
    /// which may be blocked or pruned.
    fn has_successor(&self, node: NodeId, role: RoleId, filler: Term) -> bool {
        self.graph.edges(node).any(|edge| {
            let is_safe = match self.graph[edge.to].parent() {
                Some(parent) => parent == node || edge.to == node,
                None => self.graph[node].parent() != Some(edge.to),
            };
            is_safe && self.program.roles().is_sub(edge.role, role) && self.graph.has(edge.to, filler)
        })
    }
}

//! `∃r.C` over chains whose paths may also run against the links.
//!
//! R∘ composes links, and so sees only paths that go down. With inverses a path can go up and down. Each `∃r.C` on a
//! left side is then expanded into the automaton of `r` (Horrocks, Kutz and Sattler 2006), as rules between terms:
//!
//! ```text
//! r1 ∘ … ∘ rn ⊑ r
//! ─────────────────────
//! ∃r1.….∃rn.C ⊑ ∃r.C
//! ```
//!
//! Only the chains that the ontology's links can spell are expanded. Of a large role box that is a small part.

use rustc_hash::FxHashSet;

use super::fact::{Fact, RoleId, Term};
use super::index::{Index, Shape};
use crate::reasoner::roles::Chain;

#[derive(Default)]
pub struct Automata {
    /// Whether anything passes down a link. Until then R∘ is complete, and nothing is expanded.
    is_on: bool,
    link_roles: FxHashSet<RoleId>,
    /// The roles of the `∃r.Self` on right sides.
    loop_roles: FxHashSet<RoleId>,
    /// Whether one of the three above has changed since the last expansion.
    is_stale: bool,
    /// The roles that have a path in some model that the links can build.
    inhabited: FxHashSet<RoleId>,
    /// The roles that a link has when it is read from its target.
    upward: Vec<bool>,
    /// The `∃` terms over roles that are not simple, and how many of them are expanded.
    terms: Vec<Term>,
    expanded: usize,
}

impl Automata {
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub fn switch_on(&mut self) {
        self.is_stale |= !std::mem::replace(&mut self.is_on, true);
    }

    pub fn note_link(&mut self, role: RoleId) {
        self.is_stale |= self.link_roles.insert(role);
    }

    pub fn note_loop(&mut self, role: RoleId) {
        self.note_link(role);
        self.is_stale |= self.loop_roles.insert(role);
    }

    pub fn note_term(&mut self, term: Term) {
        self.terms.push(term);
    }

    /// Whether the source of some link is a neighbour of its target over this role.
    #[inline]
    pub fn leads_up(&self, role: RoleId) -> bool {
        self.upward.get(role.index()) == Some(&true)
    }

    fn can_spell(&self, chain: &Chain) -> bool {
        chain.links.iter().all(|link| self.inhabited.contains(link))
    }
}

impl Index {
    /// Expands the terms that are new, and all of them again where links have a new role.
    pub fn expand_automata(&mut self) {
        if !self.automata.is_on {
            return;
        }
        if std::mem::take(&mut self.automata.is_stale) {
            self.find_inhabited_roles();
            self.add_two_way_rules();
            self.automata.expanded = 0;
        }
        while let Some(&term) = self.automata.terms.get(self.automata.expanded) {
            self.automata.expanded += 1;
            if self.automata.terms.len() > MAX_TERMS {
                return self.leave_to_engines();
            }
            self.expand(term);
        }
    }

    fn find_inhabited_roles(&mut self) {
        let Index { automata, roles, .. } = self;
        automata.upward = vec![false; roles.all().count()];
        for &role in &automata.link_roles {
            for &sup in roles.supers(role) {
                automata.upward[sup.inverse().index()] = true;
                automata.inhabited.extend([sup, sup.inverse()]);
            }
        }
        let is_new =
            |automata: &Automata, chain| automata.can_spell(chain) && !automata.inhabited.contains(&chain.implied);
        while let Some(chain) = roles.chains().iter().find(|chain| is_new(automata, chain)) {
            automata.inhabited.extend(roles.supers(chain.implied));
        }
    }

    /// What holds in every ontology, and is of use only once links are read both ways.
    fn add_two_way_rules(&mut self) {
        for role in Vec::from_iter(self.automata.loop_roles.iter().copied()) {
            let looped = self.intern(Shape::HasSelf(role)).0;
            self.add_tautology((looped, Fact::looping(role.inverse())));
        }
        for role in self.roles.with_ranges() {
            let successor = self.intern(Shape::RangeOf(role)).0;
            self.propagate_once(Term::TOP, role.inverse(), successor);
            if !self.roles.is_simple(role) && self.automata.inhabited.contains(&role) {
                self.expand_steps(role.inverse(), Term::TOP, successor);
            }
        }
        // An individual is one element, so it cannot have a context for each predecessor.
        let extended_individual = self.and(vec![Term::EXTENDED, Term::NAMED]);
        self.add_tautology((extended_individual, Fact::holds(Term::OPEN)));
        if self.roles.chains().iter().any(|chain| !chain.is_regular && self.automata.can_spell(chain)) {
            self.leave_to_engines();
        }
    }

    fn usable_chains(&self, role: RoleId) -> Vec<Chain> {
        self.roles.chains_of(role).filter(|chain| chain.is_regular && self.automata.can_spell(chain)).cloned().collect()
    }

    /// `∃r1.….∃rn.end` on a left side.
    pub fn path(&mut self, links: &[RoleId], end: Term) -> Term {
        links.iter().rfold(end, |rest, &link| self.exists(link, rest))
    }

    fn expand(&mut self, term: Term) {
        let Shape::Exists(role, filler) = *self.shape(term) else { return };
        if !self.automata.inhabited.contains(&role) {
            return;
        }
        let (mut is_transitive, mut tails) = (false, Vec::new());
        let mut has_more = self.roles.complex_children(role).iter().any(|it| self.automata.inhabited.contains(it));
        // A path that goes on from an `r`-successor gives `∃r.⊤` nothing new.
        for chain in self.usable_chains(role).iter().filter(|_| filler != Term::TOP) {
            match self.roles.split(chain) {
                (true, _, true) => is_transitive = true,
                (true, tail, false) => tails.push(tail.to_vec()),
                (false, _, ends_with_role) => has_more |= !ends_with_role,
            }
        }
        let mut end = filler;
        if !tails.is_empty() || is_transitive && has_more {
            end = self.intern(Shape::LeadsTo(role, filler)).0;
            self.add_tautology((filler, Fact::holds(end)));
            self.propagate_once(end, role, term);
            for tail in tails {
                let path = self.path(&tail, end);
                self.add_tautology((path, Fact::holds(end)));
            }
            if is_transitive {
                self.add_tautology((term, Fact::holds(end)));
            }
        } else if is_transitive {
            self.propagate_once(term, role, term);
        }
        self.expand_steps(role, end, term);
    }

    /// The ways to `result`, which stands for `∃role.end`, that do not start with the role itself.
    fn expand_steps(&mut self, role: RoleId, end: Term, result: Term) {
        for child in self.roles.complex_children(role) {
            if self.automata.inhabited.contains(&child) {
                let path = self.exists(child, end);
                self.add_tautology((path, Fact::holds(result)));
            }
        }
        for chain in self.usable_chains(role) {
            let (starts_with_role, links, ends_with_role) = self.roles.split(&chain);
            if starts_with_role {
                continue;
            }
            let path = match ends_with_role {
                true if end == Term::TOP => self.path(&chain.links, end),
                true => self.path(links, result),
                false => self.path(links, end),
            };
            self.add_tautology((path, Fact::holds(result)));
        }
    }
}

/// Automata can be exponential in the depth of the role hierarchy; this bounds their memory.
const MAX_TERMS: usize = 4_000_000;

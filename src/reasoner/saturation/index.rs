//! The terms, and the rules that each one switches on.
//!
//! Terms and what follows from their shape are never taken back; an edit only adds and removes told rules.
//! What an edit leaves unused is harmless, and goes with the next fresh start.

use std::num::NonZeroU32;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::automata::Automata;
use super::cases::Case;
use super::fact::{ClassId, Context, Fact, RoleId, Rule, Term};
use super::graph::Graph;
use super::roles::Roles;
use super::table::Table;
use super::watches::Watch;
use crate::model::{Budget, Concept, Iri};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A marker, a class name, or the sign that a class's definition was told.
    Atom,
    Nominal(Iri),
    And(Box<[Term]>),
    Or(Box<[Term]>),
    Exists(RoleId, Term),
    HasSelf(RoleId),
    /// An n-ary restriction on a left side: each distinct filler, and how often it stands there.
    Demand(RoleId, Box<[(Term, u64)]>),
    /// An n-ary restriction on a right side.
    Supply(RoleId, Box<[(Context, u64)]>),
    /// Held by every successor of the role, so that a range can mention its own role.
    RangeOf(RoleId),
    /// An entry in the table of data values.
    Values(u32),
    /// A concept beyond saturation, used as an atom.
    Opaque(Box<Concept>),
    /// A union on a right side.
    Union(Box<[Case]>),
    /// One whose cases are not tried, and the sign that one of them is derived.
    UnsplitUnion(Box<[Term]>),
    Satisfied(Term),
    /// A case of a union, which implies the concept.
    Case(Box<Concept>),
    /// A state of the automaton of `∃r.F`: an `r`-path that has come here can go on to `F`.
    LeadsTo(RoleId, Term),
    /// A hint to a candidate: its predecessor has this case of this union.
    Prefer(Term, Term),
    /// The predecessor is one of the neighbours that an n-ary restriction on a left side counts.
    CountsPredecessor(Term),
    /// The model may be wrong about the term here.
    Doubt(Term),
    /// The members of a long disjointness axiom.
    Group(Box<[Term]>),
    /// A member's place in a group has this value at this bit. Two members differ in some bit.
    Digit(Term, u8, bool),
}

impl Shape {
    /// Whether a root has it only because of the link that leads there.
    pub fn comes_from_link(&self) -> bool {
        matches!(self, Shape::Exists(..) | Shape::RangeOf(_) | Shape::CountsPredecessor(_) | Shape::Prefer(..))
    }
}

/// What the hot loop reads about a term.
#[derive(Default)]
pub struct Node {
    pub told: SmallVec<[Fact; 4]>,
    pub watches: SmallVec<[Watch; 2]>,
    /// For a class that has had a definition: the atom whose told rules are that definition. Else `⊤`.
    pub unfolding: Term,
    /// It is an operand of a conjunction that is listed elsewhere.
    pub awaited: bool,
    pub is_filler: bool,
    /// Some of its told rules were derived, and so may rest on anything.
    pub derived: bool,
}

pub struct Class {
    pub name: Iri,
    pub term: Term,
    pub context: Context,
    /// Whether an axiom is its definition. A second equivalence is read as two inclusions.
    pub defined: bool,
    /// A class that no axiom mentions is no part of the taxonomy.
    pub mentions: i32,
}

/// What the contexts have not been told yet.
#[derive(Default)]
pub struct Unannounced {
    pub added: Vec<Rule>,
    pub removed: Vec<Rule>,
    pub conjunctions: Vec<Term>,
    /// Each filler, with the role and the term that it now gives to its predecessors.
    pub existentials: Vec<(Term, RoleId, Term)>,
    /// The fillers that pass something new down a link.
    pub downward: Vec<Term>,
    pub unfoldings: Vec<Term>,
    /// The classes that gained their first mention or lost their last.
    pub relisted_classes: Vec<ClassId>,
}

const NO_CLASS: u32 = u32::MAX;

pub struct Index {
    pub roles: Roles,
    pub automata: Automata,
    /// How many contexts there may be, with those for extensions, cases and candidates.
    pub max_contexts: usize,
    /// How long the present update may go on making them.
    pub budget: Budget,
    pub nodes: Vec<Node>,
    pub classes: Vec<Class>,
    /// The context of each nominal, and the way back.
    pub individuals: FxHashMap<Term, Context>,
    pub individual_at: FxHashMap<Context, Iri>,
    pub individual_mentions: FxHashMap<Iri, i32>,
    pub mentioned_classes: usize,
    /// The roles `r` whose `∃r.Self` stands on a left side.
    pub looped: Vec<RoleId>,
    /// Whether any `∃r.Self` stands on a right side.
    pub has_loops: bool,
    pub unannounced: Unannounced,
    shapes: Table<Shape>,
    existentials: Vec<SmallVec<[(RoleId, Term); 2]>>,
    /// Like `existentials`, but they only pass down a link.
    only_downward: FxHashMap<Term, Vec<(RoleId, Term)>>,
    tautologies: FxHashSet<Rule>,
    class_of: Vec<u32>,
    /// Counted from 1, by the index of a name. The names that this table does not reach are in the next.
    early_class_ids: Vec<Option<NonZeroU32>>,
    class_ids: FxHashMap<Iri, ClassId>,
    /// Off until the first saturation, which needs to hear of no rule.
    pub live: bool,
}

impl Index {
    pub fn new(roles: Roles) -> Index {
        let mut index = Index {
            roles,
            automata: Automata::default(),
            max_contexts: usize::MAX,
            budget: Budget::unlimited(),
            only_downward: FxHashMap::default(),
            nodes: Vec::new(),
            classes: Vec::new(),
            individuals: FxHashMap::default(),
            individual_at: FxHashMap::default(),
            individual_mentions: FxHashMap::default(),
            mentioned_classes: 0,
            looped: Vec::new(),
            has_loops: false,
            unannounced: Unannounced::default(),
            shapes: Table::default(),
            existentials: Vec::new(),
            tautologies: FxHashSet::default(),
            class_of: Vec::new(),
            early_class_ids: Vec::new(),
            class_ids: FxHashMap::default(),
            live: false,
        };
        for _ in 0..Term::MARKERS {
            index.atom();
        }
        index.propagate_bottom();
        index.add_rule((Term::EXTENDED, Fact::holds(Term::BEYOND_EL)));
        index.add_rule((Term::NAMED, Fact::holds(Term::REACHES_NAMED)));
        index
    }

    /// R⊥. Some markers pass back along links in the same way.
    ///
    /// ```text
    /// E →r C    C ⊑ ⊥
    /// ───────────────
    ///      E ⊑ ⊥
    /// ```
    fn propagate_bottom(&mut self) {
        for marker in [Term::BOTTOM, Term::OPEN, Term::REACHES_NAMED, Term::BEYOND_EL, Term::UNDECIDED] {
            self.propagate(marker, RoleId::ANY, marker);
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn shape(&self, term: Term) -> &Shape {
        &self.shapes[term.index()]
    }

    pub fn find(&self, shape: &Shape) -> Option<Term> {
        self.shapes.find(shape).map(Term::at)
    }

    /// The term of a shape, and whether it is new.
    pub fn intern(&mut self, shape: Shape) -> (Term, bool) {
        let (at, new) = self.shapes.intern(shape);
        if new {
            self.grow();
        }
        (Term::at(at), new)
    }

    pub fn atom(&mut self) -> Term {
        self.grow();
        Term::at(self.shapes.push(Shape::Atom))
    }

    fn grow(&mut self) {
        self.nodes.push(Node::default());
        self.existentials.push(SmallVec::new());
        self.class_of.push(NO_CLASS);
    }

    pub fn reserve(&mut self, terms: usize) {
        self.shapes.reserve(terms);
        self.nodes.reserve(terms);
        self.existentials.reserve(terms);
        self.class_of.reserve(terms);
        self.early_class_ids = vec![None; terms];
    }

    pub fn and(&mut self, mut operands: Vec<Term>) -> Term {
        operands.retain(|&operand| operand != Term::TOP);
        operands.sort_unstable();
        operands.dedup();
        if operands.len() < 2 {
            return operands.pop().unwrap_or(Term::TOP);
        }
        let (term, new) = self.intern(Shape::And(operands.into()));
        if new {
            self.unannounced.conjunctions.push(term);
        }
        term
    }

    pub fn conjuncts(&self, term: Term) -> &[Term] {
        if let Shape::And(operands) = self.shape(term) { operands } else { &[] }
    }

    /// R⊔⁺: each operand of a union on a left side gives the union.
    pub fn or(&mut self, mut operands: Vec<Term>) -> Term {
        operands.retain(|&operand| operand != Term::BOTTOM);
        operands.sort_unstable();
        operands.dedup();
        if operands.len() < 2 {
            return operands.pop().unwrap_or(Term::BOTTOM);
        }
        let (term, new) = self.intern(Shape::Or(operands.as_slice().into()));
        if new {
            for &operand in operands.iter() {
                self.add_rule((operand, Fact::holds(term)));
            }
        }
        term
    }

    /// `∃role.filler` on a left side. Over a transitive role `t`, R∘ is replaced by `∃t.∃t.C ⊑ ∃t.C` where it can be.
    pub fn exists(&mut self, role: RoleId, filler: Term) -> Term {
        let (term, new) = self.intern(Shape::Exists(role, filler));
        if new {
            self.propagate(filler, role, term);
            if !self.roles.is_simple(role) {
                self.automata.note_term(term);
            }
            for transitive in self.roles.shortcuts(role).to_vec() {
                if transitive == role {
                    self.propagate(term, role, term);
                } else {
                    let path = self.exists(transitive, filler);
                    self.add_rule((path, Fact::holds(term)));
                }
            }
        }
        term
    }

    fn propagate(&mut self, filler: Term, role: RoleId, result: Term) {
        self.nodes[filler.index()].is_filler = true;
        self.existentials[filler.index()].push((role, result));
        if self.live {
            self.unannounced.existentials.push((filler, role, result));
        }
    }

    pub fn propagate_once(&mut self, filler: Term, role: RoleId, result: Term) {
        if !self.existentials(filler).contains(&(role, result)) {
            self.propagate(filler, role, result);
        }
    }

    /// Gives `result` to the targets of a context with the filler, where it is their neighbour over the role.
    pub fn pass_down(&mut self, filler: Term, role: RoleId, result: Term) {
        self.only_downward.entry(filler).or_default().push((role, result));
        self.nodes[filler.index()].is_filler = true;
        self.unannounced.downward.extend((self.live && self.automata.is_on()).then_some(filler));
    }

    /// Adds what the target of a link from a context with this filler gets, by the role that leads back.
    #[inline]
    pub fn downward(&self, filler: Term, found: &mut Vec<(RoleId, Term)>) {
        if !self.nodes[filler.index()].is_filler {
            return;
        }
        for &(role, result) in self.existentials(filler) {
            if self.automata.leads_up(role) && !result.is_marker() {
                found.push((role, result));
            }
        }
        if let Some(more) = self.only_downward.get(&filler) {
            found.extend(more.iter().filter(|rule| self.automata.leads_up(rule.0)));
        }
    }

    #[inline]
    pub fn is_hint(&self, term: Term) -> bool {
        matches!(self.shape(term), Shape::Prefer(..))
    }

    /// From now on every context with something beyond EL is open.
    pub fn leave_to_engines(&mut self) {
        self.max_contexts = 0;
        self.add_tautology((Term::BEYOND_EL, Fact::holds(Term::OPEN)));
    }

    /// Whether more contexts may be made. Their number can be exponential, and the tableau needs fewer.
    pub fn has_room(&mut self, graph: &Graph) -> bool {
        if graph.len() >= self.max_contexts || self.budget.is_spent() {
            self.leave_to_engines();
        }
        graph.len() < self.max_contexts
    }

    /// What a predecessor of a context with this filler gets, by role.
    pub fn existentials(&self, filler: Term) -> &[(RoleId, Term)] {
        &self.existentials[filler.index()]
    }

    pub fn doubt(&mut self, term: Term) -> Term {
        self.intern(Shape::Doubt(term)).0
    }

    pub fn unfolding(&mut self, class: Term) -> Term {
        if self.nodes[class.index()].unfolding == Term::TOP {
            self.nodes[class.index()].unfolding = self.atom();
            if self.live {
                self.unannounced.unfoldings.push(class);
            }
        }
        self.nodes[class.index()].unfolding
    }

    pub fn add_class(&mut self, name: Iri, term: Term, context: Context) -> ClassId {
        let id = ClassId::at(self.classes.len());
        self.classes.push(Class { name, term, context, defined: false, mentions: 0 });
        self.class_of[term.index()] = id.0;
        match self.early_class_ids.get_mut(name.index()) {
            Some(slot) => *slot = NonZeroU32::new(id.0 + 1),
            None => _ = self.class_ids.insert(name, id),
        }
        id
    }

    pub fn count_mention(&mut self, class: ClassId, step: i32) {
        let mentions = &mut self.classes[class.index()].mentions;
        let was_mentioned = *mentions > 0;
        *mentions += step;
        debug_assert!(*mentions >= 0, "only an axiom that was added is removed");
        if was_mentioned != (*mentions > 0) {
            self.mentioned_classes = self.mentioned_classes.wrapping_add_signed(step as isize);
            self.unannounced.relisted_classes.push(class);
        }
    }

    pub fn class_named(&self, name: Iri) -> Option<ClassId> {
        match self.early_class_ids.get(name.index()) {
            Some(slot) => slot.map(|number| ClassId(number.get() - 1)),
            None => self.class_ids.get(&name).copied(),
        }
    }

    #[inline]
    pub fn class_of(&self, fact: Fact) -> Option<ClassId> {
        Some(ClassId(self.class_of[fact.term()?.index()])).filter(|class| class.0 != NO_CLASS)
    }

    pub fn add_rule(&mut self, rule: Rule) {
        self.nodes[rule.0.index()].told.push(rule.1);
        if self.live {
            self.unannounced.added.push(rule);
        }
    }

    /// A rule that holds in every ontology, and so is added once and for good.
    pub fn add_tautology(&mut self, rule: Rule) {
        if self.tautologies.insert(rule) {
            self.add_rule(rule);
        }
    }

    /// A rule that holds only as long as the facts behind it do. Its owner removes it when they are in question.
    pub fn add_derived_rule(&mut self, rule: Rule) {
        self.nodes[rule.0.index()].derived = true;
        self.add_rule(rule);
    }

    pub fn remove_rule(&mut self, rule: Rule) {
        let told = &mut self.nodes[rule.0.index()].told;
        let at = told.iter().rposition(|&fact| fact == rule.1).expect("only a rule that was added is removed");
        told.swap_remove(at);
        self.unannounced.removed.push(rule);
    }

    /// Has the rule's conclusions taken back even where another axiom gives the same rule.
    pub fn remove_derived_rule(&mut self, rule: Rule) {
        self.nodes[rule.0.index()].derived = true;
        self.remove_rule(rule);
    }

    pub fn has_rule(&self, rule: Rule) -> bool {
        rule.1.is_in(&self.nodes[rule.0.index()].told)
    }
}

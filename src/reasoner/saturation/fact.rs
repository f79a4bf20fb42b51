//! The dense ids that saturation works on, and the facts made of them.

pub use crate::reasoner::roles::RoleId;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            pub fn at(index: usize) -> $name {
                $name(index as u32)
            }

            #[inline]
    pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A hash-consed concept that a context can hold: an atom, or a compound that some left side asks for.
    Term,
    /// One element of the canonical model: a class, an individual, or a filler on a right side.
    Context,
    /// A context as the target of links over one role, as in ELK. It keeps their backward links and propagations.
    Subcontext,
    /// A class name.
    ClassId,
}

impl Term {
    pub const TOP: Term = Term(0);
    pub const BOTTOM: Term = Term(1);
    /// The model may break an axiom here or at a successor, so a stronger engine has to look.
    pub const OPEN: Term = Term(2);
    /// The context lies below a nominal.
    pub const NAMED: Term = Term(3);
    /// The context, or one that it reaches, lies below a nominal.
    pub const REACHES_NAMED: Term = Term(4);
    /// What data values hold in place of `⊤`.
    pub const VALUE: Term = Term(5);
    /// The context, or one that it reaches, has to do with an inverse, a `∀` or a union.
    pub const BEYOND_EL: Term = Term(6);
    /// In the root of a context that no axiom names: it is another with some more terms.
    pub const EXTENDED: Term = Term(7);
    /// The context was told a union.
    pub const HAS_UNION: Term = Term(8);
    /// The context, or one that it reaches, has a union of which no case is known to hold.
    pub const UNDECIDED: Term = Term(9);
    /// In the root of a context that tries a case of a union.
    pub const CASE: Term = Term(10);
    /// In the roots of the kinds of candidate, which try cases from the first, from the last at the class
    /// itself, and from the last everywhere. See `bounds`.
    pub const CANDIDATES: [Term; 3] = [Term(11), Term(12), Term(13)];
    pub const MARKERS: u32 = 14;

    #[inline]
    pub fn is_marker(self) -> bool {
        self.0 < Term::MARKERS
    }
}

impl ClassId {
    pub const THING: ClassId = ClassId(0);
}

/// What a rule concludes. Contexts store only `Holds` and `Link`; the other two are resolved on arrival.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fact(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The context lies below the term. A defined class that is concluded so is not unfolded again.
    Holds(Term),
    Link(Subcontext),
    /// `Holds`, and the class's definition too.
    Told(Term),
    /// A link from the context to itself.
    Loop(RoleId),
}

impl Fact {
    pub const fn holds(term: Term) -> Fact {
        Fact(term.0 << 2)
    }

    pub fn link(subcontext: Subcontext) -> Fact {
        Fact(subcontext.0 << 2 | 1)
    }

    pub fn told(term: Term) -> Fact {
        Fact(term.0 << 2 | 2)
    }

    pub fn looping(role: RoleId) -> Fact {
        Fact(role.0 << 2 | 3)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        let id = self.0 >> 2;
        match self.0 & 3 {
            0 => Kind::Holds(Term(id)),
            1 => Kind::Link(Subcontext(id)),
            2 => Kind::Told(Term(id)),
            _ => Kind::Loop(RoleId(id)),
        }
    }

    /// Like `contains`, but a block at a time, which the compiler turns into vector instructions.
    #[inline]
    pub fn is_in(self, facts: &[Fact]) -> bool {
        let (blocks, rest) = facts.as_chunks::<16>();
        blocks.iter().any(|block| block.iter().fold(false, |found, &fact| found | (fact == self)))
            || rest.contains(&self)
    }

    #[inline]
    pub fn term(self) -> Option<Term> {
        (self.0 & 1 == 0).then_some(Term(self.0 >> 2))
    }

    #[inline]
    pub fn subcontext(self) -> Option<Subcontext> {
        (self.0 & 3 == 1).then_some(Subcontext(self.0 >> 2))
    }
}

/// A told rule: whatever holds the term gets the fact.
pub type Rule = (Term, Fact);

/// The marker terms that a context holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks(u64);

impl Marks {
    #[inline]
    pub fn has(self, marker: Term) -> bool {
        self.0 >> (marker.0 << 2) & 1 == 1
    }

    pub fn is_candidate(self) -> bool {
        Term::CANDIDATES.into_iter().any(|marker| self.has(marker))
    }

    /// For a candidate: the marker of its successors.
    pub fn candidate_below(self) -> Option<Term> {
        let [first, _, last] = Term::CANDIDATES;
        self.is_candidate().then(|| if self.has(last) { last } else { first })
    }

    pub fn with(self, marker: Term) -> Marks {
        Marks(self.0 | 1 << (marker.0 << 2))
    }
}

/// A bit for every fact. A worker loads one context into it at a time, so contexts need no hash sets.
#[derive(Default)]
pub struct FactSet(Vec<u64>);

impl FactSet {
    #[inline]
    pub fn contains(&self, fact: Fact) -> bool {
        self.0.get(fact.0 as usize >> 6).is_some_and(|word| word >> (fact.0 & 63) & 1 == 1)
    }

    /// Whether it is new.
    #[inline]
    pub fn insert(&mut self, fact: Fact) -> bool {
        let (at, bit) = (fact.0 as usize >> 6, 1 << (fact.0 & 63));
        let word = match self.0.get_mut(at) {
            Some(word) => word,
            None => self.grow(at),
        };
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    #[cold]
    fn grow(&mut self, at: usize) -> &mut u64 {
        self.0.resize(at + at / 4 + 1, 0);
        &mut self.0[at]
    }

    /// Whether it was there.
    pub fn remove(&mut self, fact: Fact) -> bool {
        let present = self.contains(fact);
        if present {
            self.0[fact.0 as usize >> 6] ^= 1 << (fact.0 & 63);
        }
        present
    }

    #[inline]
    pub fn load(&mut self, facts: &[Fact]) {
        for &fact in facts {
            self.insert(fact);
        }
    }

    /// Empties the set, given everything that is in it.
    pub fn unload(&mut self, facts: &[Fact]) {
        for fact in facts {
            self.0[fact.0 as usize >> 6] = 0;
        }
    }

    pub fn marks(&self) -> Marks {
        Marks(self.0.first().map_or(0, |word| *word & ((1 << (Term::MARKERS << 2)) - 1)))
    }
}

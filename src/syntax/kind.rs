//! The kinds of tokens and nodes, and the words that are keywords.

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// Where a symbol and a word stand in the same place, such as `⊓` and `and`, they have one kind.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u8)]
        pub enum SyntaxKind { $($(#[$doc])* $name,)* }

        impl SyntaxKind {
            pub(super) const ALL: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
        }
    };
}

kinds! {
    Whitespace,
    Comment,

    BareName,
    /// Also `_:b`, and the `p:` of a `prefix` statement.
    PrefixedName,
    FullName,
    Hint,
    String,
    /// `@en`, directly after a string.
    Language,
    Number,
    Boolean,
    /// A word that is special only where it stands, such as `role` and `transitive`.
    Keyword,

    Top,
    Bottom,
    And,
    Or,
    Not,
    SubClassOf,
    EquivalentTo,
    In,
    /// `∘` or `o`
    Compose,
    Exists,
    Forall,
    /// `≥`, and `>=` in a facet.
    AtLeast,
    /// `≤`, and `<=` in a facet.
    AtMost,
    Equals,
    Less,
    Greater,
    /// `⁻`
    InverseSign,
    InverseWord,
    SomeWord,
    OnlyWord,
    MinWord,
    MaxWord,
    ExactlyWord,
    ValueWord,
    SelfWord,

    Dot,
    Comma,
    At,
    /// `^^`
    Carets,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    /// A whole line that git left in a merge.
    ConflictMarker,
    /// In OBO, text that is not in quotes.
    Text,
    Unknown,
    /// Past the last token of a statement. It is in no tree.
    End,

    /// A chunk. This and all below are nodes.
    Root,
    /// One of the kinds from `Ontology` to `OwlAxiom`, and its annotations.
    Statement,
    Annotation,
    /// What was left over after a syntax error.
    Error,

    Ontology,
    Prefix,
    Import,
    Profile,
    Declaration,
    /// `expect` or `refute`, and an axiom.
    Test,
    Inclusion,
    Equivalence,
    Gfp,
    Disjointness,
    /// Also a chain.
    RoleInclusion,
    RoleEquivalence,
    /// `role r WORD …`: a characteristic, `inverse-of`, `domain` or `range`.
    RoleProperty,
    ClassAssertion,
    /// Also of a data property.
    RoleAssertion,
    /// `same` or `different`.
    Identity,
    /// `owl`, and the tokens of an axiom in functional syntax.
    OwlAxiom,

    /// A name token and its hint, or `⊤` or `⊥`. From here to `Faceted`, each is a concept or a data range.
    Name,
    Conjunction,
    Disjunction,
    Negation,
    Parenthesized,
    /// The `(C, D)` of an n-ary restriction.
    Tuple,
    Existential,
    Universal,
    Cardinality,
    HasValue,
    HasSelf,
    OneOf,
    /// `xsd:decimal[>= 5]`
    Faceted,

    /// In functional syntax, any other construct in parentheses.
    Group,
    Facet,
    Literal,
    /// A name token and its hint, with any `inverse`, `⁻` and parentheses.
    Role,
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        self <= SyntaxKind::Comment
    }

    pub fn is_name_token(self) -> bool {
        matches!(self, SyntaxKind::BareName | SyntaxKind::PrefixedName | SyntaxKind::FullName)
    }

    pub fn is_node(self) -> bool {
        self >= SyntaxKind::Root
    }

    /// Whether it is the node of a concept or a data range.
    pub fn is_concept(self) -> bool {
        (SyntaxKind::Name..=SyntaxKind::Faceted).contains(&self)
    }

    /// The kind of a word that is reserved everywhere.
    pub fn of_reserved(word: &str) -> Option<SyntaxKind> {
        Some(match word {
            "and" => SyntaxKind::And,
            "or" => SyntaxKind::Or,
            "not" => SyntaxKind::Not,
            "some" => SyntaxKind::SomeWord,
            "only" => SyntaxKind::OnlyWord,
            "min" => SyntaxKind::MinWord,
            "max" => SyntaxKind::MaxWord,
            "exactly" => SyntaxKind::ExactlyWord,
            "value" => SyntaxKind::ValueWord,
            "inverse" => SyntaxKind::InverseWord,
            "in" => SyntaxKind::In,
            "Self" => SyntaxKind::SelfWord,
            "Thing" => SyntaxKind::Top,
            "Nothing" => SyntaxKind::Bottom,
            "SubClassOf" => SyntaxKind::SubClassOf,
            "EquivalentTo" => SyntaxKind::EquivalentTo,
            _ => return None,
        })
    }
}

//! The kinds of diagnostic. Their names are stable.

use crate::syntax::ErrorCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    /// The ontology is wrong, and `eland check` fails.
    Error,
    /// It is probably not what its author meant.
    Warning,
    /// It could be said better.
    Hint,
}

impl Severity {
    /// `error`, `warning` or `hint`
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Hint => "hint",
        }
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $summary:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            /// The usual one: a profile can raise it.
            pub fn severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity,)* }
            }

            pub fn summary(self) -> &'static str {
                match self { $(Code::$variant => $summary,)* }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error "A statement cannot be read.",
    UnknownPrefix "unknown-prefix" Error "A name has a prefix that its file does not declare.",
    Import "import" Error "An imported file cannot be found or read.",
    Limit "limit" Error "The input is past one of the stated limits.",
    Profile "profile" Error "A statement leaves the fragment that its file declares.",
    Gfp "gfp" Error "A `gfp` name has a second definition, or one outside EL.",
    Inconsistent "inconsistent" Error "The ontology has no model.",
    Unsatisfiable "unsatisfiable" Error "A class can have no instance.",
    Expectation "expectation" Error "An `expect` or `refute` fails.",
    Undecided "undecided" Error "An `expect` or `refute` could be neither proved nor disproved.",
    Cycle "cycle" Warning "Definitions depend on each other in a circle, and one of them is not `gfp`.",
    Restrictedness "restrictedness" Warning "One conjunction restricts a role twice that is used in an n-ary restriction.",
    IrregularRoles "irregular-roles" Warning "No engine can decide these role chains, or this counting over a role that is not simple.",
    Incomplete "incomplete" Warning "Subsumptions may be missing because of this axiom.",
    Equivalent "equivalent" Warning "Two names turn out equivalent, and nobody said so.",
    Misspelled "misspelled" Warning "A name is used once, and is near a known name.",
    StaleLabel "stale-label" Warning "A label hint is not the entity's label.",
    Deprecated "deprecated" Warning "A deprecated entity is used.",
    Reading "reading" Warning "A part of a file was read, but perhaps not as its author meant.",
    UnknownAllowance "unknown-code" Warning "An `# allow:` comment names no diagnostic.",
    ImpliedRestriction "implied-restriction" Hint "A restriction says nothing beside another, and may be meant as a different part.",
    Redundant "redundant" Hint "A stated parent follows from the rest.",
    DuplicateLabel "duplicate-label" Warning "Two terms of a file that are not obsolete have one label.",
    DuplicateId "duplicate-id" Warning "One id is introduced twice in a file, with different labels in one language.",
    UnknownName "unknown-name" Warning "Nothing declares or describes a name, in an ontology that declares its others.",
    InvisibleCharacter "invisible-character" Warning "A name has a character that cannot be seen.",
    MixedKinds "mixed-kinds" Warning "One name is used as two kinds of entity.",
    ObsoleteAxiom "obsolete-axiom" Warning "An obsolete term still has a logical axiom.",
    UnsatisfiableRole "unsatisfiable-role" Warning "No pair can be in a role.",
    Config "config" Error "An `eland.toml` cannot be used, or a SPARQL check cannot be run to its end.",
    Query "query" Error "A SPARQL check returns a row.",
    // The rules of `robot report`, which run only where they are asked for.
    AnnotationWhitespace "annotation-whitespace" Warning "An annotation starts or ends with white space.",
    DeprecatedBooleanDatatype "deprecated-boolean-datatype" Error "The value of `owl:deprecated` is not a boolean.",
    DeprecatedClassReference "deprecated-class-reference" Error "An obsolete class stands in a logical axiom.",
    DeprecatedPropertyReference "deprecated-property-reference" Error "An obsolete property is used.",
    DuplicateDefinition "duplicate-definition" Error "Two terms that are not obsolete have one definition.",
    DuplicateExactSynonym "duplicate-exact-synonym" Warning "Two terms that are not obsolete have one exact synonym, in any case of its letters.",
    DuplicateLabelSynonym "duplicate-label-synonym" Warning "A label is also an exact synonym, of its own term or of another.",
    DuplicateScopedSynonym "duplicate-scoped-synonym" Warning "A term has one synonym in two scopes.",
    EquivalentPair "equivalent-pair" Warning "Two named classes are stated to be equivalent.",
    EquivalentClassAxiomNoGenus "equivalent-class-axiom-no-genus" Warning "A class is defined by one existential restriction alone.",
    IllegalUseOfBuiltInVocabulary "illegal-use-of-built-in-vocabulary" Error "Something is said about `rdf:type`.",
    InvalidEntityUri "invalid-entity-uri" Warning "An IRI is a wrong or former spelling of an OBO one.",
    InvalidXref "invalid-xref" Warning "A cross-reference is not of the form `PREFIX:id`.",
    LabelFormatting "label-formatting" Error "A label has a tab or a line break.",
    LabelWhitespace "label-whitespace" Error "A label starts or ends with white space.",
    LowercaseDefinition "lowercase-definition" Hint "A definition does not start with a capital letter or a digit.",
    MissingDefinition "missing-definition" Warning "A term has neither a definition nor an elucidation.",
    MissingLabel "missing-label" Error "A term has no label.",
    MissingObsoleteLabel "missing-obsolete-label" Warning "The label of an obsolete term does not start with \"obsolete\".",
    MissingOntologyDescription "missing-ontology-description" Error "The ontology has no `dcterms:description`.",
    MissingOntologyLicense "missing-ontology-license" Error "The ontology has no `dcterms:license`.",
    MissingOntologyTitle "missing-ontology-title" Error "The ontology has no `dcterms:title`.",
    MissingSubsetDeclaration "missing-subset-declaration" Warning "A term is put in a subset that the file does not declare.",
    MissingSuperclass "missing-superclass" Hint "A class has no stated parent or relationship.",
    MissingSynonymtypeDeclaration "missing-synonymtype-declaration" Warning "A synonym has a type that the file does not declare.",
    MisusedObsoleteLabel "misused-obsolete-label" Error "A label starts with \"obsolete\", but its term is not marked so.",
    MisusedReplacedBy "misused-replaced-by" Error "A term has a replacement, but is not obsolete.",
    MultipleAssertedSuperclasses "multiple-asserted-superclasses" Warning "A class has more than one stated named parent.",
    MultipleDefinitions "multiple-definitions" Error "A term has more than one definition.",
    MultipleEquivalentClasses "multiple-equivalent-classes" Warning "A class is stated to be equivalent to more than one thing, unions aside.",
    MultipleEquivalentClassDefinitions "multiple-equivalent-class-definitions" Error "A class has more than one logical definition by genus and differentia.",
    MultipleLabels "multiple-labels" Error "A term has more than one label, in any languages.",
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// Whether it is a rule of `robot report` that runs only where it is asked for.
    pub fn is_obo_rule(self) -> bool {
        self >= Code::AnnotationWhitespace
    }

    /// Its section of the manual, in Markdown and without the heading: what it does, why it matters, and an example.
    pub fn text(self) -> &'static str {
        let pages = [include_str!("../../../docs/diagnostics.md"), include_str!("../../../docs/obo-rules.md")];
        let heading = format!("`{}`", self.name());
        let mut sections = pages.into_iter().flat_map(|page| page.split("\n## "));
        sections.find_map(|section| section.strip_prefix(&heading)).map_or(self.summary(), str::trim)
    }

    /// Whether it says why the verdict is incomplete.
    pub fn is_gap(self) -> bool {
        matches!(self, Code::Incomplete | Code::IrregularRoles)
    }
}

impl From<ErrorCode> for Code {
    fn from(code: ErrorCode) -> Code {
        match code {
            ErrorCode::Syntax | ErrorCode::NotOwl => Code::Syntax,
            ErrorCode::UnknownPrefix => Code::UnknownPrefix,
            ErrorCode::Limit => Code::Limit,
            ErrorCode::Reading => Code::Reading,
        }
    }
}

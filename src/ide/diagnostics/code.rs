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
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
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

//! What every feature is given, and how it words names.

use std::cell::OnceCell;

use parking_lot::Mutex;

use super::Edit;
use super::diagnostics::Findings;
use crate::model::{Axiom, Iri};
use crate::reasoner::Budget;
use crate::syntax::{Prefixes, Printer, Style, Vocabulary};
use crate::workspace::{File, FileId, Ontology};

type Offer<'a> = Box<dyn Fn(&Axiom) -> String + 'a>;

/// A file, seen as part of an ontology.
pub struct Context<'a> {
    pub ontology: Ontology<'a>,
    pub file: File<'a>,
    /// In the server an edit waits for every feature that is running, and cancels this to hurry it. So whatever can
    /// take more than a few milliseconds must ask it now and then, and may then return anything: it is run again.
    pub budget: Budget,
    /// Where the client can ask why: gives the Markdown that offers it, to be put after an inference.
    pub why: Option<Offer<'a>>,
    /// Whose id range new terms take their ids from, if the user has said so.
    pub range_owner: Option<String>,
    pub(super) findings: &'a Mutex<Findings>,
    labels: Box<dyn Fn(Iri) -> Option<String> + 'a>,
    style: OnceCell<Style>,
    /// Whether names go by the prefixes that `convert` would choose, as they do on the command line.
    is_command: bool,
    is_data: Box<dyn Fn(Iri) -> bool + 'a>,
}

impl<'a> Context<'a> {
    pub fn new(ontology: Ontology<'a>, file: FileId, findings: &'a Mutex<Findings>, budget: Budget) -> Context<'a> {
        let labels = Box::new(move |name| ontology.label(name).map(str::to_owned));
        Context {
            ontology,
            file: ontology.workspace.file(file),
            budget,
            why: None,
            range_owner: None,
            findings,
            labels,
            style: OnceCell::new(),
            is_command: false,
            is_data: Box::new(move |property| ontology.workspace.file(file).is_data(property)),
        }
    }

    /// The same, for another file of the ontology.
    pub fn in_file(&self, file: FileId) -> Context<'a> {
        Context {
            is_command: self.is_command,
            range_owner: self.range_owner.clone(),
            ..Context::new(self.ontology, file, self.findings, self.budget.clone())
        }
    }

    pub fn for_command(self) -> Context<'a> {
        Context { is_command: true, ..self }
    }

    /// Those with which names are read from the user, and shown.
    pub fn prefixes(&self) -> &'a Prefixes {
        if self.is_command { self.file.chosen_prefixes() } else { self.file.prefixes() }
    }

    /// For a name, a concept or an axiom that the user gives.
    pub fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { prefixes: self.prefixes(), is_data: &*self.is_data }
    }

    pub fn style(&self) -> Style {
        *self.style.get_or_init(|| self.file.style())
    }

    /// The same, with a way to offer "why?".
    pub fn offering<'b>(&'b self, why: impl Fn(&Axiom) -> String + 'b) -> Context<'b> {
        Context {
            why: Some(Box::new(why)),
            ..Context::new(self.ontology, self.file.id, self.findings, self.budget.clone())
        }
    }

    /// Spells as this file does, without hints or labels.
    pub fn printer(&self) -> Printer<'a> {
        Printer::new(self.prefixes(), self.style())
    }

    /// Prints what is to be put into this file: opaque ids get their label hints.
    pub fn writer(&self) -> Printer<'_> {
        self.printer().with_hints(&*self.labels)
    }

    /// Prints what is only to be read: labels stand for opaque ids.
    pub fn reader(&self) -> Printer<'_> {
        self.printer().with_labels(&*self.labels)
    }

    /// An edit whose new axioms go into this file.
    pub fn edit(&self) -> Edit<'a> {
        Edit::new(self.ontology, self.file.id)
    }

    /// A name as messages have it, such as `` `GO:0005739 |mitochondrion|` ``.
    pub fn quoted(&self, name: Iri) -> String {
        format!("`{}`", self.writer().name(name))
    }
}

/// `1 class`, `2 classes`, `3 axioms`
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 {
        ""
    } else if noun.ends_with('s') {
        "es"
    } else {
        "s"
    };
    format!("{count} {noun}{ending}")
}

/// The first `most` items, and then `and 4 more` if there are others.
pub fn shortened(items: impl ExactSizeIterator<Item = String>, most: usize) -> Vec<String> {
    let more = (items.len() > most).then(|| format!("and {} more", items.len() - most));
    items.take(most).chain(more).collect()
}

/// `a`, `a and b`, `a, b and c`, or, of `total` items, `a, b, c and 4 more`.
pub fn listed(shown: impl IntoIterator<Item = String>, total: usize) -> String {
    let mut items: Vec<String> = shown.into_iter().collect();
    if total > items.len() {
        items.push(format!("{} more", total - items.len()));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

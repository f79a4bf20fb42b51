//! The public interface of the library.

mod diagnostic;
mod explanation;
mod lcs;
mod taxonomy;

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

pub use self::diagnostic::Diagnostic;
pub use self::explanation::{Explanation, Statement};
pub use self::lcs::Definition;
pub use self::taxonomy::Taxonomy;
use crate::ide::Analysis;
pub use crate::ide::diagnostics::Severity;
use crate::model::STACK_BYTES;
use crate::reasoner::Answer;
use crate::syntax::{Dialect, SyntaxError, TextRange};
use crate::workspace::{FileId, Workspace};

/// Why a file, a name or an edit was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl Error {
    fn unparsed(text: &str, error: SyntaxError) -> Error {
        Error(format!("cannot read `{text}`: {error}"))
    }
}

/// Runs work on the library's own threads, whose stacks are large enough for the deepest concept.
fn on_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<rayon::ThreadPool> = LazyLock::new(|| {
        rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().expect("threads can be started")
    });
    POOL.install(work)
}

/// A file with all that it imports.
///
/// Names, concepts and axioms go in and out as they are spelt in `.el`, with the file's prefixes. A label in single
/// quotes, or a bare one of one word, stands for its entity.
/// A statement that cannot be read is left out, and shows in [`Ontology::diagnostics`].
pub struct Ontology {
    analysis: Analysis,
    root: FileId,
}

impl Ontology {
    /// Reads `.el`, OWL, OBO or DIG. Only `.el` can be edited.
    ///
    /// ```
    /// let folder = tempfile::tempdir()?;
    /// let path = folder.path().join("pets.ofn");
    /// std::fs::write(&path, "Prefix(:=<urn:pets:>) Ontology(SubClassOf(:Cat :Pet))")?;
    ///
    /// let mut ontology = eland::Ontology::load(&path)?;
    /// assert_eq!(ontology.classify().children("Pet")?, ["Cat"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Ontology, Error> {
        let path = path.as_ref();
        on_pool(|| {
            let mut workspace = Workspace::default();
            let root = workspace.open(path).map_err(|error| Error(error.in_file(path)))?;
            let analysis = Analysis::new(workspace);
            match analysis.workspace().file(root).fault() {
                Some(fault) => Err(Error(fault.in_file(path))),
                None => Ok(Ontology { analysis, root }),
            }
        })
    }

    /// Reads a text in `.el`. The paths of its imports start from the current folder.
    pub fn from_text(text: &str) -> Ontology {
        on_pool(|| {
            let mut workspace = Workspace::default();
            let root = workspace.open_buffer(Path::new("text"), text, Dialect::El);
            Ontology { analysis: Analysis::new(workspace), root }
        })
    }

    /// Sets how long the engines beyond EL may work before an answer is called incomplete.
    pub fn set_budget(&mut self, budget: Duration) {
        self.analysis.budget = budget;
    }

    /// The text as it is now; none for a file that is not `.el`.
    pub fn text(&self) -> Option<String> {
        let file = self.analysis.workspace().file(self.root);
        file.is_el().then(|| file.text(file.whole().range))
    }

    /// Replaces a range of bytes in the text. The file on disk stays as it is.
    ///
    /// ```
    /// let mut ontology = eland::Ontology::from_text("Cat <= Pet");
    /// ontology.edit(7..10, "Hunter")?;
    /// assert_eq!(ontology.classify().parents("Cat")?, ["Hunter"]);
    /// assert!(ontology.edit(7..99, "").is_err());
    /// # Ok::<(), eland::Error>(())
    /// ```
    pub fn edit(&mut self, range: Range<usize>, replacement: &str) -> Result<(), Error> {
        let (root, file) = (self.root, self.analysis.workspace().file(self.root));
        if !file.is_el() {
            return Err(Error("only .el can be edited".into()));
        }
        let boundary = |offset: usize| {
            let offset = u32::try_from(offset).ok()?.into();
            let chunk = file.chunk_at(offset);
            chunk.text().is_char_boundary((offset - chunk.start()).into()).then_some(offset)
        };
        let ends = boundary(range.start).zip(boundary(range.end)).filter(|(start, end)| start <= end);
        let (start, end) =
            ends.ok_or_else(|| Error(format!("{range:?} is no range of whole characters in the text")))?;
        on_pool(|| self.analysis.change(|workspace| workspace.edit(root, TextRange::new(start, end), replacement)));
        Ok(())
    }

    /// Adds statements at the end of the text, on a new line.
    pub fn append(&mut self, statements: &str) -> Result<(), Error> {
        let file = self.analysis.workspace().file(self.root);
        let (end, line_break) = (file.len().into(), file.line_break());
        self.edit(end..end, &[line_break, statements].concat())
    }

    /// Brings the class hierarchy up to date with the edits so far.
    pub fn classify(&mut self) -> Taxonomy<'_> {
        let is_complete = on_pool(|| self.analysis.is_complete(self.root));
        let (cx, reasoner) = self.analysis.reasoned(self.root);
        Taxonomy::new(reasoner, cx.file, cx.ontology, is_complete)
    }

    /// Whether an axiom follows; none if that could be neither proved nor disproved.
    ///
    /// ```
    /// let mut ontology = eland::Ontology::from_text("Cat ⊑ ∃eats.Mouse\nMouse ⊑ Animal");
    /// assert_eq!(ontology.entails("Cat ⊑ ∃eats.Animal")?, Some(true));
    /// assert_eq!(ontology.entails("Cat ⊑ Animal")?, Some(false));
    /// # Ok::<(), eland::Error>(())
    /// ```
    pub fn entails(&mut self, axiom: &str) -> Result<Option<bool>, Error> {
        on_pool(|| {
            let (cx, reasoner) = self.analysis.reasoned(self.root);
            let parsed = crate::ide::naming::axiom(&cx, axiom).map_err(|error| Error::unparsed(axiom, error))?;
            Ok(match reasoner.entails(&parsed, &cx.budget) {
                Answer::Yes => Some(true),
                Answer::No if cx.ontology.is_whole() => Some(false),
                _ => None,
            })
        })
    }
}

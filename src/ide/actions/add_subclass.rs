//! Adds a subclass. Where classes have numbered ids, it gets the next free one, and a label to fill in.
//!
//! ```text
//! class X:0000007          class X:0000007
//!   @label "cell"            @label "cell"
//!                     ⟶
//!                          class X:0000008
//!                            @label "new cell"
//!                          X:0000008 ⊑ X:0000007 |cell|
//! ```

use super::{ActionKind, Actions, target};
use crate::ide::{Context, TextEdit, navigation, outline};
use crate::model::{Axiom, Concept, EntityKind, Iri, Literal};
use crate::reasoner::Reasoner;
use crate::syntax::{TextRange, Usage, is_opaque};
use crate::workspace::{Chunk, preferred};

/// How many chunks at the top of a file tell how it numbers its classes.
const SAMPLE: usize = 64;

pub fn offer(cx: &Context, _: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let (stated, parent) = target::class(cx, range)?;
    let series = series(cx, parent);
    let title = format!("Add a subclass of {}{}", cx.quoted(parent), series.map_or("", |_| " with the next free id"));
    actions.offer("add-subclass", ActionKind::Refactor, title, || {
        let label = preferred(cx.ontology.labels(parent));
        let words = label.map_or(parent.local_name(), |label| &label.text);
        let class = series.map_or_else(|| target::fresh_name(cx, &["New", words]), |series| next_free(cx, series));
        let (writer, mut lines) = (cx.writer(), vec![String::new()]);
        lines.push(writer.axiom(&Axiom::Declaration(EntityKind::Class.entity(class))));
        if series.is_some() {
            let new = Literal { text: format!("new {words}").into(), ..label.cloned().unwrap_or(Literal::string("")) };
            lines.push(format!("  @label {}", writer.literal(&new)));
        }
        lines.push(writer.statement(&Axiom::SubClass(Concept::Class(class), Concept::class(parent)).into()));
        let last = outline::end_of_block(target::place_for(cx, stated, EntityKind::Class.entity(parent)));
        Ok(vec![TextEdit::below(last, &lines.join("\n"))])
    });
    Some(())
}

/// The IRI of a numbered id before its number, and the digits.
fn numbered(name: Iri) -> Option<(&'static str, &'static str)> {
    let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &name.as_str()[stem.len()..];
    (is_opaque(name) && digits.parse::<u64>().is_ok()).then_some((stem, digits))
}

/// An id of the series to go on with: the parent's if the parent is at home here, or else that of this file's own.
fn series(cx: &Context, parent: Iri) -> Option<(&'static str, &'static str)> {
    let is_own = |name: Iri| {
        let home = navigation::home(cx.ontology, EntityKind::Class.entity(name));
        home.is_some_and(|home| home.chunk.file.id == cx.file.id && home.mention.usage != Usage::Used)
    };
    let described = cx.file.chunks().take(SAMPLE).flat_map(Chunk::mentions).map(|name| name.mention);
    let classes = described.filter(|it| it.kind == Some(EntityKind::Class) && it.usage != Usage::Used).map(|it| it.iri);
    let own = std::iter::once(parent).chain(classes).find(|&name| numbered(name).is_some() && is_own(name));
    numbered(own.unwrap_or(parent))
}

/// One past the highest, so that the id of an entity that was removed from the middle is not given out again.
fn next_free(cx: &Context, (stem, digits): (&str, &str)) -> Iri {
    let names = cx.ontology.workspace.ontologies().flat_map(|ontology| ontology.names());
    let taken = names.filter_map(|name| name.as_str().strip_prefix(stem)?.parse::<u64>().ok());
    let next = taken.max().map_or(1, |highest| u128::from(highest) + 1);
    let width = if digits.starts_with('0') { digits.len() } else { 0 };
    Iri::joined(stem, &format!("{next:0width$}"))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn the_id_goes_on_from_the_highest_of_any_file() {
        let text = "prefix X: <urn:x:>\nimport \"b.el\"\nclass $0X:0007\n  @label \"cell\"@en\nX:0007 ⊑ X:0001\n\nA ⊑ B\n\
                    #- b.el\nrole <urn:x:0041>\nclass <urn:y:0099>\n";
        expect![[r#"
            prefix X: <urn:x:>
            import "b.el"
            class X:0007
              @label "cell"@en
            X:0007 ⊑ X:0001

            class X:0042
              @label "new cell"@en
            X:0042 ⊑ X:0007 |cell|

            A ⊑ B
        "#]]
        .assert_eq(&Fixture::new(text).act("next free id"));
    }

    #[test]
    fn below_an_imported_class_it_is_one_of_the_own_ids() {
        let text = "import \"b.el\"\nclass Own100\nOwn100 ⊑ $0Other500\n#- b.el\nclass Other500\n";
        expect![[r#"
            import "b.el"
            class Own100
            Own100 ⊑ Other500

            class Own101
              @label "new Other500"
            Own101 ⊑ Other500
        "#]]
        .assert_eq(&Fixture::new(text).act("next free id"));
    }

    #[test]
    fn without_numbers_it_gets_a_name() {
        expect![[r#"
            Heart ⊑ Organ

            class NewHeart
            NewHeart ⊑ Heart
        "#]]
        .assert_eq(&Fixture::new("$0Heart ⊑ Organ\n").act("Add a subclass"));
    }
}

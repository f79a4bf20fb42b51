//! `stale-label`: a hint that is none of its entity's labels. Without a label there is nothing to check it against.

use super::{Code, Diagnostic, Fix, Found, Lint, Stale, TextChange};
use crate::ide::navigation::entity_at;
use crate::ide::{Context, TextEdit, labels, prefixes, search};
use crate::workspace::{Chunk, Ontology};

pub struct StaleLabel;

impl Lint for StaleLabel {
    fn edited(&mut self, change: &TextChange, stale: &mut Stale) {
        for (name, _) in change.labels() {
            stale.name(name);
        }
    }

    fn find(&mut self, ontology: Ontology, chunk: Chunk, found: &mut Found) {
        let stale = chunk.mentions().filter(|&name| labels::is_stale(ontology, name));
        for hint in stale.filter_map(|name| name.mention.hint) {
            found.add(Code::StaleLabel, hint, |cx, diagnostic| _ = describe(cx, diagnostic));
        }
    }
}

fn describe(cx: &Context, diagnostic: &mut Diagnostic) -> Option<()> {
    let (name, entity) = entity_at(cx, diagnostic.range.range.start())?;
    let ((old, _), label) = (labels::hint_of(name)?, cx.ontology.label(entity.iri)?);
    diagnostic.message = format!("the label of `{}` is {label:?}, not {old:?}", name.text());
    diagnostic.fix(|| {
        let change =
            |edit: TextEdit| Fix { title: format!("Change the hint to `{}`", edit.text.trim()), edits: vec![edit] };
        let mut fixes = Vec::from_iter(labels::update_hint(cx.ontology, name).map(change));
        let edits = labels::update_hints(cx, entity);
        if edits.len() > 1 {
            fixes.push(Fix { title: format!("Update all {} hints of `{}`", edits.len(), name.text()), edits });
        }
        // It may be the id that is wrong.
        for other in search::labelled(cx, &old, &[entity.kind]) {
            let edits = cx.edit().substitute(name, other.iri).text_edits().unwrap_or_default();
            let title = format!("Change the name to `{}`, which has this label", prefixes::shortest(cx, other.iri));
            fixes.extend((!edits.is_empty()).then_some(Fix { title, edits }));
        }
        fixes
    });
    Some(())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    const TEXT: &str = r#"
import "b.el"
A ⊑ C001 |wa$0ll| ⊓ C001 |a\|b c| ⊓ C001 |Zelle| ⊓ Unlabelled |anything|
#- b.el
class C001
  @label "a|b\nc"
  @label "Zelle"@de
class C002
  @label "wall"
B ⊑ C001 |old|
"#;

    #[test]
    fn a_hint_must_be_one_of_the_labels() {
        expect![[r#"
            main.el:2:5 `C001` hint[redundant]: the parent `C001` of `A` follows from the rest
            main.el:2:10 `|wall|` warning[stale-label]: the label of `C001` is "a|b\nc", not "wall"
        "#]]
        .assert_eq(&Fixture::new(TEXT).diagnostics());
    }

    #[test]
    fn the_hint_all_hints_or_the_name_can_be_changed() {
        let line = |title, number| Fixture::new(TEXT).act(title).lines().nth(number).unwrap().to_owned() + "\n";
        expect![[r#"
            A ⊑ C001 |a\|b c| ⊓ C001 |a\|b c| ⊓ C001 |Zelle| ⊓ Unlabelled |anything|
            B ⊑ C001 |a\|b c|
            A ⊑ C002 |wall| ⊓ C001 |a\|b c| ⊓ C001 |Zelle| ⊓ Unlabelled |anything|
        "#]]
        .assert_eq(&[line("Change the hint", 1), line("Update all 2", 8), line("Change the name", 1)].concat());
    }
}

//! Declares a prefix that a name uses, or one that would shorten an `<iri>`.
//!
//! ```text
//! A ⊑ GO:0005739   ⟶   prefix GO: <http://purl.obolibrary.org/obo/GO_>
//!                      A ⊑ GO:0005739
//! ```

use super::{ActionKind, Actions};
use crate::ide::diagnostics::Fix;
use crate::ide::{Context, TextEdit, prefixes};
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;
use crate::workspace::Chunk;

/// The fixes of an `unknown-prefix`, likeliest first. Where nothing is known of the prefix, the IRI is a guess.
pub fn fixes(cx: &Context, name: &str) -> Vec<Fix> {
    let Some((prefix, _)) = name.split_once(':') else { return Vec::new() };
    let mut namespaces = prefixes::namespaces_of(cx, prefix);
    if namespaces.is_empty() {
        namespaces.push(format!("http://example.org/{prefix}#"));
    }
    let fix = |namespace: String| Fix {
        title: format!("Add `{}`", prefixes::statement(cx.file, prefix, &namespace)),
        edits: vec![prefixes::declare(cx.file, prefix, &namespace)],
    };
    namespaces.into_iter().map(fix).collect()
}

pub fn offer(cx: &Context, _: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    let name = cx.file.mention_at(range.start()).filter(|name| name.text().starts_with('<'))?;
    let prefix = prefixes::missing_for(cx.ontology, cx.file, name.mention.iri)?;
    let title = format!("Add `{}` and use it", prefixes::statement(cx.file, &prefix.0, &prefix.1));
    actions.offer("add-prefix", ActionKind::Rewrite, title, || {
        let names = cx.file.chunks().take_while(|_| !cx.budget.is_cancelled()).flat_map(Chunk::mentions);
        let long = names.filter(|it| it.text().starts_with('<') && it.mention.iri.as_str().starts_with(&prefix.1));
        let shortened = long.filter_map(|it| {
            let short =
                Some(prefixes::spelled_with(&prefix, it.mention.iri)).filter(|short| !short.starts_with('<'))?;
            Some(TextEdit::padded(it.chunk, it.mention.range, &short))
        });
        Ok(std::iter::once(prefixes::declare(cx.file, &prefix.0, &prefix.1)).chain(shortened).collect())
    });
    Some(())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn the_namespace_comes_from_an_import_or_from_custom() {
        let texts = [
            "# About\n$0GO:0005739 ⊑ A\n",
            "ontology <urn:o>\n  @comment \"x\"\nA ⊑ $0skos:Concept\n",
            "prefix a: <urn:a:> # first\nimport \"b.el\"\nA ⊑ $0an:Heart\n#- b.el\nprefix an: <urn:anatomy:>\n",
            "A ⊑ $0mine:B\n",
        ];
        let results = texts.map(|text| {
            let mut fixture = Fixture::new(text);
            let result = fixture.act("Add `prefix");
            assert_eq!(fixture.diagnostics(), "");
            result
        });
        expect![[r#"
            prefix GO: <http://purl.obolibrary.org/obo/GO_>
            # About
            GO:0005739 ⊑ A

            ontology <urn:o>
              @comment "x"
            prefix skos: <http://www.w3.org/2004/02/skos/core#>
            A ⊑ skos:Concept

            prefix a: <urn:a:> # first
            prefix an: <urn:anatomy:>
            import "b.el"
            A ⊑ an:Heart

            prefix mine: <http://example.org/mine#>
            A ⊑ mine:B
        "#]]
        .assert_eq(&results.join("\n"));
    }

    #[test]
    fn full_iris_are_shortened() {
        let text = "A ⊑ $0<http://purl.obolibrary.org/obo/CL_001> ⊓ <http://purl.obolibrary.org/obo/CL_002>\n";
        expect![[r#"
            prefix CL: <http://purl.obolibrary.org/obo/CL_>
            A ⊑ CL:001 ⊓ CL:002
        "#]]
        .assert_eq(&Fixture::new(text).act("and use it"));
    }
}

//! Removes an axiom that alone makes a class unsatisfiable, two classes equivalent, or the ontology inconsistent.
//!
//! ```text
//! disjoint Plant, Animal          disjoint Plant, Animal
//! Coral ⊑ Animal             ⟶    Coral ⊑ Animal
//! Coral ⊑ Plant
//! ```

use std::sync::Arc;
use std::time::Duration;

use super::{ActionKind, Actions, Resolve};
use crate::ide::diagnostics::{self, Code, Diagnostic, Selection};
use crate::ide::edit::Edit;
use crate::ide::{Context, counted, listed};
use crate::model::{Axiom, Concept, EntityKind, Iri, reachable};
use crate::reasoner::Reasoner;
use crate::services::explain::question::inconsistency;
use crate::services::repair::{Loss, Repair, culprits, weigh};
use crate::syntax::TextRange;
use crate::workspace::Stated;

const MOST_OFFERED: usize = 8;
/// How long the search for the axioms may take, and then the counting of what they lose.
const PATIENCE: Duration = Duration::from_secs(5);
/// A title shows so many characters of an axiom.
const SHOWN: usize = 90;

pub fn offer(cx: &Context, reasoner: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    if matches!(actions.resolve, Resolve::One(id) if !id.starts_with("repair ")) {
        return None;
    }
    // Only the first finding of a selection gets its repairs, since each takes reasoning.
    let line = cx.file.statement_at(range.start()).map_or(range, |stated| stated.range().range);
    let range = range.intersect(line).unwrap_or(range);
    let (reasoner, found) = (&*reasoner?, diagnostics::of_file(std::slice::from_ref(cx), Selection::Fixable(range)));
    let (unwanted, diagnostic) = found.into_iter().find_map(|it| Some((unwanted(cx, reasoner, &it)?, it)))?;
    let mut culprits = culprits(reasoner, &unwanted, &cx.budget.within(PATIENCE));
    // The others count too, for what an unsatisfiable class could keep, but only while there is time.
    culprits.sort_by_key(|axiom| own_statements(cx, axiom).is_none());
    own_statements(cx, culprits.first()?)?;
    let repairs = match actions.resolve {
        Resolve::One(_) => culprits.into_iter().map(|axiom| Repair { axiom, loss: None }).collect(),
        _ => weigh(reasoner, &unwanted, culprits, &cx.budget.within(PATIENCE)),
    };
    let most = if matches!(actions.resolve, Resolve::One(_)) { usize::MAX } else { MOST_OFFERED };
    let (own, first) =
        (repairs.iter().filter_map(|it| Some((it, own_statements(cx, &it.axiom)?))), actions.offered.len());
    for (Repair { axiom, loss }, statements) in own.take(most) {
        let title = format!("Remove {}: {}", quoted(cx, axiom), consequence(cx, loss.as_ref()));
        actions.offer(format!("repair {}", cx.printer().axiom(axiom)), ActionKind::QuickFix, title, || {
            let mut edit = Edit::new(cx.ontology, cx.file.id);
            for stated in statements {
                for own in stated.axioms().iter().filter(|own| own.axiom == *axiom) {
                    edit.remove_axiom(stated, own);
                }
            }
            edit.text_edits()
        });
    }
    for action in &mut actions.offered[first..] {
        action.diagnostic = Some(diagnostic.clone());
    }
    Some(())
}

/// The inferences that a finding is about, if they still hold.
fn unwanted(cx: &Context, reasoner: &Reasoner, diagnostic: &Diagnostic) -> Option<Vec<Axiom>> {
    if diagnostic.code == Code::Inconsistent {
        return (!reasoner.is_consistent()).then(|| vec![inconsistency()]);
    }
    let entity = cx.file.mention_at(diagnostic.range.range.start())?.mention.entity()?;
    let class = Some(entity.iri).filter(|&it| entity.kind == EntityKind::Class && reasoner.has_class(it))?;
    match diagnostic.code {
        Code::Unsatisfiable if !reasoner.is_satisfiable(class) => {
            Some(vec![Axiom::SubClass(Concept::class(class), Concept::Bottom)])
        }
        Code::Equivalent => {
            let said = reachable([class], |name| said_equivalents(reasoner, name));
            let others = reasoner.equivalents(class).into_iter().filter(|other| !said.contains(other));
            Some(others.map(|other| Axiom::EquivalentClasses([class, other].map(Concept::class).into())).collect())
        }
        _ => None,
    }
}

fn said_equivalents(reasoner: &Reasoner, class: Iri) -> Vec<Iri> {
    let sides = reasoner.axioms_about(EntityKind::Class.entity(class)).iter().flat_map(|axiom| match &**axiom {
        Axiom::EquivalentClasses(all) if all.contains(&Concept::class(class)) => &all[..],
        _ => &[],
    });
    sides.filter_map(Concept::as_class).collect()
}

/// All statements of an axiom, if they are the author's to remove: an imported ontology is somebody else's.
fn own_statements<'a>(cx: &Context<'a>, axiom: &Arc<Axiom>) -> Option<Vec<Stated<'a>>> {
    let is_own = |stated: &Stated| {
        let file = stated.chunk.file;
        file.editable().is_ok() && (file.is_el() || [cx.file.id, cx.ontology.root().id].contains(&file.id))
    };
    Some(cx.ontology.statements_of(axiom)).filter(|all| !all.is_empty() && all.iter().all(is_own))
}

fn quoted(cx: &Context, axiom: &Axiom) -> String {
    let text = cx.reader().axiom(axiom);
    text.char_indices().nth(SHOWN).map_or_else(|| format!("`{text}`"), |(cut, _)| format!("`{}…`", &text[..cut]))
}

fn consequence(cx: &Context, loss: Option<&Loss>) -> String {
    let Some(Loss { subsumptions, disjoint_pairs, restricted, is_exact }) = loss else {
        return "what else is lost could not be counted in time".into();
    };
    let mut parts = Vec::new();
    if let Some(&(sub, sup)) = subsumptions.first() {
        let example = quoted(cx, &Axiom::SubClass(Concept::class(sub), Concept::class(sup)));
        parts.push(if subsumptions.len() == 1 {
            example
        } else {
            format!("{} such as {example}", counted(subsumptions.len(), "subsumption"))
        });
    }
    parts.extend(
        (*disjoint_pairs > 0).then(|| format!("the disjointness of {} of classes", counted(*disjoint_pairs, "pair"))),
    );
    parts.extend((*restricted > 0).then(|| format!("what it says of {}", counted(*restricted, "class"))));
    let caveat = if *is_exact { "" } else { ", as far as could be seen" };
    if parts.is_empty() {
        format!("loses no other subsumption{caveat}")
    } else {
        format!("loses {}{caveat}", listed(parts, 0))
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    fn repairs(fixture: &mut Fixture) -> String {
        fixture
            .actions()
            .lines()
            .filter(|title| title.starts_with("Remove `"))
            .map(|title| format!("{title}\n"))
            .collect()
    }

    #[test]
    fn the_repairs_of_an_unsatisfiable_class_are_ranked_by_their_losses() {
        let mut fixture = Fixture::new(
            "disjoint Plant, Animal\nPolyp ⊑ Animal\nAnimal ⊑ Mobile\nHydra ⊑ Polyp\nFern ⊑ Plant\n$0Coral ⊑ Polyp\nCoral ⊑ Plant\n",
        );
        expect![[r#"
            Remove `Coral ⊑ Plant`: loses `Coral ⊑ Plant`
            Remove `Coral ⊑ Polyp`: loses 3 subsumptions such as `Coral ⊑ Polyp`
            Remove `Polyp ⊑ Animal`: loses 6 subsumptions such as `Polyp ⊑ Animal`
            Remove `disjoint Plant, Animal`: loses the disjointness of 12 pairs of classes
        "#]]
        .assert_eq(&repairs(&mut fixture));
        assert!(!fixture.act("Remove `Coral ⊑ Plant`").contains("Coral ⊑ Plant"));
        assert_eq!(fixture.diagnostics(), "");
    }

    #[test]
    fn an_axiom_is_not_offered_where_another_reason_remains_or_an_import_has_it() {
        let mut fixture = Fixture::new(
            "#- main.el\nimport \"base.ofn\"\n$0A ⊑ B\nA ⊑ C\nC ⊑ B\nA ⊑ D\n#- base.ofn\nOntology(DisjointClasses(<urn:el:B> <urn:el:D>))",
        );
        expect![[r#"
            Remove `A ⊑ D`: loses `A ⊑ D`
        "#]]
        .assert_eq(&repairs(&mut fixture));
    }

    #[test]
    fn an_unintended_equivalence_is_mended_in_obo() {
        let mut fixture = Fixture::new(
            "#- a.obo\nformat-version: 1.2\n\n[Term]\nid: X:0000001\nname: cell\nis_a: X:0000002 ! neuron\n\n[Term]\nid: $0X:0000002\nname: neuron\nis_a: X:0000001 ! cell\n\n\
             [Term]\nid: X:3\nname: egg\nis_a: X:0000001 ! cell\n\n[Term]\nid: X:4\nname: motor neuron\nis_a: X:0000002 ! neuron\n",
        );
        expect![[r#"
            Remove `cell ⊑ neuron`: loses `X:3 ⊑ neuron`
            Remove `neuron ⊑ cell`: loses `X:4 ⊑ cell`
        "#]]
        .assert_eq(&repairs(&mut fixture));
        assert!(fixture.act("Remove `cell ⊑").contains("name: cell\n\n"));
    }

    #[test]
    fn a_repair_leaves_no_part_of_an_unintended_equivalence() {
        let mut fixture = Fixture::new("A ⊑ Cell\nB ⊑ Cell\nNeuron ⊑ A ⊓ B\n$0Cell ⊑ Neuron\n");
        assert!(!repairs(&mut fixture).contains("Remove `A ⊑ Cell`"));
        fixture.act("Remove `Cell ⊑ Neuron`");
        assert_eq!(fixture.diagnostics(), "");
    }

    #[test]
    fn an_inconsistency_is_mended() {
        let mut fixture = Fixture::new("tom ∈ Cat ⊓ Dog\n$0disjoint Cat, Dog\n");
        expect![[r#"
            Remove `tom ∈ Cat ⊓ Dog`: loses no other subsumption
            Remove `disjoint Cat, Dog`: loses the disjointness of 1 pair of classes
        "#]]
        .assert_eq(&repairs(&mut fixture));
    }
}

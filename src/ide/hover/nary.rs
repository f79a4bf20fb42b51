//! Hover on n-ary restrictions: what one demands, and how a class's successors are matched with its fillers.

use super::{Hover, on_name};
use crate::ide::{Context, counted, hierarchy, listed, markdown, shortened};
use crate::model::{Axiom, Concept, Entity, EntityKind};
use crate::reasoner::{Answer, Reasoner};
use crate::services::nary::{Counted, Pairing, demands, is_nary, pairing, successors};
use crate::syntax::{ConceptNode, StatementKind, TextRange, TextSize};

/// How many fillers or pairs a list has, and how many matchings a hover.
const SHOWN_ITEMS: usize = 32;
const SHOWN_MATCHINGS: usize = 3;
/// A longer concept is cut short.
const SHOWN_CHARACTERS: usize = 100;

/// On a restriction but for the names of its fillers, and anywhere on a test that a matching decides.
pub fn hover(cx: &Context, reasoner: &mut Reasoner, offset: TextSize) -> Option<Hover> {
    let stated = cx.file.statement_at(offset).filter(|stated| stated.head().range.contains_inclusive(offset))?;
    let (axiom, mut concepts, mut may_count) = (stated.axiom()?, Vec::new(), reasoner.shared_model().may_count());
    axiom.each_concept(&mut |concept| concepts.push(concept));
    for concept in concepts.iter() {
        concept.walk(&mut |part| may_count |= is_nary(part));
    }
    if !may_count {
        return None;
    }
    // The trees also have the `X` of `gfp X ≡ C` and the `a` of `a ∈ C`, which come first.
    let nodes = stated.node()?.concepts();
    let mut sides = concepts.iter().rev().zip(nodes.iter().rev());
    let under = sides.find_map(|(concept, node)| restriction_at(concept, node, offset - stated.chunk.start()));
    let name = cx.file.mention_at(offset).filter(|at| at.range().range.end() != offset || under.is_none());
    let under = under.filter(|_| name.is_none_or(|at| at.mention.kind == Some(EntityKind::Role)));

    let mut sections = Vec::from_iter(under.and_then(|(restriction, _)| in_words(cx, restriction)));
    let mut cases: Vec<(Concept, Concept)> = Vec::new();
    match (stated.statement.kind, &**axiom, under) {
        (StatementKind::Test(_), Axiom::SubClass(sub, sup), _) => cases = against(reasoner, sub, sup),
        (StatementKind::Test(_), Axiom::ClassAssertion(a, sup), _) => {
            cases = against(reasoner, &Concept::nominal(*a), sup);
        }
        (StatementKind::Test(_), Axiom::EquivalentClasses(all), _) if all.len() == 2 => {
            cases = [against(reasoner, &all[0], &all[1]), against(reasoner, &all[1], &all[0])].concat();
        }
        (_, Axiom::EquivalentClasses(all), Some((restriction, _))) => {
            let is_conjunct = all.iter().flat_map(Concept::conjuncts).any(|it| it == restriction);
            let children = all[0].as_class().filter(|_| is_conjunct).map(|class| reasoner.children(class));
            cases.extend(children.into_iter().flatten().map(|child| (Concept::Class(child), restriction.clone())));
        }
        _ => {}
    }
    cases.sort_by_key(|(_, demand)| under.is_none_or(|(restriction, _)| restriction != demand));
    let follows = reasoner.answer(axiom) == Answer::Yes;
    let shown = cases.iter().filter_map(|(sub, demand)| matching(cx, reasoner, sub, demand, follows));
    sections.extend(shown.take(SHOWN_MATCHINGS));
    if sections.is_empty() {
        return None;
    }
    let of_name = name.and_then(|_| on_name(cx, reasoner, offset));
    let range = of_name.as_ref().map(|it| it.range).or(under.map(|(_, range)| stated.chunk.at(range)));
    let markdown = of_name.map(|it| it.markdown + "\n\n---").into_iter().chain(sections).collect::<Vec<_>>();
    Some(Hover { range: range.unwrap_or(stated.head()), markdown: markdown.join("\n\n") })
}

/// A section for a class: the matchings that put it below its inferred parents.
pub fn matchings(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    if entity.kind != EntityKind::Class || !reasoner.shared_model().may_count() {
        return None;
    }
    let (class, mut shown) = (Concept::class(entity.iri), Vec::new());
    for parent in hierarchy::unstated_parents(cx.ontology, reasoner, entity.iri) {
        for demand in &demands(reasoner, &Concept::Class(parent)) {
            let found =
                (shown.len() < SHOWN_MATCHINGS).then(|| pairing(reasoner, &class, demand, &cx.budget)).flatten();
            if let Some(found) = found.filter(|it| it.starved.is_empty() && it.supply != *demand) {
                shown.push(format!(
                    "**Below {} by a matching:**\n{}",
                    code(cx, &Concept::Class(parent)),
                    pairs(cx, &found)
                ));
            }
        }
    }
    (!shown.is_empty()).then(|| shown.join("\n\n"))
}

fn against(reasoner: &Reasoner, sub: &Concept, sup: &Concept) -> Vec<(Concept, Concept)> {
    demands(reasoner, sup).into_iter().map(|demand| (sub.clone(), demand)).collect()
}

/// The innermost n-ary restriction around an offset, with its range.
fn restriction_at<'a>(concept: &'a Concept, node: &ConceptNode, offset: TextSize) -> Option<(&'a Concept, TextRange)> {
    if !node.range().contains_inclusive(offset) {
        return None;
    }
    let inner = concept.operands().iter().zip(node.operands()).find_map(|(it, node)| restriction_at(it, &node, offset));
    inner.or_else(|| is_nary(concept).then(|| (concept, node.unwrapped().range())))
}

fn code(cx: &Context, concept: &Concept) -> String {
    let text = cx.reader().concept(concept);
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => markdown::code(&format!("{}…", &text[..end])),
        None => markdown::code(&text),
    }
}

fn total(fillers: &[Counted]) -> usize {
    fillers.iter().map(|filler| filler.1 as usize).sum()
}

fn times(count: u64) -> String {
    if count > 1 { format!(" ({count} times)") } else { String::new() }
}

fn bullets(items: impl ExactSizeIterator<Item = String>) -> String {
    markdown::bullets(&shortened(items, SHOWN_ITEMS))
}

fn in_words(cx: &Context, restriction: &Concept) -> Option<String> {
    let (role, fillers) = successors(restriction)?;
    let role = markdown::code(&cx.reader().role(role));
    let items = fillers.iter().map(|(filler, count)| {
        let count = if *count == 1 { "one".into() } else { count.to_string() };
        if *filler == Concept::Top {
            format!("{count} of any kind")
        } else {
            format!("{count} in {}", code(cx, filler))
        }
    });
    Some(format!(
        "**At least {} distinct {role} successors:**\n{}\n\nNo successor counts twice, even if it fits several fillers.",
        total(&fillers),
        bullets(items)
    ))
}

fn pairs(cx: &Context, pairing: &Pairing) -> String {
    let pair =
        |(wanted, own, n): &(_, _, u64)| format!("{} is met by {}{}", code(cx, wanted), code(cx, own), times(*n));
    bullets(pairing.pairs.iter().map(pair))
}

/// `follows` tells that the subsumption is known to hold, whatever the matching says.
fn matching(cx: &Context, reasoner: &mut Reasoner, sub: &Concept, demand: &Concept, follows: bool) -> Option<String> {
    let (subject, object) = (code(cx, sub), code(cx, demand));
    let otherwise = if follows { "\n\nIt follows all the same, from other axioms." } else { "" };
    let Some(found) = pairing(reasoner, sub, demand, &cx.budget) else {
        let role = demand.role().filter(|role| !role.is_inverse() && !cx.budget.is_spent())?;
        let role = markdown::code(&cx.reader().role(role));
        return Some(format!(
            "**{subject} has no matching for {object}:** it has no restriction on {role}.{otherwise}"
        ));
    };
    if found.starved.is_empty() {
        return (found.supply != *demand)
            .then(|| format!("**{subject} meets {object} by a matching:**\n{}", pairs(cx, &found)));
    }
    let list = |fillers: &[Counted]| {
        let items = fillers.iter().take(SHOWN_ITEMS).map(|(filler, count)| code(cx, filler) + &times(*count));
        listed(items, fillers.len())
    };
    let (needed, supply) = (total(&found.starved), code(cx, &found.supply));
    let need = match needed {
        1 => "needs a successor".into(),
        _ => format!("need {}", counted(needed, "distinct successor")),
    };
    let candidates = match total(&found.candidates) {
        0 => format!("{supply} has no candidate"),
        count => format!("{supply} has only {}: {}", counted(count, "candidate"), list(&found.candidates)),
    };
    let others = match found.others.first() {
        Some(other) => format!(" Another restriction, such as {}, may be met by the same successors.", code(cx, other)),
        None => String::new(),
    };
    let starved = list(&found.starved);
    Some(format!("**{subject} has no matching for {object}:** {starved} {need}, and {candidates}.{others}{otherwise}"))
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::ide::fixture::Fixture;
    use crate::ide::hover::hover;

    const PLANT: &str = "Tank ⊑ Vessel\nTwin ≡ ∃part.(Vessel, Vessel)\nFarm ⊑ ∃part.(Tank, Pump, Tank ⊓ Big)\n";

    #[track_caller]
    fn check(text: &str, expected: Expect) {
        let mut fixture = Fixture::new(text);
        let offset = fixture.offset();
        let (cx, reasoner) = fixture.reasoned();
        expected.assert_eq(&hover(&cx, reasoner, offset).map_or("none".into(), |it| it.markdown));
    }

    #[test]
    fn a_restriction_is_put_in_words() {
        check(
            "A ⊑ B ⊓ $0∃part.(Tank, Pump, Tank, ⊤)",
            expect![[r#"
            **At least 4 distinct `part` successors:**
            - 2 in `Tank`
            - one in `Pump`
            - one of any kind

            No successor counts twice, even if it fits several fillers."#]],
        );
        check(
            "a in B and part $0min 1000000 Tank",
            expect![[r#"
            **At least 1000000 distinct `part` successors:**
            - 1000000 in `Tank`

            No successor counts twice, even if it fits several fillers."#]],
        );
        check(
            "A ⊑ ∃r.(B, ∃$0s.(C, D))",
            expect![[r#"
            role `s`

            ---

            **At least 2 distinct `s` successors:**
            - one in `C`
            - one in `D`

            No successor counts twice, even if it fits several fillers."#]],
        );
        check("A ⊑ $0∃part.Tank", expect!["none"]);
    }

    #[test]
    fn a_definition_shows_how_its_children_meet_it() {
        check(
            &PLANT.replacen("∃", "$0∃", 1),
            expect![[r#"
            **At least 2 distinct `part` successors:**
            - 2 in `Vessel`

            No successor counts twice, even if it fits several fillers.

            **`Farm` meets `∃part.(Vessel, Vessel)` by a matching:**
            - `Vessel` is met by `Tank`
            - `Vessel` is met by `Tank ⊓ Big`"#]],
        );
    }

    #[test]
    fn a_class_shows_the_matching_behind_a_parent() {
        check(
            &PLANT.replace("Farm", "$0Farm"),
            expect![[r#"
                class `Farm`

                **Parents**
                - `Twin` *(inferred)*

                ```eland
                Farm ⊑ ∃part.(Tank, Pump, Tank ⊓ Big)
                ```

                **Below `Twin` by a matching:**
                - `Vessel` is met by `Tank`
                - `Vessel` is met by `Tank ⊓ Big`"#]],
        );
    }

    #[test]
    fn a_test_shows_its_pairs_or_the_fillers_with_too_few_candidates() {
        check(
            &format!("{PLANT}expect Farm $0⊑ Twin"),
            expect![[r#"
            **`Farm` meets `∃part.(Vessel, Vessel)` by a matching:**
            - `Vessel` is met by `Tank`
            - `Vessel` is met by `Tank ⊓ Big`"#]],
        );
        check(
            &format!("{PLANT}$0refute Farm ⊑ ∃part.(Big, Pump, Vessel, Tank)"),
            expect![
                "**`Farm` has no matching for `∃part.(Big, Pump, Vessel, Tank)`:** `Big`, `Vessel` and `Tank` need 3 distinct successors, and `∃part.(Tank, Pump, Tank ⊓ Big)` has only 2 candidates: `Tank` and `Tank ⊓ Big`. Another restriction, such as `∃part.(Vessel, Vessel)`, may be met by the same successors."
            ],
        );
        check(
            &format!("{PLANT}$0refute Twin ⊑ ∃part.(Vessel, Pump)"),
            expect![
                "**`Twin` has no matching for `∃part.(Vessel, Pump)`:** `Pump` needs a successor, and `∃part.(Vessel, Vessel)` has no candidate."
            ],
        );
        check(
            &format!("{PLANT}$0refute ∃part.Tank ⊓ ∃part.Vessel ⊑ Twin"),
            expect![
                "**`∃part.Tank ⊓ ∃part.Vessel` has no matching for `∃part.(Vessel, Vessel)`:** `Vessel` (2 times) need 2 distinct successors, and `∃part.Tank` has only 1 candidate: `Tank`. Another restriction, such as `∃part.Vessel`, may be met by the same successors."
            ],
        );
        check(
            &format!("{PLANT}$0refute Pump ⊑ Twin"),
            expect!["**`Pump` has no matching for `∃part.(Vessel, Vessel)`:** it has no restriction on `part`."],
        );
    }
}

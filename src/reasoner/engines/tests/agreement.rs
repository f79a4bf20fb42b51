//! The engines against each other, where their fragments overlap.

use std::sync::Arc;

use super::random::{Logic, Source};
use super::{budget, by_tableau, task};
use crate::model::{Axiom, Iri};
use crate::reasoner::engines::{Findings, Found, Task, decide};
use crate::reasoner::testing::{Features, Generator, seeds, show};
use crate::reasoner::{Answer, Engine, Reasoner};

fn all_found(findings: &Findings) -> impl Iterator<Item = &Found> {
    findings.classes.iter().chain(&findings.individuals)
}

/// Compares all that both sides have finished, and says whether that was everything.
fn agree(seed: u64, task: &Task, ours: &Findings, theirs: &Findings) -> bool {
    let context = || format!("seed {seed}:\n{}", show(&task.axioms));
    for ((ours, theirs), known) in
        all_found(ours).zip(all_found(theirs)).zip(task.classes.iter().chain(&task.individuals))
    {
        assert!(
            !ours.complete || !theirs.complete || ours.subsumers == theirs.subsumers,
            "{known:?}: {ours:?}, {theirs:?}, {}",
            context()
        );
    }
    for ((&ours, &theirs), question) in ours.answers.iter().zip(&theirs.answers).zip(&task.questions) {
        assert!(
            ours == theirs || [ours, theirs].contains(&Answer::Unknown),
            "{ours:?}, {theirs:?}: {question:?}, {}",
            context()
        );
    }
    all_found(ours).chain(all_found(theirs)).all(|found| found.complete)
}

/// The share of ontologies that both finish, and the share for which `decide` needed no engine but one.
fn against_the_bare_tableau(logic: Logic, engine: Engine, quick: u64) -> (f64, f64) {
    let (mut finished, mut alone) = (0.0, 0.0);
    for seed in seeds(quick) {
        let mut source = Source::new(seed, logic);
        let task = task(&source.ontology(), source.axioms(4));
        let findings = decide(&task, &budget());
        finished += f64::from(agree(seed, &task, &findings, &by_tableau(&task)));
        let is_idle = |effort: &crate::reasoner::Effort| effort.engine == engine || effort.classes == 0;
        alone += f64::from(findings.efforts.iter().all(is_idle));
    }
    (finished / seeds(quick).end as f64, alone / seeds(quick).end as f64)
}

#[test]
fn structural_comparison_agrees_with_the_tableau() {
    let (finished, alone) = against_the_bare_tableau(Logic::Frames, Engine::Structural, 300);
    assert!(finished > 0.95 && alone > 0.95, "{finished}, {alone}");
}

#[test]
fn eli_saturation_agrees_with_the_tableau() {
    let (finished, alone) = against_the_bare_tableau(Logic::Eli, Engine::Eli, 400);
    assert!(finished > 0.8 && alone > 0.99, "{finished}, {alone}");
}

#[test]
fn help_from_saturation_changes_no_answer_of_the_tableau() {
    for logic in [Logic::Shi, Logic::Sriq, Logic::Sroiq, Logic::Data] {
        let (finished, _) = against_the_bare_tableau(logic, Engine::Tableau, 150);
        assert!(finished > 0.7, "{logic:?}: {finished}");
    }
}

#[test]
fn el_saturation_agrees_with_the_stronger_engines() {
    let mut finished = 0;
    for seed in seeds(400) {
        let features = Features { data: seed % 2 == 0, nary: seed % 3 == 0, nominals: seed % 5 < 3, ..Features::EL };
        let axioms: Vec<Arc<Axiom>> = Generator::new(seed, features).ontology(12);
        let (task, reasoner) = (task(&axioms, Vec::new()), Reasoner::of(axioms.clone()));
        let found = |is_satisfiable: bool, subsumers: Vec<Iri>| Found {
            subsumers: if is_satisfiable { subsumers } else { vec![Iri::NOTHING] },
            complete: reasoner.is_complete(),
        };
        let classes =
            task.classes.iter().map(|class| found(reasoner.is_satisfiable(class.name), reasoner.subsumers(class.name)));
        let individuals =
            task.individuals.iter().map(|known| found(reasoner.is_consistent(), reasoner.types(known.name)));
        let saturated =
            Findings { classes: classes.collect(), individuals: individuals.collect(), ..Findings::undecided(&task) };
        finished += u64::from(agree(seed, &task, &saturated, &decide(&task, &budget())));
    }
    assert!(finished * 10 > seeds(400).end * 6, "only {finished} were finished by both");
}

//! What saturation left open goes to the stronger engines with its module, and again only when an edit touches that.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::engines::{Findings, Found, Known, Task};
use super::job::{Job, Outcome};
use super::locality::{Signature, is_local, signature_of};
use super::saturation::Context;
use super::{Answer, Budget, Changes, Effort, Gap, Obstacle, Reasoner};
use crate::model::{Axiom, Concept, EntityKind, Iri, reachable};

/// How many affected classes a gap names.
const EXAMPLES: usize = 5;
/// How many contexts may be walked to tell apart which axiom affects which class.
const BLAME_STEPS: usize = 500_000;

#[derive(Default)]
pub struct Routing {
    /// The open classes that the stronger engines have not answered for, and those that they could not finish.
    waiting: FxHashSet<Iri>,
    unfinished: FxHashSet<Iri>,
    /// The signature of the modules behind all that follows, and behind the running job.
    scope: Option<Signature>,
    classes: FxHashMap<Iri, Found>,
    individuals: FxHashMap<Iri, Found>,
    answers: FxHashMap<Arc<Axiom>, Answer>,
    consistent: Option<Answer>,
    obstacles: Vec<(Arc<Axiom>, Obstacle)>,
    /// Whether one of those modules has a rule.
    has_rules: bool,
    out_of_time: bool,
    gaps: Vec<Gap>,
    pub efforts: Vec<Effort>,
    jobs: u64,
    running: Option<u64>,
}

impl Routing {
    /// The subsumers that the stronger engines vouch for.
    pub fn subsumers(&self, class: Iri) -> &[Iri] {
        self.classes.get(&class).map_or(&[], |found| &found.subsumers)
    }

    pub fn types(&self, individual: Iri) -> &[Iri] {
        self.individuals.get(&individual).map_or(&[], |found| &found.subsumers)
    }

    pub fn answer(&self, question: &Axiom) -> Option<Answer> {
        self.answers.get(question).copied()
    }

    pub fn found_inconsistent(&self) -> bool {
        self.consistent == Some(Answer::No)
    }

    pub fn is_touched_by(&self, axiom: &Axiom) -> bool {
        let binds = || signature_of(axiom).iter().any(|entity| entity.kind == EntityKind::Individual);
        self.scope.as_ref().is_some_and(|scope| !is_local(axiom, scope)) || self.has_rules && binds()
    }

    /// Forgets all results, and returns the classes that had any.
    pub fn reset(&mut self) -> Vec<Iri> {
        let fresh = Routing { jobs: self.jobs, waiting: std::mem::take(&mut self.waiting), ..Routing::default() };
        std::mem::replace(self, fresh).classes.into_keys().collect()
    }

    pub fn forget_question(&mut self, question: &Axiom) {
        self.answers.remove(question);
    }

    /// Before a fresh saturation reports on every class.
    pub fn forget_openness(&mut self) {
        self.waiting.clear();
        self.unfinished.clear();
    }

    pub fn track(&mut self, class: Iri, open: bool) {
        let complete = self.classes.get(&class).map(|found| found.complete);
        for (set, state) in [(&mut self.waiting, None), (&mut self.unfinished, Some(false))] {
            if open && complete == state {
                set.insert(class)
            } else {
                set.remove(&class)
            };
        }
    }
}

/// A result has to stand on its own: saturation may have known a subsumer through an axiom outside the module.
fn with_known((known, mut found): (Known, Found)) -> (Iri, Found) {
    if found.subsumers != [Iri::NOTHING] {
        found.subsumers.extend(known.subsumers);
    }
    (known.name, found)
}

impl Reasoner {
    /// Whether the stronger engines have something to do. Cheap.
    pub fn is_pending(&self) -> bool {
        self.is_consistent() && (self.ontology_waits() || self.waiting_questions().next().is_some())
    }

    fn individuals_wait(&self) -> bool {
        let unasked = |individual| !self.routing.individuals.contains_key(&individual);
        self.saturation.individuals_are_open()
            && (self.routing.consistent.is_none() || self.saturation.individuals().any(unasked))
    }

    fn ontology_waits(&self) -> bool {
        !self.routing.waiting.is_empty() || self.individuals_wait()
    }

    fn waiting_questions(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.questions
            .keys()
            .filter(|q| self.routing.answer(q).is_none() && self.saturated_answer(q) == Answer::Unknown)
    }

    /// Whether a model is known to exist. Until then nothing is known not to follow.
    pub(super) fn has_model(&self) -> bool {
        !self.progress.is_cancelled()
            && self.is_consistent()
            && (!self.saturation.individuals_are_open() || self.routing.consistent == Some(Answer::Yes))
    }

    fn individuals_are_finished(&self) -> bool {
        self.has_model()
            && (!self.saturation.individuals_are_open()
                || self.routing.individuals.values().all(|found| found.complete))
    }

    pub fn is_complete(&self) -> bool {
        !self.is_consistent()
            || !self.ontology_waits() && self.routing.unfinished.is_empty() && self.individuals_are_finished()
    }

    /// Empty exactly when the verdict is complete.
    pub fn gaps(&self) -> Vec<Gap> {
        if self.is_complete() {
            return Vec::new();
        }
        if !self.ontology_waits() && !self.routing.gaps.is_empty() {
            return self.routing.gaps.clone();
        }
        let affected = self.routing.waiting.len();
        let pending = |axiom: &Arc<Axiom>| Gap {
            axiom: axiom.clone(),
            obstacle: Obstacle::Pending,
            affected,
            examples: Vec::new(),
        };
        self.saturation.suspects().map(pending).collect()
    }

    /// The stronger engines' work, if there is any and no job that is still current has it.
    /// Cancel an older job when this gives a new one.
    pub fn job(&mut self) -> Option<Job> {
        if self.routing.running.is_some() || !self.is_pending() {
            return None;
        }
        let known = |name, context| Known { name, subsumers: self.names(self.saturation.subsumers(context)) };
        let class = |&name: &Iri| Some(known(name, self.saturation.class(self.saturation.class_named(name)?).context));
        let mut task = Task { classes: self.routing.waiting.iter().filter_map(class).collect(), ..Task::default() };
        task.classes.sort_unstable_by_key(|class| class.name);
        if self.individuals_wait() {
            task.individuals =
                self.individuals().into_iter().map(|name| known(name, self.saturation.individual(name))).collect();
        }
        task.questions = self.waiting_questions().cloned().collect();
        task.questions.sort_unstable();
        let signature = self.attach_module(&mut task);

        let routing = &mut self.routing;
        routing.scope.get_or_insert_default().extend(signature);
        routing.has_rules |= task.axioms.iter().any(|axiom| matches!(**axiom, Axiom::Rule(_)));
        routing.jobs += 1;
        routing.running = Some(routing.jobs);
        Some(Job { number: routing.jobs, task })
    }

    /// Gives a task its axioms, and returns their signature.
    pub(super) fn attach_module(&self, task: &mut Task) -> Signature {
        let mut signature = Signature::default();
        for question in &task.questions {
            question.each_entity(&mut |entity| _ = signature.insert(entity));
        }
        signature.extend(task.classes.iter().map(|class| EntityKind::Class.entity(class.name)));
        task.axioms = self.occurrences().module(&mut signature);
        // A rule binds also the individuals of which the module says nothing.
        if task.axioms.iter().any(|axiom| matches!(**axiom, Axiom::Rule(_))) {
            let individuals = self.individuals().into_iter().map(|name| EntityKind::Individual.entity(name));
            signature.extend(individuals.clone());
            task.axioms.extend(individuals.map(|individual| Arc::new(Axiom::Declaration(individual))));
        }
        for axiom in &mut task.axioms {
            if let Axiom::Gfp(name, body) = &**axiom
                && !self.saturation.is_recursive(*name)
            {
                *axiom = Arc::new(Axiom::EquivalentClasses([Concept::class(*name), body.clone()].into()));
            }
        }
        signature
    }

    /// Takes in a job's results; those that an edit made stale, or that were cancelled, are dropped.
    pub fn absorb(&mut self, Outcome { job, findings, out_of_time }: Outcome) -> Changes {
        let current = self.routing.running.take_if(|running| *running == job.number).is_some();
        let Some(Findings { consistent, classes, individuals, answers, mut obstacles, mut efforts }) =
            findings.filter(|_| current)
        else {
            return Changes::Classes(Vec::new());
        };
        let (routing, task) = (&mut self.routing, job.task);
        let names: Vec<Iri> = task.classes.iter().map(|class| class.name).collect();
        if !task.individuals.is_empty() || routing.consistent.is_none_or(|old| old == Answer::Unknown) {
            routing.consistent = Some(consistent);
        }
        routing.classes.extend(task.classes.into_iter().zip(classes).map(with_known));
        routing.individuals.extend(task.individuals.into_iter().zip(individuals).map(with_known));
        routing.answers.extend(task.questions.into_iter().zip(answers).filter(|(q, _)| self.questions.contains_key(q)));
        routing.obstacles.append(&mut obstacles);
        routing.obstacles.sort_unstable();
        routing.obstacles.dedup_by(|a, b| a.0 == b.0);
        routing.out_of_time |= out_of_time;
        routing.efforts.append(&mut efforts);
        for &name in names.iter() {
            self.close_partial(name);
        }

        let changed = self.ids(&names);
        let changes = self.classify(changed);
        self.routing.gaps = if self.is_complete() { Vec::new() } else { self.blame() };
        if self.is_consistent() { changes } else { Changes::Everything }
    }

    /// `job`, `run` and `absorb` in one.
    pub fn finish(&mut self, budget: &Budget) -> Changes {
        self.routing.running = None;
        match self.job() {
            Some(job) => self.absorb(job.run(budget)),
            None => Changes::Classes(Vec::new()),
        }
    }

    /// An unfinished class has at least the subsumers of its subsumers, which the taxonomy counts on.
    fn close_partial(&mut self, name: Iri) {
        let Some(class) = self.saturation.class_named(name).filter(|_| !self.routing.classes[&name].complete) else {
            return;
        };
        let known = self.subsumption();
        let above = reachable([class], |other| known.subsumers(other));
        let subsumers = match above.iter().all(|&other| known.is_satisfiable(other)) {
            true => self.names(above),
            false => vec![Iri::NOTHING],
        };
        self.routing.classes.insert(name, Found { complete: subsumers == [Iri::NOTHING], subsumers });
    }

    /// The axioms that kept the engines from finishing, each with the classes that reach it.
    fn blame(&mut self) -> Vec<Gap> {
        let mut suspects = self.routing.obstacles.clone();
        suspects.retain(|(axiom, _)| self.axioms.contains_key(axiom));
        if self.routing.out_of_time || suspects.is_empty() {
            let reason = self
                .routing
                .obstacles
                .first()
                .filter(|_| !self.routing.out_of_time)
                .map_or(Obstacle::BudgetSpent, |o| o.1);
            let others = self.saturation.suspects().filter(|axiom| self.routing.is_touched_by(axiom));
            suspects.extend(others.map(|axiom| (axiom.clone(), reason)));
            suspects.sort_by(|a, b| a.0.cmp(&b.0));
            suspects.dedup_by(|a, b| a.0 == b.0);
        }
        let mut unfinished: Vec<Iri> =
            self.routing.unfinished.iter().copied().filter(|&name| name != Iri::THING).collect();
        unfinished.sort_unstable();
        let contexts: Vec<Context> =
            self.ids(&unfinished).into_iter().map(|class| self.saturation.class(class).context).collect();

        let mut steps = 0;
        let (mut gaps, mut idle) = (Vec::new(), Vec::new());
        let is_unlikely = |(axiom, obstacle): &(Arc<Axiom>, Obstacle)| {
            *obstacle == Obstacle::BudgetSpent && self.saturation.is_horn(axiom)
        };
        let (unlikely, likely): (Vec<_>, Vec<_>) = suspects.into_iter().partition(is_unlikely);
        let likely_count = likely.len();
        for (at, (axiom, obstacle)) in likely.into_iter().chain(unlikely).enumerate() {
            if at == likely_count && !gaps.is_empty() {
                break;
            }
            let opened = (steps < BLAME_STEPS).then(|| self.saturation.opened_by(&axiom));
            steps += opened.as_ref().map_or(0, |opened| opened.len() + contexts.len());
            let is_idle = obstacle == Obstacle::BudgetSpent && opened.as_ref().is_some_and(FxHashSet::is_empty);
            let reaching = unfinished
                .iter()
                .zip(&contexts)
                .filter(|(_, c)| opened.as_ref().is_some_and(|opened| opened.contains(c)));
            let reaching: Vec<Iri> = reaching.map(|(&name, _)| name).collect();
            let affected = if reaching.is_empty() { &unfinished } else { &reaching };
            let gap = Gap {
                axiom,
                obstacle,
                affected: affected.len(),
                examples: affected.iter().take(EXAMPLES).copied().collect(),
            };
            if is_idle { idle.push(gap) } else { gaps.push(gap) }
        }
        if gaps.is_empty() { idle } else { gaps }
    }
}

//! Whether an axiom follows, and where a concept lies in the taxonomy.

use std::sync::Arc;

use super::engines::{Known, Task, decide};
use super::saturation::{ClassId, Goal, Model};
use super::{Answer, Budget, Reasoner};
use crate::model::{Axiom, Concept, Iri};

/// A question whose answer is kept up.
#[derive(Default)]
pub(super) struct Question {
    pub count: u32,
    /// None where saturation cannot take it.
    pub goals: Option<Vec<Goal>>,
}

/// Where a concept lies in the taxonomy.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Placement {
    pub satisfiable: bool,
    pub equivalents: Vec<Iri>,
    pub parents: Vec<Iri>,
    pub children: Vec<Iri>,
    pub instances: Vec<Iri>,
    pub complete: bool,
}

impl Reasoner {
    pub(super) fn saturated_answer(&self, question: &Axiom) -> Answer {
        let goals = self.questions.get(question).and_then(|question| question.goals.as_ref());
        goals.map_or(Answer::Unknown, |goals| self.saturation.answer(goals))
    }

    fn qualified(&self, answer: Answer) -> Answer {
        match answer {
            _ if !self.is_consistent() => Answer::Yes,
            Answer::No if !self.has_model() => Answer::Unknown,
            _ => answer,
        }
    }

    /// Of a question that was asked in a delta. Cheap. `Unknown` may still change while `is_pending`.
    pub fn answer(&self, question: &Axiom) -> Answer {
        self.qualified(match self.saturated_answer(question) {
            Answer::Unknown => self.routing.answer(question).unwrap_or(Answer::Unknown),
            answer => answer,
        })
    }

    /// Of any axiom, by saturation alone.
    pub fn entails_quickly(&mut self, axiom: &Axiom) -> Answer {
        let goals = self.saturation.ask(axiom);
        self.settle_questions();
        self.qualified(goals.map_or(Answer::Unknown, |goals| self.saturation.answer(&goals)))
    }

    /// Of any axiom, with every engine.
    pub fn entails(&mut self, axiom: &Axiom, budget: &Budget) -> Answer {
        match self.entails_quickly(axiom) {
            Answer::Unknown => self.decide_all(vec![Arc::new(axiom.clone())], budget)[0],
            answer => answer,
        }
    }

    /// Of several axioms, which share one run of the stronger engines.
    pub fn entails_each(&mut self, axioms: Vec<Arc<Axiom>>, budget: &Budget) -> Vec<Answer> {
        let goals: Vec<_> = axioms.iter().map(|axiom| self.saturation.ask(axiom)).collect();
        self.settle_questions();
        let answer =
            |goals: &Option<Vec<Goal>>| goals.as_ref().map_or(Answer::Unknown, |it| self.saturation.answer(it));
        let mut answers: Vec<Answer> = goals.iter().map(|goals| self.qualified(answer(goals))).collect();
        let (open, questions): (Vec<_>, Vec<_>) =
            answers.iter_mut().zip(axioms).filter(|it| *it.0 == Answer::Unknown).unzip();
        for (answer, decided) in open.into_iter().zip(self.decide_all(questions, budget)) {
            *answer = decided;
        }
        answers
    }

    /// A module holds all assertions, so the engines' `No` needs no separate look at consistency.
    fn decide_all(&self, questions: Vec<Arc<Axiom>>, budget: &Budget) -> Vec<Answer> {
        if questions.is_empty() {
            return Vec::new();
        }
        let mut task = Task { questions, ..Task::default() };
        self.attach_module(&mut task);
        decide(&task, budget).answers
    }

    /// Questions only add terms, so nothing is taken back and no class's subsumers change.
    fn settle_questions(&mut self) {
        let changed = self.saturation.update(self.budget).expect("nothing was removed");
        self.classify(changed);
    }

    /// The canonical model from each concept. `{a}` gives that of an individual.
    pub fn models(&mut self, concepts: &[Concept]) -> Vec<Model<'_>> {
        let roots: Vec<_> =
            concepts.iter().map(|concept| self.saturation.goal(concept.clone(), Concept::Top).context).collect();
        self.settle_questions();
        self.saturation.models(&roots)
    }

    /// The canonical model from `⊤`. It has the elements of every model that [`Model::is_shared`].
    pub fn shared_model(&self) -> Model<'_> {
        self.saturation.shared_model()
    }

    pub fn place(&mut self, concept: &Concept, budget: &Budget) -> Placement {
        let own = self.saturation.goal(concept.clone(), Concept::Bottom);
        let below = self.saturation.goal(Concept::Bottom, concept.clone());
        self.settle_questions();
        self.finish(budget);
        let mut complete = self.is_complete();
        let (above, finished) = self.subsumers_of(concept, &own, budget);
        complete &= finished;
        let Some(above) = above.filter(|_| self.is_consistent()) else {
            return Placement { equivalents: self.unsatisfiable(), complete: true, ..Placement::default() };
        };

        // Only what lies below all the concept's subsumers can lie below the concept.
        let known = self.subsumption();
        let lowest = self.taxonomy.most_specific(known, above.iter().copied());
        let classes = (0..self.saturation.classes().len()).map(ClassId::at).filter(|&class| self.is_listed(class));
        let classes =
            classes.filter(|&class| known.is_satisfiable(class) && lowest.iter().all(|&low| known.holds(class, low)));
        let classes =
            classes.map(|class| self.saturation.class(class)).map(|class| (Concept::class(class.name), class.context));
        let individuals =
            self.individuals().into_iter().map(|name| (Concept::nominal(name), self.saturation.individual(name)));
        let mut members: Vec<_> =
            classes.chain(individuals).map(|(member, at)| (member, self.saturation.answer_at(&below, at))).collect();
        let mut unknown: Vec<_> = members.iter_mut().filter(|(_, answer)| *answer == Answer::Unknown).collect();
        let question = |member: &Concept| match member {
            Concept::OneOf(one) => Arc::new(Axiom::ClassAssertion(one[0], concept.clone())),
            _ => Arc::new(Axiom::SubClass(member.clone(), concept.clone())),
        };
        let answers = self.decide_all(unknown.iter().map(|(member, _)| question(member)).collect(), budget);
        complete &= !answers.contains(&Answer::Unknown);
        for (member, answer) in unknown.iter_mut().zip(answers) {
            member.1 = answer;
        }

        let members = members.into_iter().filter(|(_, answer)| *answer == Answer::Yes).map(|(member, _)| member);
        let (mut instances, mut subclasses) = (Vec::new(), Vec::new());
        for member in members {
            match member {
                Concept::OneOf(one) => instances.push(one[0]),
                class => subclasses.extend(class.as_class().and_then(|name| self.saturation.class_named(name))),
            }
        }
        let equivalents: Vec<ClassId> = subclasses.extract_if(.., |class| above.contains(class)).collect();
        let parents =
            self.taxonomy.most_specific(known, above.into_iter().filter(|class| !equivalents.contains(class)));
        let is_topmost =
            |class: &ClassId| self.taxonomy.parents(*class).iter().all(|p| subclasses.binary_search(p).is_err());
        Placement {
            satisfiable: true,
            equivalents: self.names(equivalents),
            parents: self.proper_names(parents),
            children: self.names(subclasses.iter().copied().filter(is_topmost)),
            instances,
            complete,
        }
    }

    /// The subsumers, or none for an unsatisfiable concept; and whether that is all.
    fn subsumers_of(&self, concept: &Concept, own: &Goal, budget: &Budget) -> (Option<Vec<ClassId>>, bool) {
        let derived = || self.saturation.subsumers(own.context);
        match self.saturation.answer(std::slice::from_ref(own)) {
            Answer::Yes => return (None, true),
            Answer::No => return (Some(derived().filter(|&class| self.is_listed(class)).collect()), true),
            Answer::Unknown => {}
        }
        // The engines classify names, so the concept gets one that no file can spell.
        let name = Iri::new("queried concept");
        let definition = Arc::new(Axiom::SubClass(Concept::Class(name), concept.clone()));
        let mut task = Task { questions: vec![definition], ..Task::default() };
        self.attach_module(&mut task);
        task.axioms.append(&mut task.questions);
        task.classes.push(Known { name, subsumers: [self.names(derived()), vec![name]].concat() });
        let found = decide(&task, budget).classes.remove(0);
        let all = self.subsumption().above(own.context, &found.subsumers).filter(|&class| self.is_listed(class));
        ((found.subsumers != [Iri::NOTHING]).then(|| all.collect()), found.complete)
    }
}

//! What a feature uses to ask the workers about a subject, and to keep their answers.
//!
//! Nothing is queued. After every message each feature adds the questions that it still lacks to [`Needs`],
//! and `planning` gives one of them to each free worker.

use std::rc::Rc;

use lull_protocol::{Query, Question, Subject};

use crate::plans::Plans;

/// The questions that the features have about the newest plans, by urgency.
#[derive(Default)]
pub(crate) struct Needs {
    /// New plans stay off the screen, for a short while, until the live worker has answered these.
    pub essential: Vec<Question>,
    /// The live worker answers these too, but the map does not wait for them.
    pub extra: Vec<Question>,
    /// These would hold up a slider, so the slow worker answers them, in this order.
    pub slow: Vec<Question>,
}

/// The subject that an answer is about, and the plans on screen, whose answers must not be dropped to make room.
pub(crate) type About<'a> = (&'a Subject, Option<&'a Plans>);

/// Holds a value for each of two subjects: the one on screen, and the one that is being prepared to replace it.
/// A value is found only through its subject, so an answer about one scenario is never drawn over another.
pub struct PerSubject<T> {
    entries: Vec<(Subject, T)>,
    /// Says whether two subjects share one value.
    is_alike: fn(&Subject, &Subject) -> bool,
}

impl<T> Default for PerSubject<T> {
    fn default() -> Self {
        Self::shared_if(Subject::eq)
    }
}

impl<T> PerSubject<T> {
    /// For a value that outlasts some changes of the subject, as a picture of the threat outlasts a change of price.
    pub(crate) fn shared_if(is_alike: fn(&Subject, &Subject) -> bool) -> Self {
        Self { entries: Vec::new(), is_alike }
    }

    pub fn get(&self, subject: &Subject) -> Option<&T> {
        self.entries.iter().find(|entry| (self.is_alike)(&entry.0, subject)).map(|entry| &entry.1)
    }

    /// Stores a subject's value, which `make` builds from the earlier one. Values that are not on screen are dropped.
    pub(crate) fn update(&mut self, (subject, shown): About, make: impl FnOnce(Option<T>) -> T) {
        let index = self.entries.iter().position(|entry| (self.is_alike)(&entry.0, subject));
        let value = make(index.map(|index| self.entries.swap_remove(index).1));
        self.entries.retain(|entry| shown.is_some_and(|shown| (self.is_alike)(&entry.0, &shown.subject)));
        self.entries.push((subject.clone(), value));
    }
}

/// Holds the latest question of one kind about a subject, together with its answer.
pub type AnswerSlot<Q> = PerSubject<(Q, Rc<<Q as Query>::Answer>)>;

impl<Q: Query> AnswerSlot<Q> {
    /// The latest answer about the plans' subject. It may answer an earlier question, such as that of the step before.
    pub fn answer(&self, plans: &Plans) -> Option<&Rc<Q::Answer>> {
        self.get(&plans.subject).map(|(_, answer)| answer)
    }

    /// The question to send, unless its answer is here already.
    pub(crate) fn lacking(&self, plans: &Plans, query: Q) -> Option<Question> {
        self.get(&plans.subject).is_none_or(|(asked, _)| *asked != query).then(|| query.question())
    }

    pub(crate) fn put(&mut self, about: About, query: Q, answer: Q::Answer) {
        self.update(about, |_| (query, Rc::new(answer)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_value_on_screen_outlasts_the_next() {
        let subjects = [4, 8, 16].map(|size| Subject::of_peaks(lull_core::Scenario::three_peaks(size)));
        let (shown, mut sizes) = (Plans::new(subjects[0].clone(), None), PerSubject::default());
        subjects.iter().for_each(|subject| sizes.update((subject, Some(&shown)), |_| subject.scenario.grid));
        assert_eq!(subjects.map(|subject| sizes.get(&subject).copied()), [Some(4), None, Some(16)]);
    }
}

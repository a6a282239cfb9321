//! The POST of the contents analysis for one class (figure 3): from `old(P)` to `content₁(P)`.

use super::{ClassEffects, StepContext, Update};
use crate::analysis::contents::{Contents, Reduced, Transition};
use crate::analysis::partition::Unit;
use std::rc::Rc;

impl StepContext<'_> {
    /// A class of `unit` that exists plays `part`.
    pub fn update(&mut self, unit: &Unit, part: &ClassEffects, history: &[u32]) {
        let change = part.change(history, false);
        self.note_kept(unit, part, &change, false);
        let transition = Rc::new(Transition::new(part.needs(), change));
        self.post.contents.push((unit.clone(), Update::Step(transition)));
    }

    /// A class of `unit` is born, and plays `part`.
    pub fn create(&mut self, unit: &Unit, part: &ClassEffects, history: &[u32]) {
        let change = part.change(history, true);
        self.note_kept(unit, part, &change, true);
        let born = self.unborn().apply(&change);
        self.post.contents.push((unit.clone(), Update::Birth(born)));
    }

    /// A class before its birth, when every counter is 0.
    pub fn unborn(&self) -> Reduced {
        let zero = Contents::point(self.problem.settings.components, &[]);
        zero.reduce(&[]).expect("a point is not empty")
    }
}

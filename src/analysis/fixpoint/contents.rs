//! What a step does to the contents of one class (section 9.3): whether the class can supply the
//! threads that the step needs, and what it holds afterwards.

use super::{Needs, StepContext, Update};
use crate::analysis::contents::{Change, Contents, Counter, Kind, Reduced};
use crate::analysis::partition::Unit;
use crate::analysis::partition::cases::Effect;
use crate::sorted::merged;
use smallvec::SmallVec;
use std::rc::Rc;

/// The part that one concrete class plays in a step.
#[derive(Clone, Default)]
pub struct Part {
    pub effects: SmallVec<[Effect; 6]>,
    /// Each of these lists of effects falls on the class as a whole, or not at all.
    pub undecided: Vec<SmallVec<[Effect; 4]>>,
}

impl Part {
    pub fn needs(&self) -> Needs {
        self.effects
            .iter()
            .filter(|effect| effect.is_needed())
            .map(|effect| effect.counter)
            .collect()
    }

    pub fn counters(&self) -> Vec<Counter> {
        self.effects.iter().map(|effect| effect.counter).collect()
    }

    /// The change to the thread counters, and to the `history` counters, which gain one step.
    pub fn change(&self, history: &[u32], born: bool) -> Change {
        let certain = |effects: &[Effect]| {
            effects.iter().filter(|effect| effect.certain).map(Effect::shift).collect::<Vec<_>>()
        };
        let mut shift = certain(&self.effects);
        shift.extend(history.iter().map(|&index| (Counter::new(Kind::Steps, index), 1)));
        shift.extend(born.then_some((Counter::BORN, 1)));
        let guarded =
            self.undecided.iter().flatten().chain(&self.effects).filter(|effect| !effect.certain);
        let optional = self
            .undecided
            .iter()
            .map(|effects| certain(effects))
            .chain(guarded.map(|effect| vec![effect.shift()]));
        Change {
            shift: summed(shift),
            optional: optional.map(summed).filter(|shift| !shift.is_empty()).collect(),
            happened: history.iter().map(|&index| Counter::new(Kind::Happened, index)).collect(),
        }
    }
}

fn summed(shift: Vec<(Counter, i64)>) -> Vec<(Counter, i64)> {
    let mut shift = merged(shift, |sum, term| *sum += term);
    shift.retain(|entry| entry.1 != 0);
    shift
}

impl StepContext<'_> {
    /// A class of `unit` that was `from` plays `part`.
    pub fn update(&mut self, unit: &Unit, from: Rc<Reduced>, part: &Part, history: &[u32]) {
        let change = part.change(history, false);
        self.note_kept(unit, part, &change, false);
        self.post.contents.push((
            unit.clone(),
            Update::Step { from, needs: part.needs(), change: Rc::new(change) },
        ));
    }

    /// A class of `unit` is born, and plays `part`.
    pub fn create(&mut self, unit: &Unit, part: &Part, history: &[u32]) {
        let change = part.change(history, true);
        self.note_kept(unit, part, &change, true);
        let unborn = Contents::point(self.problem.settings.components, &[])
            .reduce(&[])
            .expect("a point is not empty");
        self.post.contents.push((unit.clone(), Update::Birth(unborn.apply(&change))));
    }
}

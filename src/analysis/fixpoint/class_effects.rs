//! The threads that a step consumes, needs and creates in one class (section 9.3.3).

use crate::analysis::contents::{Change, Counter, Kind, Needs};
use crate::analysis::partition::cases::Effect;
use crate::sorted::merged;
use smallvec::SmallVec;

/// The part that one concrete class, an element P of T(l?, l!)∼, plays in a step.
#[derive(Clone, Default)]
pub struct ClassEffects {
    pub effects: SmallVec<[Effect; 6]>,
    /// Each of these lists of effects falls on the class as a whole, or not at all.
    pub undecided: Vec<SmallVec<[Effect; 4]>>,
}

impl ClassEffects {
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
        if born {
            shift.push((Counter::BORN, 1));
        }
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

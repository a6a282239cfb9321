//! F(n) ⊔ F♯(F(n)), the abstract counterpart of section 7.2, gathered one step at a time.

use super::{Iterates, Post, Problem, Reader, Update};
use crate::analysis::contents::{Contents, Counter, Growth};
use crate::analysis::environment::Atom;
use crate::analysis::partition::Unit;
use crate::lattice::Lattice;
use crate::meter;
use crate::program::Point;
use crate::sorted::{SortDistinct, StableSort};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The join of an iterate with the results of steps, where it differs from that iterate.
pub(super) struct Image<'a> {
    iterates: &'a Iterates,
    unborn: Rc<Contents>,
    is_single: &'a dyn Fn(Counter) -> bool,
    takes_shortcuts: bool,
    atoms: FxHashMap<Point, Rc<Atom>>,
    growths: FxHashMap<Unit, Growth<'a>>,
    /// How many intervals and terms these hold.
    pub size: usize,
    /// Whether a step had too many cases, so that this is incomplete.
    pub overflows: bool,
}

/// A finished [`Image`].
pub(super) struct Increase {
    pub atoms: FxHashMap<Point, Rc<Atom>>,
    /// Sorted.
    pub classes: Vec<(Unit, Contents)>,
    pub size: usize,
}

/// Whether a step can happen, and the classes and points at which it leaves the iterate.
pub(super) struct Gain {
    pub fired: bool,
    pub classes: Vec<Unit>,
    pub points: Vec<Point>,
}

impl Increase {
    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty() && self.classes.is_empty()
    }
}

impl Gain {
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty() && self.points.is_empty()
    }
}

impl<'a> Image<'a> {
    pub fn new(
        problem: Problem,
        iterates: &'a Iterates,
        is_single: &'a dyn Fn(Counter) -> bool,
    ) -> Self {
        let unborn = Rc::new(Contents::point(problem.settings.components, &[]));
        let (atoms, growths) = Default::default();
        let takes_shortcuts = problem.settings.caches_steps;
        Self {
            iterates,
            unborn,
            is_single,
            takes_shortcuts,
            atoms,
            growths,
            size: 0,
            overflows: false,
        }
    }

    /// How many classes the steps have touched.
    pub fn classes(&self) -> usize {
        self.growths.len()
    }

    pub fn join(&mut self, post: Post, state: &Reader) -> Gain {
        self.overflows |= post.overflows;
        let points = self.join_environments(&post.environments);
        Gain { fired: post.fired, classes: self.join_contents(post.contents, state), points }
    }

    pub fn finish(self) -> Increase {
        let grown =
            self.growths.into_iter().filter_map(|(unit, growth)| Some((unit, growth.finish()?)));
        let mut classes: Vec<_> = grown.collect();
        classes.stable_sort_by(|a, b| a.0.cmp(&b.0));
        Increase { atoms: self.atoms, classes, size: self.size }
    }

    fn join_environments(&mut self, environments: &[(Point, Rc<Atom>)]) -> Vec<Point> {
        let (last, mut points) = (self.iterates.last(), Vec::new());
        // The branches of a choice come in a row, and mostly ask the same question.
        let mut earlier = None;
        for (point, atom) in environments.iter().take_while(|_| !meter::is_over()) {
            let old = self.iterates.atom(*point, last).map(|version| version.1);
            let known = self.atoms.get(point).cloned();
            let question =
                [Some(&**atom), old, known.as_deref()].map(|atom| atom.map(std::ptr::from_ref));
            if earlier.as_ref().is_none_or(|(asked, _, _)| *asked != question) {
                meter::spend(atom.size());
                let answer = join(atom, old, known.as_deref());
                if let Some(Some(joined)) = &answer {
                    self.size = (self.size + joined.size()).saturating_sub(
                        known
                            .as_ref()
                            .filter(|known| Rc::strong_count(known) == 2)
                            .map_or(0, |known| known.size()),
                    );
                }
                // Keeping `known` alive keeps its address from being used again.
                earlier = Some((question, answer, known));
            }
            let Some((_, Some(joined), _)) = &earlier else { continue };
            points.push(*point);
            if let Some(joined) = joined {
                self.atoms.insert(*point, Rc::clone(joined));
            }
        }
        points.sort_distinct();
        points
    }

    fn join_contents(&mut self, contents: Vec<(Unit, Update)>, state: &Reader) -> Vec<Unit> {
        let mut classes = Vec::new();
        for (unit, update) in contents.into_iter().take_while(|_| !meter::is_over()) {
            let growth = self.growths.entry(unit.clone()).or_insert_with(|| {
                let old = self.iterates.contents(&unit);
                Growth::new(old.unwrap_or_else(|| Rc::clone(&self.unborn)), self.is_single)
            });
            if self.takes_shortcuts && matches!(&update, Update::Step(step) if growth.absorbs(step))
            {
                continue;
            }
            self.size -= growth.size();
            meter::spend(20);
            let enlarges = update.add_to(growth, &unit, state);
            self.size += growth.size();
            if enlarges {
                classes.push(unit);
            }
        }
        classes.sort_distinct();
        classes
    }
}

/// `None` if the iterate's `old` atom includes the `new` one. Otherwise, what the image's `known`
/// one becomes, if it grows.
fn join(new: &Rc<Atom>, old: Option<&Atom>, known: Option<&Atom>) -> Option<Option<Rc<Atom>>> {
    old.is_none_or(|old| !old.includes(new)).then(|| match (known, old) {
        (Some(known), _) if known.includes(new) => None,
        (Some(base), _) | (None, Some(base)) => Some(Rc::new(base.join(new))),
        (None, None) => Some(Rc::clone(new)),
    })
}

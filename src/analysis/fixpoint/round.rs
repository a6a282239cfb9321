//! F♯(F(n)), gathered one step at a time.

use super::{Iterates, Post, Problem, Update};
use crate::analysis::contents::{Contents, Counter, Growth};
use crate::analysis::environment::Atom;
use crate::analysis::partition::Unit;
use crate::lattice::Lattice;
use crate::meter;
use crate::program::Point;
use crate::sorted::SortDistinct;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The join of an iterate with the results of steps, where it differs from that iterate.
pub(super) struct Round<'a> {
    iterates: &'a Iterates,
    unborn: Rc<Contents>,
    is_single: &'a dyn Fn(Counter) -> bool,
    pub atoms: FxHashMap<Point, Rc<Atom>>,
    pub growths: FxHashMap<Unit, Growth<'a>>,
    /// How many intervals and terms these hold.
    pub size: usize,
}

impl<'a> Round<'a> {
    pub(super) fn new(
        problem: Problem,
        iterates: &'a Iterates,
        is_single: &'a dyn Fn(Counter) -> bool,
    ) -> Self {
        let unborn = Rc::new(Contents::point(problem.settings.components, &[]));
        let (atoms, growths) = Default::default();
        Self { iterates, unborn, is_single, atoms, growths, size: 0 }
    }

    /// Joins `post`, and gives the classes and points at which it is not within the iterate.
    pub(super) fn absorb(&mut self, post: Post) -> (Vec<Unit>, Vec<Point>) {
        let last = self.iterates.last();
        let (mut classes, mut points) = (Vec::new(), Vec::new());
        // The branches of a choice come in a row, and mostly ask the same question.
        let mut earlier = None;
        for (point, atom) in post.environments.iter().take_while(|_| !meter::is_over()) {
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
            self.atoms.extend(joined.clone().map(|joined| (*point, joined)));
        }
        for (unit, update) in post.contents.into_iter().take_while(|_| !meter::is_over()) {
            let growth = self.growths.entry(unit.clone()).or_insert_with(|| {
                Growth::new(
                    self.iterates
                        .class(&unit, last)
                        .map_or(&self.unborn, |version| &version.contents)
                        .clone(),
                    self.is_single,
                )
            });
            self.size -= growth.size();
            meter::spend(20);
            let enlarges = match update {
                Update::Step { from, change, .. } => growth.add_step(&from, &change),
                Update::Birth(contents) | Update::Arrival(contents) => growth.add(&contents),
            };
            self.size += growth.size();
            classes.extend(enlarges.then_some(unit));
        }
        classes.sort_distinct();
        points.sort_distinct();
        (classes, points)
    }
}

/// `None` if the iterate's `old` atom includes the `new` one. Otherwise, what the round's `known`
/// one becomes, if it grows.
fn join(new: &Rc<Atom>, old: Option<&Atom>, known: Option<&Atom>) -> Option<Option<Rc<Atom>>> {
    old.is_none_or(|old| !old.includes(new)).then(|| match (known, old) {
        (Some(known), _) if known.includes(new) => None,
        (Some(base), _) | (None, Some(base)) => Some(Rc::new(base.join(new))),
        (None, None) => Some(Rc::clone(new)),
    })
}

//! A smaller net whose value can reach the same heights.
//!
//! Each marking that the net reaches is covered, on the places that are left, by one that the
//! smaller net reaches with a value no lower, and the places of the target are all left. So a certificate for one holds of the other. In
//! return, each path of the smaller net expands into one of the net.

use super::{Net, Place, Tokens, Transition};
use crate::meter;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The most transitions that are fused into one. This also bounds its counts and its gain.
const LONGEST_RECIPE: usize = 1_000;
const LONGEST_PLAN: usize = 20_000;

/// Transitions of the original net, to be fired in order.
type Recipe = Rc<[usize]>;

pub struct Reduction {
    /// Its places keep their numbers, though many are no longer used.
    pub net: Net,
    recipes: Vec<Recipe>,
    /// What was fired in advance.
    opening: Vec<usize>,
    /// For each place that can be filled at will, how.
    supplies: FxHashMap<Place, Recipe>,
}

impl Reduction {
    /// The net as it is.
    pub fn none(net: &Net) -> Self {
        let recipes = (0..net.transitions.len()).map(|index| Recipe::from([index])).collect();
        Self { net: net.clone(), recipes, opening: Vec::new(), supplies: FxHashMap::default() }
    }

    /// It stops early if the meter is over.
    pub fn new(net: &Net) -> Self {
        let mut reduction = Self::none(net);
        loop {
            let before = reduction.net.size();
            meter::spend(30 * before);
            reduction.drop_full_places();
            reduction.slice();
            let fused = reduction.fuse();
            if (!fused && reduction.net.size() == before) || meter::is_over() {
                return reduction;
            }
        }
    }

    /// The path of the `original` net that `path` stands for, unless it is too long.
    pub fn expand(&self, original: &Net, path: &[usize]) -> Option<Vec<usize>> {
        let fused = path.iter().flat_map(|&index| self.recipes[index].iter());
        let mut pending: Vec<_> =
            self.opening.iter().chain(fused).take(LONGEST_PLAN).copied().collect();
        pending.reverse();
        let (mut marking, mut plan) = (original.initial.clone(), Vec::new());
        while let Some(&next) = pending.last() {
            let Transition { takes, gives, .. } = &original.transitions[next];
            match takes.entries().iter().find(|entry| marking.at(entry.0) < entry.1) {
                Some(lacking) => pending.extend(self.supplies.get(&lacking.0)?.iter().rev()),
                None => {
                    marking = marking.exchange(takes, gives);
                    plan.extend(pending.pop());
                }
            }
            if plan.len() + pending.len() >= LONGEST_PLAN {
                return None;
            }
        }
        Some(plan)
    }

    /// Drops the places that never lack a token, as a resource's, or that can be filled at will.
    fn drop_full_places(&mut self) {
        let mut scarce = vec![false; self.net.places];
        for Transition { takes, gives, .. } in &self.net.transitions {
            for &(place, count) in takes.entries() {
                scarce[place.index()] |= gives.at(place).min(self.net.initial.at(place)) < count;
            }
        }
        for (transition, recipe) in self.net.transitions.iter().zip(&self.recipes) {
            if transition.takes.is_empty() && transition.gain >= 0 {
                for place in transition.gives.places() {
                    scarce[place.index()] = false;
                    self.supplies.entry(place).or_insert_with(|| Rc::clone(recipe));
                }
            }
        }
        let is_target = |place| self.net.target.at(place) > 0;
        self.net = self.net.only(|place| scarce[place.index()] || is_target(place));
    }

    /// Keeps, once each, the transitions that raise the value or fill a place that those or the target need.
    fn slice(&mut self) {
        let (mut fillers, transitions) =
            (self.net.fillers(), std::mem::take(&mut self.net.transitions));
        let mut useful = vec![false; transitions.len()];
        let mut pending: Vec<_> =
            (0..useful.len()).filter(|&index| transitions[index].gain > 0).collect();
        for place in self.net.target.places() {
            pending.append(&mut fillers[place.index()]);
        }
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut useful[index], true) {
                for place in transitions[index].takes.places() {
                    pending.append(&mut fillers[place.index()]);
                }
            }
        }
        let mut seen = FxHashSet::default();
        let entries = transitions.iter().zip(std::mem::take(&mut self.recipes)).zip(useful);
        let kept = entries.filter(|(entry, useful)| *useful && seen.insert(entry.0));
        (self.net.transitions, self.recipes) =
            kept.map(|(entry, _)| (entry.0.clone(), entry.1)).unzip();
    }

    /// Removes places by joining the transitions into them with those out of them.
    fn fuse(&mut self) -> bool {
        let mut graph = Graph { nodes: Vec::new(), arcs: vec![Vec::new(); self.net.places] };
        for entry in self.net.transitions.drain(..).zip(self.recipes.drain(..)) {
            graph.add(entry);
        }
        let mut any = false;
        for place in (0..self.net.places as u32).map(Place).take_while(|_| !meter::is_over()) {
            any |= self.fuse_at(place, &mut graph).is_some();
        }
        (self.net.transitions, self.recipes) = graph.nodes.into_iter().flatten().unzip();
        any
    }

    fn fuse_at(&mut self, place: Place, graph: &mut Graph) -> Option<()> {
        let around =
            graph.arcs[place.index()].iter().filter_map(|&index| graph.nodes[index].as_ref());
        let (outs, ins): (Vec<_>, Vec<_>) = around.partition(|node| node.0.takes.at(place) > 0);
        meter::spend(graph.arcs[place.index()].len());
        let (one, waiting) = (Tokens::from_iter([place]), self.net.initial.at(place) as usize);
        let plain = |node: &&Node| node.0.takes.at(place) == 1 && node.0.gives.at(place) == 0;
        // A step that needs nothing else and lowers nothing may as well come at once.
        let eager = outs.iter().all(|node| node.0.takes == one && node.0.gain >= 0);
        // One that gives nothing else and raises nothing may as well wait until it is needed.
        let lazy = ins.iter().all(|node| node.0.gives == one && node.0.gain <= 0);
        let forced = eager && outs.len() == 1;
        let single = waiting == 0 && ins.iter().all(|node| node.0.gives.at(place) == 1);
        let shrinks = ins.len().saturating_mul(outs.len()) <= ins.len() + outs.len();
        if outs.is_empty()
            || self.net.target.at(place) > 0
            || !outs.iter().all(plain)
            || !(forced || ((eager || lazy) && single && shrinks))
        {
            return None;
        }

        let mut joined = Vec::new();
        for (first, second) in
            ins.iter().flat_map(|first| outs.iter().map(move |second| (first, second)))
        {
            joined.push(repeat(first, second, first.0.gives.at(place) as usize)?);
        }
        if waiting > 0 {
            let start =
                Transition { takes: Tokens::default(), gives: self.net.initial.clone(), gain: 0 };
            let (start, recipe) = repeat(&(start, Recipe::from([])), outs[0], waiting)?;
            // A cycle of such steps could otherwise double the opening at each of its places.
            if self.opening.len() + recipe.len() > LONGEST_PLAN {
                return None;
            }
            self.opening.extend(recipe.iter());
            self.net.initial = start.gives;
            self.net.value += start.gain;
        }
        for index in std::mem::take(&mut graph.arcs[place.index()]) {
            graph.nodes[index] = None;
        }
        joined.into_iter().for_each(|node| graph.add(node));
        Some(())
    }
}

type Node = (Transition, Recipe);

/// `first`, and then `second` so many times.
fn repeat(first: &Node, second: &Node, times: usize) -> Option<Node> {
    let length = times.saturating_mul(second.1.len()).saturating_add(first.1.len());
    if length > LONGEST_RECIPE {
        return None;
    }
    meter::spend(length + 4 * times * (first.0.size() + second.0.size()));
    let transition = (0..times).fold(first.0.clone(), |all, _| all.then(&second.0));
    Some((
        transition,
        first.1.iter().chain(second.1.iter().cycle()).take(length).copied().collect(),
    ))
}

struct Graph {
    /// `None` once it is fused.
    nodes: Vec<Option<Node>>,
    /// For each place, the nodes that take from it or give to it.
    arcs: Vec<Vec<usize>>,
}

impl Graph {
    fn add(&mut self, node: Node) {
        let Transition { takes, gives, .. } = &node.0;
        for place in takes.places().chain(gives.places().filter(|&place| takes.at(place) == 0)) {
            self.arcs[place.index()].push(self.nodes.len());
        }
        self.nodes.push(Some(node));
    }
}

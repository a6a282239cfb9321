//! Looks, in a marking, for tokens from which a waiting thread can surely come to move.
//!
//! It is a game: we choose the sure step, and the net its outcome. The search goes breadth first,
//! and takes only the moves of a stubborn set: those that the goal lacks, and those in their way.

use crate::deadlock::certificate::{Escape, Means};
use crate::deadlock::net::StepNet;
use crate::meter;
use crate::nets::{Place, Tokens};
use crate::sorted::StableSort;
use rustc_hash::FxHashMap;

/// The search forgets the tokens of a place beyond this many, or beyond as many as it started with.
const MOST_TOKENS: u32 = 3;

struct Move {
    by: Means,
    takes: Tokens,
    outcomes: Vec<Tokens>,
}

/// What a waiting thread may rely on.
pub struct Rules<'a> {
    pub net: &'a StepNet,
    /// For each meeting.
    pub allowed: &'a [bool],
    /// For each place.
    pub never_stuck: &'a [bool],
}

pub struct Escapes<'a> {
    net: &'a StepNet,
    /// Those that can help.
    moves: Vec<Move>,
    /// For each place, the moves that can fill it, and those that take from it.
    fillers: FxHashMap<Place, Vec<usize>>,
    takers: FxHashMap<Place, Vec<usize>>,
    /// How many of the escapes are the waiting thread's own steps. They come first.
    goals: usize,
    pub found: Vec<(Tokens, Escape)>,
    /// The places that the last search could have marked.
    pub reached: Vec<Place>,
}

#[derive(Default)]
struct Node {
    marking: Tokens,
    escape: Option<u32>,
    /// The tries that lead here.
    awaited_by: Vec<usize>,
}

/// A move from a node, with a node for each of its outcomes.
struct Try {
    from: usize,
    by: usize,
    to: Vec<usize>,
}

impl<'a> Escapes<'a> {
    pub fn new(rules: &Rules<'a>, waiting: Place) -> Self {
        let net = rules.net;
        meter::spend(2 * net.net.size());
        let (moves, fillers, takers, found, reached) = Default::default();
        let mut escapes = Self { net, moves, fillers, takers, goals: 0, found, reached };
        let allowed = |place| net.meetings_of(place).filter(|each| rules.allowed[each.0]);
        let own: Tokens = [waiting].into_iter().collect();
        for (index, meeting) in allowed(waiting).filter(|each| each.1.is_sure) {
            let partners = meeting.takes.exchange(&own, &Tokens::default());
            escapes.add(partners, Means::Own(index as u32), Vec::new());
        }
        escapes.goals = escapes.found.len();

        let sure = net.meetings.iter().enumerate().filter(|it| it.1.is_sure && rules.allowed[it.0]);
        let steps = sure.filter(|it| it.1.takes.at(waiting) == 0).map(|(index, meeting)| Move {
            by: Means::Step(index as u32),
            takes: meeting.takes.clone(),
            outcomes: meeting.outcomes.clone(),
        });
        let lemmas = net.places().filter(|place| rules.never_stuck[place.index()]).map(|place| {
            let others = allowed(place).filter(|it| !it.1.is_sure || it.1.takes.at(waiting) == 0);
            let outcomes = others.flat_map(|it| it.1.outcomes.iter().cloned()).collect();
            Move { by: Means::Lemma(place), takes: [place].into_iter().collect(), outcomes }
        });
        for (index, next) in steps.chain(lemmas).enumerate() {
            for gives in &next.outcomes {
                for place in gives.places().filter(|&place| gives.at(place) > next.takes.at(place))
                {
                    let fillers = escapes.fillers.entry(place).or_default();
                    if fillers.last() != Some(&index) {
                        fillers.push(index);
                    }
                }
            }
            next.takes
                .places()
                .for_each(|place| escapes.takers.entry(place).or_default().push(index));
            escapes.moves.push(next);
        }
        escapes
    }

    fn add(&mut self, tokens: Tokens, by: Means, then: Vec<u32>) -> u32 {
        let escape = Escape { tokens: tokens.entries().to_vec(), by, then };
        self.found.push((tokens, escape));
        self.found.len() as u32 - 1
    }

    /// The smallest of the escapes so far that the marking covers.
    pub fn covered(&self, marking: &Tokens) -> Option<u32> {
        meter::spend(2 * self.found.len());
        let covered = (0..).zip(&self.found).filter(|(_, found)| marking.covers(&found.0));
        covered.min_by_key(|(_, found)| found.0.total()).map(|found| found.0)
    }

    /// The moves that could be taken if none used up a token. Their places are then `reached`.
    fn usable(&mut self, marking: &Tokens) -> Vec<bool> {
        let mut is_reached = vec![false; self.net.meanings.len()];
        let mut lacking: Vec<_> = self.moves.iter().map(|it| it.takes.entries().len()).collect();
        meter::spend(lacking.len());
        let mut pending: Vec<_> = marking.places().collect();
        self.reached.clear();
        while let Some(place) = pending.pop() {
            meter::spend(2);
            if std::mem::replace(&mut is_reached[place.index()], true) {
                continue;
            }
            self.reached.push(place);
            for &index in self.takers.get(&place).into_iter().flatten() {
                lacking[index] -= 1;
                if lacking[index] == 0 {
                    pending.extend(self.moves[index].outcomes.iter().flat_map(Tokens::places));
                }
            }
        }
        lacking.into_iter().map(|lacking| lacking == 0).collect()
    }

    /// The enabled moves of a stubborn set.
    fn worth_trying(&self, marking: &Tokens, usable: &[bool]) -> Vec<usize> {
        let usable_of = |lists: &'_ FxHashMap<Place, Vec<usize>>, place| -> Vec<usize> {
            let listed = lists.get(&place).map_or(&[][..], Vec::as_slice);
            meter::spend(4 + listed.len());
            listed.iter().copied().filter(|&index| usable[index]).collect()
        };
        let fillers_of_a_gap = |needs: &Tokens| {
            let gaps = needs.entries().iter().filter(|need| marking.at(need.0) < need.1);
            gaps.map(|gap| usable_of(&self.fillers, gap.0)).min_by_key(Vec::len)
        };
        let goals = self.found[..self.goals].iter();
        let mut pending: Vec<_> =
            goals.filter_map(|goal| fillers_of_a_gap(&goal.0)).flatten().collect();
        let (mut is_seen, mut enabled) = (vec![false; self.moves.len()], Vec::new());
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut is_seen[index], true) {
                continue;
            }
            let Move { by, takes, .. } = &self.moves[index];
            if let Some(fillers) = fillers_of_a_gap(takes) {
                pending.extend(fillers);
                continue;
            }
            enabled.push(index);
            if matches!(by, Means::Step(_)) {
                let used = takes.places().filter(|place| !self.net.lasting[place.index()]);
                pending.extend(used.flat_map(|place| usable_of(&self.takers, place)));
            }
        }
        enabled.stable_sort();
        enabled
    }

    /// An escape that `marking` covers, if one is found among `most` markings.
    pub fn find(&mut self, marking: &Tokens, most: usize) -> Option<u32> {
        if let Some(known) = self.covered(marking) {
            return Some(known);
        }
        let usable = self.usable(marking);
        let cap = marking.entries().iter().map(|entry| entry.1).fold(MOST_TOKENS, u32::max);
        let mut nodes = vec![Node { marking: marking.clone(), ..Node::default() }];
        let mut numbers = FxHashMap::from_iter([(marking.clone(), 0)]);
        let (mut tries, mut next) = (Vec::new(), 0);
        while nodes[0].escape.is_none() && next < nodes.len().min(most) && !meter::is_over() {
            let here = nodes[next].marking.clone();
            let moves = match nodes[next].escape {
                None => self.worth_trying(&here, &usable),
                Some(_) => Vec::new(),
            };
            for by in moves {
                let mut to = Vec::new();
                for after in self.outcomes(&here, by) {
                    let after: Tokens =
                        after.entries().iter().map(|it| (it.0, it.1.min(cap))).collect();
                    meter::spend(30 + 4 * after.entries().len());
                    let node = *numbers.entry(after).or_insert_with_key(|marking| {
                        let escape = self.covered(marking);
                        nodes.push(Node {
                            marking: marking.clone(),
                            escape,
                            awaited_by: Vec::new(),
                        });
                        nodes.len() - 1
                    });
                    nodes[node].awaited_by.push(tries.len());
                    to.push(node);
                }
                tries.push(Try { from: next, by, to });
                self.propagate(&mut nodes, &tries);
            }
            next += 1;
        }
        nodes[0].escape
    }

    fn outcomes(&self, marking: &Tokens, index: usize) -> Vec<Tokens> {
        let Move { by, takes, outcomes } = &self.moves[index];
        let lasting = marking.only(|place| self.net.lasting[place.index()]);
        let after = |gives| match by {
            Means::Lemma(_) => lasting.union(gives),
            _ => marking.exchange(takes, gives),
        };
        outcomes.iter().map(after).collect()
    }

    /// Gives an escape to each node that the last try wins.
    fn propagate(&mut self, nodes: &mut [Node], tries: &[Try]) {
        let mut pending = vec![tries.len() - 1];
        while let Some(index) = pending.pop() {
            let Try { from, by, to } = &tries[index];
            let then: Option<Vec<_>> = to.iter().map(|&node| nodes[node].escape).collect();
            let Some(then) = then.filter(|_| nodes[*from].escape.is_none()) else { continue };
            let Move { by, takes, outcomes } = &self.moves[*by];
            let mut tokens = takes.clone();
            for (gives, &next) in outcomes.iter().zip(&then) {
                let needs = &self.found[next as usize].0;
                tokens = tokens.union(&match by {
                    Means::Lemma(_) => needs.only(|place| needs.at(place) > gives.at(place)),
                    _ => needs.exchange(gives, takes),
                });
            }
            nodes[*from].escape = Some(self.add(tokens, *by, then));
            pending.extend(&nodes[*from].awaited_by);
        }
    }
}

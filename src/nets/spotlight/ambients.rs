//! The steps of ambients and of BioAmbients.
//!
//! An ambient is a token in its parent, and its contents only know which ambient they stand in. So
//! a move changes one token. `open` and `merge` move all the contents at once, which no transition
//! can. They leave a [`Release`], with which each thread follows by a transition of its own. A step
//! of the system is thus a transition and then all that follow it. The markings on the way stand
//! for no configuration, which can cost a proof but cannot hide a breach.

use super::builder::{Builder, Fate, Meeting};
use super::net::{Meaning, Release};
use super::threads::{Ambient, Location, Name, Thread};
use crate::calculi::{Port, direction, port};
use crate::meter;
use crate::nets::Place;
use crate::program::{Action, Point, Program};
use crate::sorted::StableSort;
use crate::syntax::ast::{Capability, Direction, Gesture};
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::hash::Hash;
use std::rc::Rc;

/// Goes in rounds. Each adds the steps that need a place which the round before has found.
pub fn add_steps(builder: &mut Builder) -> Option<()> {
    let mut old = 0;
    while old < builder.result.meanings.len() {
        let (tree, known) = (Tree::new(builder), builder.result.meanings.len());
        let is_new = |place: Place| place.index() >= old;
        tree.meetings(&mut |meeting| {
            meter::spend(10);
            match meeting.places().any(is_new) {
                true => builder.step(&meeting),
                false => (!meter::is_over()).then_some(()),
            }
        })?;
        for &(token, release) in &tree.releases {
            for &place in tree.contents.get(&release.dissolved).into_iter().flatten() {
                meter::spend(2);
                if is_new(token) || is_new(place) {
                    builder.follow(place, (token, release))?;
                }
            }
        }
        old = known;
    }
    Some(())
}

/// The token of an ambient.
#[derive(Clone, Copy)]
struct Token {
    place: Place,
    ambient: Ambient,
    parent: Location,
}

impl Token {
    fn party(self) -> (Place, Point) {
        (self.place, self.ambient.point)
    }

    /// Whether the two can stand for two ambients.
    fn may_differ(self, other: Token) -> bool {
        self.ambient != other.ambient || !self.ambient.tag.is_unique()
    }
}

/// A prefix that waits for its partner.
#[derive(Clone, Copy)]
struct Offer {
    party: (Place, Point),
    location: Location,
    /// That of its own ambient, if the partner is outside it.
    token: Option<Token>,
}

/// The innermost ambient around both of a pair, their name and their port.
type Rendezvous = (Location, Option<Name>, Port);

type Visit<'a> = &'a mut dyn FnMut(Meeting) -> Option<()>;

/// The places that are known at the start of a round.
struct Tree<'a> {
    program: &'a Program,
    threads: Vec<(Place, Rc<Thread>)>,
    releases: Vec<(Place, Release)>,
    contents: FxHashMap<Ambient, Vec<Place>>,
    tokens: FxHashMap<Ambient, Vec<Token>>,
    by_name: FxHashMap<(Location, Option<Name>), Vec<Token>>,
    namesakes: FxHashMap<Option<Name>, Vec<Token>>,
}

fn listed<Key: Eq + Hash>(lists: &FxHashMap<Key, Vec<Token>>, key: Key) -> &[Token] {
    lists.get(&key).map_or(&[], Vec::as_slice)
}

impl<'a> Tree<'a> {
    fn new(builder: &Builder<'a>) -> Self {
        let (threads, releases, contents, tokens, by_name, namesakes) = Default::default();
        let program = builder.program;
        let mut tree = Self { program, threads, releases, contents, tokens, by_name, namesakes };
        meter::spend(20 * builder.result.meanings.len());
        for (place, meaning) in (0..).map(Place).zip(&builder.result.meanings) {
            match meaning {
                Meaning::Threads(threads) => tree.add(place, &threads[0]),
                Meaning::Release(release) => tree.releases.push((place, *release)),
                _ => {}
            }
        }
        tree
    }

    fn add(&mut self, place: Place, thread: &Rc<Thread>) {
        self.threads.push((place, Rc::clone(thread)));
        if let Some(around) = thread.location {
            self.contents.entry(around).or_default().push(place);
        }
        if let Some(ambient) = thread.ambient(self.program) {
            let token = Token { place, ambient, parent: thread.location };
            self.tokens.entry(ambient).or_default().push(token);
            self.by_name.entry((thread.location, ambient.name)).or_default().push(token);
            self.namesakes.entry(ambient.name).or_default().push(token);
        }
    }

    /// One for each parent that the ambient may have.
    fn tokens_of(&self, location: Location) -> impl Iterator<Item = Token> {
        location.and_then(|ambient| self.tokens.get(&ambient)).into_iter().flatten().copied()
    }

    fn named(&self, parent: Location, name: Option<Name>) -> impl Iterator<Item = Token> {
        self.by_name.get(&(parent, name)).into_iter().flatten().copied()
    }

    fn meetings(&self, visit: Visit) -> Option<()> {
        let mut firsts = Vec::new();
        let mut seconds = FxHashMap::<Rendezvous, Vec<Offer>>::default();
        for (place, thread) in &self.threads {
            for &point in &thread.offers {
                let (code, party, location) =
                    (&self.program[point], (*place, point), thread.location);
                let name = thread.channel(self.program, point);
                if code.is_solitary() {
                    visit(Meeting { witnesses: smallvec![location], ..Meeting::of(&[party]) })?;
                }
                if let Action::Capability(capability, _) = code.action {
                    self.exercise(capability, name, Offer { party, location, token: None }, visit)?;
                }
                let Some((port, is_first)) = port(code) else { continue };
                let tokens: Vec<_> = match direction(code) {
                    Direction::Local | Direction::Child => vec![None],
                    _ => self.tokens_of(location).map(Some).collect(),
                };
                meter::spend(10 * tokens.len());
                for token in tokens {
                    let rendezvous = (token.map_or(location, |token| token.parent), name, port);
                    let offer = Offer { party, location, token };
                    match is_first {
                        true => firsts.push((rendezvous, offer)),
                        false => seconds.entry(rendezvous).or_default().push(offer),
                    }
                }
            }
        }
        for (rendezvous, first) in firsts {
            for &second in seconds.get(&rendezvous).into_iter().flatten() {
                self.pair(first, second, visit)?;
            }
        }
        Some(())
    }

    /// `in`, `out` and `open`.
    fn exercise(
        &self,
        capability: Capability,
        name: Option<Name>,
        Offer { party, location, .. }: Offer,
        visit: Visit,
    ) -> Option<()> {
        if capability == Capability::Open {
            return self.named(location, name).try_for_each(|opened| {
                visit(Meeting {
                    parties: smallvec![party, opened.party()],
                    ambients: smallvec![(opened.place, Fate::DissolvesInto(location))],
                    witnesses: smallvec![location],
                })
            });
        }
        let enters = capability == Capability::In;
        for (mover, target) in self.moves(location, enters, name) {
            let to = if enters { Some(target.ambient) } else { target.parent };
            visit(Meeting {
                parties: smallvec![mover.party(), target.party(), party],
                ambients: smallvec![(mover.place, Fate::MovesTo(to)), (target.place, Fate::Stays)],
                witnesses: smallvec![location, Some(target.ambient), target.parent],
            })?;
        }
        Some(())
    }

    /// In order, each token of an ambient with each of that `name` that it could enter, or else leave.
    /// They are sought from the side that has fewer.
    fn moves(&self, mover: Location, enters: bool, name: Option<Name>) -> Vec<(Token, Token)> {
        let Some(ambient) = mover else { return Vec::new() };
        let (movers, namesakes) = (listed(&self.tokens, ambient), listed(&self.namesakes, name));
        let mut pairs = Vec::new();
        if movers.len() <= namesakes.len() {
            for &mover in movers {
                match enters {
                    true => pairs.extend(self.named(mover.parent, name).map(|it| (mover, it))),
                    false => pairs.extend(self.tokens_of(mover.parent).map(|it| (mover, it))),
                }
            }
        } else {
            for &target in namesakes {
                let parent = if enters { target.parent } else { Some(target.ambient) };
                pairs.extend(self.named(parent, ambient.name).map(|it| (it, target)));
            }
        }
        meter::spend(4 * movers.len().min(namesakes.len()) + pairs.len());
        pairs.retain(|(mover, target)| {
            mover.ambient == ambient && target.ambient.name == name && target.may_differ(*mover)
        });
        pairs.stable_sort_by_key(|(mover, target)| (mover.place.index(), target.place.index()));
        pairs
    }

    /// A message, or a move of BioAmbients.
    fn pair(&self, first: Offer, second: Offer, visit: Visit) -> Option<()> {
        if first.token.zip(second.token).is_some_and(|(own, other)| !own.may_differ(other)) {
            return Some(());
        }
        let (here, there) = (first.location, second.location);
        let mut meeting = Meeting {
            witnesses: smallvec![here, there],
            ..Meeting::of(&[first.party, second.party])
        };
        let (Action::Gesture(gesture, _), Some(own)) =
            (&self.program[first.party.1].action, first.token)
        else {
            let tokens = first.token.into_iter().chain(second.token);
            meeting.ambients.extend(tokens.map(|token| (token.place, Fate::Stays)));
            return visit(meeting);
        };
        // Only `expel` has not yet said where its own ambient stands.
        let others: Vec<_> = match second.token {
            Some(token) => vec![token],
            None => self.tokens_of(there).collect(),
        };
        for other in others {
            let mut meeting = meeting.clone();
            let fates = match gesture {
                Gesture::Enter => [Fate::MovesTo(there), Fate::Stays],
                Gesture::Exit => [Fate::MovesTo(other.parent), Fate::Stays],
                _ => {
                    meeting.parties.push(other.party());
                    [Fate::Stays, Fate::DissolvesInto(here)]
                }
            };
            meeting.ambients.extend([own.place, other.place].into_iter().zip(fates));
            meeting.witnesses.push(other.parent);
            visit(meeting)?;
        }
        Some(())
    }
}

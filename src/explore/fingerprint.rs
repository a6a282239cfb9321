//! Recognises configurations that differ only in their markers.
//!
//! Threads are put in an order that depends little on markers, and the names, markers and ambients
//! that they refer to are numbered as they come. The fingerprint is that whole text, and no hash of
//! it, since a proof may rest on it. Configurations with one fingerprint are the same up to renaming,
//! their histories included; the converse only mostly holds.

use super::texts::write;
use crate::meter;
use crate::program::Program;
use crate::properties::monitor::{Monitor, Record, Watched};
use crate::properties::{Claim, Subject};
use crate::semantics::{Configuration, Ledger, Marker, Name, Thread};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// How often threads and the things that they refer to exchange colours before the threads are sorted.
const ROUNDS: usize = 2;

/// Its fingerprints can be compared only with each other, and only for the states of one machine.
#[derive(Default)]
pub struct Fingerprinter {
    /// Whether two names that share a marker must not be taken for two that do not.
    pub keeps_instances: bool,
    /// Whether to keep what the context knew when it invented each name, which bounds what it can seal there.
    pub keeps_order_of_knowledge: bool,
    /// The threads in their own order, then whatever else the state holds.
    entries: Vec<Entry>,
    links: Vec<u32>,
    things: Vec<Thing>,
    /// The position of each thing, by its [`identity`].
    positions: FxHashMap<u64, u32>,
    /// The position of each entry, in the low bits of the key that it is sorted by.
    order: Vec<u64>,
    position_mask: u64,
    /// A number for each history that has been seen.
    histories: FxHashMap<Vec<u8>, u32>,
    text: Vec<u8>,
}

struct Entry {
    /// What renaming keeps. That of a thread is even, and tells its names of the top level.
    head: u32,
    /// Its part of `links`: the things that it refers to.
    links: Range<u32>,
    colour: u64,
}

/// A name, a marker or an ambient.
struct Thing {
    /// What renaming keeps.
    label: u32,
    history: u32,
    colour: u64,
    /// From 1, as they come in the text.
    number: u32,
}

/// A collision only keeps apart two states that could have been one.
fn blend(state: u64, value: u64) -> u64 {
    let product =
        (state ^ value).wrapping_add(0x9e37_79b9_7f4a_7c15).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    product ^ (product >> 32)
}

/// A label that renaming keeps, above a number that it does not. `None` for what is no thing.
fn identity(watched: Watched) -> Option<u64> {
    let (label, number) = match watched {
        Watched::Name(name) => (2 + name.restriction.0, name.marker.0),
        Watched::Instance(marker) => (0, marker.0),
        Watched::Inside(ambient) => (1, ambient?.0),
        _ => return None,
    };
    Some(u64::from(2 * label + u32::from(number == Marker::EMPTY.0)) << 32 | u64::from(number))
}

impl Fingerprinter {
    /// One that keeps all that the claim can tell apart.
    pub fn new(claim: Option<&Claim>) -> Self {
        let keeps_instances = matches!(claim.and_then(Claim::subject), Some(Subject::Instances(_)));
        Self { keeps_instances, ..Self::default() }
    }

    pub fn of(
        &mut self,
        program: &Program,
        configuration: &Configuration,
        monitor: &Monitor,
    ) -> &[u8] {
        self.entries.clear();
        self.links.clear();
        self.things.clear();
        self.positions.clear();
        for thread in &configuration.threads {
            self.list_thread(program, thread);
        }
        self.list_ledger(program, &configuration.ledger);
        self.list_pairs(program, monitor);
        for record in monitor.records.iter() {
            if let Some(position) = self.position(record.watched) {
                self.things[position].history = self.history(record);
            }
        }
        self.sort();
        meter::spend(25 + self.entries.len() + 2 * (self.links.len() + monitor.records.len()));
        self.write();
        // No entry need hold these subjects, and they can come back after none has, as a free name does.
        for record in monitor.records.iter() {
            let label = match record.watched {
                Watched::Name(name) if name.marker == Marker::EMPTY && record.has_past() => {
                    name.restriction.0
                }
                Watched::Instance(Marker::EMPTY) | Watched::All | Watched::Inside(None) => 0,
                _ => continue,
            };
            let history = self.history(record);
            write(&mut self.text, label);
            write(&mut self.text, history);
        }
        &self.text
    }

    /// The threads of the last configuration, in the order in which its fingerprint lists them.
    /// Those of two configurations with one fingerprint correspond, position by position.
    pub fn order<'a>(&self, last: &'a Configuration) -> impl Iterator<Item = &'a Rc<Thread>> {
        self.order.iter().filter_map(|key| last.threads.get((key & self.position_mask) as usize))
    }

    /// Drops from the last monitor the subjects that its fingerprint leaves out.
    pub fn prune(&self, last: &mut Monitor) {
        last.forget(|watched| {
            identity(watched)
                .is_some_and(|it| it as u32 != Marker::EMPTY.0 && !self.positions.contains_key(&it))
        });
    }

    fn position(&self, watched: Watched) -> Option<usize> {
        self.positions.get(&identity(watched)?).map(|&position| position as usize)
    }

    /// By their heads, and where those are equal by what surrounds them.
    fn sort(&mut self) {
        let Self { entries, links, things, order, .. } = self;
        let mask = entries.len().next_power_of_two() as u64 - 1;
        self.position_mask = mask;
        order.clear();
        order.extend((0..).zip(&*entries).map(|(at, entry)| u64::from(entry.head) << 32 | at));
        order.sort_unstable();
        let links_of = |entry: &Entry| &links[entry.links.start as usize..entry.links.end as usize];
        let is_tie = |a: u64, b: u64| a >> 32 == b >> 32;
        let is_open = |pair: &[u64]| {
            let has_links = |key: u64| !entries[(key & mask) as usize].links.is_empty();
            is_tie(pair[0], pair[1]) && (has_links(pair[0]) || has_links(pair[1]))
        };
        if !order.windows(2).any(is_open) {
            return;
        }
        for thing in things.iter_mut() {
            thing.colour = u64::from(thing.history) << 32 | u64::from(thing.label);
        }
        for round in 0..=ROUNDS {
            for entry in entries.iter_mut() {
                let colours = links_of(entry).iter().map(|&thing| things[thing as usize].colour);
                entry.colour = colours.fold(entry.colour, blend);
            }
            for entry in entries.iter().filter(|_| round < ROUNDS) {
                for (slot, &thing) in (0..).zip(links_of(entry)) {
                    let colour = &mut things[thing as usize].colour;
                    *colour = colour
                        .wrapping_add(entry.colour.rotate_left(7 * slot).wrapping_add(slot.into()));
                }
            }
        }
        for tie in order.chunk_by_mut(|&a, &b| is_tie(a, b)).filter(|tie| tie.len() > 1) {
            for key in tie.iter_mut() {
                *key = entries[(*key & mask) as usize].colour & !mask | *key & mask;
            }
            tie.sort_unstable();
        }
    }

    fn write(&mut self) {
        let (text, mut count) = (&mut self.text, 0);
        text.clear();
        write(text, self.entries.len() as u32);
        for key in &self.order {
            let Entry { head, links, .. } = &self.entries[(key & self.position_mask) as usize];
            write(text, 2 * head + u32::from(!links.is_empty()));
            for at in links.clone() {
                let thing = &mut self.things[self.links[at as usize] as usize];
                write(text, 2 * thing.number + u32::from(at + 1 < links.end));
                if thing.number == 0 {
                    count += 1;
                    thing.number = count;
                    write(text, thing.label);
                    write(text, thing.history);
                }
            }
        }
    }

    /// Makes an entry of the links since the last one.
    fn list(&mut self, head: u32) {
        let start = self.entries.last().map_or(0, |last| last.links.end);
        self.entries.push(Entry {
            head,
            links: start..self.links.len() as u32,
            colour: u64::from(head).rotate_right(7),
        });
    }

    fn link(&mut self, watched: Watched) {
        let Some(identity) = identity(watched) else { return };
        let position = *self.positions.entry(identity).or_insert_with(|| {
            self.things.push(Thing {
                label: (identity >> 32) as u32,
                history: 0,
                colour: 0,
                number: 0,
            });
            self.things.len() as u32 - 1
        });
        self.links.push(position);
    }

    fn link_name(&mut self, program: &Program, name: Name) {
        self.link(Watched::Name(name));
        // Their marker is all that ties the two names of a key pair.
        if self.keeps_instances || program[name.restriction].inverse.is_some() {
            self.link(Watched::Instance(name.marker));
        }
    }

    fn list_thread(&mut self, program: &Program, thread: &Thread) {
        for &name in thread.environment.iter().filter(|name| name.marker != Marker::EMPTY) {
            self.link_name(program, name);
        }
        if self.keeps_instances {
            self.link(Watched::Instance(thread.marker));
        }
        if program.calculus.is_nested() {
            self.link(Watched::Inside(thread.location));
            if program[thread.offers[0]].is_ambient() {
                self.link(Watched::Inside(Some(thread.id)));
            }
        }
        self.list(2 * thread.shape.0);
    }

    /// Leaves out the invented names and the seals that nothing refers to.
    fn list_ledger(&mut self, program: &Program, ledger: &Ledger) {
        let add = |this: &mut Self, kind: u32, names: &[Name]| {
            names.iter().for_each(|&name| this.link_name(program, name));
            this.list(4 * kind + 1);
        };
        for &name in ledger.known.iter().filter(|name| !program.is_invented(name.restriction)) {
            add(self, 0, &[name]);
        }
        if self.keeps_order_of_knowledge {
            // Three names, since the other entries of this kind have one or two.
            let bases = ledger.invented.iter().filter_map(|&(name, basis)| {
                Some([name, *ledger.known.get(basis.checked_sub(1)?)?, name])
            });
            bases.for_each(|names| add(self, 0, &names));
            add(self, 2 + program.predicates.len() as u32, &ledger.known);
        }
        for &(key, opener) in &ledger.inverses {
            add(self, 0, &[key, opener]);
        }
        for fact in &ledger.facts {
            add(self, 2 + fact.predicate, &fact.arguments);
        }
        let mut unseen: Vec<_> = ledger.seals.iter().collect();
        while let Some(position) = unseen.iter().rposition(|seal| {
            seal.name.marker == Marker::EMPTY || self.position(Watched::Name(seal.name)).is_some()
        }) {
            let seal = unseen.swap_remove(position);
            add(self, 1, &[&[seal.name, seal.key], &seal.fields[..]].concat());
        }
    }

    /// The subjects that are pairs, and their halves.
    fn list_pairs(&mut self, program: &Program, monitor: &Monitor) {
        for record in monitor.records.iter() {
            match record.watched {
                Watched::At(channel, place) => {
                    self.link_name(program, channel);
                    self.link_name(program, place);
                }
                Watched::In(channel, inside) => {
                    self.link_name(program, channel);
                    self.link(Watched::Inside(inside));
                }
                Watched::Name(name) if !record.is_subject => self.link_name(program, name),
                Watched::Inside(_) if !record.is_subject => self.link(record.watched),
                _ => continue,
            }
            let history = self.history(record);
            self.list(4 * history + 3);
        }
    }

    /// Never 0, which stands for no record.
    fn history(&mut self, record: &Record) -> u32 {
        let is_subject = u32::from(record.is_subject);
        if !record.has_past() {
            return 1 + is_subject;
        }
        let mut text = Vec::new();
        for past in &record.past {
            let past = past.to_signed_bytes_le();
            write(&mut text, past.len() as u32);
            text.extend(past);
        }
        record.happened.iter().for_each(|&term| write(&mut text, term));
        let next = self.histories.len() as u32;
        3 + 2 * *self.histories.entry(text).or_insert(next) + is_subject
    }
}

//! Recognises configurations that differ only in their markers.
//!
//! Threads are put in an order that depends little on markers, and the names, markers and ambients
//! that they refer to are numbered as they come. The fingerprint is that whole text, and no hash of
//! it, since a proof may rest on it. Configurations with one fingerprint are the same up to renaming,
//! their histories included; the converse only mostly holds.

use super::packed::write;
use crate::meter;
use crate::program::Program;
use crate::properties::monitor::{Monitor, Record, Watched};
use crate::semantics::{Configuration, Marker, Name, Thread, ThreadId};
use crate::sorted::StableSort;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// How often threads and the things that they refer to exchange colours before the threads are sorted.
const ROUNDS: usize = 2;

#[derive(Default)]
pub struct Fingerprinter {
    /// Whether to keep what the context knew when it invented each name, which bounds what it can seal there.
    pub keeps_order_of_knowledge: bool,
    numbers: FxHashMap<(u8, u32, u32), usize>,
    /// What is known of each thing referred to.
    colours: Vec<u64>,
    /// The same exactly: its label, and the part of `texts` with its history.
    things: Vec<(u32, Range<usize>)>,
    texts: Vec<u8>,
    links: Vec<usize>,
    /// For each thread: the key that it is sorted by, its site, its part of `links`, and its position.
    /// What else a state holds is listed likewise, under numbers past those of the sites.
    threads: Vec<(u64, u32, Range<usize>, usize)>,
    /// A number for each history that a pair has had.
    histories: FxHashMap<Vec<u8>, u32>,
}

pub(super) fn mix(state: u64, value: u64) -> u64 {
    let product = (state.rotate_left(23) ^ value)
        .wrapping_add(0x9e37_79b9_7f4a_7c15)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (product ^ (product >> 31)).wrapping_mul(0x94d0_49bb_1331_11eb) ^ (product >> 29)
}

impl Fingerprinter {
    /// If `instances` matter, two names that share a marker are not taken for two that do not.
    pub fn of(
        &mut self,
        program: &Program,
        configuration: &Configuration,
        monitor: &Monitor,
        instances: bool,
    ) -> Box<[u8]> {
        self.numbers.clear();
        self.colours.clear();
        self.things.clear();
        self.texts.clear();
        self.links.clear();
        self.threads.clear();
        for thread in &configuration.threads {
            let start = self.links.len();
            self.link_all(program, thread, monitor, instances);
            self.list(thread.site.0, start);
        }
        self.link_ledger(program, configuration, monitor, instances);
        self.link_pairs(program, monitor);
        let mut refined = self.colours.clone();
        for round in 0..=ROUNDS {
            for (key, _, links, _) in &mut self.threads {
                *key = self.links[links.clone()]
                    .iter()
                    .fold(*key, |key, &thing| mix(key, refined[thing]));
            }
            for (key, _, links, _) in self.threads.iter().filter(|_| round < ROUNDS) {
                for (slot, &thing) in self.links[links.clone()].iter().enumerate() {
                    refined[thing] = refined[thing].wrapping_add(mix(*key, slot as u64));
                }
            }
        }
        self.threads.stable_sort_by_key(|thread| (thread.0, thread.2.start));

        meter::spend(10 * (self.threads.len() + self.links.len()) + monitor.records.len());
        let mut text = Vec::with_capacity(2 * (self.threads.len() + self.links.len()));
        write(&mut text, self.threads.len() as u32);
        refined.fill(0);
        let mut next = 0;
        for (_, site, links, _) in &self.threads {
            write(&mut text, *site);
            write(&mut text, links.len() as u32);
            for &thing in &self.links[links.clone()] {
                write(&mut text, refined[thing] as u32);
                if refined[thing] == 0 {
                    next += 1;
                    refined[thing] = next;
                    let (label, history) = &self.things[thing];
                    write(&mut text, *label);
                    text.extend(&self.texts[history.clone()]);
                }
            }
        }
        // These subjects can come back after no thread has held them, as a free name does.
        for record in &monitor.records {
            let label = match record.watched {
                Watched::Name(name) if name.marker == Marker::EMPTY && record.has_past() => {
                    name.restriction.0
                }
                Watched::Instance(Marker::EMPTY) | Watched::All | Watched::Inside(None) => 0,
                _ => continue,
            };
            write(&mut text, label);
            write_history(&mut text, Some(record));
        }
        text.into()
    }

    /// The threads of the last configuration, in the order in which its fingerprint lists them.
    pub fn order(&self, configuration: &Configuration) -> Vec<ThreadId> {
        let mut order = Vec::with_capacity(configuration.threads.len());
        let threads = self.threads.iter().filter_map(|entry| configuration.threads.get(entry.3));
        order.extend(threads.map(|thread| thread.id));
        order
    }

    fn list(&mut self, site: u32, start: usize) {
        self.threads.push((mix(0, site.into()), site, start..self.links.len(), self.threads.len()));
    }

    fn link_names(
        &mut self,
        program: &Program,
        names: &[Name],
        monitor: &Monitor,
        instances: bool,
    ) {
        for &name in names {
            self.link((0, name.restriction.0, name.marker.0), monitor, Watched::Name(name));
            // Their marker is all that ties the two names of a key pair.
            if instances || program[name.restriction].inverse.is_some() {
                self.link((1, 0, name.marker.0), monitor, Watched::Instance(name.marker));
            }
        }
    }

    /// Leaves out the invented names and the seals that nothing refers to.
    fn link_ledger(
        &mut self,
        program: &Program,
        configuration: &Configuration,
        monitor: &Monitor,
        instances: bool,
    ) {
        let (ledger, first) = (&configuration.ledger, program.all_sites().count() as u32);
        let add = |this: &mut Self, kind: u32, names: &[Name]| {
            let start = this.links.len();
            this.link_names(program, names, monitor, instances);
            this.list(first + 2 * kind, start);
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
            self.numbers.contains_key(&(0, seal.name.restriction.0, seal.name.marker.0))
        }) {
            let seal = unseen.swap_remove(position);
            add(self, 1, &[&[seal.name, seal.key], &seal.fields[..]].concat());
        }
    }

    /// The subjects that are pairs, and their halves.
    fn link_pairs(&mut self, program: &Program, monitor: &Monitor) {
        let is_half =
            |record: &Record| !record.is_subject && !matches!(record.watched, Watched::Instance(_));
        for record in monitor.records.iter().filter(|record| {
            is_half(record) || matches!(record.watched, Watched::At(..) | Watched::In(..))
        }) {
            let (start, mut history) = (self.links.len(), Vec::new());
            let (names, inside) = match record.watched {
                Watched::Name(name) => (vec![name], None),
                Watched::At(channel, place) => (vec![channel, place], None),
                Watched::In(channel, inside) => (vec![channel], inside),
                Watched::Inside(inside) => (Vec::new(), inside),
                Watched::Instance(_) | Watched::All => continue,
            };
            self.link_names(program, &names, monitor, false);
            inside
                .into_iter()
                .for_each(|id| self.link((2, 0, id.0), monitor, Watched::Inside(Some(id))));
            write_history(&mut history, Some(record));
            let next = self.histories.len() as u32;
            let number = *self.histories.entry(history).or_insert(next);
            self.list(program.all_sites().count() as u32 + 2 * number + 1, start);
        }
    }

    fn link_all(&mut self, program: &Program, thread: &Thread, monitor: &Monitor, instances: bool) {
        self.link_names(program, &thread.environment, monitor, instances);
        if instances {
            self.link((1, 0, thread.marker.0), monitor, Watched::Instance(thread.marker));
        }
        let own = Some(thread.id).filter(|_| program[thread.offers[0]].is_ambient());
        for ambient in [thread.location, own].into_iter().flatten() {
            self.link((2, 0, ambient.0), monitor, Watched::Inside(Some(ambient)));
        }
    }

    /// `thing` is a kind, a label that renaming keeps, and a number that it does not.
    fn link(&mut self, thing: (u8, u32, u32), monitor: &Monitor, watched: Watched) {
        let number = *self.numbers.entry(thing).or_insert_with(|| {
            let (label, start) = (3 * thing.1 + u32::from(thing.0), self.texts.len());
            write_history(&mut self.texts, monitor.record(watched));
            let history = self.texts[start..].iter();
            self.colours
                .push(history.fold(mix(0, label.into()), |hash, &byte| mix(hash, byte.into())));
            self.things.push((label, start..self.texts.len()));
            self.colours.len() - 1
        });
        self.links.push(number);
    }
}

fn write_history(text: &mut Vec<u8>, record: Option<&Record>) {
    let Some(record) = record else { return text.push(0) };
    text.push(1 + u8::from(record.is_subject) + 2 * u8::from(record.has_past()));
    if record.has_past() {
        for past in &record.past {
            let past = past.to_signed_bytes_le();
            write(text, past.len() as u32);
            text.extend(past);
        }
        write(text, record.happened.len() as u32);
        record.happened.iter().for_each(|&term| write(text, term));
    }
}

//! The short forms of stamped names.

use super::stages::Trace;
use crate::phrases::fact_text;
use crate::program::{Action, Point};
use crate::semantics::{self, Configuration, Marker, Name, Receipt, ThreadId};

const MOST_LETTERS: usize = 12;
/// How much of a seal is spelt out.
const DEEPEST_SEAL: usize = 3;
const MOST_FIELDS: usize = 8;

impl Trace {
    /// The short form of a name, or what a seal holds.
    pub fn name(&self, name: Name) -> String {
        self.spelt(name, &Receipt::default(), DEEPEST_SEAL)
    }

    /// The same, for a step that is yet to be taken.
    pub fn name_in(&self, name: Name, receipt: &Receipt) -> String {
        self.spelt(name, receipt, DEEPEST_SEAL)
    }

    fn spelt(&self, name: Name, receipt: &Receipt, depth: usize) -> String {
        let old =
            self.stages.last().into_iter().flat_map(|stage| &stage.configuration.ledger.seals);
        let Some(seal) = old.chain(&receipt.seals).find(|seal| seal.name == name) else {
            let Some(position) = receipt.position(name) else { return self.short(name) };
            let is_plain =
                |earlier: &&(Name, usize)| receipt.seals.iter().all(|seal| seal.name != earlier.0);
            let before = self.names.counts.get(&name.restriction).copied().unwrap_or(0) as usize;
            let number = before + 1 + receipt.invented[..position].iter().filter(is_plain).count();
            return format!("{}#{number}", self.machine.program[name.restriction].shown);
        };
        let Some(below) = depth.checked_sub(1) else { return "{…}".into() };
        let mut fields: Vec<_> = seal
            .fields
            .iter()
            .take(MOST_FIELDS)
            .map(|&field| self.spelt(field, receipt, below))
            .collect();
        if seal.fields.len() > MOST_FIELDS {
            fields.push("…".into());
        }
        format!("{{{}}}{}", fields.join(", "), self.spelt(seal.key, receipt, below))
    }

    /// The fact that a thread assumes or expects at `point`.
    pub fn fact(&self, thread: &semantics::Thread, point: Point) -> Option<String> {
        let program = &self.machine.program;
        let (Action::Assume(fact) | Action::Expect { fact, .. }) = &program[point].action else {
            return None;
        };
        Some(fact_text(program, fact, |variable| self.name(thread.value(program, variable))))
    }

    /// Unique in the run, even for a seal.
    pub fn short(&self, name: Name) -> String {
        let shown = &self.machine.program[name.restriction].shown;
        let number = self.names.numbers.get(&name).filter(|_| name.marker != Marker::EMPTY);
        let forged = || {
            self.instances
                .numbers
                .get(&name.marker)
                .filter(|_| self.machine.program.is_invented(name.restriction))
        };
        match (number, forged()) {
            (Some(number), _) => format!("{shown}#{number}"),
            (None, Some(number)) => format!("{{{shown}}}#{number}"),
            (None, None) => shown.clone(),
        }
    }

    pub fn instance_suffix(&self, marker: Marker) -> String {
        let number = self.instances.numbers.get(&marker).filter(|_| marker != Marker::EMPTY);
        number.map(|number| format!("#{number}")).unwrap_or_default()
    }

    /// The name that a thread acts on, or that an ambient bears.
    pub(super) fn channel(&self, thread: &semantics::Thread, point: Point) -> Option<String> {
        thread.channel(&self.machine.program, point).map(|name| self.name(name))
    }

    pub fn ambient(&self, id: ThreadId, configuration: &Configuration) -> String {
        configuration.thread(id).and_then(|thread| self.title(thread)).unwrap_or_default()
    }

    /// The name of an ambient, or its label if it has none.
    pub(super) fn title(&self, thread: &semantics::Thread) -> Option<String> {
        let code =
            Some(&self.machine.program[thread.offers[0]]).filter(|code| code.is_ambient())?;
        self.channel(thread, thread.offers[0]).or_else(|| Some(code.written_label().to_owned()))
    }

    pub(super) fn marker(&self, marker: Marker) -> String {
        let letters = self.machine.markers.letters(marker).take(MOST_LETTERS + 1);
        let mut letters: Vec<_> =
            letters.map(|letter| letter.show(&self.machine.program)).collect();
        if let Some(excess) = letters.get_mut(MOST_LETTERS) {
            *excess = "…".into();
        }
        if letters.is_empty() { "ε".into() } else { letters.join(".") }
    }
}

//! The names that each variable is meant for: those that the system's own messages could bring it.
//!
//! This is a guess that orders the search. It ignores keys and the order of steps.

use crate::analysis::environment::Set;
use crate::meter;
use crate::program::{
    Action, BinderKind, Operand, Pattern, Program, ProgramPoint, Scope, Variable,
};
use rustc_hash::FxHashSet;

const MOST_ROUNDS: usize = 12;

pub struct Sorts {
    meant: Vec<Set>,
    /// The variables that something reads, and those that a `case` opens.
    read: Set,
    opened: Set,
    /// Those that are put in a seal, at a place where some pattern takes a seal.
    forwarded: Set,
}

impl Sorts {
    pub fn new(program: &Program) -> Self {
        let own = |variable: Variable| {
            (program[variable].kind != BinderKind::Parameter).then_some(variable.0)
        };
        let meant =
            program.all_variables().map(|variable| own(variable).into_iter().collect()).collect();
        let (read, opened, forwarded) = Default::default();
        let mut sorts = Self { meant, read, opened, forwarded };
        for code in &program.points {
            code.held.iter().for_each(|held| sorts.read.insert(held.0.0));
            code.pattern.iter().for_each(|pattern| sorts.note_reads(pattern));
            if let Action::Case { subject, .. } = code.action {
                sorts.opened.insert(subject.0);
            }
        }
        sorts.note_forwarded(program);
        for launch in program.all_launches() {
            program[launch].aliases.iter().for_each(|alias| sorts.read.insert(alias.1.0));
        }
        for _ in 0..MOST_ROUNDS {
            let before = sorts.meant.clone();
            program
                .points
                .iter()
                .take_while(|_| !meter::is_over())
                .for_each(|code| sorts.flow(program, code));
            if before == sorts.meant {
                break;
            }
        }
        sorts
    }

    fn note_reads(&mut self, pattern: &Pattern) {
        if let Pattern::Equal(Operand::Bound(variable))
        | Pattern::Seal { key: Operand::Bound(variable), .. } = pattern
        {
            self.read.insert(variable.0);
        }
        if let Pattern::Seal { fields, .. } = pattern {
            fields.iter().for_each(|field| self.note_reads(field));
        }
    }

    fn note_forwarded(&mut self, program: &Program) {
        // Each with the number of fields, and the position among them.
        let mut places = FxHashSet::default();
        let mut pending: Vec<_> = program.points.iter().flat_map(|code| &code.pattern).collect();
        while let Some(pattern) = pending.pop() {
            let Pattern::Seal { fields, .. } = pattern else { continue };
            for (position, field) in fields.iter().enumerate() {
                if field.is_seal() || matches!(*field, Pattern::Bind(it) if self.is_opened(it)) {
                    places.insert((fields.len(), position));
                }
            }
            pending.extend(fields);
        }
        for code in &program.points {
            let Action::Seal { fields, .. } = &code.action else { continue };
            for position in (0..fields.len()).filter(|&at| places.contains(&(fields.len(), at))) {
                self.forwarded.insert(fields[position].0);
            }
        }
    }

    fn of(&self, variable: Variable) -> &Set {
        &self.meant[variable.0 as usize]
    }

    fn pass(&mut self, from: Variable, to: Variable) {
        self.meant[to.0 as usize] = self.of(to).union(self.of(from));
    }

    fn flow(&mut self, program: &Program, code: &ProgramPoint) {
        code.carried.iter().for_each(|&(inner, outer)| self.pass(outer, inner));
        match code.action {
            Action::Case { subject, .. } => self.receive(program, &code.pattern, &[subject]),
            Action::Input { channel: Some(channel), .. } => {
                meter::spend(program.points.len());
                for output in program.points.iter().filter(|other| other.is_output()) {
                    if output.channel().is_some_and(|other| self.of(other).meets(self.of(channel)))
                    {
                        self.receive(program, &code.patterns(), output.message());
                    }
                }
            }
            _ => {}
        }
    }

    /// The fields of the seals that a variable is meant for.
    fn contents<'p>(&self, program: &'p Program, variable: Variable) -> Vec<&'p [Variable]> {
        let rows = self.of(variable).iter().filter_map(|label| program[Variable(label)].row);
        let fields = rows.filter_map(|row| match &program[row].action {
            Action::Seal { fields, .. } => Some(&fields[..]),
            _ => None,
        });
        fields.collect()
    }

    fn fits(&self, program: &Program, patterns: &[Pattern], sent: &[Variable]) -> bool {
        meter::spend(patterns.len());
        patterns.len() == sent.len()
            && patterns.iter().zip(sent).all(|(pattern, &name)| match pattern {
                Pattern::Seal { fields, .. } => {
                    !meter::is_over()
                        && self
                            .contents(program, name)
                            .into_iter()
                            .any(|inside| self.fits(program, fields, inside))
                }
                _ => true,
            })
    }

    fn receive(&mut self, program: &Program, patterns: &[Pattern], sent: &[Variable]) {
        if !self.fits(program, patterns, sent) {
            return;
        }
        for (pattern, &name) in patterns.iter().zip(sent) {
            match pattern {
                Pattern::Bind(variable) => self.pass(name, *variable),
                Pattern::Equal(_) => {}
                Pattern::Seal { fields, .. } => self
                    .contents(program, name)
                    .into_iter()
                    .for_each(|inside| self.receive(program, fields, inside)),
            }
        }
    }

    pub fn is_read(&self, variable: Variable) -> bool {
        self.read.contains(variable.0)
    }

    pub fn is_opened(&self, variable: Variable) -> bool {
        self.opened.contains(variable.0)
    }

    /// What it costs to give a variable a name of this restriction.
    pub fn price(&self, program: &Program, variable: Variable, restriction: Variable) -> usize {
        let is_seal = |label: Variable| program[label].row.is_some() || program.is_invented(label);
        let meant = self.of(variable);
        let is_for_seals = self.is_opened(variable)
            || self.forwarded.contains(variable.0)
            || (!meant.is_empty() && meant.iter().map(Variable).all(is_seal));
        match (is_seal(restriction), meant.contains(restriction.0)) {
            (true, _) if is_for_seals => 0,
            (true, is_meant) => 3 - usize::from(is_meant),
            (false, true) => 0,
            // A name of the top level that nothing sends is most likely a channel.
            (false, false) if program[restriction].scope == Scope::TOP => {
                1 + usize::from(!meant.is_empty())
            }
            (false, false) => usize::from(!meant.is_empty()),
        }
    }
}

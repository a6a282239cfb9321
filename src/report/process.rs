//! What is left of a thread's code, with the names that it holds in place of its variables.
//!
//! Each action keeps the spelling of the source. The brackets between actions are those of `syntax::pieces`.

use super::trace::Trace;
use crate::program::{Action, BinderKind, Point, Program, SiteId, Variable};
use crate::semantics::Thread;
use crate::syntax::ast::Calculus;
use crate::syntax::{Notation, Piece, Shape, pieces};
use rustc_hash::FxHashMap;

const MOST_BYTES: usize = 400;
const OVERBARS: [char; 2] = ['\u{304}', '\u{305}'];

/// How a notation writes what is not an action.
#[derive(Clone, Copy)]
pub struct Signs {
    /// What stands before, between and after the names of a restriction.
    restriction: [&'static str; 3],
    replication: &'static str,
    /// What follows a prefix with no continuation.
    end: &'static str,
}

impl Signs {
    pub fn of(notation: Notation) -> Self {
        let (restriction, replication, end) = match notation {
            Notation::Pitally => (["(new ", ", ", ") "], "*", ""),
            Notation::Pifra => (["$", ".$", "."], "!", ".0"),
            Notation::JamesBound => (["ν", ".ν", "."], "*", ""),
            Notation::Stargazer => (["new ", ", ", "."], "*", ""),
            Notation::Mwb => (["(^", ",", ")"], "!", ".0"),
            Notation::Pisa => (["(# ", ")(# ", ")"], "*", ""),
            _ => (["(ν", ")(ν", ")"], "!", ".0"),
        };
        Self { restriction, replication, end }
    }

    pub fn restriction(&self, names: Vec<String>) -> String {
        let [before, between, after] = self.restriction;
        if names.is_empty() {
            String::new()
        } else {
            [before, &names.join(between), after].concat()
        }
    }
}

/// A part of a thread's code. Where a place is given, it goes without saying.
enum Node {
    /// A point that the thread offers.
    Now(Point),
    /// A point that no thread has reached yet.
    Later(Point, Option<Variable>),
    /// The body of a point, but for one site: that by which an ambient's `!P` starts itself again.
    Launch(Point, Option<SiteId>),
    Parallel(Vec<Node>),
    Choice(Vec<Node>),
}

impl Node {
    /// `several` of the parts, or the only one.
    fn group(mut parts: Vec<Node>, several: fn(Vec<Node>) -> Node) -> Option<Node> {
        if parts.len() > 1 { Some(several(parts)) } else { parts.pop() }
    }
}

fn head(text: String, body: Option<Node>) -> Shape<Node> {
    Shape::Head { text, position: None, body }
}

pub struct Printer<'a> {
    program: &'a Program,
    signs: Signs,
    values: FxHashMap<Variable, String>,
}

impl<'a> Printer<'a> {
    pub fn thread(trace: &'a Trace, signs: Signs, thread: &Thread) -> String {
        let program = &*trace.machine.program;
        let mut branches = Vec::new();
        for &point in &thread.offers {
            let held = program[point].held.iter();
            let value = |holder| trace.name(thread.value(program, holder));
            let values = held.map(|&(written, holder)| (written, value(holder))).collect();
            branches.push(Self { program, signs, values }.branch(point));
            let length: usize = branches.iter().map(String::len).sum();
            if length > 2 * MOST_BYTES && branches.len() < thread.offers.len() {
                branches.push("…".into());
                break;
            }
        }
        match thread.place(program).filter(|place| Some(place.restriction) != program.home) {
            Some(place) if branches.len() > 1 => {
                format!("at {} ({})", trace.name(place), branches.join(" + "))
            }
            Some(place) => format!("at {} {}", trace.name(place), branches.concat()),
            None => branches.join(" + "),
        }
    }

    fn branch(&self, point: Point) -> String {
        let mut text = String::new();
        for piece in pieces(Node::Now(point), |node| self.shape(node)) {
            match piece {
                _ if text.len() > MOST_BYTES => return text + "…",
                Piece::Text(head, _) => text += &head,
                Piece::Open(bracket) | Piece::Close(bracket) => text += bracket,
                Piece::Operator(operator) => text.extend([" ", operator, " "]),
            }
        }
        text
    }

    fn shape(&self, node: Node) -> Shape<Node> {
        match node {
            Node::Now(point) => self.point(String::new(), point, true),
            Node::Later(point, around) => {
                let (code, mut before) = (&self.program[point], self.guards(point));
                if let Some(place) = code.place.filter(|&place| Some(place) != around) {
                    before += &format!("at {} ", self.name(place));
                }
                // A copy shares its original's continuation, in which it may stand itself.
                self.point(before, point, !code.is_unfolded())
            }
            Node::Launch(owner, except) => self.launch(owner, except),
            Node::Parallel(parts) => Shape::Parallel(parts),
            Node::Choice(parts) => Shape::Choice(parts),
        }
    }

    /// A bound variable takes primes until it captures no name that the thread holds.
    fn name(&self, variable: Variable) -> String {
        self.values.get(&variable).cloned().unwrap_or_else(|| {
            if let Some(Action::Seal { key, fields, .. }) =
                self.program[variable].row.map(|row| &self.program[row].action)
            {
                let fields: Vec<_> = fields.iter().map(|&field| self.name(field)).collect();
                return format!("{{{}}}{}", fields.join(", "), self.name(*key));
            }
            let mut text = self.program[variable].text.clone();
            let bound = self.program[variable].kind != BinderKind::Free;
            let captures = |text: &String, (&other, value): (&Variable, &String)| {
                value == text && self.program[other].text != *text
            };
            while bound && self.values.iter().any(|entry| captures(&text, entry)) {
                text.push('\'');
            }
            text
        })
    }

    fn guards(&self, point: Point) -> String {
        let mut text = String::new();
        let guards: Vec<_> = self.program.guards(self.program[point].condition).collect();
        for guard in guards.into_iter().rev() {
            let (signs, right) = match guard.family {
                Some(family) => {
                    let written: Vec<_> =
                        self.program[family].written.iter().map(|name| &*name.text).collect();
                    (["not in", "in"], format!("{{{}}}", written.join(", ")))
                }
                None => (["!=", "="], self.name(guard.right)),
            };
            let sign = signs[usize::from(guard.equal)];
            text += &format!("[{} {sign} {right}] ", self.name(guard.left));
        }
        text
    }

    /// `text` is what stands before it.
    fn point(&self, mut text: String, point: Point, continues: bool) -> Shape<Node> {
        let (program, code) = (self.program, &self.program[point]);
        let body = Node::Launch(point, Some(code.site));
        let restarts = program.calculus == Calculus::Ambients
            && program[code.launch].sites.contains(&code.site);
        if code.auxiliary || restarts {
            return head(text + if restarts { "!" } else { self.signs.replication }, Some(body));
        }
        let empty = program[code.launch].sites.is_empty();
        if code.is_ambient() {
            text += &code
                .channel()
                .map_or_else(|| code.written_label().to_owned(), |name| self.name(name));
            return if empty {
                head(text + "[]", None)
            } else {
                Shape::Ambient { text, position: None, body }
            };
        }
        text += &self.action(point);
        let continuation = Some(Node::Launch(point, None));
        match code.action {
            Action::Input { .. }
            | Action::Output { .. }
            | Action::Silent
            | Action::Capability(..)
                if empty =>
            {
                head(text + self.signs.end, None)
            }
            Action::Case { .. } if continues => head(text + " in ", continuation),
            _ if empty || code.action == Action::Call => head(text, None),
            _ if !continues => head(text + ".…", None),
            _ => head(text + ".", continuation),
        }
    }

    fn launch(&self, owner: Point, except: Option<SiteId>) -> Shape<Node> {
        let (program, launch) = (self.program, self.program[owner].launch);
        let place = if let Action::Go(goal) = program[owner].action {
            Some(goal)
        } else {
            program[owner].place
        };
        let declared = program[launch].declared.iter().map(|entry| entry.0);
        let written = declared.filter(|&name| program[name].kind == BinderKind::Restriction);
        let entries = written.filter_map(|name| match program[name].inverse {
            Some(other) => {
                (name < other).then(|| format!("{}/{}", self.name(name), self.name(other)))
            }
            None => Some(self.name(name)),
        });
        let restriction = self.signs.restriction(entries.collect());

        let sites = program[launch].sites.iter().filter(|&&site| Some(site) != except);
        let threads = sites.filter_map(|&site| {
            let shown = program[site].points.iter().filter(|&&at| {
                program[at].is_thread() && (!program[at].auxiliary || program[at].resource)
            });
            Node::group(shown.map(|&point| Node::Later(point, place)).collect(), Node::Choice)
        });
        match Node::group(threads.collect(), Node::Parallel) {
            None => head(restriction + "0", None),
            body => head(restriction, body),
        }
    }

    fn action(&self, point: Point) -> String {
        let (program, code) = (self.program, &self.program[point]);
        // In a copy, the text has the variables of the definition and the action those of the call.
        let shown = |(written, holder): (Variable, Variable)| {
            self.name(if self.values.contains_key(&written) { written } else { holder })
        };
        let held: Spellings =
            code.held.iter().map(|&entry| (&*program[entry.0].text, shown(entry))).collect();
        let bound: Spellings =
            code.parameters().iter().map(|&name| (&*program[name].text, self.name(name))).collect();
        if !code.pattern.is_empty() {
            // Of two that are spelt alike, the later is taken.
            return substitute(&code.text, 0, &held, &[held.clone(), bound].concat()).0;
        }
        // The first word of a call or a capability is no name.
        let start = match code.action {
            Action::Input { .. } | Action::Output { .. } => 0,
            Action::Assume(_) | Action::Expect { .. } => {
                code.text.find('(').unwrap_or(code.text.len())
            }
            _ => code.text.find([' ', '(', '[', '<', '⟨']).unwrap_or(code.text.len()),
        };
        let (first, rest): (&Spellings, &Spellings) = match code.action {
            Action::Input { channel: Some(_), .. } => (&held, &bound),
            Action::Input { .. } => (&bound, &bound),
            _ => (&held, &held),
        };
        let (text, found) = substitute(&code.text, start, first, rest);
        let channel = match code.channel() {
            Some(channel) if start == 0 && found <= code.message().len() => channel,
            _ => return text,
        };
        // The source spells a name in a way of its own, such as `ō` or `c₁`.
        let value = |variable| {
            let entry = code.held.iter().find(|entry| entry.1 == variable);
            entry.map_or_else(|| self.name(variable), |&entry| shown(entry))
        };
        let used = || code.message().iter().copied().chain([channel]);
        if used().all(|variable| value(variable) == program[variable].text) {
            return code.text.clone();
        }
        let message = code.message().iter().map(|&name| value(name)).collect::<Vec<_>>().join(", ");
        match code.is_input() {
            true => {
                format!("{}{}({message})", if code.resource { "!" } else { "" }, value(channel))
            }
            false => format!("{}⟨{message}⟩", barred(&value(channel), OVERBARS[0])),
        }
    }
}

/// Names as the source spells them, each with what is to stand in its place.
type Spellings<'a> = Vec<(&'a str, String)>;

fn barred(name: &str, bar: char) -> String {
    let (spelling, number) = name.split_at(name.find('#').unwrap_or(name.len()));
    format!("{spelling}{bar}{number}")
}

/// Replaces the names from `start` on: one of `first`, then any of `rest`. Says how many there were.
fn substitute(text: &str, start: usize, first: &Spellings, rest: &Spellings) -> (String, usize) {
    let in_name = |character: char| character.is_alphanumeric() || character == '_';
    let (mut result, mut left, mut found) = (text[..start].to_owned(), &text[start..], 0);
    let mut in_word = false;
    while let Some(character) = left.chars().next() {
        let whole = |entry: &&(&str, String)| {
            let ends_word =
                left.strip_prefix(entry.0).is_some_and(|after| !after.starts_with(in_name));
            ends_word && !in_word && !entry.0.is_empty()
        };
        let names = if found == 0 { first } else { rest };
        let Some((spelling, name)) = names.iter().filter(whole).max_by_key(|entry| entry.0.len())
        else {
            result.push(character);
            (left, in_word) = (&left[character.len_utf8()..], in_name(character));
            continue;
        };
        (left, found) = (&left[spelling.len()..], found + 1);
        match left.chars().next().filter(|next| OVERBARS.contains(next)) {
            Some(bar) => {
                result += &barred(name, bar);
                left = &left[bar.len_utf8()..];
            }
            None => result += name,
        }
    }
    (result, found)
}

//! Heads, brackets, `|` and `+` put together, on a stack of our own so that depth costs no frames.

mod operators;
mod postfix;
mod reader;
mod recovery;

use super::context::Grammar;
use super::head::{Head, Reach};
use crate::syntax::Span;
use crate::syntax::ast::{Action, Label, Name, Process};
use crate::syntax::draft::{Draft, Stopped, push_operand};
use crate::syntax::given::Scope;
use crate::syntax::limits::{self, MAX_NESTING, MAX_POINTS};
use crate::syntax::notations::textbook;
use crate::syntax::text::Token;
use crate::syntax::tokens::{Expected, Tokens, closer, the};
use reader::{Group, Reader, Waiting};
use std::mem;

/// Reads the term at `rest` in the statement `whole`. What cannot be read is reported, and is `0`.
pub fn term<'t>(
    grammar: &Grammar<'t>,
    draft: &mut Draft,
    whole: Tokens<'t>,
    rest: Tokens<'t>,
) -> Result<(Tokens<'t>, Process), Stopped> {
    let (group, outer) = Default::default();
    let mut reader = Reader { grammar, draft, whole, rest, group, outer, last_error: None };
    loop {
        let operand = reader.operand()?;
        if let Some(term) = reader.after(operand)? {
            return Ok((reader.rest, term));
        }
    }
}

impl<'t> Reader<'_, 't> {
    /// Reads heads and opening brackets, up to one that takes no body.
    fn operand(&mut self) -> Result<Process, Stopped> {
        loop {
            let in_ambient =
                self.group.heads.last().is_some_and(|head| head.reach == Reach::Bracket);
            let head = if in_ambient { None } else { Some(self.grammar.head(self.rest)) };
            match head {
                Some(Ok((rest, Head { node, reach, remark }))) => {
                    if let Some(remark) = remark {
                        self.draft.remark(remark, node.own_span().unwrap_or_default());
                    }
                    self.count(&node)?;
                    if reach == Reach::Nothing {
                        self.rest = rest;
                        return Ok(node);
                    }
                    self.group.heads.push(Waiting { node, reach, then: None });
                    self.check_depth(self.depth())?;
                    self.rest = rest;
                    if matches!(reach, Reach::Wide | Reach::WideThen) {
                        self.open(None)?;
                    }
                }
                Some(Err(error))
                    if matches!(error, nom::Err::Failure(_))
                        || !matches!(self.rest.text(0), "(" | "{") =>
                {
                    self.recover(&Expected::of(error))?;
                    return Ok(Process::Nil);
                }
                _ => {
                    let bracket = &self.rest.0[0];
                    self.open(Some(bracket))?;
                    self.rest = self.rest.skip(1);
                    let may_be_empty = in_ambient || self.grammar.dialect.prefixes.dotless;
                    if may_be_empty && the(closer(bracket.text))(self.rest).is_ok() {
                        return Ok(Process::Nil);
                    }
                }
            }
        }
    }

    /// Puts an operand in its place and closes what ends with it. Gives the term if that ends too.
    fn after(&mut self, mut operand: Process) -> Result<Option<Process>, Stopped> {
        loop {
            self.skip_layout_hint();
            operand = self.postfix(Scope::Narrow, operand)?;
            let Some(wrapped) = self.wrap(operand) else {
                if self.grammar.dialect.prefixes.sequences {
                    self.open(None)?;
                }
                return Ok(None);
            };
            let chain = self.postfix(Scope::Prefixes, wrapped)?;
            push_operand(&mut self.group.strong, chain);
            self.wide_postfix()?;
            loop {
                if self.operator()? {
                    return Ok(None);
                }
                if self.may_close()? {
                    break;
                }
            }
            operand = self.close();
            match self.outer.pop() {
                Some(outer) => self.group = outer,
                None => return Ok(Some(operand)),
            }
            if self.rest.text(0) == "." && self.rest.0.len() > 1 && is_path(&operand) {
                return self.exercise(operand).map(|()| None);
            }
        }
    }

    /// In `(in n.out m).P`, the steps of the path wait for `P` as if there were no brackets.
    fn exercise(&mut self, mut node: Process) -> Result<(), Stopped> {
        while let [body] = node.children_mut() {
            let next = mem::replace(body, Process::Nil);
            let node = mem::replace(&mut node, next);
            self.group.heads.push(Waiting { node, reach: Reach::Tight, then: None });
        }
        self.rest = self.rest.skip(1);
        self.check_depth(self.depth())
    }

    fn depth(&self) -> usize {
        self.group.depth + self.group.heads.len()
    }

    fn check_depth(&mut self, depth: usize) -> Result<(), Stopped> {
        if depth > MAX_NESTING {
            return self.draft.stop(limits::too_deep(self.rest.place_in(self.whole)));
        }
        Ok(())
    }

    /// Stops early in a file that is far too large. The exact count is made on the whole tree.
    fn count(&mut self, node: &Process) -> Result<(), Stopped> {
        if let Process::Prefix { label, .. }
        | Process::Call { label, .. }
        | Process::Compartment { label, .. }
        | Process::Ambient { label, .. } = node
        {
            self.draft.points += 1;
            if self.draft.points > MAX_POINTS {
                return self.draft.stop(limits::too_many_points(label.span));
            }
            limits::check_time(self.draft.points, label.span)
                .or_else(|late| self.draft.stop(late))?;
        }
        Ok(())
    }

    fn open(&mut self, bracket: Option<&'t Token<'t>>) -> Result<(), Stopped> {
        // The bracket around the body of a head is not a second level.
        let after_wide_head = self.group.bracket.is_none()
            && !self.outer.is_empty()
            && self.group.plus.or(self.group.bar).is_none();
        let depth = self.depth() + usize::from(self.group.heads.is_empty() && !after_wide_head);
        self.check_depth(depth)?;
        let inner = Group { bracket, depth, ..Group::default() };
        self.outer.push(mem::replace(&mut self.group, inner));
        Ok(())
    }

    /// Stargazer's `@(x, y)` says where to draw a process.
    fn skip_layout_hint(&mut self) {
        if (self.rest.text(0), self.rest.text(1)) == ("@", "(") {
            let inside =
                self.rest.0[2..].iter().take_while(|t| t.is_word || "+-.,".contains(t.text));
            let end = 2 + inside.count();
            if self.rest.text(end) == ")" {
                self.rest = self.rest.skip(end + 1);
            }
        }
    }

    /// Gives an operand to the heads that wait for it, unless one of them goes on with `else`.
    fn wrap(&mut self, mut body: Process) -> Option<Process> {
        let before_operator = matches!(self.rest.text(0), "|" | "+");
        while let Some(Waiting { mut node, reach, then }) = self.group.heads.pop() {
            if before_operator {
                self.note_scope(&node, reach);
            }
            body = match node {
                Process::Replication { ref label, .. }
                    if !label.written && body.could_be_resource() =>
                {
                    resource(label, body)
                }
                _ => {
                    node.children_mut()[0] = body;
                    node
                }
            };
            if let Some(then) = then {
                body = Process::Parallel(vec![then, body]);
            } else if matches!(reach, Reach::Then | Reach::WideThen)
                && self.rest.text(0) == "else"
                && let Some(node) = otherwise(&body, self.rest.0[0].span)
            {
                self.group.heads.push(Waiting { node, reach, then: Some(body) });
                self.rest = self.rest.skip(1);
                return None;
            }
        }
        Some(body)
    }

    /// Remembers that a head ends at the operator ahead, where another reading would go on.
    fn note_scope(&mut self, node: &Process, reach: Reach) {
        match node {
            Process::Restriction { names, .. } if reach == Reach::Unclear => {
                self.add_dispute(names.clone(), false)
            }
            Process::Guard { left, right, .. }
                if self.grammar.may_be_pifra && reach == Reach::Tight =>
            {
                self.draft.remark(textbook::TIGHT_MATCH, left.span.to(right.span));
            }
            _ => {}
        }
    }
}

/// The guard of an `else`. Its names stand at that word, to keep the reading order.
fn otherwise(then: &Process, span: Span) -> Option<Process> {
    let (left, right, among, equal) = match then {
        Process::Guard { left, right, among, equal, .. } => (left, right, among.clone(), !equal),
        // A `let` of names never fails.
        _ => then.uses().next().map(|value| (value, value, None, false))?,
    };
    let [left, right] = [left, right].map(|name| Name { text: name.text.clone(), span });
    Some(Process::Guard { left, right, among, equal, body: Process::Nil.into() })
}

fn resource(sign: &Label, mut body: Process) -> Process {
    if let Process::Prefix { label, replicated, .. } = &mut body {
        *replicated = true;
        // With a bracket between them, the sign and the prefix are not one text.
        if sign.span.end == label.span.start {
            label.span = sign.span.to(label.span);
        }
    }
    body
}

/// Whether a term is capabilities in a row, and nothing else.
fn is_path(term: &Process) -> bool {
    let is_step = |node: &Process| {
        matches!(
            node,
            Process::Prefix {
                action: Action::Capability(..) | Action::Exercise(_),
                replicated: false,
                ..
            }
        )
    };
    is_step(term) && term.nodes().all(|node| is_step(node) || matches!(node, Process::Nil))
}

//! A term as lines: on one if it fits, and otherwise with each branch on its own.

use super::actions::action_text;
use super::claims::equality;
use super::names::{names, path, restricted};
use super::pieces::{Piece, Shape, pieces};
use crate::syntax::ast::{Action, Calculus, Derived, Label, Name, Process};
use crate::syntax::text::Comment;
use rustc_hash::FxHashSet;

const WIDTH: usize = 92;
/// Deeper terms are indented no further, or the text would grow with the square of their depth.
const MAX_INDENT: usize = 40;

pub struct Line {
    pub text: String,
    /// Where the nodes on this line stood in the source.
    pub positions: Vec<usize>,
    /// Whether an empty line goes before it.
    pub spaced: bool,
}

impl Line {
    pub fn new(text: String, position: Option<usize>) -> Self {
        Self { text, positions: Vec::from_iter(position), spaced: false }
    }
}

pub struct Layout<'f> {
    pub calculus: Calculus,
    /// The labels to write, if not all are.
    pub kept: Option<FxHashSet<&'f str>>,
    pub comments: &'f [Comment],
}

impl Layout<'_> {
    /// The lines of a statement that starts with `first` and ends with the term.
    pub fn term(&self, first: Line, term: &Process) -> Vec<Line> {
        let pieces: Vec<_> = pieces(term, |node| self.shape(node)).collect();
        let widths = self.widths(&pieces);
        let is_definition = !first.text.is_empty();
        let mut page =
            Page { column: first.text.chars().count(), done: Vec::new(), line: first, fresh: true };
        // For each open group, the column of its operators if it is broken.
        let mut groups: Vec<Option<usize>> = Vec::new();
        for (index, piece) in pieces.iter().enumerate() {
            let enclosing = groups.last().copied();
            let inner = match enclosing {
                Some(Some(column)) => (column + 4).min(MAX_INDENT),
                _ => 2 * usize::from(is_definition),
            };
            let overflows =
                enclosing != Some(None) && page.column.saturating_add(widths[index]) > WIDTH;
            match piece {
                Piece::Text(text, position) => {
                    if overflows && !page.fresh {
                        page.start_line(inner.max(2));
                    }
                    page.write(text);
                    page.line.positions.extend(position);
                    page.fresh = false;
                }
                Piece::Open(bracket) if overflows => {
                    let column =
                        if bracket.is_empty() && enclosing.is_some() { inner - 2 } else { inner };
                    let in_place = page.fresh
                        && (enclosing.is_some() || !is_definition)
                        && page.column <= MAX_INDENT;
                    if !in_place {
                        page.start_line(column);
                    }
                    groups.push(Some(page.column));
                    page.write(&format!("{bracket:2}"));
                    page.fresh = true;
                }
                Piece::Open(bracket) => {
                    groups.push(None);
                    page.write(bracket);
                }
                Piece::Operator(operator) => match enclosing.flatten() {
                    Some(column) => {
                        page.start_line(column);
                        page.write(&format!("{operator} "));
                    }
                    None => page.write(&format!(" {operator} ")),
                },
                Piece::Close(bracket) => {
                    if groups.pop().flatten().is_some() && !bracket.is_empty() {
                        page.write(" ");
                    }
                    page.write(bracket);
                }
            }
        }
        page.write(";");
        page.done.push(page.line);
        page.done
    }

    /// The width of each text and of each group on one line. A comment between branches is endless.
    fn widths(&self, pieces: &[Piece]) -> Vec<usize> {
        let mut widths = vec![0; pieces.len()];
        let mut open: Vec<(usize, usize)> = Vec::new();
        let (mut total, mut last_position, mut last_index) = (0, None, 0);
        // The outermost group around the last node that has had an operator since.
        let mut parted: Option<usize> = None;
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Text(text, position) => {
                    widths[index] = text.chars().count();
                    total += widths[index];
                    let Some(position) = *position else { continue };
                    last_index = index;
                    let comments_before =
                        |at| self.comments.partition_point(|one| one.span.start < at);
                    if let (Some(group), Some(last)) =
                        (parted.take(), last_position.replace(position))
                        && comments_before(last) < comments_before(position)
                    {
                        widths[group] = usize::MAX;
                    }
                }
                Piece::Open(bracket) => {
                    open.push((index, total));
                    total += bracket.len();
                }
                Piece::Operator(_) => {
                    total += 3;
                    let around_last =
                        open.last().map(|group| group.0).filter(|&group| group < last_index);
                    parted = parted.into_iter().chain(around_last).min();
                }
                Piece::Close(bracket) => {
                    total += bracket.len();
                    let Some((group, start)) = open.pop() else { continue };
                    widths[group] = widths[group].max(total - start);
                    parted = parted.filter(|&other| other != group);
                    if let Some(&(outer, _)) = open.last() {
                        widths[outer] = widths[outer].max(widths[group]);
                    }
                }
            }
        }
        widths
    }

    fn shape<'t>(&self, node: &'t Process) -> Shape<&'t Process> {
        let (text, position) = (self.head(node), node.own_span().map(|span| span.start));
        let is_ambient = matches!(node, Process::Ambient { .. } | Process::Compartment { .. });
        match (node, node.children()) {
            (Process::Parallel(parts), _) => Shape::Parallel(parts.iter().collect()),
            (Process::Choice(parts), _) => Shape::Choice(parts.iter().collect()),
            (_, [Process::Nil])
                if is_ambient
                    || matches!(node, Process::Prefix { .. })
                    || node.callee().is_some() =>
            {
                Shape::Head { text, position, body: None }
            }
            (_, [body]) if is_ambient => Shape::Ambient { text, position, body },
            (_, children) => Shape::Head { text, position, body: children.first() },
        }
    }

    /// The text of a node up to its body.
    fn head(&self, node: &Process) -> String {
        let body = node.children().first();
        let is_last = matches!(body, Some(Process::Nil));
        let is_bracketed = matches!(
            body,
            Some(Process::Parallel(_) | Process::Choice(_) | Process::Restriction { .. })
        );
        let space = if is_bracketed { "" } else { " " };
        let star = if self.calculus.has_channels() { "*" } else { "!" };
        match node {
            Process::Nil | Process::Parallel(_) | Process::Choice(_) => "0".to_owned(),
            Process::Derived { form, .. } => match &**form {
                Derived::Repeat(head) => format!("{} ", head.text),
                // Only a short form still has the definitions of ambients.
                Derived::Abbreviation { name, arguments, .. } => {
                    let arguments: Vec<_> = arguments.iter().map(|steps| path(steps)).collect();
                    format!("{}({})", name.text, arguments.join(", "))
                }
                _ => unreachable!("the forms of other notations are expanded"),
            },
            Process::Guard { left, right, equal, .. } if right.text == Name::TRUE => match equal {
                true => format!("[{}] ", left.text),
                false => format!("[not ({})] ", left.text),
            },
            Process::Restriction { names, pairs, .. } => {
                format!("(new {}){space}", restricted(names, pairs))
            }
            Process::Located { place, .. } => format!("at {} ", place.text),
            Process::Compartment { label, .. } => {
                let word = label.text.split('@').next().unwrap_or_default();
                format!("{word}{}", if is_last { "[]" } else { "" })
            }
            Process::Guard { left, among: Some(among), equal, .. } => {
                format!(
                    "[{} {}in {{{}}}] ",
                    left.text,
                    if *equal { "" } else { "not " },
                    names(among)
                )
            }
            Process::Guard { left, right, equal, .. } => {
                format!("[{} {} {}] ", left.text, equality(*equal), right.text)
            }
            Process::Replication { label, body } => {
                // Without its label, this would read as a resource, or take a name for its label.
                let first = match &**body {
                    Process::Call { definition, .. } => Some(definition),
                    Process::Guard { .. } | Process::Located { .. } => None,
                    other => other.uses().next(),
                };
                let is_number = matches!(&**body, Process::Compartment { label, .. } if label.text.starts_with(|c: char| c.is_ascii_digit()));
                let is_needed = body.could_be_resource()
                    || is_number
                    || first
                        .is_some_and(|name| name.text.starts_with(|c: char| c.is_ascii_digit()));
                match self.label(label) {
                    written if written.is_empty() && !is_needed => star.to_owned(),
                    _ => format!("{star}^{} ", label.text),
                }
            }
            Process::Call { label, definition, arguments } if arguments.is_empty() => {
                format!("{}{}", definition.text, self.label(label))
            }
            Process::Call { label, definition, arguments } => {
                format!("{}{}({})", definition.text, self.label(label), names(arguments))
            }
            Process::Ambient { label, name, .. } => {
                format!("{}{}{}", name.text, self.label(label), if is_last { "[]" } else { "" })
            }
            Process::Prefix { label, action, replicated, .. } => {
                let (star, dot) =
                    (if *replicated { star } else { "" }, if is_last { "" } else { "." });
                let dot = match action {
                    Action::Matching { is_case: true, .. } => {
                        if is_last {
                            " in 0"
                        } else {
                            " in "
                        }
                    }
                    _ => dot,
                };
                format!("{star}{}{dot}", action_text(action, &self.label(label), self.calculus))
            }
        }
    }

    fn label(&self, label: &Label) -> String {
        let is_kept = self.kept.as_ref().is_none_or(|kept| kept.contains(&*label.text));
        if is_kept { format!("^{}", label.text) } else { String::new() }
    }
}

struct Page {
    done: Vec<Line>,
    line: Line,
    column: usize,
    /// Whether the line has no node yet.
    fresh: bool,
}

impl Page {
    fn write(&mut self, text: &str) {
        self.line.text.push_str(text);
        self.column += text.chars().count();
    }

    fn start_line(&mut self, indent: usize) {
        let mut finished = std::mem::replace(&mut self.line, Line::new(" ".repeat(indent), None));
        finished.text.truncate(finished.text.trim_end().len());
        self.done.push(finished);
        (self.column, self.fresh) = (indent, true);
    }
}

//! A file written in our notation.

mod actions;
mod claims;
mod layout;
mod names;
mod pairs;
pub mod pieces;

pub use actions::{action_text, item_text, rule_text};
pub use names::{path, respell};
pub use pairs::{Pair, pairs};

use super::Span;
use super::ast::{Calculus, Constant, Definition, File, Process};
use super::text::{Comment, clean, is_line_end, visible};
use crate::sorted::StableSort;
use layout::{Layout, Line};
use names::names;

/// A statement's lines, and where it stood. Statements keep their order, and so labels their numbers.
struct Statement {
    position: usize,
    kind: Kind,
    lines: Vec<Line>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Calculus,
    Constant,
    Definition,
    System,
    Claim,
}

pub fn file(file: &File, source: &str, comments: &[Comment], labels: bool) -> String {
    let kept = if labels { None } else { claims::needed_labels(file) };
    let layout = Layout { calculus: file.calculus, kept, comments };
    let mut statements = statements(file, source, &layout);
    statements.stable_sort_by_key(|statement| statement.position);
    if file.calculus != Calculus::Pi {
        let lines = vec![Line::new(format!("calculus {};", file.calculus.keyword()), None)];
        statements.insert(0, Statement { position: 0, kind: Kind::Calculus, lines });
    }
    let mut lines: Vec<Line> = Vec::new();
    let mut previous = None;
    for Statement { kind, lines: mut own, .. } in statements {
        let is_long = own.len() > 1;
        own[0].spaced = previous.is_some_and(|(before, was_long)| {
            before != Kind::Calculus && (before != kind || was_long || is_long)
        });
        previous = Some((kind, is_long));
        lines.extend(own);
    }
    weave(&lines, source, comments)
}

fn statements(file: &File, source: &str, layout: &Layout) -> Vec<Statement> {
    let mut statements = Vec::new();
    // A definition or a system that the source only implies stands at a name inside another statement.
    let calls = file.terms().flat_map(Process::calls).map(|(name, _)| name.span);
    let calls: rustc_hash::FxHashSet<_> = calls.collect();
    let mut implied_system = false;
    for Definition { name, parameters, body, is_placeholder } in &file.definitions {
        let is_called_here = calls.contains(&name.span);
        let is_implied = is_called_here
            && matches!(body, Process::Nil)
            && file.system.own_span() != Some(name.span);
        implied_system |= is_called_here && !is_implied;
        let list =
            if parameters.is_empty() { String::new() } else { format!("({})", names(parameters)) };
        let position = (!is_implied).then_some(name.span.start);
        let lines = match is_placeholder {
            true => vec![Line::new(format!("def {}{list};", name.text), position)],
            false => layout.term(Line::new(format!("def {}{list} = ", name.text), position), body),
        };
        let position = position.unwrap_or(usize::MAX - 1);
        statements.push(Statement { position, kind: Kind::Definition, lines });
    }
    let mut lines = layout.term(Line::new(String::new(), None), &file.system);
    let mut position = file.system.first_span().map_or(0, |span| span.start);
    if implied_system {
        position = usize::MAX - 1;
        lines.iter_mut().for_each(|line| line.positions.clear());
    }
    statements.push(Statement { position, kind: Kind::System, lines });
    // The tree has the values of the constants in these lines, and a short form keeps their names.
    let is_short = file.numbers.as_ref().is_some_and(|numbers| !numbers.is_expanded);
    let line = |span: Span, text| {
        (span.start, if is_short { clean(&source[span.start..span.end]) } else { text })
    };
    let partition = file.partition.iter().map(|one| line(one.span, claims::partition(one)));
    let assertions =
        file.assertions.iter().map(|one| line(one.span, claims::assertion(&one.claim)));

    let checks = file.numbers.iter().flat_map(|numbers| &numbers.checks);
    let checks =
        checks.map(|check| (source.len(), format!("assert unreachable {}", check.label.text)));
    for Constant { name, text, .. } in
        file.numbers.iter().filter(|_| is_short).flat_map(|numbers| &numbers.constants)
    {
        let lines =
            vec![Line::new(format!("const {} = {text};", name.text), Some(name.span.start))];
        statements.push(Statement { position: name.span.start, kind: Kind::Constant, lines });
    }
    let public = file.public.iter().map(|line| {
        (line.span.start, format!("public {}", line.names.as_deref().map_or("*".into(), names)))
    });
    let rules = file.rules.iter().map(|rule| (rule.span.start, rule_text(rule)));
    for (position, text) in partition.chain(assertions).chain(checks).chain(public).chain(rules) {
        let lines = vec![Line::new(text + ";", Some(position))];
        statements.push(Statement { position, kind: Kind::Claim, lines });
    }
    // What is implied goes before the assertions that end the file.
    let written =
        statements.iter().filter(|one| one.kind != Kind::Claim && one.position < usize::MAX - 1);
    let last = written.map(|statement| statement.position).max().unwrap_or(0);
    statements.stable_sort_by_key(|statement| statement.position);
    statements
        .iter_mut()
        .filter(|one| one.position == usize::MAX - 1)
        .for_each(|one| one.position = last);
    statements
}

/// Puts each comment after the line of the code that it followed, or above that of the code it led.
fn weave(lines: &[Line], source: &str, comments: &[Comment]) -> String {
    let mut anchors: Vec<(usize, usize)> = (lines.iter().enumerate())
        .flat_map(|(index, line)| line.positions.iter().map(move |&position| (position, index)))
        .collect();
    anchors.stable_sort();
    let mut above = vec![String::new(); lines.len() + 1];
    let mut after = vec![String::new(); lines.len()];
    for comment in comments {
        let next = anchors.partition_point(|&(position, _)| position < comment.span.start);
        let text = comment_lines(&source[comment.span.start..comment.span.end]);
        if comment.trailing && next > 0 && text.len() == 1 {
            after[anchors[next - 1].1].extend([" ", &text[0]]);
            continue;
        }
        let index = match anchors.get(next) {
            _ if next == 0 => 0,
            Some(&(_, index)) if index == anchors[0].1 => 0,
            Some(&(_, index)) => index,
            None => lines.len(),
        };
        let indent = lines
            .get(index)
            .map_or("", |line| &line.text[..line.text.len() - line.text.trim_start().len()]);
        above[index].extend(text.iter().flat_map(|line| [indent, line, "\n"]));
        let blank =
            source[comment.span.end..].chars().take_while(|character| character.is_whitespace());
        let breaks = blank.collect::<String>().replace("\r\n", "\n").matches(['\n', '\r']).count();
        if breaks > 1 && (index == 0 || lines[index - 1].text.ends_with(';')) {
            above[index].push('\n');
        }
    }
    let mut text = String::new();
    for (index, line) in lines.iter().enumerate() {
        text.extend([
            if line.spaced { "\n" } else { "" },
            &above[index],
            &line.text,
            &after[index],
            "\n",
        ]);
    }
    if !above[lines.len()].is_empty() {
        text.extend(["\n", above[lines.len()].trim_end(), "\n"]);
    }
    text
}

/// A comment of any notation as lines of ours.
fn comment_lines(comment: &str) -> Vec<String> {
    let comment = &*visible(comment);
    let block = |open, close| comment.strip_prefix(open)?.strip_suffix(close);
    let line =
        || ["#", "//", "--", "%", "*"].into_iter().find_map(|sign| comment.strip_prefix(sign));
    let inside = block("/*", "*/").or_else(|| block("(*", "*)")).or_else(line).unwrap_or(comment);
    let inside = inside.replace("\r\n", "\n");
    let lines = inside.trim_end().trim_start_matches(is_line_end).split(is_line_end);
    // Without the space, a comment could read as `#global a;` or as the `# a)` of a restriction.
    let space = |line: &str| if line.is_empty() || line.starts_with([' ', '#']) { "" } else { " " };
    lines.map(str::trim_end).map(|line| format!("#{}{line}", space(line))).collect()
}

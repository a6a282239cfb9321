//! The inputs, outputs, silent steps and calls of the π-calculus, in all their spellings.

use super::context::{Grammar, Named};
use super::head::{Head, Reach, point};
use super::protocols;
use crate::syntax::ast::{Action, Calculus, Name, Process};
use crate::syntax::notations::{is_relabelling, pseuco, stargazer};
use crate::syntax::remarks;
use crate::syntax::tokens::{
    Read, Tokens, bracketed, commas, label, list, loose_label, loose_names, name, starts_term, the,
};
use crate::syntax::words::{has_bar, is_capitalised, is_number, unbar};
use nom::Parser;
use nom::multi::{many0, many1};
use nom::sequence::preceded;

/// The word that a prefix or a call starts with.
struct Subject<'t> {
    start: Tokens<'t>,
    name: Name,
    label: Option<String>,
}

impl<'t> Subject<'t> {
    fn input(self, rest: Tokens<'t>, parameters: Vec<Name>) -> Read<'t, Head> {
        let action = Action::Input { channel: Some(self.name), parameters };
        Head::prefix(self.start, rest, self.label, action)
    }

    fn output(self, rest: Tokens<'t>, arguments: Vec<Name>) -> Read<'t, Head> {
        let action = Action::Output { channel: Some(self.name), arguments };
        Head::prefix(self.start, rest, self.label, action)
    }
}

impl Grammar<'_> {
    pub fn prefix_or_call<'t>(&self, start: Tokens<'t>) -> Read<'t, Head> {
        let text = start.text(0);
        let (rest, (name, label)) = (name, label).parse(start.skip((text == "'").into()))?;
        let subject = Subject { start, name, label };
        let is_free = !self.defined.contains(text);
        let is_silent = matches!(text, "tau" | "τ") || self.dialect.words.silent == Some(text);
        if let Some(read) = protocols::prefix(self, start, &subject.name, &subject.label, rest) {
            return read;
        }
        match rest.text(0) {
            _ if text == "'" => self.barred_output(subject, rest),
            "!" | "?" => self.signed(subject, rest),
            next if is_silent && is_free && !matches!(next, "(" | "<") => {
                Head::prefix(start, rest, subject.label, Action::Silent)
            }
            _ if has_bar(text) && is_free && !self.dialect.is_own() => {
                self.barred_output(subject, rest)
            }
            _ => self.applied(subject, rest),
        }
    }

    /// From the `!` or `?` on: `c!^1[x]`, `c![x;y]`, `c!(x, y)`, `c!x` or `c!`.
    fn signed<'t>(&self, subject: Subject<'t>, input: Tokens<'t>) -> Read<'t, Head> {
        let (rest, label) = loose_label(|after| after.text(0) == "[")(input.skip(1))?;
        let has_object =
            rest.is_word(0) && (rest.continues_line() || !is_capitalised(rest.text(0)));
        let (rest, names) = match rest.text(0) {
            "[" if self.dialect.prefixes.dotless => bracketed("[", loose_names)(rest)?,
            "[" | "(" | "<" => list("[(<")(rest)?,
            _ if self.dialect.is_own() => return rest.fail("`[`"),
            _ if has_object && rest.text(0) != "else" => name.map(|one| vec![one]).parse(rest)?,
            _ => (rest, Vec::new()),
        };
        let is_sum = input.text(0) == "!" && has_object && self.adds_value(rest);
        if is_sum && (self.dialect.prefixes.expressions || rest.0[0].glued && rest.0[1].glued) {
            return rest.unsupported(&remarks::ARITHMETIC);
        }
        let subject = Subject { label: label.or(subject.label), ..subject };
        let (rest, mut head) = if input.text(0) == "!" {
            subject.output(rest, names)?
        } else {
            subject.input(rest, names)?
        };
        // Hennessy writes no dot either.
        let is_hennessy =
            self.calculus == Calculus::Dpi && !self.dialect.is_own() && rest.continues_line();
        if (self.dialect.prefixes.dotless
            || is_hennessy && head.reach == Reach::Nothing && rest.text(0) != "else")
            && starts_term(rest)
        {
            head.reach = Reach::Tight;
        }
        head.remark = is_sum.then_some(remarks::SUM_AS_CHOICE);
        Ok((rest, head))
    }

    /// Whether the `+ n` of `c!m + n` is ahead, and not a branch that has a sign of its own.
    fn adds_value(&self, input: Tokens) -> bool {
        let word = input.text(1);
        let is_keyword = matches!(word, "0" | "tau" | "τ" | "new" | "ν" | "if" | "when")
            || self.dialect.words.silent == Some(word)
            || self.nils.contains(&word);
        input.text(0) == "+"
            && input.is_word(1)
            && !(is_keyword || is_capitalised(word) || has_bar(word) || self.defined.contains(word))
            && !matches!(input.text(2), "!" | "?" | "(" | "<" | "@")
    }

    /// Whether the bracket ahead holds a relabelling, and not arguments.
    pub fn relabels(&self, input: Tokens) -> bool {
        let is_named = matches!(self.sets.get(input.text(1)), Some(Named::Relabelling(_)));
        self.dialect.is_ccs() && (is_relabelling(input) || input.text(0) == "[" && is_named)
    }

    /// A word and maybe a list: `a(x)`, `a<x>`, `a`, `a@port(x)`, `A(x)`, `A<x>` or `A[x]`.
    fn applied<'t>(&self, mut subject: Subject<'t>, input: Tokens<'t>) -> Read<'t, Head> {
        let text = subject.start.text(0);
        if let Some(read) = self.ports.read(input) {
            let (rest, (is_output, names)) = read?;
            let (rest, head) = if is_output {
                subject.output(rest, names)?
            } else {
                subject.input(rest, names)?
            };
            return Ok((rest, Head { remark: Some(stargazer::PORTS), ..head }));
        }
        // A bracket on a new line may start the next statement.
        let (rest, opener, names) = match (input.text(0), list("(<[")(input)) {
            _ if self.relabels(input) => (input, "", Vec::new()),
            (opener @ ("(" | "<" | "["), read) if input.continues_line() => {
                read.map(|(rest, names)| (rest, opener, names))?
            }
            (opener, Ok((rest, names)))
                if opener != "(" || rest.text(0) == "." || self.dialect.is_own() =>
            {
                (rest, opener, names)
            }
            _ => (input, "", Vec::new()),
        };
        let is_defined = self.defined.contains(text);
        let is_process = is_defined
            || is_capitalised(text)
            || opener != "<" && !self.dialect.prefixes.bare_inputs;
        let continues = rest.text(0) == "." && (rest.0.len() > 1 || !is_defined);
        if is_number(text) && !is_defined && opener.is_empty() {
            return subject.start.no_process();
        }
        if opener == "[" || is_process && !continues {
            let label = point(subject.label, subject.start.span_until(rest));
            let call = Process::Call { label, definition: subject.name, arguments: names };
            return Ok((rest, Head::new(call, Reach::Nothing)));
        }
        match opener {
            "<" if self.dialect.prefixes.primed_outputs => {
                subject.name.text.truncate(text.strip_suffix('\'').unwrap_or(text).len());
                subject.output(rest, names)
            }
            "(" if self.dialect.prefixes.primed_outputs => subject.input(rest, names),
            _ if is_defined && (is_capitalised(text) || self.dialect.is_own()) => {
                rest.fail("`|` or `+` (a call has no continuation)")
            }
            "(" if self.dialect.prefixes.expressions => input.unsupported(&pseuco::INDEXED_CHANNEL),
            "" if self.dialect.is_own() => rest.fail("`!` or `?` after the channel"),
            "<" => subject.output(rest, names),
            _ => self
                .with_objects(rest, names, abstraction, |rest, names| subject.input(rest, names)),
        }
    }

    /// What follows the channel in `'x<y>`, `x̄y` and `\overline{x}(y)`.
    fn barred_output<'t>(&self, mut subject: Subject<'t>, input: Tokens<'t>) -> Read<'t, Head> {
        let has_list = matches!(input.text(0), "<" | "[" | "(")
            && input.continues_line()
            && !self.relabels(input);
        let on_line = |rest: Tokens<'t>| match rest.text(0) {
            text if text != "else" && rest.continues_line() => name(rest),
            _ => rest.refuse("a name"),
        };
        let (rest, mut names) =
            if has_list { list("<[(")(input)? } else { many0(on_line).parse(input)? };
        if subject.start.text(0) != "'" {
            names.splice(..0, unbar(&mut subject.name, has_list));
        }
        let remark = (has_list && input.text(0) == "(" && !names.is_empty())
            .then_some(remarks::PLAIN_OUTPUT);
        let concretion = |rest| list("[")(rest);
        let (rest, head) =
            self.with_objects(rest, names, concretion, |rest, names| subject.output(rest, names))?;
        Ok((rest, Head { remark, ..head }))
    }

    /// The Mobility Workbench also writes `a(x).P` as `a.(\x)P`, and `'a<x>.P` as `'a.[x]P`.
    fn with_objects<'t>(
        &self,
        input: Tokens<'t>,
        mut names: Vec<Name>,
        objects: fn(Tokens<'t>) -> Read<'t, Vec<Name>>,
        finish: impl FnOnce(Tokens<'t>, Vec<Name>) -> Read<'t, Head>,
    ) -> Read<'t, Head> {
        match preceded(the("."), many1(objects)).parse(input) {
            Ok((rest, lists)) if self.dialect.prefixes.abstractions => {
                names.extend(lists.into_iter().flatten());
                finish(rest, names).map(|(rest, head)| (rest, Head { reach: Reach::Tight, ..head }))
            }
            _ => finish(input, names),
        }
    }
}

/// The Mobility Workbench's `(\x, y)`.
pub fn abstraction(input: Tokens) -> Read<Vec<Name>> {
    bracketed("(", preceded(the("\\"), commas(name)))(input)
}

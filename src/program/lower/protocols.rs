//! Lowers seals, patterns, facts and rules, and gives an open system its context.

use super::state::{Lowering, Position};
use crate::program::build::sorted;
use crate::program::{
    Action, Attacker, Binder, BinderKind, Fact, Operand, Pattern, Point, Program, ProgramPoint,
    Rule, Scope, Variable,
};
use crate::syntax::ast::{self, Direction, Item, Label, Name, Public};
use crate::syntax::{Diagnostic, Span, item_text, nearest, rule_text};
use rustc_hash::FxHashMap;

/// Summed over the guards on origins, each of which can name every restriction.
const MOST_ORIGINS: usize = 2_000_000;

/// Of the names of any further restriction, only the label is known to have leaked.
const MOST_LEAKS: usize = 200;

type OrRefusal = Result<(), Box<Diagnostic>>;

impl<'a> Lowering<'a> {
    /// Each seal is a new name, launched beside the output with its row. `made` counts them.
    pub(super) fn message(
        &mut self,
        output: &Label,
        items: &'a [Item],
        made: &mut u32,
        at: Position,
    ) -> Vec<Variable> {
        let each = items.iter().map(|item| match item {
            Item::Name(name) => self.resolve(name),
            Item::Parameter => unreachable!("an output binds nothing"),
            Item::Seal { fields, key, span } => {
                *made += 1;
                let label = Label {
                    text: format!("{}{{{made}}}", output.text),
                    written: false,
                    span: *span,
                };
                let (fields, key) = (self.message(output, fields, made, at), self.resolve(key));
                let (text, scope) = (item_text(item), self.program[at.launch].scope);
                let name = self.binder(
                    &Name { text: text.clone(), span: *span },
                    BinderKind::Auxiliary,
                    scope,
                );
                self.program[at.launch].declared.push((name, at.condition));
                self.program.is_protocol = true;
                let (launch, beside) =
                    (self.program.add_launch(scope), Position { choice: None, place: None, ..at });
                let row =
                    self.point(&label, text, Action::Seal { name, key, fields }, launch, beside);
                self.inherit(row, &[]);
                name
            }
        });
        each.collect()
    }

    /// A name means the last parameter before it that is spelt so. Those are the `earlier` ones.
    pub(super) fn pattern(
        &mut self,
        items: &'a [Item],
        parameters: &mut std::slice::Iter<Variable>,
        earlier: &mut FxHashMap<String, Variable>,
    ) -> Vec<Pattern> {
        let each = items.iter().map(|item| {
            let mut operand = |name: &'a Name| match earlier.get(&name.text) {
                Some(&known) => Operand::Bound(known),
                None => Operand::Held(self.resolve(name)),
            };
            match item {
                Item::Name(name) => Pattern::Equal(operand(name)),
                Item::Seal { fields, key, .. } => {
                    let key = operand(key);
                    self.program.is_protocol = true;
                    Pattern::Seal { key, fields: self.pattern(fields, parameters, earlier) }
                }
                Item::Parameter => {
                    let &variable = parameters.next().expect("a pattern has its parameters");
                    earlier.insert(self.program[variable].text.clone(), variable);
                    Pattern::Bind(variable)
                }
            }
        });
        each.collect()
    }

    pub(super) fn fact(&mut self, fact: &'a ast::Fact) -> Fact<Variable> {
        self.program.is_protocol = true;
        let arguments = fact.arguments.iter().map(|name| self.resolve(name)).collect();
        Fact { predicate: self.predicate(&fact.predicate), arguments }
    }

    fn predicate(&mut self, name: &'a Name) -> u32 {
        *self.predicates.entry(&name.text).or_insert_with(|| {
            self.program.predicates.push(name.text.clone());
            self.program.predicates.len() as u32 - 1
        })
    }

    pub(super) fn rules(&mut self, rules: &'a [ast::Rule]) {
        for rule in rules {
            let mut variables = FxHashMap::default();
            let mut numbered = |fact: &'a ast::Fact| {
                let number = |name: &'a Name| {
                    let next = variables.len();
                    *variables.entry(&name.text).or_insert(next)
                };
                Fact {
                    predicate: self.predicate(&fact.predicate),
                    arguments: fact.arguments.iter().map(number).collect(),
                }
            };
            let (body, head) =
                (rule.body.iter().map(&mut numbered).collect(), numbered(&rule.head));
            let text = rule_text(rule);
            self.program.rules.push(Rule { head, body, variables: variables.len(), text });
        }
    }
}

/// The written restrictions and the free names, by their spelling.
fn restrictions(program: &Program) -> FxHashMap<String, Vec<Variable>> {
    let mut spelt = FxHashMap::<_, Vec<_>>::default();
    for variable in program.all_variables() {
        if matches!(program[variable].kind, BinderKind::Restriction | BinderKind::Free) {
            spelt.entry(program[variable].text.clone()).or_default().push(variable);
        }
    }
    spelt
}

fn unknown(program: &Program, name: &Name, message: String) -> Box<Diagnostic> {
    let candidates = program.variables.iter().filter(|binder| binder.kind != BinderKind::Parameter);
    let near = nearest(&name.text, candidates.map(|binder| &*binder.text));
    Box::new(
        Diagnostic::error(name.span, message)
            .with_help(near.map(|near| format!("did you mean `{near}`?"))),
    )
}

/// A spelling in `[x in {a}]` covers every restriction of it, as in an assertion.
pub fn resolve_families(program: &mut Program) -> OrRefusal {
    if program.families.is_empty() {
        return Ok(());
    }
    let (spelt, mut total) = (restrictions(program), 0);
    for index in 0..program.families.len() {
        let mut all = Vec::new();
        for name in &program.families[index].written {
            let missing =
                || unknown(program, name, format!("no restriction is called `{}`", name.text));
            let known = spelt.get(&name.text).ok_or_else(missing)?;
            all.extend(known);
            total += known.len();
            if total > MOST_ORIGINS {
                let message =
                    "the guards name too many restrictions: the limit is 2,000,000 in all";
                return Err(Diagnostic::error(name.span, message).into());
            }
        }
        program.families[index].restrictions = sorted(all);
    }
    Ok(())
}

pub fn add_context(program: &mut Program, lines: &[Public], open: bool) -> OrRefusal {
    if !open && lines.is_empty() {
        return Ok(());
    }
    let span = lines.first().map_or(Span::default(), |line| line.span);
    if program.calculus.is_nested() {
        let error = Diagnostic::error(span, "only the π-calculus and D-π can be open");
        return Err(error.with_help("turn the option `open` off".to_owned()).into());
    }
    let (spelt, mut public) = (restrictions(program), Vec::from_iter(program.home));
    for name in lines.iter().flat_map(|line| line.names.iter().flatten()) {
        let known = spelt.get(&name.text);
        match known.into_iter().flatten().find(|&&known| program[known].kind == BinderKind::Free) {
            Some(&free) => public.push(free),
            None if known.is_some() => {
                let message =
                    format!("`{}` is restricted, and only a free name can be public", name.text);
                let help = "drop its `new`, or send it on a public channel".to_owned();
                return Err(Diagnostic::error(name.span, message).with_help(help).into());
            }
            None => {
                return Err(unknown(
                    program,
                    name,
                    format!("the system has no free name `{}`", name.text),
                ));
            }
        }
    }
    if open || lines.iter().any(|line| line.names.is_none()) {
        public.extend(program.variables_of(BinderKind::Free));
    }
    let scope = program.add_scope();
    let [invented, known] = [("ext", BinderKind::Auxiliary), ("(known)", BinderKind::Parameter)]
        .map(|(text, kind)| {
            program.add_variable(Binder {
                text: text.into(),
                shown: text.into(),
                span,
                kind,
                scope,
                is_external: kind == BinderKind::Auxiliary,
                inverse: None,
                row: None,
            })
        });
    let point = add_knowledge(program, "(ext)".into(), "the context".into(), known);
    // A seal inside another leaks only with it, so it too is told apart by its fields.
    let sealed = program.points.iter().flat_map(|code| match &code.action {
        Action::Seal { fields, .. } => &fields[..],
        _ => &[],
    });
    let inner = sealed.copied().filter(|&field| program[field].row.is_some());
    let mut made = sorted(program.variables_of(BinderKind::Restriction).chain(inner).collect());
    made.retain(|&name| program.is_protocol && program[name].scope != Scope::TOP);
    made.truncate(MOST_LEAKS);
    let leaks = made.into_iter().map(|name| {
        let shown = &program[name].shown;
        let tag = program[name].row.map_or(shown, |row| &program[row].label);
        let (label, text) = (format!("(ext:{tag})"), format!("the context, of {shown}"));
        (name, add_knowledge(program, label, text, known))
    });
    let leaks = leaks.collect();
    program.context = Some(Attacker { point, invented, public: sorted(public), leaks });
    Ok(())
}

/// A point that nothing launches, and whose one variable is `known`.
fn add_knowledge(program: &mut Program, label: String, text: String, known: Variable) -> Point {
    let Binder { scope, span, .. } = program[known];
    let (around, launch) = (program.add_launch(scope), program.add_launch(scope));
    let site = program.add_site(around);
    program.add_point(ProgramPoint {
        label,
        text,
        span,
        action: Action::Context,
        pattern: Vec::new(),
        place: None,
        direction: Direction::Local,
        resource: false,
        renews: false,
        auxiliary: false,
        site,
        channel_slot: None,
        condition: None,
        held: vec![(known, known)],
        launch,
        carried: Vec::new(),
    })
}

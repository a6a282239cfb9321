//! The points that a word names: by a label, or else by a definition, or else by an action.

use super::resolver::{Resolved, Resolver, error, suggest};
use crate::program::{Action, LaunchId, Point, ProgramPoint};
use crate::sorted::SortDistinct;
use crate::syntax::ast::Name;
use crate::syntax::copies;
use rustc_hash::{FxHashMap, FxHashSet};

impl Resolver<'_> {
    /// Sorted, and never none.
    pub fn points(&self, name: &Name) -> Resolved<Vec<Point>> {
        let mut points = self.with_label(&name.text);
        self.spend(self.family(&name.text).len(), name.span)?;
        if self.program.has_numbers && !points.is_empty() {
            self.spend(self.labelled.len() / 16, name.span)?;
            points.extend(self.with_indexed_label(&name.text));
            points.sort_distinct();
        }
        if points.is_empty() && !self.is_label(&name.text) {
            self.spend(self.program.points.len() / 16, name.span)?;
            points = self.of_definition(&name.text).unwrap_or_else(|| self.of_action(&name.text));
            if points.is_empty() {
                points = self.with_indexed_label(&name.text);
            }
            points.sort_distinct();
            self.spend(points.len(), name.span)?;
        }
        if points.is_empty() { self.no_point(name) } else { Ok(points) }
    }

    /// The points that any of `names` names, sorted.
    pub fn all_points(&self, names: &[Name]) -> Resolved<Vec<Point>> {
        let mut points =
            names.iter().map(|name| self.points(name)).collect::<Resolved<Vec<_>>>()?.concat();
        points.sort_distinct();
        Ok(points)
    }

    /// The points that are written with the first part of this label.
    fn family(&self, label: &str) -> &[Point] {
        self.labelled.get(copies::written(label)).map_or(&[], Vec::as_slice)
    }

    /// The point with this label, and its copies.
    fn with_label(&self, label: &str) -> Vec<Point> {
        let covered = |point: &Point| copies::covers(label, &self.program[*point].label);
        self.family(label).iter().copied().filter(covered).collect()
    }

    /// The points whose labels are members of this family, as `eat_2` is of `eat`.
    fn with_indexed_label(&self, label: &str) -> Vec<Point> {
        let members = self
            .labelled
            .keys()
            .filter(|member| copies::family(member) == Some(copies::written(label)));
        let values = &label[copies::written(label).len()..];
        members.flat_map(|member| self.with_label(&format!("{member}{values}"))).collect()
    }

    /// That of a point, or of a call that was unfolded.
    pub fn is_label(&self, word: &str) -> bool {
        !self.family(word).is_empty() || self.unfolded.contains(word)
    }

    /// Those of a definition's copies. Sorted.
    pub(super) fn bodies(&self, definition: &str) -> Vec<LaunchId> {
        let named = self
            .program
            .definitions
            .iter()
            .filter(|entry| copies::covers(definition, &entry.0.text));
        named.map(|entry| entry.1).collect()
    }

    /// Whether `named` is a definition, and `point` a call of it.
    pub(super) fn is_pending_call(&self, named: &Name, point: Point) -> bool {
        let code = &self.program[point];
        code.action == Action::Call
            && self
                .program
                .definition_of(code.launch)
                .is_some_and(|called| copies::covers(&named.text, called))
            && !self.is_label(&named.text)
    }

    /// Its calls, and the head of its body with the copies of that. `None` if there is no such definition.
    fn of_definition(&self, name: &str) -> Option<Vec<Point>> {
        let (program, bodies) = (self.program, self.bodies(name));
        if bodies.is_empty() {
            // A process that is left unsaid stays where it is called.
            let is_placeholder = |&point: &Point| {
                program[point].action == Action::Inert
                    && program[point].text.split('(').next() == Some(name)
            };
            let points: Vec<_> = program.all_points().filter(is_placeholder).collect();
            return Some(points).filter(|points| !points.is_empty());
        }
        let is_call = |&point: &Point| {
            program[point].action == Action::Call
                && bodies.binary_search(&program[point].launch).is_ok()
        };
        let mut points: Vec<_> = program.all_points().filter(is_call).collect();
        let mut heads = FxHashSet::default();
        for &point in bodies
            .iter()
            .flat_map(|&body| &program[body].sites)
            .flat_map(|&site| &program[site].points)
        {
            match &program[point] {
                // Of the three points of a replication, the one that stays stands for it.
                code if !code.is_thread() || code.auxiliary && !code.resource => {}
                code if code.is_ambient() => points.push(point),
                code => _ = heads.insert(&*code.label),
            }
        }
        let is_head = |&point: &Point| {
            let label = &*program[point].label;
            let mut ends = label.match_indices('@').map(|entry| entry.0).chain([label.len()]);
            ends.any(|end| heads.contains(&label[..end]))
        };
        points.extend(program.all_points().filter(is_head));
        Some(points)
    }

    /// The prefixes that are written on a name or, if there are any, the ambients that have it.
    fn of_action(&self, word: &str) -> Vec<Point> {
        let program = self.program;
        // A copy has the argument of its call in place of the name.
        let originals = program
            .all_points()
            .map(|point| (copies::before_unfolding(&program[point].label), point));
        let originals: FxHashMap<_, _> = Vec::from_iter(originals).into_iter().rev().collect();
        let written = |point: Point| {
            let original = originals[copies::before_unfolding(&program[point].label)];
            let is_copy = program[point].renews && program[original].span == program[point].span;
            let code = &program[if is_copy { original } else { point }];
            code.channel().filter(|_| !code.auxiliary).map(|name| &*program[name].text)
        };
        let on = |name: &str, fits: fn(&ProgramPoint) -> bool| -> Vec<Point> {
            let with = |is_named: &dyn Fn(&str) -> bool| -> Vec<Point> {
                program
                    .all_points()
                    .filter(|&point| fits(&program[point]) && written(point).is_some_and(is_named))
                    .collect()
            };
            let mut points = with(&|channel| channel == name);
            if points.is_empty() || program.has_numbers {
                points.extend(with(&|channel| copies::family(channel) == Some(name)));
            }
            points
        };
        let is_name = |point: Point| written(point) == Some(word);
        // An ambient `a_1` does not hide the prefixes on `a`.
        let ambients = Some(on(word, ProgramPoint::is_ambient)).filter(|ambients| {
            program.has_numbers
                || ambients.iter().any(|&point| is_name(point))
                || !program.all_points().any(is_name)
        });
        let choices = [
            ambients,
            Some(on(word, |_| true)),
            word.strip_suffix('!').map(|name| on(name, ProgramPoint::is_output)),
            word.strip_suffix('?').map(|name| on(name, ProgramPoint::is_input)),
        ];
        choices.into_iter().flatten().find(|points| !points.is_empty()).unwrap_or_default()
    }

    fn no_point<T>(&self, name: &Name) -> Resolved<T> {
        let (program, word) = (self.program, &*name.text);
        if self.unfolded.contains(word) {
            let message =
                format!("call {word} is unfolded into its choice, so no thread stands there");
            return error(
                name.span,
                message,
                Some("name a point of the definition that it calls".into()),
            );
        }
        let bare = word.trim_end_matches(['!', '?']);
        let (message, help) = if !self.bodies(word).is_empty() {
            (format!("`{word}` is never called and does nothing, so no thread stands there"), None)
        } else if bare != word && !self.of_action(bare).is_empty() {
            let (kind, other) = if word.ends_with('!') { ("output", '?') } else { ("input", '!') };
            (
                format!("no {kind} is written on `{bare}`"),
                Some(format!("did you mean `{bare}{other}`?")),
            )
        } else if self.variables.contains_key(bare) {
            let help = format!(
                "an action is named as it is written in its definition. To count the threads on the name itself, write `assert {bare}: inputs <= 1`, or the same with `outputs`"
            );
            (
                format!("no label is spelt `{word}`, and no prefix is written on that name"),
                Some(help),
            )
        } else {
            let labels = program.points.iter().map(ProgramPoint::written_label);
            let definitions =
                program.definitions.iter().map(|entry| copies::written(&entry.0.text));
            let actions = program.points.iter().filter(|code| !code.auxiliary);
            let actions = actions.filter_map(|code| Some(&*program[code.channel()?].text));
            let help = match word {
                "deadlock" | "deadlocks" | "deadlocked" | "stuck" => {
                    Some("to ask about deadlock, write `assert no deadlock`".into())
                }
                _ => suggest(name, labels.chain(definitions).chain(actions)),
            };
            let others = match word.starts_with(|it: char| it.is_ascii_digit()) {
                true => "",
                false => ", and no definition or action has that name",
            };
            (format!("no program point has the label `{word}`{others}"), help)
        };
        error(name.span, message, help)
    }
}

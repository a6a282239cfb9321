//! An open system beside a closed one that is written out: whatever the two do together, the
//! analysis of the first alone has allowed for. This rests on no step of the native context.

use super::generator::{self, Language};
use super::support::{Visit, read, solve, systems, visits};
use crate::analysis::environment::Set;
use crate::analysis::fixpoint::Settings;
use crate::program::{Action, BinderKind, Point, Program, Variable};
use crate::properties::kinds::Expected;
use crate::properties::{Claim, Count, Extent, Solution, Subject};
use crate::semantics::Name;
use fastrand::Rng;
use std::collections::BTreeMap;

/// The definitions and the term of a system, each with `prefix` before its own names and labels.
fn parts(text: &str, prefix: &str) -> (String, String) {
    let rename = |piece: &str| {
        let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        let is_own = ["a", "b", "pk", "sk", "Unsaid"].contains(&word)
            || word.ends_with(|letter: char| letter.is_ascii_digit()) && word != "0";
        format!("{}{piece}", if is_own { prefix } else { "" })
    };
    let text: String =
        text.split_inclusive(|letter: char| !letter.is_alphanumeric()).map(rename).collect();
    let mut statements: Vec<_> =
        text.split_terminator(";\n").filter(|line| *line != "public *").collect();
    let term = statements.pop().unwrap().to_owned();
    (statements.iter().map(|line| format!("{line};\n")).collect(), term)
}

/// The points and restrictions of the whole that are those of the open part.
struct Embedding<'a> {
    whole: &'a Program,
    solution: &'a Solution,
}

impl Embedding<'_> {
    /// The open part comes first in both texts, so its places in the source are the same.
    fn point(&self, point: Point) -> Option<Point> {
        let (part, code) = (&self.solution.program, &self.whole[point]);
        part.all_points().find(|&own| part[own].span == code.span && part[own].label == code.label)
    }

    /// An unfolded call has copies of its restrictions, which are taken together.
    fn restrictions(&self, name: Name) -> Set {
        let (part, binder) = (&self.solution.program, &self.whole[name.restriction]);
        let is_same = |&own: &Variable| {
            part[own].kind == binder.kind
                && part[own].text == binder.text
                && (binder.kind == BinderKind::Free || part[own].span == binder.span)
        };
        let same: Set = part.all_variables().filter(is_same).map(|own| own.0).collect();
        if same.is_empty() { self.invented() } else { same }
    }

    fn invented(&self) -> Set {
        Set::of(self.solution.program.context.as_ref().unwrap().invented.0)
    }

    /// Gives how many threads of the open part were seen to hold a name of the other.
    fn check(&self, visit: &Visit) -> Result<usize, String> {
        let (solution, part) = (self.solution, &*self.solution.program);
        let (mut outputs, mut foreign) = (BTreeMap::<Name, u32>::new(), 0);
        for (thread, at) in visit
            .configuration
            .threads
            .iter()
            .flat_map(|thread| thread.offers.iter().map(move |&at| (thread, at)))
        {
            let Some(point) = self.point(at) else {
                let is_known =
                    |&name: &Name| solution.known().unwrap().meets(&self.restrictions(name));
                if thread.environment.iter().all(is_known) {
                    continue;
                }
                return Err(format!("the other part holds a secret at {}", self.whole[at].label));
            };
            for &(written, holder) in &self.whole[at].held {
                let origin = self.restrictions(thread.value(self.whole, holder));
                let own = part[point]
                    .held
                    .iter()
                    .filter(|own| part[own.0].text == self.whole[written].text);
                if !own
                    .filter_map(|own| solution.labels(point, own.1))
                    .any(|labels| labels.meets(&origin))
                {
                    return Err(format!(
                        "{} holds {origin:?} at {}",
                        self.whole[written].text, part[point].label
                    ));
                }
                foreign += usize::from(origin == self.invented());
            }
            if let Action::Expect { fact, .. } = &self.whole[at].action
                && solution.proves(&Claim::Expected(Expected(vec![point])))
                && !visit
                    .configuration
                    .ledger
                    .facts
                    .contains(&fact.map(|variable| thread.value(self.whole, variable)))
            {
                return Err(format!("the fact at {} does not follow", part[point].label));
            }
            if let Some(name) = thread.channel(self.whole, at).filter(|_| part[point].is_output()) {
                *outputs.entry(name).or_default() += 1;
            }
        }
        for (name, seen) in
            outputs.into_iter().filter(|entry| self.restrictions(entry.0) != self.invented())
        {
            let points = part.all_points().filter(|&point| part[point].is_output());
            let count = Count::of_threads(
                part,
                Subject::Names(self.restrictions(name).iter().map(Variable).collect()),
                points,
            );
            if solution
                .question(&count, 1)
                .subjects()
                .all(|subject| subject.extent() < Extent::AtMost(seen.into()))
            {
                return Err(format!("{seen} outputs are on {}", self.whole[name.restriction].text));
            }
        }
        Ok(foreign)
    }
}

/// `ours` and `theirs` give the text of an open part and of another.
fn trials(count: u64, ours: impl Fn(&mut Rng) -> String, theirs: impl Fn(&mut Rng) -> String) {
    let mut entangled = 0;
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let (definitions, term) = parts(&ours(rng), "");
        let model = read(&format!("{definitions}{term};\npublic *;"), None);
        let solutions = solve(&model, &Settings { informed: true, ..Settings::default() });
        let mut foreign = 0;
        for _ in 0..3 {
            let (more, other) = parts(&theirs(rng), "X");
            // A context states none of the system's facts.
            let [more, other] =
                [more, other].map(|text| text.replace("F(", "XF(").replace("G(", "XG("));
            let source = format!("{definitions}{term} | {other};\n{more}");
            let whole = read(&source, None);
            for visit in visits(&mut whole.machine(), rng) {
                for solution in &solutions {
                    foreign += Embedding { whole: &whole.program, solution }
                        .check(&visit)
                        .unwrap_or_else(|fault| {
                            panic!("seed {seed}, by {}: {fault}\n{source}", solution.partition.text)
                        });
                }
            }
        }
        entangled += u64::from(foreign > 0);
    }
    assert!(30 * entangled > count, "only {entangled} systems received a name of their context");
}

fn trials_in(language: Language) {
    let system = |rng: &mut Rng| generator::system(rng, language).text;
    trials(systems(60), system, system);
}

#[test]
fn the_whole_language() {
    trials_in(Language::Open);
}

#[test]
fn seals_and_facts() {
    trials_in(Language::Protocols);
}

/// Random runs of two whole systems seldom pass both halves of a pair, so these systems do little else.
#[test]
fn key_pairs_of_the_other_part() {
    let ours = |rng: &mut Rng| {
        let mut pick = |words: [&'static str; 3]| words[rng.usize(..3)];
        let (key, opener) = (pick(["x", "x", "y"]), pick(["y", "y", "x"]));
        let (guard, channel) = (pick(["!=", "!=", "="]), pick(["d", "d", "g"]));
        format!(
            "h?[x, y].(new d, s)({channel}![{{{key}}}{key}] | {channel}?[{{={key}}}{opener}].[x {guard} y] g![s]);\n"
        )
    };
    let theirs = |rng: &mut Rng| {
        format!("(new a, pk/sk) h![{}];\n", ["pk, sk", "sk, pk", "a, a", "pk, a"][rng.usize(..4)])
    };
    trials(systems(60) / 3, ours, theirs);
}

//! The names by which people know the places of a net, and its value.

use super::lights::{self, mark};
use crate::nets::Place;
use crate::nets::spotlight::{Location, Meaning, Name, Release, SpotlightNet, Tag, Thread};
use crate::phrases::{labels, listed};
use crate::program::{Point, Program, SiteId};
use crate::properties::{Claim, Count, Goal, NetGoal};
use crate::report::NetPlace;
use crate::sorted::SortDistinct;
use rustc_hash::{FxHashMap, FxHashSet};

/// A choice is shown by this many of its branches, and a thread by this many of its names.
const MOST_SHOWN: usize = 3;

pub struct Names<'a> {
    pub program: &'a Program,
    pub claim: &'a Claim,
    pub net: &'a SpotlightNet,
    places: Vec<NetPlace>,
}

impl<'a> Names<'a> {
    pub fn new(program: &'a Program, claim: &'a Claim, net: &'a SpotlightNet) -> Self {
        let mut names = Self { program, claim, net, places: Vec::new() };
        let mut by_site = FxHashMap::<SiteId, Vec<&Thread>>::default();
        for thread in (0..net.meanings.len() as u32).flat_map(|place| net.threads(Place(place))) {
            by_site.entry(thread.site).or_default().push(thread);
        }
        let telling: FxHashMap<_, _> =
            by_site.iter().map(|(&site, threads)| (site, telling_slots(threads))).collect();
        let mut seen = FxHashMap::<String, u32>::default();
        for meaning in &net.meanings {
            let plain = |name: String, text: &str| NetPlace {
                title: name.clone(),
                name,
                text: text.into(),
                points: Vec::new(),
            };
            let mut place = match meaning {
                Meaning::Unlit(0) => {
                    plain("unlit".into(), "1 until the instance in the spotlight starts")
                }
                Meaning::Unlit(_) => plain("unlit◆".into(), "1 until the instance marked ◆ starts"),
                Meaning::Subject => plain(
                    "exists".into(),
                    match net.question.focus {
                        Some(_) => "1 once the name is made, and 1 while its ambient exists",
                        None => {
                            "1 while the ambient exists, in a parent that the assertion speaks of"
                        }
                    },
                ),
                Meaning::Release(release) => {
                    let (name, text) = names.release(release);
                    plain(name, &text)
                }
                Meaning::Flag(number, true) => plain(
                    format!("done{}", number + 1),
                    "1 once a step that a z counts has happened",
                ),
                Meaning::Flag(number, false) => plain(
                    format!("pending{}", number + 1),
                    "1 until a step that a z counts has happened",
                ),
                Meaning::Tally(goal) => {
                    let (count, goal) = net.question.goals(claim)[*goal];
                    let sum = if goal.sign < 0 {
                        format!("−({})", count.sum)
                    } else {
                        count.sum.clone()
                    };
                    let name = if sum.contains([' ', '*']) { format!("({sum})") } else { sum };
                    plain(name, "this sum of the assertion")
                }
                Meaning::Threads(threads) => {
                    let points =
                        threads.iter().flat_map(|thread| thread.offers.iter().copied()).collect();
                    names.threads(&threads[0], points, &telling[&threads[0].site])
                }
            };
            let count = seen.entry(place.name.clone()).or_default();
            *count += 1;
            if *count > 1 {
                place.name = format!("{}~{count}", place.name);
            }
            names.places.push(place);
        }
        names
    }

    pub fn place(&self, place: Place) -> &NetPlace {
        &self.places[place.index()]
    }

    /// The definition whose whole body is this choice or prefix.
    fn definition_at(&self, site: SiteId) -> Option<&'a str> {
        let program = self.program;
        let mut definitions = program.definitions.iter();
        Some(&definitions.find(|(_, body)| program[*body].sites == [site])?.0.text)
    }

    pub fn definition(&self, place: Place) -> Option<&'a str> {
        self.definition_at(self.net.threads(place).first()?.site)
    }

    /// The names that the threads of a place hold.
    pub fn held(&self, place: Place) -> Vec<String> {
        let names = self.net.threads(place).iter().take(1).flat_map(|it| it.environment.iter());
        names.map(|name| self.program[name.restriction].shown.clone()).collect()
    }

    /// The title of a place, with the names that tell it from any of `others` with the same.
    pub fn title_among(&self, place: Place, others: &[Place]) -> String {
        let NetPlace { name, title, .. } = self.place(place);
        match others.iter().any(|&other| other != place && self.place(other).title == *title) {
            true => format!("{title} {}", &name[name.find(['(', '/']).unwrap_or(0)..]),
            false => title.clone(),
        }
    }

    fn name(&self, name: Name) -> String {
        format!("{}{}", self.program[name.restriction].shown, mark(name.tag))
    }

    /// An ambient goes by its name, if it was made with that, and else by its label too.
    fn location(&self, location: Location) -> String {
        let Some(ambient) = location else { return "top".into() };
        let label = format!("{}{}", self.program[ambient.point].label, mark(ambient.tag));
        match ambient.name {
            Some(name) if name.tag == ambient.tag => self.name(name),
            Some(name) => format!("{}^{label}", self.name(name)),
            None => label,
        }
    }

    /// Its name and its text.
    fn release(&self, &Release { dissolved, heir, point }: &Release) -> (String, String) {
        let (from, to) = (self.location(Some(dissolved)), self.location(heir));
        match point.map(|point| &self.program[point]) {
            Some(code) => (
                format!("pass{}({from}→{to})", code.label),
                format!("lets one `{}` follow from a dissolved {from} into {to}", code.text),
            ),
            None => (
                format!("dissolved({from}→{to})"),
                format!(
                    "the times that {from} was dissolved into {to}, where its contents may follow"
                ),
            ),
        }
    }

    /// The text of a point, with the thread's names in place of its variables.
    fn prefix(&self, thread: &Thread, point: Point) -> String {
        let (program, code) = (self.program, &self.program[point]);
        let is_letter = |letter: char| letter.is_alphanumeric() || "_'".contains(letter);
        // What follows the channel of an input is its own parameters.
        let mut left = if code.is_input() { 1 } else { usize::MAX };
        let pieces = code.text.split_inclusive(|letter| !is_letter(letter)).map(|piece| {
            let word = piece.trim_end_matches(|letter| !is_letter(letter));
            match code.held.iter().rfind(|entry| left > 0 && program[entry.0].text == word) {
                Some(entry) => {
                    left -= 1;
                    self.name(thread.value(program, entry.1)) + &piece[word.len()..]
                }
                None => piece.to_owned(),
            }
        });
        pieces.collect()
    }

    fn threads(&self, thread: &Thread, mut points: Vec<Point>, telling: &[usize]) -> NetPlace {
        let program = self.program;
        points.sort_distinct();
        let first = &program[thread.offers[0]];
        let variable = |slot: usize| {
            let holder = program[thread.site].interface[slot];
            let written =
                first.held.iter().find(|entry| entry.1 == holder).map_or(holder, |entry| entry.0);
            &program[written].text
        };
        // A variable that is spelt like its name goes without saying.
        let binding = |&slot: &usize| match thread.environment[slot] {
            name if *variable(slot) == program[name.restriction].text => self.name(name),
            name => format!("{}={}", variable(slot), self.name(name)),
        };
        let mut texts: Vec<_> = thread
            .offers
            .iter()
            .take(MOST_SHOWN)
            .map(|&point| self.prefix(thread, point))
            .collect();
        if thread.offers.len() > MOST_SHOWN {
            texts.push("…".into());
        }
        let prefixes = texts.join(" + ");
        let (mut name, mut text) = (format!("x{}", first.label), prefixes.clone());
        if points.len() > thread.offers.len() {
            name += "+…";
        }
        if !telling.is_empty() {
            name += &format!("({})", telling.iter().map(binding).collect::<Vec<_>>().join(","));
        }
        let unsaid: Vec<_> = telling
            .iter()
            .filter(|&&slot| !text.contains(&self.name(thread.environment[slot])))
            .map(binding)
            .collect();
        if !unsaid.is_empty() {
            text += &format!(" holding {}", listed(unsaid, "and"));
        }
        let is_lit = [Tag::Lit, Tag::Second].contains(&thread.marker);
        if first.is_ambient() {
            text = format!("{}[…]", self.location(thread.ambient(program)));
            name += if telling.is_empty() && is_lit { mark(thread.marker) } else { "" };
        } else if thread.descent.contains(&Tag::Lit) || (is_lit && telling.is_empty()) {
            let is_first = thread.descent[0] == Tag::Lit || thread.marker == Tag::Lit;
            name += mark(Tag::LIGHTS[usize::from(!is_first)]);
            text += ", in the spotlight";
        }
        if thread.location.is_some() {
            name += &format!("/{}", self.location(thread.location));
            text += &format!(" inside {}", self.location(thread.location));
        }
        let title = match first.label.starts_with(char::is_alphabetic) {
            true => first.written_label(),
            false => self.definition_at(thread.site).unwrap_or(&prefixes),
        };
        NetPlace { name, title: title.into(), text, points: labels(program, &points) }
    }

    /// What the value counts, and whether it is the opposite of that. It may also count births.
    pub fn sum(&self) -> (String, bool) {
        if let Some(NetGoal::Never(forbidden)) = self.claim.for_nets() {
            return (forbidden.value().0, false);
        }
        let added = self.added();
        let is_opposite = added.iter().all(|(_, goal)| goal.sign < 0);
        let term = |(count, goal): &(&Count, &Goal)| match goal.sign < 0 && !is_opposite {
            true => format!("−({})", count.sum),
            false => count.sum.clone(),
        };
        match added.is_empty() {
            true => ("0".into(), false),
            false => (added.iter().map(term).collect::<Vec<_>>().join(" + "), is_opposite),
        }
    }

    /// The goals whose sums the value adds up: those that have no tally.
    fn added(&self) -> Vec<(&Count, &Goal)> {
        let has_tally = |own| {
            let mut tallies =
                self.net.net.target.places().map(|place| &self.net.meanings[place.index()]);
            tallies.any(|meaning| matches!(meaning, Meaning::Tally(goal) if *goal == own))
        };
        let goals = self.net.question.goals(self.claim).into_iter().enumerate();
        goals.filter(|goal| !has_tally(goal.0)).map(|goal| goal.1).collect()
    }

    /// Otherwise the value is always 0, and the target is all that matters.
    pub fn has_value(&self) -> bool {
        self.net.net.target.is_empty() || !self.added().is_empty()
    }

    /// What the net is to rule out, if it is a case of several comparisons.
    pub fn case(&self) -> Option<String> {
        let goals = self.net.question.goals(self.claim);
        let misses: Vec<_> = goals.iter().map(|(count, goal)| count.miss_text(goal)).collect();
        (misses.len() > 1).then(|| misses.join(" ∧ "))
    }

    /// The value, as one expression.
    pub fn value(&self) -> String {
        match (self.sum(), self.net.birth) {
            ((sum, false), 0) => sum,
            ((sum, true), 0) => format!("−({sum})"),
            ((sum, opposite), birth) => format!(
                "{} {} ({sum})",
                times(birth.into(), "born"),
                if opposite { "−" } else { "+" }
            ),
        }
    }

    /// A sentence or two on what the net keeps apart.
    pub fn spotlight(&self) -> String {
        let meaning = match self.claim.for_nets() {
            Some(NetGoal::Never(forbidden)) => forbidden.value().1,
            _ => None,
        };
        let meaning = meaning.map(|sentence| format!(" {sentence}")).unwrap_or_default();
        lights::text(self.program, self.claim, self.net) + &meaning
    }
}

/// `2·x`, or `x`.
pub fn times(factor: i128, term: &str) -> String {
    match factor {
        1 => term.into(),
        _ if term.contains(' ') => format!("{factor}·({term})"),
        _ => format!("{factor}·{term}"),
    }
}

/// A few slots whose names tell the threads of one site apart.
fn telling_slots(threads: &[&Thread]) -> Vec<usize> {
    let (mut slots, mut kinds) = (Vec::new(), 1);
    for slot in 0..threads[0].environment.len() {
        if kinds == threads.len() || slots.len() == MOST_SHOWN {
            break;
        }
        let names = |thread: &&Thread| {
            slots.iter().chain([&slot]).map(|&each| thread.environment[each]).collect()
        };
        let apart = threads.iter().map(names).collect::<FxHashSet<Vec<_>>>().len();
        if apart > kinds {
            slots.push(slot);
            kinds = apart;
        }
    }
    slots
}

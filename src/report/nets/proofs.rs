//! A certificate as constraints and sentences.

use super::names::{Names, times};
use super::{facts, states};
use crate::nets::{Certificate, Net, Pattern, Place, Reduction, Tokens, WeightedSum};
use crate::phrases::{counted, listed};
use crate::program::Program;
use crate::properties::Claim;
use crate::provers;
use crate::report::reasons::{MOST_REASONS, plain};
use crate::report::{Method, NetPlace, NetProof, Reason};
use crate::sorted::{SortDistinct, StableSort};

/// The terms of a sum that are written out.
const MOST_TERMS: usize = 40;
const MOST_SUMS: usize = 4;

pub fn method(proof: &provers::NetProof) -> Method {
    match proof.certificate {
        Certificate::Linear(_) => Method::Linear,
        Certificate::Forward { .. } => Method::Forward,
        Certificate::Backward { .. } => Method::Backward,
    }
}

pub fn proof(
    program: &Program,
    claim: &Claim,
    proof: &provers::NetProof,
) -> (NetProof, Vec<Reason>) {
    let mut writer =
        Writer { names: Names::new(program, claim, &proof.net), mentioned: Vec::new() };
    let reduction = if proof.reduced {
        Reduction::new(&proof.net.net)
    } else {
        Reduction::none(&proof.net.net)
    };
    let net = &reduction.net;
    let (mut columns, mut rows, mut facts, mut state_count) =
        (Vec::new(), Vec::new(), Vec::new(), 0);
    let (why, reasons) = match &proof.certificate {
        Certificate::Linear(sum) => {
            ("No step raises the sum, so it never passes its value at the start. No count is negative, and that leaves no room for a breach.".into(), vec![writer.sum(net, sum)])
        }
        Certificate::Forward { places, states } => {
            columns = states::columns(&writer.names, states);
            writer.mentioned.extend(columns.iter().flat_map(|column| &column.places));
            (rows, state_count) = (states::rows(&writer.names, states, &columns), states.len());
            facts = facts::sentences(&writer.names, net, places, states, &columns);
            let at_target = states.iter().filter(|state| state.tokens.iter().copied().collect::<Tokens>().covers(&net.target));
            let most = at_target.map(|state| state.most).max().unwrap_or(net.bound);
            let sentence = format!("It is so in each of the net's {}.", counted(states.len(), "state"));
            let why = "Every step from a listed state leads to a listed state. Threads that can be had in any number are left out.";
            (why.into(), vec![plain(writer.names.case().map_or_else(|| format!("{} ≤ {most}", writer.names.value()), |case| format!("never {case}")), sentence, Vec::new())])
        }
        Certificate::Backward { sums, patterns } => {
            let mut shortest: Vec<_> = patterns.iter().collect();
            shortest.stable_sort_by_key(|pattern| pattern.tokens.len());
            let mut reasons: Vec<_> = shortest.iter().take(MOST_REASONS - MOST_SUMS).map(|pattern| writer.pattern(pattern)).collect();
            reasons.extend(sums.iter().take(MOST_SUMS).map(|sum| writer.sum(net, sum)));
            let why = format!(
                "Working back from a breach gives {}. None holds at the start, and a step leads into one only from another{}.",
                counted(patterns.len(), "pattern"),
                if sums.is_empty() { String::new() } else { format!(", or from what {} rules out", counted(sums.len(), "weighted sum")) },
            );
            (why, reasons)
        }
    };
    let simplified = match proof.reduced {
        true => {
            " Steps that need no partner, such as calls, are taken at once, and what cannot matter is left out."
        }
        false => "",
    };
    let Writer { names, mut mentioned } = writer;
    let case = names.case().map(|case| format!(" It rules out `{case}`.")).unwrap_or_default();
    mentioned.sort_distinct();
    let place = |place| {
        let column = columns.iter().find(|column| column.places.contains(&place));
        let title = names.title_among(place, column.map_or(&[], |column| &column.places));
        NetPlace { title, ..names.place(place).clone() }
    };
    let view = NetProof {
        method: method(proof),
        text: format!("{}{case}{simplified} {why}", names.spotlight()),
        places: mentioned.into_iter().map(place).collect(),
        sum: names.value(),
        facts,
        headings: columns.into_iter().map(|column| column.heading).collect(),
        states: rows,
        state_count: state_count as u32,
    };
    (view, reasons)
}

struct Writer<'a> {
    names: Names<'a>,
    mentioned: Vec<Place>,
}

impl Writer<'_> {
    fn reason(&mut self, text: String, sentence: String, terms: &[(Place, u32)]) -> Reason {
        self.mentioned.extend(terms.iter().map(|term| term.0));
        let places = || terms.iter().map(|term| self.names.place(term.0));
        let mut reason =
            plain(text, sentence, places().flat_map(|place| place.points.clone()).collect());
        reason.constraint.counters = places()
            .filter(|place| !place.points.is_empty())
            .map(|place| place.name.clone())
            .collect();
        reason
    }

    fn phrase(&self, place: Place) -> String {
        match self.names.place(place) {
            place if place.points.is_empty() => format!("`{}`", place.name),
            place => format!("`{}`", place.text),
        }
    }

    fn sum(&mut self, net: &Net, sum: &WeightedSum) -> Reason {
        let factor = if self.names.has_value() { i128::from(sum.value) } else { 0 };
        let at_start = sum
            .places
            .iter()
            .map(|&(place, weight)| i128::from(weight) * i128::from(net.initial.at(place)));
        let ceiling = at_start.sum::<i128>() + factor * i128::from(net.value);
        let (shown, rest) = sum.places.split_at(sum.places.len().min(MOST_TERMS));
        let (counted_sum, opposite) = self.names.sum();
        let own = (factor > 0).then(|| times(factor, &counted_sum));
        let births = factor * i128::from(self.names.net.birth);

        let mut left: Vec<_> = own.clone().filter(|_| !opposite).into_iter().collect();
        if births > 0 {
            left.push(times(births, "born"));
        }
        left.extend(
            shown
                .iter()
                .map(|&(place, weight)| times(weight.into(), &self.names.place(place).name)),
        );
        if !rest.is_empty() {
            left.push("…".into());
        }
        let right = match own.filter(|_| opposite) {
            Some(own) if ceiling == 0 => own,
            Some(own) => format!("{own} {} {}", if ceiling > 0 { "+" } else { "−" }, ceiling.abs()),
            None => ceiling.to_string(),
        };
        let left = if left.is_empty() { "0".into() } else { left.join(" + ") };

        let mut phrases: Vec<_> = shown.iter().take(6).map(|term| self.phrase(term.0)).collect();
        if sum.places.len() > 6 {
            phrases.push(counted(sum.places.len() - 6, "other place"));
        }
        let value = format!("`{}`", self.names.value());
        let sentence = match (factor > 0, phrases.is_empty()) {
            (true, true) => format!("No step raises {value}."),
            (true, false) => format!(
                "What a step adds to {value}, it takes from the threads at {}.",
                listed(phrases, "or")
            ),
            (false, _) => {
                format!("No step raises this count of the threads at {}.", listed(phrases, "and"))
            }
        };
        self.reason(format!("{left} ≤ {right}"), sentence, shown)
    }

    fn pattern(&mut self, Pattern { tokens, least }: &Pattern) -> Reason {
        let (tokens, least) = (&tokens[..], least.filter(|_| self.names.has_value()));
        let conditions = tokens
            .iter()
            .map(|&(place, count)| format!("{} ≥ {count}", self.names.place(place).name));
        let value = least.map(|least| format!("{} ≥ {least}", self.names.value()));
        let conditions: Vec<_> = conditions.chain(value).collect();
        let threads = tokens.iter().map(|&(place, count)| match count {
            1 => self.phrase(place),
            _ => format!("{count} of {}", self.phrase(place)),
        });
        let (threads, together) = (
            listed(threads, "beside"),
            least.map(|least| format!("`{}` is {least} or more", self.names.value())),
        );
        let sentence = match together {
            Some(value) if tokens.is_empty() => format!("It never happens that {value}."),
            Some(value) => format!("There is never {threads} while {value}."),
            None => format!("There is never {threads}."),
        };
        self.reason(format!("never {}", conditions.join(" ∧ ")), sentence, tokens)
    }
}

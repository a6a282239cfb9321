//! The points that assertions name.

use super::ast::{Claim, Condition, Counter, File, Name, Subject};

impl Condition {
    pub fn parts(&self) -> &[Condition] {
        match self {
            Self::Point(_) | Self::Compare { .. } => &[],
            Self::Not(inner) => std::slice::from_ref(inner),
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Implies(parts) => &parts[..],
        }
    }

    /// Each point that it names, in order, with the variable that it names there.
    pub fn points(&self) -> Vec<(&Name, Option<&Name>)> {
        let Self::Compare { left, right, .. } = self else {
            return match self {
                Self::Point(point) => vec![(point, None)],
                _ => self.parts().iter().flat_map(Self::points).collect(),
            };
        };
        let mut points = Vec::new();
        for counter in left.iter().chain(right).filter_map(|term| term.counter.as_ref()) {
            match counter {
                Counter::Threads { point, variable } => points.push((point, variable.as_ref())),
                Counter::Steps(step) | Counter::Happened(step) => {
                    points.extend(step.iter().map(|point| (point, None)));
                }
                Counter::Outputs | Counter::Inputs => {}
            }
        }
        points
    }
}

impl File {
    /// Every point that an assertion or the partition line names.
    pub fn mentions(&self) -> Vec<&Name> {
        let keys = self.partition.iter().flat_map(|partition| &partition.keys);
        let mut points: Vec<&Name> = keys.map(|(point, _)| point).collect();
        for assertion in &self.assertions {
            match &assertion.claim {
                Claim::Unreachable(point) | Claim::Alias { point, .. } => points.push(point),
                Claim::Origin { input, .. } => points.extend(input),
                Claim::Secret(_) => {}
                Claim::NoDeadlock { except: named } | Claim::NeverStuck(named) => {
                    points.extend(named)
                }
                Claim::Condition { subject, condition, .. } => {
                    if let Some(Subject::Ambient { label, parent }) = subject {
                        points.extend(parent.iter().chain([label]));
                    }
                    points.extend(condition.points().into_iter().map(|entry| entry.0));
                }
            }
        }
        points.retain(|point| point.text != "*");
        points
    }
}

impl Claim {
    /// Every point, name and variable that it speaks of.
    pub(super) fn names_mut(&mut self) -> Vec<&mut Name> {
        match self {
            Self::Unreachable(point) => vec![point],
            Self::Secret(names) => names.iter_mut().collect(),
            Self::Alias { left, right, point, .. } => vec![left, right, point],
            Self::Origin { variable, restrictions, input } => {
                restrictions.iter_mut().chain(input).chain([variable]).collect()
            }
            Self::NoDeadlock { except: points } | Self::NeverStuck(points) => {
                points.iter_mut().collect()
            }
            Self::Condition { subject, condition, .. } => {
                let mut names = match subject {
                    Some(Subject::Name(name) | Subject::Instance(name)) => vec![name],
                    Some(Subject::Ambient { label, parent }) => {
                        parent.iter_mut().chain([label]).collect()
                    }
                    Some(Subject::Place { channel, place }) => {
                        channel.iter_mut().chain([place]).collect()
                    }
                    Some(Subject::All) | None => Vec::new(),
                };
                add_mentioned(condition, &mut names);
                names
            }
        }
    }
}

fn add_mentioned<'a>(condition: &'a mut Condition, names: &mut Vec<&'a mut Name>) {
    match condition {
        Condition::Point(point) => names.push(point),
        Condition::Not(inner) => add_mentioned(inner, names),
        Condition::And(parts) | Condition::Or(parts) => {
            parts.iter_mut().for_each(|part| add_mentioned(part, names));
        }
        Condition::Implies(parts) => parts.iter_mut().for_each(|part| add_mentioned(part, names)),
        Condition::Compare { left, right, .. } => {
            for counter in left.iter_mut().chain(right).filter_map(|term| term.counter.as_mut()) {
                match counter {
                    Counter::Threads { point, variable } => {
                        names.extend(variable.iter_mut().chain([point]))
                    }
                    Counter::Steps(points) | Counter::Happened(points) => names.extend(points),
                    Counter::Outputs | Counter::Inputs => {}
                }
            }
        }
    }
}

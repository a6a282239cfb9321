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

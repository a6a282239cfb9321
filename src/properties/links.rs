//! The restrictions whose names are linked to each other, as the cells of a list or the nodes of a tree are.

use super::Solution;
use crate::analysis::environment::Set;
use crate::meter;
use crate::program::{BinderKind, Point, Scope, Variable};

/// A point whose thread links two names of one restriction.
pub struct Link {
    pub restriction: Variable,
    pub point: Point,
}

impl Solution {
    /// A thread that holds a new name and an older one of its kind, or that sends one such name on another.
    /// An open system has none, since its context can send any name anywhere.
    pub fn links(&self) -> Vec<Link> {
        let (program, mut links) = (&*self.program, Vec::new());
        let is_repeated = |name: &Variable| {
            program[*name].kind == BinderKind::Restriction && program[*name].scope != Scope::TOP
        };
        for launch in program.all_launches().filter(|_| program.context.is_none()) {
            let sites = program[launch].sites.iter();
            for &point in sites.flat_map(|&site| &program[site].points) {
                let (code, held) = (&program[point], program.interface(point));
                meter::spend(held.len() * (1 + program[launch].declared.len()));
                let origins = |variables: &[Variable], except: Variable| {
                    let others = variables.iter().filter(|&&it| it != except);
                    let labels = others.filter_map(|&it| self.labels(point, it));
                    labels.fold(Set::default(), |all, more| all.union(more))
                };
                let new = program[launch].declared.iter().map(|entry| entry.0);
                let new = new.filter(|name| is_repeated(name) && held.contains(name));
                let mut linked: Vec<_> =
                    new.filter(|&it| origins(held, it).contains(it.0)).collect();
                if let Some(channel) = code.channel().filter(|_| code.is_output()) {
                    let mut both = origins(code.message(), channel);
                    both.intersect(&self.labels(point, channel).cloned().unwrap_or_default());
                    linked.extend(both.iter().map(Variable).filter(is_repeated));
                }
                links.extend(linked.into_iter().map(|restriction| Link { restriction, point }));
            }
        }
        links
    }
}

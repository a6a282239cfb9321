//! Adding to a program while it is lowered, and deriving what depends on the whole of it.

use super::*;
use crate::sorted::SortDistinct;
use crate::syntax::{Diagnostic, check_time};
use rustc_hash::FxHashMap;

const MOST_HOLDINGS: usize = 5_000_000;

impl Program {
    pub(super) fn new(calculus: Calculus) -> Self {
        let (points, variables, definitions, sites, launches, guards) = Default::default();
        Self {
            calculus,
            points,
            variables,
            scopes: vec![Vec::new()],
            definitions,
            sites,
            launches,
            guards,
            holdings: 0,
            context: None,
            home: None,
            predicates: Vec::new(),
            rules: Vec::new(),
            is_protocol: false,
            has_numbers: false,
            paths: PathEncoding::default(),
            families: Vec::new(),
        }
    }

    /// Each of a thousand nested prefixes can hold all the names of a file.
    pub(super) fn is_too_large(&self) -> bool {
        self.holdings > MOST_HOLDINGS
    }

    /// Fails if it has grown large, and the time budget has run out.
    pub(super) fn check_time(&self) -> Result<(), Box<Diagnostic>> {
        /// So many names that are held take about as long as a point.
        const HOLDINGS_PER_POINT: usize = 100;
        Ok(check_time(self.points.len().max(self.holdings / HOLDINGS_PER_POINT), Span::default())?)
    }

    pub(super) fn add_scope(&mut self) -> Scope {
        self.scopes.push(Vec::new());
        Scope(self.scopes.len() as u32 - 1)
    }

    pub(super) fn add_launch(&mut self, scope: Scope) -> LaunchId {
        let (sites, declared, constants, aliases) = Default::default();
        self.launches.push(Launch { scope, sites, declared, constants, aliases });
        LaunchId(self.launches.len() as u32 - 1)
    }

    pub(super) fn add_site(&mut self, launch: LaunchId) -> SiteId {
        let site = SiteId(self.sites.len() as u32);
        self.sites.push(Site::default());
        self[launch].sites.push(site);
        site
    }

    pub(super) fn add_point(&mut self, code: ProgramPoint) -> Point {
        let point = Point(self.points.len() as u32);
        self[code.site].points.push(point);
        self.holdings += code.held.len();
        if let Action::Seal { name, .. } = code.action {
            self[name].row = Some(point);
        }
        self.points.push(code);
        point
    }

    pub(super) fn add_guard(&mut self, guard: Guard) -> Condition {
        self.guards.push(guard);
        Some(GuardId(self.guards.len() as u32 - 1))
    }

    pub(super) fn add_family(&mut self, written: Vec<Name>) -> FamilyId {
        self.families.push(Family { written, restrictions: Vec::new() });
        self.is_protocol = true;
        FamilyId(self.families.len() as u32 - 1)
    }

    pub(super) fn add_variable(&mut self, binder: Binder) -> Variable {
        let variable = Variable(self.variables.len() as u32);
        if binder.kind != BinderKind::Parameter {
            self.scopes[binder.scope.0 as usize].push(variable);
        }
        self.variables.push(binder);
        variable
    }

    /// The variables that a condition compares.
    pub(super) fn tested(&self, condition: Condition) -> impl Iterator<Item = Variable> {
        self.guards(condition).flat_map(|guard| [guard.left, guard.right])
    }
}

/// Derives what depends on the whole program: interfaces, constants and the names shown.
pub fn complete(program: &mut Program) {
    for index in 0..program.sites.len() {
        let points = program.sites[index].points.iter().map(|&point| &program[point]);
        let held = points.flat_map(|code| {
            code.held.iter().map(|entry| entry.1).chain(program.tested(code.condition))
        });
        program.sites[index].interface = sorted(held.collect());
    }
    for point in program.all_points() {
        let slot = program[point].channel().map(|channel| program.slot(point, channel) as u32);
        program[point].channel_slot = slot;
    }
    for index in 0..program.launches.len() {
        let launch = &program.launches[index];
        let held = launch.sites.iter().flat_map(|&site| program[site].interface.iter().copied());
        let declared = launch.declared.iter().flat_map(|entry| program.tested(entry.1));
        let passed =
            launch.aliases.iter().flat_map(|entry| program.tested(entry.2).chain([entry.1]));
        let constants =
            held.chain(declared).chain(passed).filter(|&v| program[v].kind == BinderKind::Free);
        program.launches[index].constants = sorted(constants.collect());
    }
    let mut seen = FxHashMap::<String, u32>::default();
    for binder in program.variables.iter_mut().filter(|binder| binder.kind != BinderKind::Parameter)
    {
        let count = seen.entry(binder.text.clone()).or_default();
        *count += 1;
        if *count > 1 {
            binder.shown = format!("{}~{count}", binder.text);
        }
    }
}

pub fn sorted(mut variables: Vec<Variable>) -> Vec<Variable> {
    variables.sort_distinct();
    variables
}

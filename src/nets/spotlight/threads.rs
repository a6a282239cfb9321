//! Names and threads, as the spotlight sees them.

use crate::program::{Point, Program, Scope, SiteId, Variable};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spotlight {
    /// One instance of this scope may be lit.
    pub scope: Option<Scope>,
    /// Whether each thread remembers which instance of the scope it descends from, and counts
    /// only if that is not an unlit one. This lights a claim that has no subject of its own.
    pub follows_descent: bool,
}

/// What is left of a marker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    /// The empty one.
    Top,
    Lit,
    /// That of any other instance that starts out holding a lit name.
    Near,
    Other,
    /// Where ages count: that of an instance of the lit scope that was born before the lit one.
    Older,
    /// That of one instance that is not born yet, since a single thread holds its names.
    Private(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub restriction: Variable,
    pub tag: Tag,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    pub site: SiteId,
    pub offers: SmallVec<[Point; 2]>,
    pub environment: SmallVec<[Name; 4]>,
    /// `Other` if the thread will make no name under its marker.
    pub marker: Tag,
    /// `Top` if it descends from no instance of the lit scope, or if that is not followed.
    pub descent: Tag,
}

impl Name {
    /// Whether it stands for one concrete name.
    pub fn is_unique(self) -> bool {
        matches!(self.tag, Tag::Top | Tag::Lit | Tag::Private(_))
    }
}

impl Thread {
    pub fn value(&self, program: &Program, variable: Variable) -> Name {
        self.environment[program.slot(self.offers[0], variable)]
    }

    pub fn place(&self, program: &Program) -> Option<Name> {
        program[self.offers[0]].place.map(|place| self.value(program, place))
    }
}

impl Spotlight {
    pub const OFF: Self = Self { scope: None, follows_descent: false };

    /// The tag of a new marker, and the descent of the threads under it. The instance starts with
    /// the `passed` names, and would otherwise have the descent `inherited`.
    pub(super) fn instance(
        self,
        (scope, lit): (Scope, bool),
        mut passed: impl Iterator<Item = Name>,
        inherited: Tag,
    ) -> (Tag, Tag) {
        let tag = match lit {
            true => Tag::Lit,
            false if passed.any(|name| name.tag == Tag::Lit) => Tag::Near,
            false => Tag::Other,
        };
        let founds = self.follows_descent && self.scope == Some(scope);
        (tag, if founds { if lit { Tag::Lit } else { Tag::Other } } else { inherited })
    }
}

/// The descent of what a thread launches. A resource with none takes that of its partner.
pub(super) fn descent(program: &Program, point: Point, own: Tag, partner: Option<Tag>) -> Tag {
    partner.filter(|_| own == Tag::Top && program[point].resource).unwrap_or(own)
}

/// For each site, whether its thread or a later one can make a name under the same marker.
pub(super) fn sites_that_declare(program: &Program) -> Vec<bool> {
    let mut declares = vec![false; program.all_sites().count()];
    // A site comes before those of its continuations.
    for site in program.all_sites().rev() {
        declares[site.0 as usize] = program[site].points.iter().any(|&point| {
            let (code, launch) = (&program[point], &program[program[point].launch]);
            let later = || launch.sites.iter().any(|site| declares[site.0 as usize]);
            !code.resource && !code.renews && (!launch.declared.is_empty() || later())
        });
    }
    declares
}

//! Names, threads and ambients, as the spotlight sees them.

use crate::analysis::partition::Place;
use crate::program::{LaunchId, Point, Program, SiteId, Variable};
use smallvec::SmallVec;

/// What is left of a marker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    /// The empty one.
    Top,
    /// That of the instance under the first light.
    Lit,
    /// That of any other instance that starts out holding a name of that one, or inside its ambients.
    Near,
    /// The same two for the second light.
    Second,
    NearSecond,
    NearBoth,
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

/// What stays the same of an ambient wherever it moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ambient {
    pub point: Point,
    pub tag: Tag,
    pub name: Option<Name>,
}

/// `None` is the top level.
pub type Location = Option<Ambient>;

/// For each light, whether a thread's witness is `Lit` or is some `Other` instance of the light's
/// scope. `Top` if it has no witness there.
pub type Descent = [Tag; 2];

/// An ambient is a thread too, which stands in its parent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    pub site: SiteId,
    pub offers: SmallVec<[Point; 2]>,
    pub environment: SmallVec<[Name; 4]>,
    /// `Other` if the thread is no ambient, and will make no name or ambient under its marker.
    pub marker: Tag,
    pub descent: Descent,
    pub location: Location,
}

impl Tag {
    /// That of the instance under each light.
    pub const LIGHTS: [Tag; 2] = [Tag::Lit, Tag::Second];

    /// Whether it stands for one concrete marker.
    pub fn is_unique(self) -> bool {
        matches!(self, Tag::Top | Tag::Lit | Tag::Second | Tag::Private(_))
    }
}

impl Name {
    /// Whether it stands for one concrete name.
    pub fn is_unique(self) -> bool {
        self.tag.is_unique()
    }
}

impl Thread {
    pub fn value(&self, program: &Program, variable: Variable) -> Name {
        self.environment[program.slot(self.offers[0], variable)]
    }

    pub fn channel(&self, program: &Program, point: Point) -> Option<Name> {
        program[point].channel().map(|channel| self.value(program, channel))
    }

    /// Where it stands, in D-π.
    pub fn place(&self, program: &Program) -> Option<Name> {
        program[self.offers[0]].place.map(|place| self.value(program, place))
    }

    /// The ambient that it is.
    pub fn ambient(&self, program: &Program) -> Option<Ambient> {
        let point = self.offers[0];
        let name = || self.channel(program, point);
        program[point].is_ambient().then(|| Ambient { point, tag: self.marker, name: name() })
    }
}

/// A location, as the paper's analysis sees it.
pub fn label_of(location: Location) -> Place {
    location.map_or(Place::Top, |ambient| Place::Ambient(ambient.point))
}

/// The program's text, read from the inside out.
pub struct Enclosing {
    /// For each site, the launches that start it.
    launches: Vec<SmallVec<[LaunchId; 1]>>,
    /// For each launch, the points whose continuation or contents it is.
    owners: Vec<SmallVec<[Point; 1]>>,
}

impl Enclosing {
    pub fn new(program: &Program) -> Self {
        let mut launches = vec![SmallVec::new(); program.all_sites().count()];
        let mut owners = vec![SmallVec::new(); program.all_launches().count()];
        for launch in program.all_launches() {
            program[launch].sites.iter().for_each(|site| launches[site.0 as usize].push(launch));
        }
        for point in program.all_points() {
            owners[program[point].launch.0 as usize].push(point);
        }
        Self { launches, owners }
    }

    /// The points that launch a site. Each launch gives its own only the first time.
    pub fn take_owners(&mut self, site: SiteId) -> Vec<Point> {
        let launches = self.launches[site.0 as usize].iter();
        launches.flat_map(|launch| std::mem::take(&mut self.owners[launch.0 as usize])).collect()
    }
}

/// For each site, whether its thread is an ambient, or it or a later one can make a name or an
/// ambient under the same marker.
pub fn sites_that_declare(program: &Program) -> Vec<bool> {
    let (mut declares, mut enclosing) =
        (vec![false; program.all_sites().count()], Enclosing::new(program));
    let keeps_marker = |point: &Point| !program[*point].resource && !program[*point].renews;
    let makes = |point: &Point| {
        program[*point].is_ambient() || !program[program[*point].launch].declared.is_empty()
    };
    let mut pending: Vec<_> = program.all_points().filter(makes).filter(keeps_marker).collect();
    while let Some(point) = pending.pop() {
        let site = program[point].site;
        declares[site.0 as usize] = true;
        pending.extend(enclosing.take_owners(site).into_iter().filter(keeps_marker));
    }
    declares
}

//! Which instances are lit, and why those are enough.
//!
//! A net lets a light fall on any instance of its scope. So take a run that breaks the claim, and
//! choose the instances with hindsight: the subject's, or one that an offending thread belongs to.
//! The net may then ignore every breach that those instances have no part in.

use super::threads::{Descent, Location, Name, Tag};
use crate::program::{Point, Program, Scope, Variable};

/// If there is one light, it is the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spotlight(pub [Option<Light>; 2]);

/// One instance of this scope may be lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Light {
    pub scope: Scope,
    pub choice: Choice,
}

/// Which instance a breach of the claim is seen with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// The one that makes the subject.
    Subject,
    /// The witness of a thread that counts for the question's goal at this position. Threads with
    /// an unlit witness then do not count.
    Thread(usize, Witness),
    /// The witness of the step that starts the first lit instance. Steps with an unlit witness then
    /// do not light that one.
    Maker(Witness),
}

/// An instance that a thread is tied to. The thread remembers whether that is lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Witness {
    /// The latest that it descends from.
    Ancestor,
    /// The one that made the name in this variable, which the thread need not hold any more.
    Variable(Variable),
}

impl Light {
    pub fn witness(self) -> Option<Witness> {
        match self.choice {
            Choice::Subject => None,
            Choice::Thread(_, witness) | Choice::Maker(witness) => Some(witness),
        }
    }
}

impl Spotlight {
    pub const OFF: Self = Self([None; 2]);

    /// On a subject of this scope.
    pub fn on(scope: Option<Scope>) -> Self {
        Self([scope.map(|scope| Light { scope, choice: Choice::Subject }), None])
    }

    /// With one more light, if there is room for it and no breach can be lost by it.
    pub fn with(self, light: Light) -> Option<Self> {
        match (self.0, light.choice) {
            (_, Choice::Subject) => None,
            ([None, _], Choice::Thread(..)) => Some(Self([Some(light), None])),
            ([first @ Some(_), None], _) => Some(Self([first, Some(light)])),
            _ => None,
        }
    }

    pub fn lights(self) -> impl Iterator<Item = Light> + Clone {
        self.0.into_iter().flatten()
    }

    /// The positions of the lights that can fall on an instance of `scope`.
    pub fn lights_on(self, scope: Scope) -> impl Iterator<Item = usize> + Clone {
        (0..2).filter(move |&index| self.0[index].is_some_and(|light| light.scope == scope))
    }

    /// For each light, whether a thread counts for a goal only if its witness is not unlit. It takes
    /// so many `threads` to miss that goal, and each needs a light of its own.
    pub(super) fn filter(self, goal: usize, threads: Option<usize>) -> [bool; 2] {
        let is_enough = threads == Some(1) || (threads == Some(2) && self.0[0] == self.0[1]);
        let is_own = |light: Light| matches!(light.choice, Choice::Thread(own, _) if own == goal);
        self.0.map(|light| is_enough && light.is_some_and(is_own))
    }

    /// Whether a step whose threads have this descent can start the instance under a light.
    pub(super) fn may_light(self, light: usize, descent: Descent) -> bool {
        let is_maker = |second: Light| matches!(second.choice, Choice::Maker(_));
        !(light == 0 && descent[1] == Tag::Other && self.0[1].is_some_and(is_maker))
    }

    /// The tags that the names of a restriction can have.
    pub(super) fn tags(self, program: &Program, restriction: Variable) -> Vec<Tag> {
        let scope = program[restriction].scope;
        if scope == Scope::TOP {
            return vec![Tag::Top];
        }
        let mut tags: Vec<_> = self.lights_on(scope).map(|light| Tag::LIGHTS[light]).collect();
        if !tags.is_empty() || !program.is_invented(restriction) {
            let near = [Tag::Near, Tag::NearSecond, Tag::NearBoth];
            tags.extend(&near[..[0, 1, 3][self.lights().count()]]);
        }
        tags.push(Tag::Other);
        tags
    }

    /// The descent of what a thread launches when it takes `point` and passes on these `values`.
    pub(super) fn descent(
        self,
        (program, point): (&Program, Point),
        (own, partner): (Descent, Option<Descent>),
        values: &[(Variable, Name)],
    ) -> Descent {
        let code = &program[point];
        std::array::from_fn(|index| {
            let Some(light) = self.0[index] else { return Tag::Top };
            let is_unlit = |Name { restriction, tag }: Name| {
                program[restriction].scope == light.scope
                    && !program.is_invented(restriction)
                    && !tag.is_unique()
            };
            match light.witness() {
                Some(Witness::Variable(variable)) => {
                    match values.iter().find(|value| value.0 == variable) {
                        Some(&(_, name)) if is_unlit(name) => Tag::Other,
                        // A call leaves the variable's scope.
                        None if !code.renews => own[index],
                        _ => Tag::Top,
                    }
                }
                // A resource with no ancestor takes that of its partner.
                _ if own[index] == Tag::Top && code.resource => partner.unwrap_or(own)[index],
                _ => own[index],
            }
        })
    }

    /// The tag of a new marker, and the descent of the threads under it. The instance starts in a
    /// `location` with some `values`, and would otherwise have the descent `inherited`.
    pub(super) fn instance(
        self,
        (scope, light): (Scope, Option<usize>),
        (location, values): (Location, &[(Variable, Name)]),
        inherited: Descent,
    ) -> (Tag, Descent) {
        let is_near = |lit: Tag, near: Tag| {
            values.iter().any(|value| value.1.tag == lit)
                || location.is_some_and(|around| [lit, near, Tag::NearBoth].contains(&around.tag))
        };
        let near = (is_near(Tag::Lit, Tag::Near), is_near(Tag::Second, Tag::NearSecond));
        let tag = match (light, near) {
            (Some(light), _) => Tag::LIGHTS[light],
            (None, (true, true)) => Tag::NearBoth,
            (None, (true, false)) => Tag::Near,
            (None, (false, true)) => Tag::NearSecond,
            (None, (false, false)) => Tag::Other,
        };
        let mut descent = inherited;
        for index in self.lights_on(scope) {
            // Both lights may want one instance, and then only the first is on it.
            if self.0[index].and_then(Light::witness) == Some(Witness::Ancestor) {
                descent[index] = if light.is_some() { Tag::Lit } else { Tag::Other };
            }
        }
        (tag, descent)
    }
}

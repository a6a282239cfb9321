//! The tags that a step gives to new instances of the lit scope.
//!
//! Where ages count, an instance is not born when it starts, but when a second thread comes to hold
//! its names. Until then it is *private*. So the members of a queue are as old as their places in it.

use super::Lighting;
use crate::nets::spotlight::{Tag, Thread};

/// The tag of a private instance between steps. Within a step, each has a number of its own.
pub const PRIVATE: Tag = Tag::Private(0);

/// The instance that a party keeps private, and the one that it starts.
pub fn private_tags(party: usize) -> (Tag, Tag) {
    (Tag::Private(2 * party as u8 + 1), Tag::Private(2 * party as u8 + 2))
}

/// When a step happens, with regard to the birth of the lit instance.
#[derive(Clone, Copy, PartialEq)]
pub enum Time {
    Before,
    During,
    After,
}

pub fn retag(thread: &mut Thread, old: Tag, new: Tag) {
    let tags = thread.environment.iter_mut().map(|name| &mut name.tag);
    for tag in tags.chain([&mut thread.marker]).filter(|tag| **tag == old) {
        *tag = new;
    }
}

pub fn carries(thread: &Thread, tag: Tag) -> bool {
    thread.marker == tag || thread.environment.iter().any(|name| name.tag == tag)
}

/// Leaves private each of `instances` that `may_wait` lets its one holder keep, and gives the others.
pub fn born(
    threads: &mut [Thread],
    instances: &[Tag],
    may_wait: impl Fn(&Thread) -> bool,
) -> Vec<Tag> {
    let mut born = Vec::new();
    for &instance in instances.iter().rev() {
        let mut holders = threads.iter_mut().filter(|thread| carries(thread, instance));
        match (holders.next(), holders.next()) {
            (None, _) => {}
            (Some(only), None) if may_wait(only) && !carries(only, PRIVATE) => {
                retag(only, instance, PRIVATE);
            }
            _ => born.insert(0, instance),
        }
    }
    born
}

/// The ways to tag the instances that are `born` in one step, which count as born in that order.
pub fn tagged(
    threads: &[Thread],
    born: &[Tag],
    lighting: Lighting,
    time: Time,
) -> Vec<Vec<Thread>> {
    let tag_all = |earlier: usize| {
        let mut threads = threads.to_vec();
        for (position, &instance) in born.iter().enumerate() {
            let is_near = |thread: &Thread| carries(thread, instance) && carries(thread, Tag::Lit);
            let tag = match position {
                _ if position < earlier && lighting.ages => Tag::Older,
                _ if position == earlier && time == Time::During => Tag::Lit,
                _ if position >= earlier && threads.iter().any(is_near) => Tag::Near,
                _ => Tag::Other,
            };
            threads.iter_mut().for_each(|thread| retag(thread, instance, tag));
        }
        threads
    };
    match time {
        Time::Before => vec![tag_all(born.len())],
        Time::During => (0..born.len()).map(tag_all).collect(),
        Time::After => vec![tag_all(0)],
    }
}

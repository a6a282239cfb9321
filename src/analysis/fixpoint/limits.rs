//! When an iteration stops short of its limit.

use super::caps::{MOST_NEW_TERMS, MOST_TERMS};
use super::image::Image;
use super::{Cap, Iterates, Problem, Settings};
use crate::analysis::partition::cases::MOST_CLASSES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The last iterate equals the one before.
    Stationary,
    OutOfIterates,
    OutOfTime,
    /// Other methods decided every assertion first.
    Abandoned,
    TooLarge(Cap),
}

/// Asked after each step, with the iterates so far, whether to go on. It must
/// say no once the meter is over.
pub type Proceed<'a> = &'a mut dyn FnMut(&Iterates) -> bool;

pub(super) struct Limits<'a, 'p> {
    settings: &'a Settings,
    /// The size of the iterates that the model's earlier analyses have left.
    stored: usize,
    proceed: Proceed<'p>,
}

impl<'a, 'p> Limits<'a, 'p> {
    /// Fails if the program itself is too large.
    pub fn new(problem: Problem<'a>, stored: usize, proceed: Proceed<'p>) -> Result<Self, Ending> {
        match Cap::of(problem.program) {
            Some(cap) => Err(Ending::TooLarge(cap)),
            None => Ok(Self { settings: problem.settings, stored, proceed }),
        }
    }

    /// Before each iterate.
    pub fn check_count(&self, iterates: &Iterates) -> Result<(), Ending> {
        match self.settings.max_iterates {
            Some(most) if iterates.last() >= most => Err(Ending::OutOfIterates),
            _ => Ok(()),
        }
    }

    /// After each step.
    pub fn check_step(&mut self, iterates: &Iterates, image: &Image) -> Result<(), Ending> {
        if !(self.proceed)(iterates) {
            Err(Ending::OutOfTime)
        } else if image.overflows || image.classes() > MOST_CLASSES {
            Err(Ending::TooLarge(Cap::Classes))
        } else if image.size > MOST_NEW_TERMS {
            Err(Ending::TooLarge(Cap::NewTerms))
        } else {
            Ok(())
        }
    }

    /// After each iterate.
    pub fn check_size(&self, iterates: &Iterates) -> Result<(), Ending> {
        if iterates.classes.len() > MOST_CLASSES {
            Err(Ending::TooLarge(Cap::Classes))
        } else if self.stored + iterates.size > MOST_TERMS {
            Err(Ending::TooLarge(Cap::Terms))
        } else {
            Ok(())
        }
    }
}

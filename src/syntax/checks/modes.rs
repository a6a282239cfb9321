//! In D-π, `assert never at s: …` speaks of the channel `never` only if the model has such a name.

use crate::syntax::ast::{Claim, File, Mode, Subject};

pub fn settle(file: &mut File) {
    let mut spellings = None;
    let mut assertions = std::mem::take(&mut file.assertions);
    for assertion in &mut assertions {
        if let Claim::Condition { mode, subject: Some(Subject::Place { channel, .. }), .. } =
            &mut assertion.claim
            && *mode == Mode::Always
            && let Some(word) = channel
            && let Some(meant) = Mode::of(&word.text)
            && !spellings.get_or_insert_with(|| file.spellings()).contains(&word.text)
        {
            (*mode, *channel) = (meant, None);
        }
    }
    file.assertions = assertions;
}

//! The packed search against the plain one, on claims that are barely true or barely false.

use super::generator::{self, Language};
use super::nets::tightened;
use super::soundness::Trial;
use super::support::{read, systems};
use crate::budget::Budget;
use crate::explore::Explorer;
use crate::provers::budgets::MOST_UNPACKED_POINTS;
use crate::provers::{search, search_packed};
use fastrand::Rng;

#[test]
fn it_finds_what_the_plain_search_does() {
    let (mut proved, mut broken) = (0, 0);
    for (seed, language) in (0..4 * systems(60))
        .zip([Language::Whole, Language::Dpi, Language::Core].into_iter().cycle())
    {
        let rng = &mut Rng::with_seed(seed);
        let mut system = generator::system(rng, language);
        // Fewer restrictions are then made again and again.
        system.text = system.text.replace("*(new unused) ", "").replace("public *;", "");
        // The plain search of a large model would be the packed one.
        let program = read(&system.text, None).program;
        if !program.has_only_top_names() || program.points.len() > MOST_UNPACKED_POINTS {
            continue;
        }
        let Some(trial) = Trial::new(rng, seed, &system) else { continue };
        let model = read(&tightened(&trial, rng).0, None);
        for assertion in &model.assertions {
            let explorer = || Explorer::new(model.machine(), Some(&assertion.claim));
            let Some((outcome, found)) = search_packed(&mut explorer(), 2_000, &mut |_| true)
            else {
                continue;
            };
            let (plain, run) =
                search(&model, assertion, 300, None, &mut Budget::new(None, &mut |_| {}));
            let misses = run.is_some_and(|run| {
                run.len() < outcome.depth
                    || outcome.exhaustive
                    || (found.is_none() && outcome.configurations < 100)
            });
            let is_wrong = found
                .as_ref()
                .is_some_and(|run| !explorer().replay(run).is_some_and(|end| end.is_broken));
            if misses || is_wrong || (plain.exhaustive && !outcome.exhaustive) {
                trial.fail(&format!("the searches disagree on `{}`", assertion.text));
            }
            proved += u64::from(outcome.exhaustive && outcome.configurations > 2);
            broken += u64::from(found.is_some());
        }
    }
    assert!(proved.min(broken) > systems(60), "{proved} proved and {broken} broken");
}

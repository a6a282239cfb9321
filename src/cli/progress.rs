//! Standard error during long work: each verdict as it comes and, on a terminal, what is being done.

use super::terminal::{Page, inline};
use super::verdicts;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use pitally::report::{Phase, Progress};

/// A listener that draws the line, and clears it when dropped.
pub fn display() -> impl FnMut(Progress) {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
    let line = ProgressBar::new_spinner()
        .with_style(style.expect("the template is well formed"))
        .with_finish(ProgressFinish::AndClear);
    move |progress| {
        for decided in &progress.decided {
            let mut page = Page::default();
            verdicts::word(&mut page, decided.verdict);
            page.line(&format!(": {}", inline(&decided.text)));
            line.suspend(|| page.warn());
        }
        let count = match progress.total {
            Some(total) => format!("{} of {total}", progress.done),
            None => progress.done.to_string(),
        };
        let subject = inline(&progress.subject);
        line.set_message(match progress.phase {
            Phase::Searching => format!("searching ({count}) for a run against {subject}"),
            Phase::Solving => format!("solving ({count}) the net of {subject}"),
            _ => format!("iterating ({count}) by {subject}"),
        });
        line.tick();
    }
}

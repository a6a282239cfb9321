//! Results that come before the work has ended: a preview, and verdicts told to a listener.

use crate::*;

fn preview(source: &str, partition: Option<&str>) -> Analysis {
    Analysis::preview(source, &Options::default(), partition, &mut |_| {}).unwrap()
}

#[test]
fn a_preview_becomes_the_whole_analysis_whichever_partition_it_took() {
    let (mut previews, mut finished) = (0, 0);
    for (source, name) in ["paper", "classic", "places"].into_iter().flat_map(folder) {
        let whole = analyse(&source, &Options::default()).report();
        for partition in [None, Some("nothing"), Some("no such partition")] {
            let mut analysis = preview(&source, partition);
            let is_preview = analysis.report().preview;
            assert!(!is_preview || analysis.advance(&mut |_| {}));
            assert!(analysis.report() == whole, "{name} from {partition:?}");
            *if is_preview { &mut previews } else { &mut finished } += 1;
        }
    }
    assert!(previews > 10 && finished > 10, "{previews} and {finished}");
}

#[test]
fn a_preview_has_the_tables_and_the_proofs_of_one_partition() {
    let source = model("places/site-lock.pi");
    let [first, named] = [None, Some("holder")].map(|it| preview(&source, it).report());
    assert_eq!((&*first.partition, &*named.partition), ("place", "holder"));
    assert!(first.preview && !first.classes.is_empty());
    assert!(verdicts(&first).contains(&Verdict::Unknown));
    assert_eq!(verdicts(&named), [Verdict::Proved; 2]);
}

#[test]
fn refuting_a_preview_gives_what_checking_does() {
    let source = model("faulty/leaking-semaphore.pi");
    let mut analysis = preview(&source, Some("holder"));
    analysis.refute(&mut |_| {});
    assert!(analysis.report() == check(&source));
}

#[test]
fn a_listener_hears_each_verdict_once_while_another_is_sought() {
    let source = "(new a)(*a![] | *a?[].(new b)(b!^out[] | b?[]));
        assert all: outputs <= 100000; assert b: outputs <= 1; assert unreachable out;
        assert reachable out;";
    let mut options = by("channel");
    (options.search_budget, options.time_budget_ms) = (Some(u32::MAX), Some(2_000));
    let mut heard = Vec::new();
    let listener = &mut |progress: pitally::report::Progress| {
        heard.extend(progress.decided.iter().map(|each| (each.assertion, each.verdict)));
    };
    Analysis::with_progress(source, &options, listener).unwrap().refute(listener);
    assert_eq!(heard, [(1, Verdict::Proved), (2, Verdict::Violated), (3, Verdict::Proved)]);
}

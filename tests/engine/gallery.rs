//! Each model of the gallery has the verdicts that its folder promises.

use super::*;

#[test]
fn sound_models_are_proved() {
    for (source, name) in [folder("paper"), folder("classic")].concat() {
        assert!(proves(&source, &Options::default()), "{name}");
        assert!(proves(&source, &by("auto")), "{name}, with no help from its partition line");
    }
}

#[test]
fn faulty_models_are_violated_by_runs_that_replay() {
    for (source, name) in folder("faulty") {
        let mut analysis = analyse(&source, &Options::default());
        analysis.refute(&mut |_| {});
        let assertions = analysis.report().assertions;
        assert!(!assertions.is_empty());
        for (index, assertion) in (0..).zip(assertions) {
            assert_eq!(assertion.verdict, Verdict::Violated, "{name}: {}", assertion.text);
            let mut run = analysis.start();
            for step in assertion.run.unwrap() {
                assert!(!run.configuration(None).violated.contains(&index));
                run.fire(&step.id).unwrap();
            }
            let end = run.configuration(None);
            // One configuration does not show that a thread is stuck, only that it takes no step.
            let is_stuck = |thread: &pitally::report::StuckThread| {
                end.threads.iter().any(|it| it.id == thread.id)
                    && end.enabled.iter().all(|step| !step.threads.contains(&thread.id))
            };
            let is_broken = match &assertion.deadlock {
                Some(deadlock) => {
                    !deadlock.threads.is_empty() && deadlock.threads.iter().all(is_stuck)
                }
                None => end.violated.contains(&index),
            };
            assert!(is_broken && end.classes.iter().all(|class| class.inside), "{name}");
        }
    }
}

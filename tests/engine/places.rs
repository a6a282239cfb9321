//! D-π and BioAmbients.

use crate::*;
use Verdict::*;

#[test]
fn the_gallery_is_proved_by_the_paper_s_analysis() {
    for (source, name) in folder("places") {
        let claims = source.lines().filter(|line| line.starts_with("assert"));
        let expected: Vec<_> = claims
            .map(|line| if line.ends_with("it takes a net") { Unknown } else { Proved })
            .collect();
        assert_eq!(verdicts(&analyse(&source, &Options::default()).report()), expected, "{name}");
    }
}

#[test]
fn threads_meet_only_at_one_place() {
    let system = |place: &str| {
        format!("calculus dpi; at l c![] | at k go {place}.c?[].tau^met; assert unreachable met")
    };
    assert_eq!(verdicts(&check(&system("l"))), [Violated]);
    assert_eq!(verdicts(&check(&system("m"))), [Proved]);
    let hennessy = "l⟦c?(x) goto k.x!⟨v⟩⟧ | l⟦c!⟨d⟩⟧ | k⟦d?(y) stop⟧\nassert y in {d}\nassert d at l: outputs = 0";
    assert_eq!(verdicts(&check(hennessy)), [Violated, Proved]);
}

#[test]
fn the_context_acts_only_at_places_that_it_knows() {
    let system = |told: &str| {
        format!("calculus dpi; public c; (new l, s)(at l c![s] | c![{told}]); assert secret s")
    };
    assert_eq!(verdicts(&check(&system("c"))), [Proved]);
    assert_eq!(verdicts(&check(&system("l"))), [Violated]);
}

#[test]
fn a_class_with_two_keys_keeps_its_bound_when_two_kinds_of_step_create_it() {
    let source = "calculus dpi; (new c, dir)(*(new s)(at s c![] | *dir![s]) | *dir?[t].go t.c?[]);
        assert c at s: outputs <= 1";
    assert!(proves(source, &by("channel and place")));
}

#[test]
fn a_channel_has_a_class_in_each_ambient_and_a_merge_adds_two_up() {
    let system = |last: &str| {
        format!(
            "calculus bioambients; (new m) *cell[*(new c)(c![] | *cell[c![] | {last}])];
            assert c in cell: outputs <= 1"
        )
    };
    assert!(proves(&system("0"), &by("channel and ambient")));
    assert!(!proves(&system("0"), &by("ambient")) && !proves(&system("0"), &by("channel")));
    assert!(!proves(&system("(merge+ m + merge- m)"), &by("channel and ambient")));
    assert_eq!(verdicts(&check(&system("(merge+ m + merge- m)"))), [Violated]);
}

#[test]
fn each_move_and_message_needs_its_own_arrangement() {
    let pairs = [
        ("enter n", "accept n", "beside"),
        ("merge+ n", "merge- n", "beside"),
        ("s2s n![]", "s2s n?[]", "beside"),
        ("local n![]", "local n?[]", "together"),
        ("exit n", "expel n", "inside"),
        ("c2p n![]", "p2c n?[]", "inside"),
        ("c2p n?[]", "p2c n![]", "inside"),
    ];
    for (first, second, right) in pairs {
        let first = format!("{first}.tau^done");
        for (arrangement, system) in [
            ("beside", format!("a[{first}] | b[{second}]")),
            ("together", format!("a[{first} | {second}]")),
            ("inside", format!("b[a[{first}] | {second}]")),
            ("around", format!("a[{first} | b[{second}]]")),
        ] {
            let source = format!("calculus bioambients; {system}; assert unreachable done");
            assert_eq!(
                verdicts(&check(&source)),
                [if arrangement == right { Violated } else { Proved }],
                "{system}"
            );
        }
    }
}

#[test]
fn a_merge_keeps_the_label_of_the_first_and_the_contents_of_both() {
    let source = "calculus bioambients; a[merge+ n] | b[merge- n | c![]];
        assert a: outputs = 0; assert top: x[a] = 1; assert top: x[b] = 1; assert c in a: outputs <= 1";
    assert_eq!(verdicts(&check(source)), [Violated, Proved, Violated, Proved]);
}

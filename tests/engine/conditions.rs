//! Conditions, `reachable`, and points that are named by a definition or an action.

use crate::*;
use Verdict::*;
use pitally::report::Method;

const MUTEX: &str = "Sem = p.v.Sem;
P1 = 'p.enter1.Crit1;  Crit1 = exit1.'v.P1;
P2 = 'p.enter2.Crit2;  Crit2 = exit2.'v.P2;
Sys = (P1 | P2 | Sem) \\ {p, v};
public *;
";

const READERS: &str = "def Idle(r) = r?[].Reader(r) + r?[].r?[].r?[].Writer(r);
def Reader(r) = tau.(r![] | Idle(r)) + tau.r![];
def Writer(r) = tau.(r![] | r![] | r![] | Idle(r));
(new r)(r![] | r![] | r![] | *Idle(r));
";

fn decide(system: &str, claims: &[(&str, Verdict)]) -> Report {
    let text: String = claims.iter().map(|claim| format!("assert {};\n", claim.0)).collect();
    let report = check(&format!("{system}{text}"));
    for (claim, verdict) in claims.iter().zip(verdicts(&report)) {
        assert_eq!(verdict, claim.1, "{}", claim.0);
    }
    assert_eq!(report.assertions.len(), claims.len());
    report
}

#[test]
fn can_both_be_in_the_critical_section() {
    let ways = [
        "never Crit1 and Crit2",
        "never exit1 and exit2",
        "never both exit1? and exit2?",
        "not (Crit1 and Crit2)",
        "!(Crit1 && Crit2)",
        "(Crit1 -> !Crit2)",
        "¬(Crit1 ∧ Crit2)",
        "Crit1 => not Crit2",
        "not Crit1 or not Crit2",
        "unreachable Crit1 and Crit2",
        "not reachable Crit1 and Crit2",
        "x[Crit1] + x[Crit2] =< 1",
        "2 >= x[Crit1] + 2*x[Crit2]",
        "never 2 * x[Crit1] > 0 and Crit2",
        "x[Crit1] + x[Crit2] != 2",
        "x['v] <= 1",
    ];
    let flawed = MUTEX.replace("| Sem)", "| Sem | Sem)");
    for (system, verdict, opposite) in [(MUTEX, Proved, Violated), (&flawed, Violated, Proved)] {
        let mut claims = ways.map(|way| (way, verdict)).to_vec();
        claims.push(("reachable Crit1 and Crit2", opposite));
        let report = decide(system, &claims);
        let source: String = claims.iter().map(|claim| format!("assert {};\n", claim.0)).collect();
        let ours = pitally::format(&format!("{system}{source}"), None, false).unwrap();
        assert_eq!(verdicts(&check(&ours)), verdicts(&report), "{ours}");
    }
}

#[test]
fn the_analysis_weighs_the_comparisons_of_a_case() {
    let claims = [
        ("x[Reader] > 0 implies x[Writer] = 0", Proved),
        ("never r: x[Reader:r] > 0 and x[Writer:r] > 0", Proved),
        ("reachable Reader and Writer", Violated),
    ];
    for assertion in decide(READERS, &claims).assertions {
        assert_eq!(assertion.method, Some(Method::Analysis), "{}", assertion.text);
    }
}

#[test]
fn a_definition_counts_each_thread_once_from_the_first_call_on() {
    decide(READERS, &[("x[Reader] <= 3", Proved), ("reachable x[Reader] = 3", Proved)]);
    let cells =
        "def Off = a?[].On + b?[].On; def On = c![].Off; def Two = Off | Off; def Four = Two | Two;
        Four | *a![] | *c?[];";
    decide(
        cells,
        &[("x[Off] + x[On] = 4", Proved), ("x[a?] <= 4", Proved), ("x[On] <= 3", Violated)],
    );
    let cell = "def Cell(c, v) = c![v].Cell(c, v); *(new c, v)(Cell(c, v) | *c?[w]);";
    decide(
        cell,
        &[("c: x[Cell] = 1", Proved), ("c != v at Cell", Proved), ("w in {v} at c?", Proved)],
    );
    let twice = "def P(a) = [a = b] a?[] + [a != c] a![]; P(b);";
    decide(twice, &[("reachable P", Proved)]);
    let error =
        pitally::check(&format!("{twice} assert x[P] <= 1;"), &Options::default()).unwrap_err();
    assert!(error.to_string().contains("twice"), "{error}");
}

#[test]
fn a_label_comes_before_a_definition_or_an_action_and_no_word_is_reserved() {
    decide(
        "a?[].b?^a[] | and![].not![].never![];",
        &[
            ("unreachable a", Proved),
            ("reachable a?", Proved),
            ("never: outputs = 0", Proved),
            ("not: outputs = 0", Proved),
            ("reachable and", Proved),
            ("never not", Proved),
            ("never never or (not)", Proved),
        ],
    );
}

#[test]
fn never_comes_before_a_place_unless_it_is_a_channel() {
    let system = |name| format!("calculus dpi; (new s)(at s {name}![] | at s b?^p[]);");
    decide(&system("a"), &[("never at s: p", Violated), ("reachable at s: p and a!", Proved)]);
    decide(
        &system("never"),
        &[("never at s: outputs <= 1", Proved), ("at s: never outputs <= 1", Violated)],
    );
}

#[test]
fn certificates_cover_conditions_and_runs_but_not_their_opposites() {
    let system = without(&model("beyond/peterson.pi"), "assert") + "\n";
    let claims =
        "assert never cs1 and cs2;\nassert reachable cs1 and P21;\nassert reachable P12 and P22;\n";
    let (source, options) = (system + claims, Options::default());
    let mut analysis = analyse(&source, &options);
    analysis.refute(&mut |_| {});
    let (report, certificate) = (analysis.report(), analysis.certificate());
    assert_eq!(verdicts(&report), [Proved, Proved, Violated]);
    assert!(!report.assertions[0].nets.is_empty() && report.assertions[1].run.is_some());
    let verified = |source: &str, certificate: &str| -> Vec<bool> {
        let audits = pitally::verify(source, &options, certificate).unwrap();
        audits.iter().map(|audit| audit.fault.is_none()).collect()
    };
    assert_eq!(verified(&source, &certificate), [true, true, false]);
    for (old, new, expected) in [
        ("never cs1 and cs2", "reachable cs1 and cs2", [false, true, false]),
        ("never cs1 and cs2", "never cs1 and P21", [false, true, false]),
        ("reachable cs1 and P21", "reachable cs2 and P12", [true, false, false]),
    ] {
        assert_eq!(
            verified(&source.replace(old, new), &certificate.replace(old, new)),
            expected,
            "{new}"
        );
    }
}

#[test]
fn a_closed_system_that_stalls_is_said_to() {
    let closed = MUTEX.replace("public *;", "");
    let report =
        decide(&closed, &[("never exit1 and exit2", Proved), ("reachable exit1", Violated)]);
    for assertion in report.assertions {
        assert!(
            assertion.caveats.iter().any(|caveat| caveat.text.contains("closed")),
            "{}",
            assertion.text
        );
    }
}

#[test]
fn what_cannot_be_read_is_corrected_or_refused_by_name() {
    let deep = format!("{}p{}", "(".repeat(10_000), ")".repeat(10_000));
    let wide: Vec<_> =
        (1..20).map(|n| format!("x[p] + {n}*x[q] != 9 and x[q] + {n}*x[P] != 9")).collect();
    for (claim, words) in [
        ("p", "`reachable p`"),
        ("p + q <= 1", "`x[p]`"),
        ("x[p] => 1", "`>=`"),
        ("0 <= x[p] <= 1", "two sides"),
        ("never p | q", "either `and` or `or`"),
        ("never p and never q", "an assertion for each"),
        ("a: reachable p", "before the subject"),
        ("mutex(p, q)", "`assert never p and q`"),
        ("never deadlock", "`assert no deadlock`"),
        ("P :[deadlock free]", "`assert no deadlock`"),
        ("never b!", "`b?`"),
        ("a: x[P] = 1", "`x[P:v]`"),
        ("P ~ Q", "mCRL2"),
        ("P ≈ Q", "mCRL2"),
        ("P [T= Q", "equivalence"),
        ("p implies eventually q", "temporal"),
        ("[] <> p", "temporal"),
        ("AG(not p)", "SPIN"),
        ("no starvation", "fairness"),
        ("terminates", "TyPiCal"),
        (&format!("never {deep}"), "too deeply"),
        (&format!("never {}", wide.join(" and ")), "too many cases"),
    ] {
        let source = format!("def P = a?^p[] + b?^q[]; def Q = a![]; P | Q;\nassert {claim};");
        let error = format!("{:?}", pitally::check(&source, &Options::default()).unwrap_err());
        assert!(error.contains(words), "{claim}: {error}");
    }
}

#[test]
fn the_outline_has_each_point_that_a_condition_names() {
    let source =
        format!("{READERS}assert never Reader and x[r!] > 1; assert no deadlock except Idle;");
    let mentions = pitally::outline(&source, None).unwrap().mentions;
    let named: Vec<_> =
        mentions.iter().map(|mention| (&*mention.label, mention.points.len())).collect();
    assert_eq!(named, [("Reader", 3), ("r!", 8), ("Idle", 5)]);
}

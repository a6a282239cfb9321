//! Texts as people paste them, each with the system that it means or the cause of its refusal.

use pitally::report::{CaveatKind, ChoiceKind, Severity, Verdict};
use pitally::{Analysis, Options, check, format};

/// The file, the same system in our notation, and words of a warning that must be given.
const READ: &[(&str, &str, &str)] = &[
    ("placeholder-pi", "(new k)(s![k].P | k?[u].Q) | s?[w].R; def P; def Q; def R", "placeholders"),
    ("placeholder-ambient", "ship[in port.P | Q] | port[R]; def P; def Q; def R", "placeholders"),
    ("pifra-undefined-process", "(new c)(c![m].Later | c?[u]); def Later", "placeholder"),
    ("ambient-definitions", "guest[in house] | house[open guest]", ""),
    ("ambient-capability-message", "<in dock.out dock> | (route).boat[route.0] | dock[]", ""),
    (
        "ccs-restriction",
        "def Door(knock, answer) = knock?[].answer![].Door(knock, answer);
         def Guest(knock, answer) = knock![].answer?[].Guest(knock, answer);
         def Sys = (new knock, answer)(Door(knock, answer) | Guest(knock, answer)); Sys",
        "`Sys` is taken",
    ),
    (
        "ccs-set-and-relabelling",
        "def Slot(put, take) = put?[].take![].Slot(put, take);
         def Two_Slots(put, take) = (new mid)(Slot(put, mid) | Slot(mid, take));
         Two_Slots(put, take)",
        "`Two-Slots` is taken",
    ),
    (
        "ccs-star-comment-silent",
        "def Gate = pay?[].pass![].Gate; def Rider = pay![].pass?[].Rider;
         def Sys = Gate | Rider; Sys; assert pay: outputs = 0",
        "`Sys` is taken",
    ),
    (
        "ccs-star-comment-refused",
        "def Gate = pay?[].Gate; def Sys = Gate | pay![]; Sys",
        "`Sys` is taken",
    ),
    (
        "ccs-internal-action-i",
        "tau.ring![] | ring?[].done![]; assert done: outputs = 0",
        "silent step",
    ),
    (
        "ccs-action-named-t",
        "def Timer = t?[].ring![]; def Sys = Timer | t![]; Sys; assert t: inputs = 0",
        "`Sys` is taken",
    ),
    ("wikipedia-braced-overline", "(new c)(c![m] | c?[u].u![c])", ""),
    ("wikipedia-rendered-overbar", "(new c)(c![m] | c?[u])", ""),
    ("reduction-arrow", "c![m] | c?[u].u![c]", "on the left"),
    ("restriction-v-for-nu", "(new c) c![m] | c?[u].u![]", "read as `νc`"),
    ("restriction-juxtaposed-names", "(new a, b)(a![b] | a?[x]) | a?[y].y![]", "side by side"),
    ("message-juxtaposed-names", "c![a, b] | c?[x, y].x![y]", "side by side"),
    (
        "pdf-angle-brackets-as-h-i",
        "(new c)(chmi?[] | c?[u].uhci?[])",
        "`h` and `i` for `⟨` and `⟩`",
    ),
    (
        "definition-name-bound-by-input",
        "def Reply = back![r]; ask?[r].Reply | ask![k] | back?[z].[z = k] hit![]; assert hit: outputs = 0",
        "not the one bound here",
    ),
    ("applied-pi-in-out", "(new c)(c![k] | c?[x])", "an output on `c`"),
    ("nil-letter-O", "(new c)(new d)(c![d] | c?[u])", ""),
    ("mismatch-hash", "def P(a) = a?[b].[b != a] a![b].P(a); P(c) | c![d]", ""),
    ("unknown-keyword-second-system", "def A = go?[].A; def B = go![].B; B", "`B` is taken"),
    ("jamesbound-nested-comment", "(new c)(c![c] | c?[u])", ""),
    ("jamesbound-name-starts-with-prime", "(new ˈc)(ˈc![m] | ˈc?[u])", ""),
    (
        "stargazer-port-lengths",
        "(new c)(A(c) | B(c)); def A(c) = c![c, _put]; def B(c) = c?[u, _2] + c?[_1, _2, _3]",
        "has the port of this input",
    ),
    (
        "findings-parameter-noise",
        "def Relay(src, dst) = src?[m].dst![m].Relay(src, dst); (new src, dst, v)(Relay(src, dst) | src![v])",
        "",
    ),
    ("skip-as-nil", "ring?[] | ring![]; assert all: inputs <= 1", ""),
    (
        "star-comment-inside-definition",
        "def Lock = get?[].put?[].Lock; def User = get![].put![].User;
         def Sys = Lock | User; Sys; assert work: inputs = 0",
        UNCHECKED,
    ),
    ("star-comment-after-action", "def Tick = tock?[]; Tick", "`Tick` is taken"),
    ("two-display-formulas", "def Up = rise?[].Down; def Down = fall?[].Up; Up", "`Up` is taken"),
    ("stackrel-unbraced", "def Clock = tick?[].Clock; Clock", "`Clock` is taken"),
    ("equals-def-equals", "def Clock = tick?[].Clock; Clock", "`Clock` is taken"),
    ("bracketed-path", "ship[in dock.out dock] | dock[]", ""),
    ("relabel-to-tau", "def Job = start?[].tau.Job; def Quiet = Job; Quiet", "`Quiet` is taken"),
    (
        "caal-project-file",
        "def Bell = ring?[].Bell; def Sys = Bell | ring![]; Sys",
        "`Sys` is taken",
    ),
    ("pseuco-restriction", "a?[].bad![] | (new a) b![]; assert bad: outputs = 0", "never used"),
    (
        "pseuco-inner-restriction",
        "(new a)(a![] | (new a) a?[].ok![]); assert ok: outputs = 0",
        "no step",
    ),
    (
        "pseuco-match",
        "def X(n, c) = c?[=n].ok![]; (new c)(c![1] | X(2, c)); assert ok: outputs = 0",
        "no step",
    ),
    ("proverif-nested-comment", "c![c]", "ProVerif shares"),
    ("proverif-equality-pattern", "c?[=k, x].c![x]", "ProVerif shares"),
    ("proverif-let", "c?[x].c![x]", "ProVerif shares"),
    ("proverif-private-channel", "(new d)(new s) d![s]; assert secret s", "no step"),
    ("pattern-warning", "public net; def A = net?[x, =x]; (new x) A", "never used"),
];

/// For a file whose assertion names what its right reading does not have.
const UNCHECKED: &str = "-";

/// The file, the system that it is read as, and the choice that this was.
const CHOICES: &[(&str, &str, ChoiceKind, &str)] = &[
    (
        "walrus-restriction-scope",
        "Gate(pay); def Gate(pay) = tau + pay?[].(new pay) Gate^4(pay); public *; assert unreachable 4",
        ChoiceKind::Scope,
        "only the name or the bracket",
    ),
    (
        "bang-before-name-is-output",
        "(new bell)(*bell?[] | tau); assert bell: outputs = 0",
        ChoiceKind::Form,
        "some authors mean an output",
    ),
    (
        "caret-output",
        "(new k)(post?[] | post?[m].m?[]); assert all: outputs = 0",
        ChoiceKind::Form,
        "the output of `y`",
    ),
    (
        "prefixes-without-dots",
        "def P = uv?[] + u?[]; def Q = u![].v![].w![]; P | Q; assert w: outputs = 0",
        ChoiceKind::Form,
        "dots left out",
    ),
    (
        "caret-in-name",
        "def A(c) = c?[].ok![]; def B(c) = c![]; def Sys = (new c)(A(c) | B(c)); Sys; assert ok: outputs = 0",
        ChoiceKind::Form,
        "part of the action's name",
    ),
    (
        "specification-taken-as-system",
        "def Left(m) = m![].work?[].Left(m); def Right(m) = m?[].Right(m); def Both(m) = Left(m) | Right(m);
         def Impl = (new m) Both(m); def Spec = work?[].Spec; Impl",
        ChoiceKind::System,
        "`Impl` is taken",
    ),
    (
        "answer-line-taken-as-system",
        "def One = a?[]; def Two = a?[] + a?[]; One",
        ChoiceKind::System,
        "`One` is taken",
    ),
];

const REFUSED: &[(&str, &str)] = &[
    ("ambient-co-capability", "`in_` is a co-capability"),
    ("co-capability-without-name", "`open_` is a co-capability"),
    ("value-sum-as-choice", "arithmetic"),
    ("sum-as-name", "arithmetic"),
    ("process-before-dot", "sequential composition"),
    ("juxtaposed-arguments", "`Relay` is given its arguments with no brackets, as in ABC"),
    ("push-and-pop", "`push` is a command of ABC"),
    ("two-terms-in-brackets", "one system, and this is a second"),
    ("proverif-tuple", "a whole tuple"),
];

fn pasted(name: &str) -> String {
    std::fs::read_to_string(format!("tests/pasted/{name}.txt")).unwrap()
}

/// A model in our notation, without comments or spaces.
fn plain(source: &str) -> String {
    let text = format(source, None, false).unwrap_or_else(|error| panic!("{source}\n{error}"));
    text.lines().flat_map(|line| line.split('#').next().unwrap().split_whitespace()).collect()
}

#[test]
fn every_file_is_listed() {
    assert_eq!(
        std::fs::read_dir("tests/pasted").unwrap().count(),
        READ.len() + CHOICES.len() + REFUSED.len()
    );
}

#[test]
fn each_is_read_as_the_system_that_it_means() {
    for (name, meaning, words) in READ.iter().copied() {
        let source = pasted(name);
        assert_eq!(plain(&source), plain(meaning), "{name}");
        if words == UNCHECKED {
            continue;
        }
        let report = check(&source, &Options::default()).unwrap();
        let warnings = report.diagnostics.iter().filter(|each| each.severity == Severity::Warning);
        // Where there is a verdict to carry it, the warning is its caveat.
        let caveats = report.assertions.iter().flat_map(|each| &each.caveats);
        let caveats = caveats.filter(|each| each.kind == pitally::report::CaveatKind::Reading);
        let said: Vec<_> =
            warnings.map(|each| &each.message).chain(caveats.map(|each| &each.text)).collect();
        match words {
            "" => assert!(said.is_empty(), "{name}: {said:?}"),
            _ => assert!(said.iter().any(|text| text.contains(words)), "{name}: {said:?}"),
        }
    }
}

#[test]
fn a_reading_that_was_a_choice_is_a_caveat_on_each_verdict() {
    for &(name, meaning, kind, words) in CHOICES {
        let source = pasted(name);
        assert_eq!(plain(&source), plain(meaning), "{name}");
        let report = check(&source, &Options::default()).unwrap();
        let [choice] = &report.reading.choices[..] else { panic!("{name}: {:#?}", report.reading) };
        assert!(choice.kind == kind && choice.text.contains(words), "{name}: {choice:#?}");
        for assertion in report.assertions {
            let mut caveats = assertion.caveats.iter();
            assert!(
                caveats
                    .any(|one| (one.kind, one.span.start)
                        == (CaveatKind::Reading, choice.span.start)),
                "{name}"
            );
        }
    }
}

#[test]
fn the_verdicts_are_those_of_the_tool_that_the_file_is_for() {
    let mut open = Options::default();
    open.open = Some(true);
    for (name, verdict) in [
        ("pseuco-restriction", Verdict::Violated),
        ("pseuco-inner-restriction", Verdict::Proved),
        ("pseuco-match", Verdict::Proved),
        ("proverif-private-channel", Verdict::Proved),
    ] {
        let report = check(&pasted(name), &open).unwrap();
        assert_eq!(
            (report.assertions[0].verdict, report.reading.choices.len()),
            (verdict, 0),
            "{name}"
        );
    }
    let diagnostics = check(&pasted("pattern-warning"), &open).unwrap().diagnostics;
    assert!(diagnostics.iter().all(|one| !one.message.contains("global")), "{diagnostics:#?}");
}

#[test]
fn the_others_are_refused_with_the_cause_alone() {
    for (name, cause) in REFUSED.iter().copied() {
        let errors = check(&pasted(name), &Options::default()).err().unwrap().diagnostics;
        assert!(errors.len() == 1 && errors[0].message.contains(cause), "{name}: {errors:#?}");
    }
}

#[test]
fn what_a_misreading_would_prove_is_violated() {
    for name in ["ccs-star-comment-silent", "ccs-internal-action-i", "ccs-action-named-t"] {
        let report = check(&pasted(name), &Options::default()).unwrap();
        assert_eq!(report.assertions[0].verdict, Verdict::Violated, "{name}");
    }
}

#[test]
fn a_run_shows_the_names_of_the_source() {
    let steps = |name| {
        let mut run = Analysis::new(&pasted(name), &Options::default()).unwrap().start();
        let mut texts = Vec::new();
        while let Some(step) = run.configuration(None).enabled.first().filter(|_| texts.len() < 5) {
            run.fire(&step.id).unwrap();
            texts.push(step.text.clone());
        }
        texts.join("; ")
    };
    assert_eq!(
        steps("ccs-restriction"),
        "Sys; Door; Guest; knock ← 'knock on knock#1; answer ← 'answer on answer#1"
    );
    let trip = steps("ambient-capability-message");
    assert!(
        trip.contains("<in dock.out dock>")
            && trip.contains("enters dock")
            && trip.contains("leaves dock"),
        "{trip}"
    );
}

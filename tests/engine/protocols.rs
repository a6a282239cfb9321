//! Open systems, facts and seals.

use crate::*;
use Verdict::*;
use pitally::report::CaveatKind;

fn refusal(source: &str) -> String {
    pitally::check(source, &Options::default())
        .err()
        .unwrap_or_else(|| panic!("{source}"))
        .to_string()
}

#[test]
fn the_gallery_is_proved() {
    for (source, name) in folder("protocols") {
        let report = check(&source);
        assert_eq!(doubts(&report), [""; 0], "{name}");
        let all = verdicts(&report);
        assert!(!all.is_empty() && all.iter().all(|&verdict| verdict == Proved), "{name}: {all:?}");
    }
}

#[test]
fn protocols_of_the_textbooks_are_decided() {
    for (source, name) in folder("../tests/fixtures/protocols") {
        let report = check(&source);
        assert_eq!(doubts(&report), [""; 0], "{name}");
        let all = verdicts(&report);
        let expected = if name.contains("flawed") { Violated } else { Proved };
        assert!(
            !all.is_empty() && all.iter().all(|&verdict| verdict == expected),
            "{name}: {all:?}"
        );
    }
}

#[test]
fn a_system_is_closed_unless_it_is_opened() {
    let source = "ask?[r].(new s) r![s]; assert secret s";
    let closed = check(source);
    assert!(closed.stalls && !closed.open && verdicts(&closed) == [Proved]);
    let mut options = Options::default();
    options.open = Some(true);
    for open in [pitally::check(source, &options).unwrap(), check(&format!("public ask; {source}"))]
    {
        assert!(open.open && !open.stalls && verdicts(&open) == [Violated]);
    }
}

#[test]
fn the_new_words_are_still_names() {
    let source = "def case(of) = of![]; public![] | expect?[] | go?[at].assume![at] | rule![] | case(public);
        assert public: outputs <= 2";
    let report = check(source);
    assert!(!report.open && verdicts(&report) == [Proved]);
}

#[test]
fn the_context_opens_and_makes_only_the_seals_that_it_has_the_key_for() {
    for (system, verdict) in [
        ("(new k) c![{s}k]", Proved),
        ("(new k) c![{s}k, k]", Violated),
        ("(new pk/sk) c![{s}pk, pk]", Proved),
        ("(new pk/sk) c![{s}sk, pk]", Violated),
        ("(new k, j) c![{{s}k}j, j]", Proved),
        ("(new k)(c![{s}k] | c?[{x}k].c![x])", Violated),
        ("(new k)(c![{s}k] | c?[{x, y}k].c![x])", Proved),
        ("(new pk/sk)(c![pk] | c?[{x}sk].x![s])", Violated),
        ("(new pk/sk)(c![pk] | c?[{x}pk].x![s])", Proved),
        // True but not yet proved: what it seals, it must have known when it sent the seal.
        ("(new k) c?[m].c![k].case m of {=k}c in c![s]", Unknown),
    ] {
        let source = format!("public c; (new s) {system}; assert secret s");
        assert_eq!(verdicts(&check(&source)), [verdict], "{system}");
    }
}

#[test]
fn an_expectation_is_proved_with_its_derivation() {
    let report = check(
        "rule G(y) if F(x, y); (new a, b)(assume F(a, b).c![b] | c?[v].expect G(v).expect F(v, v))",
    );
    assert_eq!(verdicts(&report), [Proved, Violated]);
    let reasons: Vec<_> =
        report.assertions[0].reasons.iter().map(|reason| &*reason.constraint.text).collect();
    assert_eq!(reasons, ["assume F(a, b)", "rule G(y) if F(x, y)", "G(v)"]);
}

#[test]
fn the_spi_calculus_is_read_as_printed() {
    let source = "A(M) ≜ cAB⟨{M}KAB⟩\nB ≜ cAB(x).case x of {y}KAB in F(y)\n(νKAB)(νM)(A(M) | B)\npublic cAB\nassert secret M\nassert y in {M}";
    assert_eq!(verdicts(&check(source)), [Proved, Proved]);
    // The key that the system restricts is the one that the definitions use.
    assert_eq!(verdicts(&check(&source.replace("public cAB", "public *"))), [Proved, Proved]);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let deep = format!("c![{}m{}]", "{".repeat(9), "}k".repeat(9));
    for (source, cause) in [
        ("assume F(a).expect F(a, a)", "has 2 arguments here, but 1 elsewhere"),
        ("rule F(x, z) if G(x); assume G(a)", "`z` is in the head"),
        ("public c; (new key) c![]; assert secret kye", "no name `kye`"),
        ("public k; (new k) c![k]", "only a free name can be public"),
        ("c?[x].[x in {pk}] c![]", "no restriction is called `pk`"),
        (&deep, "the limit is 8"),
    ] {
        assert!(refusal(source).contains(cause), "{source}: {}", refusal(source));
    }
}

#[test]
fn every_offer_leads_to_a_step() {
    let mut run = analyse(&model("faulty/needham-schroeder.pi"), &Options::default()).start();
    for id in ["1:1", "2:Alice =3", "4:2"] {
        run.fire(id).unwrap();
    }
    let (mut pending, mut whole) = (run.offers(None), Vec::new());
    while let Some(offer) = pending.pop() {
        if offer.complete {
            run.fire(&offer.id).unwrap();
            run.undo();
            whole.push(offer.id);
        } else {
            let next = run.offers(Some(&offer.id));
            assert!(!next.is_empty() && run.fire(&offer.id).is_err());
            pending.extend(next);
        }
    }
    assert!(whole.contains(&"3:Bob =6,5".to_owned()));
    assert!(run.offers(Some("9:9")).is_empty() && run.fire("3:Bob =6,99").is_err());
}

fn fault(name: &str) -> Report {
    check(&model(&format!("../tests/fixtures/faults/{name}")))
}

#[test]
fn the_context_makes_key_pairs() {
    let report = fault("context-key-pair.pi");
    assert_eq!(verdicts(&report), [Violated]);
    assert!(format!("{:?}", report.assertions[0]).contains("ext#1/ext#2 is a key pair"));
    for (system, verdict) in [
        // The second half comes only after the seal is made.
        ("net?[x].(d![{s}x] | net?[y].[x != y] d?[{z}y].net![z])", Violated),
        ("net?[x, y].(d![{x}x] | d?[m].case m of {z}y in [x != y] net![s])", Violated),
        // One half is the system's.
        ("net?[x].(d![{s}x] | d?[{z}k].net![z])", Proved),
        ("net?[y].(d![{s}k] | d?[{z}y].net![z])", Proved),
        // True but not proved: a name has one inverse, which the search respects.
        ("net?[x, y].[x != y] (d![{x}x, {x}x] | d?[{u}y, {v}x].net![s])", Unknown),
    ] {
        let source = format!("public net; (new s, d, k) {system}; assert secret s");
        assert_eq!(verdicts(&check(&source)), [verdict], "{system}");
    }
}

#[test]
fn paths_are_equal_if_their_capabilities_and_names_are() {
    for name in ["paths-equal.amb", "paths-differ.amb"] {
        assert_eq!(verdicts(&fault(name)), [Violated], "{name}");
    }
    // What stays unknown would use up a whole search.
    let mut options = Options::default();
    options.search_budget = Some(200);
    let check = |source: &str| pitally::check(source, &options).unwrap();
    for (system, equal, differ) in [
        ("<in a> | <in a>", Proved, Violated),
        ("<in a> | <in b>", Violated, Proved),
        ("<in a> | <out a>", Violated, Proved),
        ("<a> | <in a>", Violated, Proved),
        ("!(new n)<in n>", Violated, Unknown),
    ] {
        let source = format!(
            "calculus ambients; {system} | (x).(y).x^e.y; assert x = y at e; assert x != y at e"
        );
        assert_eq!(verdicts(&check(&source)), [equal, differ], "{system}");
    }
    // The names in a path that stands under a capability are not kept, so nothing is claimed.
    let nested = "calculus ambients; !(new n)<in n> | (u).(v).(m[<in u, in v> | (x, y).x^e.y]); assert x = y at e";
    assert_eq!(verdicts(&check(nested)), [Unknown]);
}

fn doubts(report: &Report) -> Vec<&str> {
    let caveats = report.assertions.iter().flat_map(|assertion| &assertion.caveats);
    caveats
        .filter(|caveat| caveat.kind == CaveatKind::Cryptography)
        .map(|caveat| &*caveat.text)
        .collect()
}

#[test]
fn a_proof_says_where_a_seal_may_be_more_than_sent_and_opened() {
    let says = |report: Report, place: &str| {
        assert_eq!(verdicts(&report), [Proved], "{place}");
        assert!(
            matches!(doubts(&report)[..], [text] if text.contains(place)),
            "{:?}",
            doubts(&report)
        );
    };
    says(fault("hash-as-key.pi"), "`{n}h` may be used as a key in `{s}k`");
    says(fault("hash-compared.pi"), "`{pw}h` may be compared in `[x = y]`");
    let beside = |system: &str, claim: &str| {
        check(&format!(
            "public net; (new h/nobody, n, s, d, e)(net![h, n] | d![{{n}}h] | {system}); assert {claim}"
        ))
    };
    for (system, place) in [
        ("d?[y].net?[=y].net![s]", "compared at `net?[=y]`"),
        ("d?[y].(e![{n}h] | e?[=y].net![s])", "compared at `e?[=y]`"),
        ("e![{{n}h}e] | net?[x].e?[{=x}e].net![s]", "compared at `e?[{=x}e]`"),
        ("d?[y].net?[{z}y].net![s]", "key in `net?[{z}y]`"),
        ("d?[y].y![s]", "channel or a place in `y![s]`"),
        ("d?[y].assume F(y)", "argument in `assume F(y)`"),
    ] {
        says(beside(system, "secret s"), place);
    }
    says(beside("d![{n}h] | d?[x].d?[y].e!^l[x, y]", "x != y at l"), "compared at `e![x, y]`");
    // A seal never equals a plain name, and one that the context chose is as good as any equal to it.
    for system in [
        "d?[y].[y = n] net![s]",
        "net![{n}h] | net?[k].assume F(k)",
        "d?[y].net![y] | net?[u, v].[u = v] net![{n}u]",
    ] {
        let report = beside(system, "secret s");
        assert!(verdicts(&report) == [Proved] && doubts(&report).is_empty(), "{system}");
    }
}

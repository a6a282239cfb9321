//! What is said about bad and doubtful input, and where.

use super::parsed;
use crate::syntax::{Diagnostic, Notation, parse};

/// Each diagnostic must be at the given text, and say the given words in its message or its help.
#[track_caller]
fn check(source: &str, diagnostics: &[Diagnostic], expected: &[(&str, &str)]) {
    assert_eq!(diagnostics.len(), expected.len(), "{source}\n{diagnostics:#?}");
    for (diagnostic, (place, words)) in diagnostics.iter().zip(expected) {
        let said = format!("{} {}", diagnostic.message, diagnostic.help.as_deref().unwrap_or(""));
        assert_eq!(&source[diagnostic.span.start..diagnostic.span.end], *place, "{source}\n{said}");
        assert!(said.contains(words), "{source}\n{said}");
    }
}

#[track_caller]
fn refused(source: &str, expected: &[(&str, &str)]) -> Vec<Diagnostic> {
    let errors = parse(source, None).expect_err(source);
    check(source, &errors, expected);
    errors
}

#[track_caller]
fn remarked(source: &str, expected: &[(&str, &str)]) {
    check(source, &parsed(source).diagnostics, expected);
}

#[test]
fn several_errors_are_found_in_one_pass() {
    refused(
        "(a![] | b?[x.x![] | c!^[] | d![] e![] | Nope);\nasert a: x[1] = 1;\nassert a: output <= 1;\npartition by chanel",
        &[
            (".", "expected `]`"),
            ("[", "expected a label"),
            ("e", "expected `|`"),
            ("Nope", "not defined"),
            ("asert", "did you mean `assert`?"),
            ("output", "did you mean `outputs`?"),
            ("chanel", "did you mean `channel`?"),
        ],
    );
    let errors = parse(&"a!^[] | ".repeat(100), None).unwrap_err();
    assert_eq!((errors.len(), &*errors[20].message), (21, "there are more errors from here on"));
}

#[test]
fn brackets() {
    let errors = refused("a![] | (b![] | (c![]);", &[("", "expected `)`")]);
    assert_eq!(errors[0].related.as_ref().unwrap().0.start, 7);
    refused("a![]) | b![]]", &[(")", "closes nothing"), ("]", "closes nothing")]);
    refused("n[(in m]", &[("]", "expected `)`")]);
    refused("a![] /* b![]", &[("/*", "never closed")]);
}

#[test]
fn a_slip_is_not_read_as_another_notation() {
    refused("a![] b![]", &[("b", "expected `|`")]);
    refused("tua.a![]", &[(".", "expected `!` or `?`")]);
    refused("a![] | b!", &[("", "expected `[`")]);
    refused("def server(x) = x![]; servr(a)", &[("servr", "did you mean `server`?")]);
    refused("(new a) a![x; y]", &[(";", "expected `]`")]);
    refused("(\u{304}a![])", &[("\u{304}", "U+0304")]);
    refused("a![] § b![]", &[("§", "U+00A7")]);
    refused(r"\send{a}", &[(r"\send", "macros")]);
    assert!(parse("$x.x'<x>.0", Some(Notation::Pitally)).is_err());
}

#[test]
fn statements() {
    refused("# nothing", &[("", "no system")]);
    refused("def A = a![]", &[("A", "no system")]);
    refused("a![]; b![]", &[("b", "a second")]);
    refused("0; partition auto; partition by holder", &[("partition by holder", "one partition")]);
    refused("0; assert a x[1] <= 1", &[("x", "after the subject")]);
    refused("def A(x = x![]; A(a)", &[("=", "expected `)`")]);
}

#[test]
fn definitions() {
    refused("def A(x) = 0; A(a, b)", &[("A", "takes 1 argument, but is given 2")]);
    refused("def A = 0; def A = 0; A", &[("A", "defined twice")]);
    refused("def A(x, x) = a?[y, y]; 0", &[("x", "twice"), ("y", "twice")]);
    refused("def A = B + a![]; def B = (new x)[x = x] A; 0", &[("A", "unguarded recursion")]);
    refused(
        "def A = a![] | A; def B = A; B + *c?[]",
        &[("B", "a call of a parallel"), ("*c?[]", "a replication")],
    );
    refused("def A = 0; A.a![]", &[(".", "no continuation")]);
}

#[test]
fn labels() {
    refused("a!^l[] | b!^l[]", &[("b!^l[]", "`l` is used twice")]);
    refused("*^l a!^l''[]", &[("a!^l''[]", "three points")]);
    refused("a![]; assert a: x' <= 1", &[("x'", "expected an integer")]);
    refused("n^top[]", &[("n^top", "cannot be a label")]);
}

#[test]
fn each_calculus_keeps_to_its_own() {
    refused(
        "calculus ambients; a[inn b | c![]] + b[]",
        &[("inn", "did you mean `in`?"), ("!", "no channels"), ("+", "no choice")],
    );
    refused("calculus ambients; def A = n[A]; A", &[("A", "recursive")]);
    refused("calculus ambients; n[x.in m]", &[("x", "no input binds it")]);
    refused("A = n^l[]\nA | A", &[("n^l", "written out at each use")]);
    refused("n[]; partition by channel", &[("partition by channel", "`ambient`")]);
    refused("n[]; assert instance of n: x[1] = 1", &[("instance", "an ambient's label")]);
    refused("a![]; partition by parent", &[("partition by parent", "`channel`")]);
    refused("a![]; assert 1 in 2: x[1] = 1", &[("2", "only ambients")]);
}

#[test]
fn two_readings_are_reported_only_where_they_differ() {
    remarked("νx.x<> | x()", &[("x", "ending at the next")]);
    remarked("νx.x<> | y().νx.x()", &[]);
    remarked("new x in x<> | x()", &[("x", "covering all")]);
    remarked("new x in x<> | y()", &[]);
    remarked("a.0 + b.0 | c.0", &[("+", "binding tighter")]);
    remarked("[x=y]a<x>.0 | b(x).0", &[("x=y", "in pifra")]);
    remarked("ā(x).0", &[("ā(x)", "plain output")]);
    remarked("a'<x>.0", &[("a'", "prime")]);
    remarked("(#a)(a![] | b![])", &[("b", "closed")]);
    remarked("def A = B; def B = a![]; (new a) A", &[("a", "global name")]);
    remarked("def A = a![]; A | (new a) a![]", &[]);
}

#[test]
fn what_is_not_supported_is_named() {
    for (source, place, words) in [
        ("c<f(x)> | c(y)", "(", "`f(…)` applies a function symbol"),
        ("new k; out(c, senc(m, k))", "(", "`senc(…)` applies a function symbol"),
        ("c(x).d⟨x − y⟩", "−", "`−` is arithmetic"),
        ("B[n] := put?.B[n+1]\nB[z]", "n+1", "arithmetic"),
        ("c(x).if x > 3 then d<x+1>", ">", "condition on data"),
        ("c?0.0 | c!0.0", "0", "number cannot be bound"),
        ("c!\"hello\".0 | c?x", "\"", "string"),
        ("(a!.1 | a?.0)", "1", "termination"),
        ("A = 2.a.A;", "2", "timed"),
        ("agent A = a.@;", "@", "divergence"),
        ("agent A(P) = a.P; agent B = A(B);", "P", "stands for a process"),
        ("(νx:T)(x<a>)", ":", "no types"),
        ("l̄⟨t f⟩ | l(x, y)", "f", "side by side"),
        ("run (new x:^[] (x![] | x?[] = ()))", "run", "looks like Pict"),
        ("~a.0 | a.0", "~", "no sign of an action"),
        ("x̄(νy).P | x(z)", "ν", "made inside"),
        ("x̄⟨(νy)y⟩ | x(z)", "(", "made inside"),
        ("x<new y> | x(z)", "y", "made inside"),
        ("a<b> | a(x) -- receive", "-", "its line to itself"),
        ("a<b> | a(x) % receive", "%", "its line to itself"),
        ("μX.a.X", "μX", "recursive process"),
        ("rec X.a.X", "X", "recursive process"),
        (r"\sum_{i} a_i.P", r"\sum_{i}", "family"),
        ("a.P | … | a.Q", "…", "left out"),
        ("x<y>.P{y/z}", "{", "substitution"),
        (r"ship[\overline{in} port]", r"\overline{in}", r"`\overline{in}` is a co-capability"),
        ("ship[ōpen ship] | open ship", "ōpen", "co-capability"),
        ("cell[enter n] | mol[accept n]", "enter", "BioAmbients"),
        ("VM = coin -> VM", "-", "CSP"),
        ("active proctype A() { c!1 }", "proctype", "Promela"),
        ("act a; init a.a;", "act", "mCRL2"),
        ("Please analyse the model of my lecture.", "analyse", "no notation that pitally reads"),
        ("(a.0 | 'b.0)[b/a]", "[b/a]", "one name"),
        ("A = a.A[b/tau];", "tau", "only names"),
        ("A = a.A; Sys = A | A[tau/a];", "a", "in one use of a definition"),
        ("A = a.Work.A;", "Work", "sequential composition"),
        ("(a.0 | b.0).c.0", ".", "sequential composition"),
        ("box['open] | open box", "'open", "co-capability"),
        ("box[coopen.0] | open box", "coopen", "co-capability"),
        ("box[open] | open box", "open", "no name after it"),
        ("a?[n].b![n+1]", "n+1", "arithmetic"),
        ("def C(n+1) = dec?[].C(n); C(z)", "n+1", "arithmetic"),
        ("X := c?n.c?(n+1).0\n(X) \\ {c}", "n+1", "arithmetic"),
        (r"(c(1)!.0 | d!.0) \ {c}", "(", "index of a channel"),
        ("X[c] := (c!.0 | a?.0) \\ {a}\nX[a]", "a", "depends on its argument"),
        ("free c. process in(c, x); let (a, b) = x in 0", "let", "tuple"),
        ("free c. process in(c, x); let y = f(x) in 0", "(", "function symbol"),
        ("free c. process let y = c in new c; out(c, y)", "y", "bound anew"),
        (r#"[{"ccs": "A = 0;"}, {"ccs": "B = 0;"}]"#, "\"", "several projects"),
        (r"(a.0 | 'a.0) \ L", "L", "no set"),
        ("foo A = go.A", "foo", "no statement starts with `foo`"),
    ] {
        refused(source, &[(place, words)]);
    }
}

#[test]
fn a_message_quotes_the_characters_of_the_source() {
    refused("x(y).⟩", &[("⟩", "`⟩`")]);
    refused(r"x(y).\rangle", &[(r"\rangle", r"found `\rangle`")]);
}

#[test]
fn what_plays_no_part_is_reported() {
    remarked("(new a, b, c) b![]", &[("a", "`a` and `c` are restricted, but never used")]);
    remarked("def A = B; def B = a![]; def C = 0; C", &[("A", "`A` and `B` are never called")]);
    remarked("A ≜ a[]\nb[]", &[("A", "never called")]);
    remarked("def A = x![]; a?[x].A", &[("x", "global name")]);
}

#[test]
fn a_word_with_two_readings_is_reported() {
    remarked("x̄ab | x(y)", &[("x̄ab", "one name")]);
    remarked("x<ab> | x(y)", &[]);
    remarked("P = a(x)\nP^3 | a<b>", &[("P^3", "a number of copies")]);
    remarked("P = a(x)\nP^3 | a<b>\nassert unreachable 3", &[]);
    remarked("ν a b.(a<b> | a(x))", &[("a", "one more restricted name")]);
    remarked("c̄oin | coin.0", &[("c̄oin", "an output on `coin`")]);
    remarked("vx.(x<a> | x(y))", &[("vx", "`v` for `ν`")]);
    remarked("c?n.d!m + n", &[("d!m", "sum of values")]);
    remarked("a![n+1]", &[("n+1", "not as a sum")]);
    remarked("t.'a.0 | a.0", &[("t", "silent step")]);
    remarked("A = t.'a.A;\nA", &[("t", "an action")]);
    remarked("(^t)(t.0 | 't.0)", &[("t", "not as an input")]);
    remarked("A = a.A;\n*'a | A\nA", &[("*'a | A", "a comment")]);
    remarked(r"(a.0 | a!.0) \ {a}", &[("a", "no sign")]);
}

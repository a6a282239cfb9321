//! Each way of writing a term gives the tree of its plain form.

use super::{parsed, shape};
use crate::syntax::ast::{Process, Strategy};
use crate::syntax::{Notation, clean, format, nearest, parse_partition};

#[track_caller]
fn check(notation: Notation, pairs: &[(&str, &str)]) {
    for (source, plain) in pairs {
        let read = parsed(source);
        assert_eq!(read.notation, notation, "{source}");
        assert_eq!(shape(&read.file), shape(&parsed(plain).file), "{source}");
    }
}

#[test]
fn ours() {
    check(
        Notation::Pitally,
        &[
            ("a![] | b!^1[] | *c![] | d!^{4'}[]", "a!^2[] | b!^1[] | *^3 c!^4[] | d!^4'[]"),
            ("*c![] | d!^1'[]", "*^2 c!^3[] | d!^1'[]"),
            ("*(a?[x].0) | *^l a?[]", "*a?^1[x] | *^l a?^2[]"),
            ("(ν a) a![] + b?[] | c![]", "(((new a) a![]) + b?[]) | c![]"),
            ("[a ≠ b] a![] | b![];", "([a != b] a![]) | b![]"),
            ("A | a![]; def A() = tau", "A^1 | a!^2[]; def A = tau^3.0"),
            (
                "def A = tau\ndef B = A; B\nassert unreachable 1",
                "def A = tau; def B = A; B; assert unreachable 1;",
            ),
            (
                "a![]; assert a: x1 + 2·x₁ + 2x12' ≤ born",
                "a![]; assert a: x[1] + 2*x[1] + 2*x[12'] <= 1",
            ),
            ("a![]; assert a: x13:p − x5@3 = 3·born", "a![]; assert a: x[13:p] - x[5@3] = 3"),
            (
                "a![]; assert a: y3,1 + z_{3,1} ≥ ygo + y4,* + z*,2",
                "a![]; assert a: y[3,1] + z[3,1] >= y[go] + y[4,*] + z[*,2]",
            ),
            ("a![]; assert a: 2x[1] + x[1]*3 == 1", "a![]; assert a: 2*x[1] + 3*x[1] = 1"),
        ],
    );
}

#[test]
fn out_of_a_pdf_or_latex() {
    check(
        Notation::Pitally,
        &[
            ("∗1(ν a)(a!2[] | ∗a?4[].a!5[]),", "*^1 (new a)(a!^2[] | *a?^4[].a!^5[])"),
            ("∗6m?7[].r!8[]", "*^6 m?^7[].r!^8[]"),
            ("(ν ln+1) ln+1!8[c′′, c₁’, 𝑥, ﬁn]", "(new lnplus1) lnplus1!^8[c'', c1', x, fin]"),
            ("∗\u{305}¹²a!³[]", "*^12 a!^3[]"),
            (
                r"\[\overline{\ast}^{1}(\nu\;a)\mathrm{give\_id}!^{2}[l_{n+1}, c^{\prime}]\]",
                "*^1 (new a) give_id!^2[l_nplus1, c']",
            ),
            ("s1[ !open2 g.0 | !(k)3.in4 k.0 | < k >5]", "s^1[!open^2 g | !(k)^3.in^4 k | <k>^5]"),
        ],
    );
}

#[test]
fn textbooks() {
    let exchange = "(new x)(x![y] | x?[z].z![z])";
    check(
        Notation::Textbook,
        &[
            ("(νx)(x̄⟨y⟩.0 ∥ x(z).z̄z)", exchange),
            ("νx.(x<y> || x(z).'z<z>)", exchange),
            ("new x in x<y> | x(z).z¯z", exchange),
            ("new x (¯x y | x(z).z<z>.nil)", exchange),
            ("(x)(x̄y | x(z).z̄z).", exchange),
            (r"$(\nu x)(\overline{x}\langle y\rangle.\mathbf{0} \mid x(z).\bar z z)$", exchange),
            ("(new x)(x!y | x?z.z!z)", exchange),
            ("νxνy.x<y>", "(new x)(new y) x![y]"),
            ("a.b + ā.τ | !a(x).0 | !'a", "a?[].b?[] + a![].tau | *a?[x] | *a![]"),
            ("(νx')x'<y>.0", "(new x') x'![y]"),
            ("A(x) ≜ x(y).A⟨y⟩\nA(a)", "def A(x) = x?[y].A(y); A(a)"),
            ("P | Q where P def= a.P, Q ≝ 'a.Q", "P | Q; def P = a?[].P; def Q = a![].Q"),
            ("a(x).if x = b then x<> else 0", "a?[x].([x = b] x![] | [x != b] 0)"),
            ("c̄oin.p̄ub | coin.0", "coin![].pub![] | coin?[]"),
            ("āck | ack.a", "ack![] | ack?[].a?[]"),
            ("(νout)(ōut | c<out>)", "(new out)(out![] | c![out])"),
            ("c̄msg | c(x) | reply(y)", "c![msg] | c?[x] | reply?[y]"),
            ("x̄y | x(z).y(w) | xy(z)", "x![y] | x?[z].y?[w] | xy?[z]"),
            (r"\bar{c}\langle a\rangle \mid {!}c(x){.}0", "c![a] | *c?[x]"),
            ("x̄[y].0 | x(z).0", "x![y] | x?[z]"),
            ("![x=y]x<>", "*[x = y] x![]"),
        ],
    );
}

#[test]
fn other_tools() {
    check(
        Notation::Pifra,
        &[
            (
                "P = in(x).out'<x>.new(y).tau(z).P\n(P | P)",
                "def P = in?[x].out![x].new?[y].tau?[z].P; P | P",
            ),
            ("$x.a<x>.0 | x'<1>.0", "(new x) a![x] | x![1]"),
        ],
    );
    check(
        Notation::JamesBound,
        &[
            ("c!x.c?(a, b) ‖ d! | P\nP := c?.zero", "c![x].c?[a, b] | d![] | P; def P = c?[]"),
            ("ν(s, v).*(s(x).v⟨x⟩) | t()", "(new s, v) *s?[x].v![x] | t?[]"),
        ],
    );
    check(Notation::Stargazer, &[("new a,b.B[a]@(-1,+2)", "(new a, b) B(a); def B(_1) = 0")]);
    check(
        Notation::Mwb,
        &[
            ("agent A = (\\a)a.(\\x)'x.[a]t.0\nA<b>", "def A(a) = a?[x].x![a].tau; A(b)"),
            ("agent A = t.A\ncheck A (nu X.\n<t>X)\nA | A", "def A = tau.A; A | A"),
            ("(~x)'x<y>", "(new x) x![y]"),
        ],
    );
    check(
        Notation::Pisa,
        &[
            ("(#a)(a?[x;y]x![] | a![a,a])", "(new a)(a?[x, y].x![] | a![a, a])"),
            ("a?[x]x![]", "a?[x].x![]"),
        ],
    );
}

#[test]
fn ambients_are_recognised() {
    for term in ["n[]", "Home[0]", "in[in in.out out] | open open", "(x).<x>", "new n in n[in m]"] {
        let declared = parsed(&format!("calculus ambients; {term}")).file;
        assert_eq!(shape(&parsed(term).file), shape(&declared), "{term}");
    }
    let read = parsed("!open n | !(x) | !in n | !^l open n").file.system;
    let replicated = |node: &Process| matches!(node, Process::Prefix { replicated: true, .. });
    assert_eq!(
        read.children().iter().map(replicated).collect::<Vec<_>>(),
        [true, true, false, false]
    );
}

#[test]
fn a_point_spans_its_own_text_in_the_source_as_given() {
    let source = "\u{feff}```pi\r\n(ν\u{a0}é) *é?\u{200b}¹[x].\\mathit{A}(x) | *^l 名![];\r\ndef A(y) = 0\r\n```";
    let file = parsed(source).file;
    let spans = file.system.nodes().filter_map(Process::label).map(|label| label.span);
    let texts: Vec<_> = spans.map(|span| &source[span.start..span.end]).collect();
    assert_eq!(texts, ["*é?\u{200b}¹[x]", "\\mathit{A}(x)", "*^l", "名![]"]);
}

#[test]
fn formatting_lays_out_branches_and_comments() {
    let source = "// Two users.\n\nA(l) = l().A(l) /* again */\n(νl)(A(l) // one\n| A(l) |\n// the lock\nl<>)\nassert l:x[5]≤1";
    let expected = "# Two users.\n\ndef A(l) = l?[].A(l); # again\n\n(new l)\n( A(l) # one\n| A(l)\n# the lock\n| l!^5[] );\n\nassert l: x[5] <= 1;\n";
    assert_eq!(format(source, None, false).unwrap(), expected);
}

#[test]
fn formatting_drops_invisible_characters_from_comments() {
    assert_eq!(format("/*a\u{200b}\nb*/ 0", None, true).unwrap(), "# a\n# b\n0;\n");
}

#[test]
fn formatting_keeps_the_labels_that_matter() {
    let source = "*^r a![] | *^s b?[] | *^t c![] | d!^d[] | e!^e[]; partition by channel, d by d; assert unreachable r''; assert rec_t: outputs = 1";
    let text = format(source, None, false).unwrap();
    assert_eq!(text.lines().next(), Some("*^r a![] | *^s b?[] | *^t c![] | d!^d[] | e![];"));
}

#[test]
fn the_partition_option() {
    for text in ["channel, 1 by (v, w)", "by channel, 1 by (v, w)"] {
        let partition = parse_partition(text).unwrap();
        assert_eq!((partition.strategy, partition.keys[0].1.len()), (Strategy::Channel, 2));
    }
    assert_eq!(parse_partition("auto").unwrap().strategy, Strategy::Auto);
    assert!(
        ["", "by", "channel,", "channel holder"].iter().all(|text| parse_partition(text).is_err())
    );
}

#[test]
fn shown_text_and_suggestions() {
    assert_eq!(clean("assert\u{a0}a: # why\r\n\tout\u{200b}puts ≤ 1"), "assert a: outputs ≤ 1");
    assert_eq!(nearest("clel", ["lock", "cell"]), Some("cell"));
    assert_eq!(nearest("a", ["b", "lock"]), None);
}

#[test]
fn ccs() {
    check(
        Notation::Ccs,
        &[
            (r"a.'b.0 \ {b} | (b.0)\b", "a?[].b![].(new b) 0 | (new b) b?[]"),
            ("A = a.A; * why\nA[b/a]", "def A(a) = a?[].A(a); A(b)"),
            (r"((a.0 | 'b.0)\{b})[b/a]", "(new b')(b?[] | b'![])"),
            ("A = a.'b.A;\nA[b/a, a/b]", "def A(b, a) = a?[].b![].A(b, a); A(a, b)"),
            (r"(\overline{a} \mid a) \setminus \{a\}", "(new a)(a![] | a?[])"),
            ("L = {a}\n(ā | a)∖L", "(new a)(a![] | a?[])"),
            ("A = a.0 + b.0 | c.0;\nA", "def A = a?^1[] + tau^5.(b?^2[] | c?^3[]); A^4"),
        ],
    );
    check(
        Notation::Pseuco,
        &[
            (r"a!.0 | a?.i.0 \ {a}", "a![] | (new a) a?[].tau"),
            (r"(a!.b!.c!.0) \ {*, b}", "(new a, c) a![].b![].c![]"),
            ("a?x.when (x != b) x!.0", "a?[x].[x != b] x![]"),
        ],
    );
}

#[test]
fn applied_pi() {
    check(
        Notation::Applied,
        &[
            ("new c; (out(c, (a, b)); 0) | !in(c, (x: t, y: t))", "(new c)(c![a, b] | *c?[x, y])"),
            ("new c; out(c, a); 0 | in(c, x)", "(new c) c![a].(0 | c?[x])"),
            ("let P(c: channel) = in(c, x).\nprocess P(d)", "def P(c) = c?[x]; P(d)"),
        ],
    );
}

#[test]
fn only_the_left_of_an_arrow_is_read() {
    let arrows = [
        "→",
        "⟶",
        "≡",
        "->",
        "-τ->",
        r"\to",
        r"\equiv",
        r"\xrightarrow{\tau}",
        r"\stackrel{\tau}{\longrightarrow}",
    ];
    for arrow in arrows {
        let source = format!("x<y> | x(z) {arrow} P{{y/z}}\n {arrow} (Q |\n R)\nassert z in {{y}}");
        check(Notation::Textbook, &[(&source, "x![y] | x?[z]; assert z in {y}")]);
    }
    check(Notation::Textbook, &[("A ≡ a.A\nTEST A\nWITH a.0", "def A = a?[].A; A")]);
}

#[test]
fn abbreviations_are_written_out() {
    for (source, plain) in [
        ("A ≜ k[]\n(νk) A", "(new k) k[]"),
        ("go(M) ≜ n[M]\ngo(in a.out a)", "n[in a.out a]"),
        ("take n.P ≜ open n.P\ntake a.take b.c[]", "open a.open b.c[]"),
        ("mv in n.P ≜ (νk) k[in n.P]\nmv in k.k[]", "(new k') k'[in k.k[]]"),
        ("n↓[P] ≜ n[P | !open in]\na↓[b[]]", "a[b[] | !open in]"),
        ("get c (x).P ≜ open c.(x).P\nget d (y).y[]", "open d.(y).y[]"),
        ("n be m.P ≜ m[out n.P] | in m\na be b.c[]", "b[out a.c[]] | in b"),
    ] {
        let [read, plain] = [source, plain].map(|text| format(text, None, false).unwrap());
        assert_eq!(read, plain, "{source}");
    }
}

#[test]
fn colour_codes_are_skipped() {
    check(Notation::Pitally, &[("\u{1b}[1;32ma\u{1b}[0m![\u{1b}[Kb]", "a![b]")]);
}

/// Each source is rewritten as its plain form is, but for comments.
#[track_caller]
fn rewritten(pairs: &[(&str, &str)]) {
    let plain = |text: &str| -> String {
        let text = format(text, None, false).unwrap_or_else(|errors| panic!("{text}\n{errors:#?}"));
        text.lines().flat_map(|line| line.split('#').next().unwrap().split_whitespace()).collect()
    };
    for (source, expected) in pairs {
        assert_eq!(plain(source), plain(expected), "{source}");
    }
}

#[test]
fn the_signs_of_a_definition_and_what_stands_between_definitions() {
    let signs = [
        "=def=",
        "=df",
        "=_{def}",
        "=^{def}",
        r"\overset{def}=",
        r"\stackrel\triangle=",
        r"\stackrel{\text{def}}{:=}",
        r"\stackrel{def}{ \equiv }",
    ];
    for sign in signs {
        rewritten(&[(&format!("A {sign} a.A"), "def A = a?[].A; A")]);
    }
    for source in [
        "$A = a.B$\n$B = b.A$",
        "$$\nA = a.B\n$$\n$$\nB = b.A\n$$",
        "$A = a.B$, $B = b.A$.",
        "A = a.B\n=====\nB = b.A",
        "=== Clock ===\nA = a.B;\n______\nB = b.A;",
        "A = a. * wait.\n B * then\n;\nB = *nothing\n b.A;",
        "agent A = a.B\nagent B = b.A\nstep A\n0\n1\nquit",
        "agent A = a.B;\neq(A, B);\nfalse\nagent B = b.A;",
        r#"[{"title": "ccs", "properties": [{"a": "}"}], "ccs": "* é \"x\"\r\nA = \u0061.B;\n\tB = b.A;"}]"#,
    ] {
        rewritten(&[(source, "def A = a?[].B; def B = b?[].A; A")]);
    }
    rewritten(&[
        ("$$ $x.$y.x'<y>.0 $$", "(new x)(new y) x![y]"),
        ("A =df.A", "def A = df?[].A; A"),
        ("A = a.0 | *b.0\n | c.0;", "def A = a?[] | *b?[] | c?[]; A"),
        ("a.skip | 'skip", "a?[].skip?[] | skip![]"),
        (
            "{\"ccs\": \"A = (a.0) \\\\ {a};\"}\nassert a: inputs <= 1",
            "def A = (new a) a?[]; A; assert a: inputs <= 1",
        ),
    ]);
}

#[test]
fn the_comment_of_a_skipped_line_stays_off_the_definition_before_it() {
    let source = "agent A = a.A (* loops *)\nweq A B (* equal? *)\nagent B = a.A\nA";
    let expected = "def A = a?[].A; # loops\n# equal?\ndef B = a?[].A;\n\nA;\n";
    assert_eq!(format(source, None, false).unwrap(), expected);
}

#[test]
fn paths_in_brackets_and_hidden_actions() {
    rewritten(&[
        ("n[((in a).(out a)).open b.(in c).m[]]", "n[in a.out a.open b.in c.m[]]"),
        ("n[in m] | <(in a.out a).in b>", "n[in m] | <in a.out a.in b>"),
        ("A^1 = c^1.A^1 + c^2.0;", "def A_1 = c_1?[].A_1 + c_2?[]; A_1"),
        (r"(c^1.0 | 'c^2.0) \ {c^1}", "(new c_1)(c_1?[] | c_2![])"),
        ("(x).n[!(x.in a).m[]] | <in b>", "(x).n[!x.in a.m[]] | <in b>"),
        (r"(a.b.0 | 'a.0 | 'c.0)[tau/a, τ/c] \ {b}", "(new b)(tau.b?[] | tau | tau)"),
        ("A = a.B; B = 'b.A;\nA[c/a][tau/c]", "def A = tau.B; def B = b![].A; A"),
    ]);
}

#[test]
fn proverif_lets_patterns_and_private_names() {
    for (process, plain) in [
        ("in(c, =k); out(c, k)", "c?[=k].c![k]"),
        ("in(c, x); let y: t = x in let z = y in out(z, y) | out(y, z)", "c?[x].(x![x] | x![x])"),
        ("let (x, y) = (y, x) in out(c, (x, y))", "c![y, x]"),
        (
            "in(c, x); let =k = x in out(c, k) else out(c, x)",
            "c?[x].([k = x] c![k] | [k != x] c![x])",
        ),
        ("if a = b then let x = a in out(c, x) else out(c, b)", "[a = b](c![a] | [a != a] c![b])"),
    ] {
        rewritten(&[(&format!("free c: channel.\nprocess {process}"), plain)]);
    }
    for declaration in ["free d, e: channel [private].", "private free d.", "const d: t [private]."]
    {
        rewritten(&[(
            &format!("free c.\n{declaration}\nlet P = out(d, c).\nprocess P | new c; in(d, x); P"),
            "def P(d) = d![c]; (new d)(P(d) | (new c) d?[x].P(d))",
        )]);
    }
}

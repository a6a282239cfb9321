//! When a reading is a choice, and that each alternative selects what it says.

use super::parsed;
use crate::syntax::ChoiceKind::{self, Form, Notation, Scope, System};
use crate::syntax::{self, Given, format, parse, rewrite};

/// In our notation, without spaces or labels.
fn plain(source: &str, given: Given) -> String {
    let text =
        format(source, given, false).unwrap_or_else(|errors| panic!("{source}\n{errors:#?}"));
    text.split_whitespace().collect()
}

fn kinds(source: &str, given: impl Into<Given>) -> Vec<ChoiceKind> {
    let read = parse(source, given).unwrap_or_else(|errors| panic!("{source}\n{errors:#?}"));
    read.reading.choices.iter().map(|choice| choice.kind).collect()
}

#[test]
fn each_alternative_selects_another_system_and_settles_the_choice() {
    let cases: &[(&str, ChoiceKind, &[&str])] = &[
        ("νx.x<> | x()", Scope, &["(new x)(x![] | x?[])"]),
        ("new x in x<> | x()", Scope, &["(new x) x![] | x?[]"]),
        (r"a.0 | 'a.0 \ {a}", Scope, &["a?[] | (new a) a![]", "(new a)(a?[] | a![])"]),
        ("A := a.b.A \\ {a}\nA", Scope, &["def A = (new a) a?[].b?[].A; A"]),
        ("t.'a.0 | a.0", Notation, &["t?[].a![] | a?[]"]),
        ("[x=y]a<x>.0 | b(x).0", Notation, &["[x = y](a![x] | b?[x])"]),
        ("a'<x>.0 | a(y).y<x>.0", Notation, &["a'![x] | a?[y].y![x]"]),
        ("c?x.d?(x).0", Notation, &["c?[x].d?[=x]"]),
        ("A = a.A\nB = b.B", System, &["def A = a?[].A; def B = b?[].B; A"]),
        ("P = a.0\nR = P;P", System, &["def P = a?[]; def R = P; R"]),
        ("A = a.A\nexample", System, &["def A = a?[].A; A"]),
        (
            "Sys = a | 'a;\nTop = Sys \\ {a};",
            System,
            &["def Sys(a) = a?[] | a![]; def Top = (new a) Sys(a); Top"],
        ),
    ];
    for &(source, kind, others) in cases {
        let read = parsed(source);
        let [choice] = &read.reading.choices[..] else { panic!("{source}\n{:#?}", read.reading) };
        assert!(choice.kind == kind && read.diagnostics.contains(&choice.warning), "{source}");
        let changes = || choice.alternatives.iter().map(|other| other.change.clone());
        let others: Vec<_> = others.iter().map(|other| plain(other, Given::default())).collect();
        assert_eq!(changes().map(|change| plain(source, change)).collect::<Vec<_>>(), others);
        assert!(changes().all(|change| kinds(source, change).is_empty()), "{source}");
    }
}

#[test]
fn a_form_that_authors_disagree_on_is_a_choice_until_the_notation_is_given() {
    for source in [
        "a.0 + b.0 | 'a.0",
        "ā(x).0 | a(y).0",
        "P = a(x)\nP^3 | a<b>",
        "vx.(x<a> | x(y))",
        "A = x<a>\n(νx)(A | x(y))",
        "!a.0 | a.'done.0",
        "(νc)(!c(x).0 | c(y).0)",
        "a^b.0 | a(x).0",
        "P = aP + b\nP | 'a",
        "'ab | a.b",
        "P = abP + c",
        "go.Work(x).done<x>",
    ] {
        assert_eq!(kinds(source, None), [Form], "{source}");
        assert_eq!(kinds(source, Some(syntax::Notation::Textbook)), [], "{source}");
    }
    for source in [
        "A = a.end;\nA",
        "A = c^1.0 | 'c^2.0;\nA",
        r"(a.0 | a!.0) \ {a}",
        "free c. process new d; in(c, x); out(d, x) | in(d, (y, z))",
    ] {
        assert_eq!(kinds(source, None), [Form], "{source}");
    }
}

#[test]
fn it_is_no_choice_if_the_tool_is_certain_or_the_readings_agree() {
    for source in [
        "νx.x<> | y()",
        r"a.(b | 'b) \ {b} | c.0",
        r"b.0 | (b.0 | 'b.0) \ {b}",
        "A = a.'b.A \\ {a};\nA",
        "A = a.0 + b.0 | c.0;\nA",
        "A = ab.A + a.b.A;\nA",
        r"a!.0 | a?.0 \ {a}",
        "$x.[x=y]a'<x>.0 | b(x).0",
        "agent A = 'a<b>.0 + a(x).0 | t.0",
        "Up = rise.Down\nDown = fall.Up",
        "A = a.A\nB = b.B\nSystem = A",
        "agent A = a.A\nagent B = b.B\nstep A",
        "a'<x>.0 | a(y).y'<x>.0",
        "a.b.d.'bad\nassert bad: outputs = 0",
        "A = a.A; A",
        "!a.'b | 'a",
        "!a(x).x<x>",
        "a^l.'b^m | 'a\nassert unreachable m",
        "a.end | 'end",
        "free c. process in(c, (x, y)); out(c, x)",
        "Coin.Tea.0 | 'Coin.pay",
        "new c; (out(c, (a, b)) | in(c, (x, y)); out(d, x))",
    ] {
        assert_eq!(kinds(source, None), [], "{source}");
    }
}

#[test]
fn a_definition_can_be_run_in_place_of_the_system_and_no_label_moves() {
    let system = |name: &str| Given { system: Some(name.into()), ..Given::default() };
    let source = "a![] | Cell(a); def Cell(x) = x?[].Cell(x)";
    let text = format(source, system("Cell"), true).unwrap();
    assert_eq!(text, "def Cell(x) = x?^3[].Cell^4(x);\n\nCell^5(x);\n");
    assert_eq!(parse(source, system("Cell")).unwrap().reading.system.as_deref(), Some("Cell"));
    let errors = parse(source, system("cell")).unwrap_err();
    assert_eq!(errors[0].help.as_deref(), Some("did you mean `Cell`?"));
}

#[test]
fn a_rewritten_text_is_paired_with_its_source() {
    let source = "A = 'a.b.A; * é\nSys = (A | a.0) \\ {a};\nassert a: outputs ≤ 1";
    let (text, pairs) = rewrite(source, &Given::default(), false).unwrap();
    let pairs = pairs.iter().map(|pair| {
        (
            &source[pair.original.start..pair.original.end],
            &text[pair.rewritten.start..pair.rewritten.end],
        )
    });
    let expected = [
        ("A", "A"),
        ("'a", "a![]"),
        ("b", "b?[]"),
        ("A", "A(a)"),
        ("Sys", "Sys"),
        ("a", "a"),
        ("A", "A(a)"),
        ("a", "a?[]"),
        ("Sys", "Sys"),
        ("assert a: outputs ≤ 1", "assert a: outputs <= 1"),
    ];
    assert_eq!(pairs.collect::<Vec<_>>(), expected);
}

#[test]
fn a_scope_that_changes_nothing_gets_a_notice() {
    let wide = Given { scope: Some(syntax::Scope::Wide), ..Given::default() };
    let said = |source| parse(source, wide.clone()).unwrap().diagnostics.len();
    assert_eq!([said("νx.x<> | x()"), said("(νx)(x<> | x())")], [0, 1]);
}

//! Seeded properties. `PITALLY_FUZZ=N` runs N cases of each, for a long run.

use super::generator::Generator;
use super::{parsed, shape};
use crate::syntax::ast::{File, Process};
use crate::syntax::{
    Diagnostic, Notation, clean, decode, expansion, format, parse, parse_partition, print,
};
use fastrand::Rng;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

const SAMPLES: [&str; 16] = [
    include_str!("../../../tests/notations/pitally.pi"),
    include_str!("../../../tests/notations/ambients.amb"),
    include_str!("../../../tests/notations/textbook.pi"),
    include_str!("../../../tests/notations/latex.pi"),
    include_str!("../../../tests/notations/pdf.pi"),
    include_str!("../../../tests/notations/pifra.pi"),
    include_str!("../../../tests/notations/james-bound.pi"),
    include_str!("../../../tests/notations/stargazer.pi"),
    include_str!("../../../tests/notations/workbench.ag"),
    include_str!("../../../tests/notations/pisa.pi"),
    include_str!("../../../tests/notations/caal.ccs"),
    include_str!("../../../tests/notations/workbench.cwb"),
    include_str!("../../../tests/notations/pseuco.ccs"),
    include_str!("../../../tests/notations/applied.pv"),
    include_str!("../../../tests/notations/cardelli-gordon.amb"),
    include_str!("../../../tests/notations/wikipedia.pi"),
];

const NOTATIONS: [Notation; 10] = [
    Notation::Pitally,
    Notation::Textbook,
    Notation::Pifra,
    Notation::JamesBound,
    Notation::Stargazer,
    Notation::Mwb,
    Notation::Pisa,
    Notation::Ccs,
    Notation::Pseuco,
    Notation::Applied,
];

const INSERTS: &str = "( ) [ ] { } < > | + . , ; : = ! ? * ^ ' # $ @ @p \\ \\\\ _{ /* */ (* *) // 0 1 a A x \
    new in def tau if then else assert agent #global ν ¯ ā \u{304} \u{338} ² ₁ ≠ ∗ \u{200b} \u{feff} 😀 \
    \n \r \n```\n \\overline{ \\nu \\mathit{ \\stackrel{ #c\n \n#c\n\n /*c\nc*/ |0 +0 (0|0) \
    \\{a} \\L [a/b] / - → -> ≡ ≜ P O i t ε in\u{a0}a out set TEST WITH when process {\\displaystyle \u{1b}[1m ~ (va) \" +1";

fn cases(quick: u64) -> impl Iterator<Item = Rng> {
    let count = std::env::var("PITALLY_FUZZ").map_or(quick, |count| count.parse().unwrap());
    (0..count).map(Rng::with_seed)
}

fn random_model(random: &mut Rng) -> String {
    print::file(&Generator::file(random), "", &[], true)
}

#[test]
fn printing_then_parsing_gives_the_same_file() {
    for mut random in cases(500) {
        let file = Generator::file(&mut random);
        let text = print::file(&file, "", &[], true);
        assert_eq!(shape(&parsed(&text).file), shape(&file), "{text}");
        check_formatting(&text, None);
    }
}

#[test]
fn formatting_keeps_every_comment() {
    for mut random in cases(300) {
        let (mut source, mut comments, mut is_glued) = (String::new(), Vec::new(), false);
        for word in random_model(&mut random).split_inclusive([' ', '.', '(']) {
            // At the start of a line, these names would start a statement.
            let is_keyword = ["def", "agent", "assert"].iter().any(|name| word.starts_with(name));
            if random.u8(..8) == 0 && !is_keyword && !is_glued {
                let note = format!("note{}.", comments.len());
                let (open, close) =
                    [("# ", "\n"), ("\n# ", "\n\n"), ("/* ", " */")][random.usize(..3)];
                source.extend([open, &note, close]);
                comments.push(note);
            }
            source.push_str(word);
            // And these are keywords only if their line goes on.
            is_glued = ["assume", "expect", "public", "rule", "at "]
                .iter()
                .any(|keyword| word.contains(keyword));
        }
        let text = format(&source, None, true).expect(&source);
        let mut kept: Vec<_> =
            text.split_whitespace().filter(|word| word.starts_with("note")).collect();
        kept.sort_by_key(|note| (note.len(), *note));
        assert_eq!(kept, comments, "{source}");
        check_formatting(&source, None);
    }
}

#[test]
fn no_mutation_breaks_the_parser() {
    let (mut accepted, mut refused) = (0, 0);
    for mut random in cases(4_000) {
        let source = mutant(&mut random);
        let notation = random.choice(NOTATIONS).filter(|_| random.u8(..4) == 0);
        clean(&source);
        check_places(&source, &parse_partition(&source).err().unwrap_or_default());
        match parse(&source, notation) {
            Ok(read) => {
                accepted += 1;
                check_places(&source, &read.diagnostics);
                let mut labels = FxHashSet::default();
                for node in read.file.terms().flat_map(Process::nodes) {
                    assert!(
                        node.own_span()
                            .is_none_or(|span| source.get(span.start..span.end).is_some()),
                        "{source}"
                    );
                    assert!(
                        node.label().is_none_or(|label| labels.insert(&label.text)),
                        "{source}"
                    );
                }
                check_formatting(&source, notation);
            }
            Err(errors) => {
                refused += 1;
                assert!(!errors.is_empty(), "{source}");
                check_places(&source, &errors);
            }
        }
    }
    assert!(accepted * 10 > refused && refused * 10 > accepted, "{accepted} against {refused}");
}

#[test]
fn no_mutation_of_numbers_breaks_the_parser() {
    const SAMPLES: [&str; 7] = [
        include_str!("../../../models/classic/dining-philosophers.pi"),
        include_str!("../../../models/classic/bounded-buffer.pi"),
        include_str!("../../../models/beyond/numbered-peterson.pi"),
        "const N = 2, M = N * 2;\npublic c;\n(new k_{1..N}) sum i in -1..N c![{i}k_{1}, 6 / i] | c?[{v: 0..M}k_{N}, =N].tau^e_{v};\nassert never e_1 and e@v=N;",
        "calculus ambients;\nconst N = 2;\ndef Cell(i: 1..N, m) = c_{i}^cell[in m];\npar i in 1..N (Cell(i, s) | !open c_{i}) | s[];\nassert x[cell] <= N;",
        "calculus dpi;\ndef A(n: 0..2, f_{1..2}) = [n > 0 and not n = 2] go l_{n}.f_{n}![n - 1];\nat l_{0} c?[x].A(x, g_{1..2});\nassert never A(1);",
        "range R := 0..2\nP[n] := when (n < 2) a!n+1.P[n+1] + b?(n % 2).0\n(P[0] | a?x:R.b!x*2.0) \\ {a}",
    ];
    const INSERTS: &str = "( ) [ ] { } _{ < > | + - * / % . .. , ; : = ! ? ^ @ @i=1 0 1 -1 3 N i v n a A and not \n par\u{a0}i\u{a0}in\u{a0}1..2\u{a0} sum const 2147483647";
    let mut accepted = 0;
    for (index, mut random) in cases(700).enumerate() {
        let source = mutated(SAMPLES[index % SAMPLES.len()], INSERTS, &mut random);
        match parse(&source, None) {
            Ok(read) => {
                accepted += usize::from(read.file.numbers.is_some());
                check_places(&source, &read.diagnostics);
                check_formatting(&source, None);
            }
            Err(errors) => check_places(&source, &errors),
        }
    }
    assert!(accepted > 70, "{accepted}");
}

#[test]
fn rare_shapes_are_read_and_settled() {
    for source in [
        "expect F(a).[a = b] [open not in {k}] (new k) a![k];",
        "case m of {=a}k in [open not in {k}] (new k) a![k];",
        "(new 7) tau;",
        "tau.[open in {a}] [a !=\nb] case m of {=a}k in 0;",
        "when().when<a> | when(x).0",
        "def A;\ntau.[out not in {x}] A;",
        "def A;\ncase m of {}in in A;",
        "(new a) WITH![a] | TEST?[x];",
        "def TEST(x) = tau;\ndef WITH(x) = tau;\nTEST (a) | WITH (b);",
        "a![]; # \\mathit{b}",
        "give n.P ≜ n[] | P | 0\n\nbus[open b.give b.0]",
        "* CCS\nA = work-ν-put.A;",
        "give n.P ≜ n[] | P\n# note\nGuide ≜ bus[<a> | open b.give b.0]\n\n(νk)(Guide | k[])",
    ] {
        check_formatting(source, None);
    }
}

#[test]
fn damaged_bytes_are_decoded_or_refused() {
    for mut random in cases(1_000) {
        let sample = SAMPLES[random.usize(..SAMPLES.len())];
        let mut bytes: Vec<u8> = match random.bool() {
            true => sample.into(),
            false => sample.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        };
        assert_eq!(decode(&bytes).as_deref(), Ok(sample));
        let at = random.usize(..bytes.len());
        bytes.splice(at..=at, (0..random.u8(..3)).map(|_| random.u8(..)));
        if let Ok(text) = decode(&bytes) {
            assert!(!text.contains('\0'));
            check_places(&text, &parse(&text, None).err().unwrap_or_default());
        }
    }
}

fn mutant(random: &mut Rng) -> String {
    let sample = SAMPLES.get(random.usize(..SAMPLES.len() + 2));
    let text = sample.map_or_else(|| random_model(random), |&text| text.to_owned());
    mutated(&text, INSERTS, random)
}

fn mutated(text: &str, inserts: &str, random: &mut Rng) -> String {
    let inserts: Vec<&str> = inserts.split(' ').chain([" "]).collect();
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..random.choice([1, 1, 1, 2, 3, 12]).unwrap() {
        let at = random.usize(..=text.len());
        let end = text.len().min(at + random.choice([1, 1, 2, 8, 40]).unwrap());
        let (to, copy) = (random.usize(..=text.len()), text[at..end].to_vec());
        match random.u8(..5) {
            0 => text.splice(at..end, Vec::new()),
            1 => text.splice(to..to, copy),
            2 => text.splice(
                at..end,
                inserts[random.usize(..inserts.len())].chars().collect::<Vec<_>>(),
            ),
            _ => text
                .splice(at..at, inserts[random.usize(..inserts.len())].chars().collect::<Vec<_>>()),
        };
    }
    text.into_iter().collect()
}

fn check_places(source: &str, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        for span in diagnostic.related.iter().map(|related| related.0).chain([diagnostic.span]) {
            assert!(source.get(span.start..span.end).is_some(), "{source}\n{diagnostic:?}");
        }
    }
}

/// With labels it is the same file. Without, it is the same but for them. Either way it is settled.
fn check_formatting(source: &str, notation: Option<Notation>) {
    let labelled = format(source, notation, true).unwrap();
    // A definition that a reading adds is written where it is first called.
    let ordered = |mut file: File| {
        file.definitions.sort_by(|a, b| a.name.text.cmp(&b.name.text));
        file
    };
    let mut before = parse(source, notation).unwrap().file;
    if before.numbers.is_some() {
        let expanded = expansion(source, &notation.into(), true).unwrap();
        let labels = |file: &File| {
            let labels = file.terms().flat_map(Process::nodes).filter_map(Process::label);
            BTreeSet::from_iter(labels.map(|label| label.text.clone()))
        };
        assert_eq!(labels(&parsed(&expanded).file), labels(&before), "{source}\n{expanded}");
        // Numbers in another notation have no short form.
        if expanded == labelled {
            return;
        }
    }
    print::respell(&mut before);
    let (before, after) = (ordered(before), ordered(parsed(&labelled).file));
    assert_eq!(shape(&after), shape(&before), "{source}\n{labelled}");
    assert_eq!(format(&labelled, None, true).unwrap(), labelled, "{source}");
    let bare = format(source, notation, false).unwrap();
    assert_eq!(format(&bare, None, false).as_ref(), Ok(&bare), "{source}");
    let [bare, before] = [ordered(parsed(&bare).file), before].map(|mut file| {
        let mut pending: Vec<_> = file.terms_mut().collect();
        while let Some((label, children)) = pending.pop().map(Process::label_and_children) {
            label.into_iter().for_each(|label| label.text.clear());
            pending.extend(children);
        }
        shape(&file)
    });
    assert_eq!(bare, before, "{source}");
}

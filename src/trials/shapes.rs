//! Random systems that are large in one way, each to pass a cap of `docs/limits.md`.

use super::generator::System;
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A step uses and launches threads on many names, any of which may be equal.
    Groups,
    /// A step launches threads on many names, and the counts strike out one of its cases.
    Narrowing,
    /// A step has guards with many outcomes.
    Guards,
    /// Many inputs and outputs share a channel.
    Partners,
    /// One class has many equalities.
    Equalities,
    /// One launch has so many threads that their equalities are not solved for `born`.
    Threads,
    /// A thread holds names that were made many calls apart.
    Tails,
    /// A thread holds many different names, each from any of the same restrictions.
    Disequalities,
}

fn list(count: usize, between: &str, item: impl FnMut(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(between)
}

pub fn system(rng: &mut Rng, shape: Shape) -> System {
    let variables = |count| list(count, ", ", |index| format!("v{index}"));
    let port = |rng: &mut Rng| if rng.bool() { "![]" } else { "?[]" };
    // Few names, so that they are often equal, through a relay that forgets which are.
    let senders = |rng: &mut Rng, count| {
        let send = |_| {
            format!("r![{}]", list(count, ", ", |_| ["a", "n", "m", "m"][rng.usize(..4)].into()))
        };
        format!(
            "*s?[m].(new n)({}) | s![a] | (new b) s![b] | *r?[{1}].c![{1}]",
            list(5, " | ", send),
            variables(count)
        )
    };
    let text = match shape {
        Shape::Groups => {
            let count = if rng.u32(..3) == 0 { 13 } else { 7 };
            let branches = list(5, " + ", |index| format!("v{index}?[]"));
            let threads = list(count, " | ", |index| format!("v{index}{}", port(rng)));
            format!("{} | c?[{}].(({branches}) | {threads})", senders(rng, count), variables(count))
        }
        Shape::Narrowing => {
            let threads = list(13, " | ", |index| format!("f{index}{}", port(rng)));
            format!("(new a)(k![a] | a?[]) | k![c] | k![c] | c?[] | *k?[e].e![].e?[].({threads})")
        }
        Shape::Guards => {
            let guarded = |index| {
                let (sign, channel) =
                    (if rng.bool() { "=" } else { "!=" }, if rng.bool() { "a" } else { "d" });
                format!("[v{index} {sign} v{}] {channel}{}", index + 1, port(rng))
            };
            let guarded = list(7, " | ", guarded);
            format!("{} | c?[{}].({guarded})", senders(rng, 8), variables(8))
        }
        Shape::Partners => {
            let thread = |index: usize| {
                format!("a{}.{}", ["![]", "?[]"][index % 2], ["0", "0", "b![]"][rng.usize(..3)])
            };
            format!("*(new a, b)({})", list(20, " | ", thread))
        }
        Shape::Equalities => {
            let seat = |seat| {
                let (left, right) =
                    (format!("f{seat}"), format!("f{}", (seat + rng.usize(1..3)) % 9));
                let back = [left.clone(), right.clone(), format!("t{seat}")]
                    .map(|name| format!("{name}![]"));
                format!(
                    "{left}![] | t{seat}![] | *t{seat}?[].{left}?[].{right}?[].({})",
                    back[usize::from(rng.u32(..6) == 0)..].join(" | ")
                )
            };
            format!("(new a)({})", list(9, " | ", seat))
        }
        Shape::Threads => {
            let after = |rng: &mut Rng| ["0", "0", "0", "b![]"][rng.usize(..4)];
            let outputs = list(110, " | ", |_| format!("a![].{}", after(rng)));
            format!("(new a, b)(b?[].a?[] | {outputs} | a?[].{})", after(rng))
        }
        Shape::Tails => {
            let (old, older) = (rng.usize(..6), rng.usize(..6));
            format!(
                "def D({}) = (new n)(D(n, {}) | [v{old} != v{older}] v{old}![v5] | v{older}?[w].[w = v5] w![w]);\n(new a) D(a, a, a, a, a, a)",
                variables(6),
                variables(5)
            )
        }
        Shape::Disequalities => {
            let twin = rng.usize(56..68);
            let names = |last: usize| {
                list(70, ", ", |index| format!("n{}", if index == 69 { last } else { index }))
            };
            let turn = |by: usize| list(70, ", ", |index| format!("v{}", (index + by) % 70));
            let turns = [1, 2, 4, 8, 16, 32].map(|by| format!("c![{}]", turn(by))).join(" + ");
            format!(
                "(new a) c![{}] | d![{}] | *c?[{2}].(({turns}) | d![{2}]) | d?[{2}].e![{2}]",
                names(69),
                names(twin),
                variables(70)
            )
        }
    };
    System { text: text + ";\n", ..System::default() }
}

/// Guards compare names of one restriction, which a net cannot tell apart.
pub fn doubts(rng: &mut Rng) -> System {
    let guarded = list(2, " | ", |_| {
        let sign = if rng.bool() { "=" } else { "!=" };
        format!(
            "[u {sign} v] {}{}",
            ["a", "u", "v"][rng.usize(..3)],
            if rng.bool() { "![]" } else { "?[]" }
        )
    });
    let text = format!(
        "(new a)(s![] | s![] | *s?[].(new n)(c![n] | c![n]) | *c?[u].c?[v].({guarded}));\n"
    );
    System { text, ..System::default() }
}

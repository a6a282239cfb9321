//! Random systems in which threads wait for each other, as general random terms seldom do.

use fastrand::Rng;

fn pick<'a>(rng: &mut Rng, among: &[&'a str]) -> &'a str {
    among[rng.usize(..among.len())]
}

/// Takes one or two of `locks`, mostly gives them back, and goes on as `next`.
fn critical(rng: &mut Rng, locks: &[&str], next: &str) -> String {
    let mut taken = locks.to_vec();
    rng.shuffle(&mut taken);
    taken.truncate(1 + usize::from(rng.u32(..4) > 0));
    let takes: String = taken.iter().map(|lock| format!("{lock}?[].")).collect();
    let given = taken.iter().filter(|_| rng.u32(..12) > 0);
    let gives: String = given.map(|lock| format!("{lock}![] | ")).collect();
    format!("{takes}({gives}{next})")
}

/// A finite system of users of three locks, some of which pass a lock or compare two. It has no free name.
pub fn locks(rng: &mut Rng) -> String {
    let (mut text, mut users) = (String::new(), Vec::new());
    for user in 0..2 + usize::from(rng.u32(..4) == 0) {
        let again = format!("U{user}(a, b, c)");
        let next = pick(rng, &[&again, &again, &again, "0"]);
        let body = match rng.u32(..6) {
            0 => format!("{} + {}", critical(rng, &["a", "b"], next), critical(rng, &["c"], next)),
            1 => format!(
                "(new r)(r![{}] | r?[x].{})",
                pick(rng, &["a", "b"]),
                critical(rng, &["x", "c"], next)
            ),
            2 => format!("(new r)(r![a] | r?[x].[x != b] {})", critical(rng, &["x", "b"], next)),
            3 => format!("a?[].(b?[].(a![] | b![] | {next}) + tau.(a![] | {next}))"),
            _ => critical(rng, &["a", "b", "c"], next),
        };
        text += &format!("def {again} = {body};\n");
        users.push(format!(
            "U{user}^u{user}({})",
            pick(rng, &["a, b, c", "a, b, c", "b, a, c", "a, c, b"])
        ));
    }
    format!("{text}(new a, b, c)(a!^ta[] | b!^tb[] | c!^tc[] | {});\n", users.join(" | "))
}

/// A chain of any length, whose links wait on older or younger names. Most can stop growing.
pub fn chain(rng: &mut Rng) -> String {
    if rng.u32(..3) == 0 {
        return queue(rng);
    }
    let is_table = rng.bool();
    let (link, token) = match is_table {
        true => (critical(rng, &["l", "r"], "Link(l, r)"), "f![] | "),
        false => (
            pick(rng, &["l?[].r![]", "l?[].r![]", "l?[].(tau.r![] + tau)", "r![] | l?[]"])
                .to_owned(),
            "",
        ),
    };
    let inner = pick(rng, &["Link(l, f)", "Link(f, l)"]);
    let last = match is_table {
        true => pick(rng, &["Link(head, f)", "Link(f, head)", "0"]),
        false => pick(rng, &["f![]", "f![]", "head![]", "Link(f, head)", "Link(head, f)"]),
    };
    let rest = match rng.u32(..8) {
        0 => "Lay(head, f)".to_owned(),
        _ => format!("(tau.Lay(head, f) + tau.{last})"),
    };
    let first = if is_table || rng.bool() { "f0![] | " } else { "" };
    format!(
        "def Link(l, r) = {link};\ndef Lay(head, l) = (new f)({token}{inner} | {rest});\n(new f0)({first}Lay(f0, f0));\n"
    )
}

/// Each member takes its place at the tail, some time after it has made its name.
fn queue(rng: &mut Rng) -> String {
    let wait = pick(
        rng,
        &["before?[].mine![]", "before?[].mine![]", "mine?[].before![]", "before?[].before![]"],
    );
    let member = match rng.u32(..5) {
        0 => format!("tau.tail?[before].(tail![mine] | {wait})"),
        1 => format!("(tail![mine] | tail?[before].{wait})"),
        2 => format!("tail?[before].(tail![before] | {wait})"),
        _ => format!("tail?[before].(tail![mine] | {wait})"),
    };
    let last = pick(rng, &["0", "0", "tail?[end].end![]"]);
    format!(
        "def Member(tail) = (new mine) {member};\ndef More(tail) = tau.(Member(tail) | More(tail)) + tau.{last};\n(new tail, first)(first![] | tail![first] | More(tail));\n"
    )
}

//! Seals, patterns and facts.

use super::builder::Generator;

pub const RULES: &str = "rule F(x, z) if F(x, y), F(y, z);\nrule G(y) if G(x), F(x, y);\n";

impl Generator<'_> {
    /// Mostly one of the top level, so that seals do open.
    fn key(&mut self) -> String {
        if self.rng.u32(..3) == 0 {
            self.name()
        } else {
            ["a", "b", "pk", "sk"][self.rng.usize(..4)].into()
        }
    }

    fn channel(&mut self) -> String {
        if self.rng.u32(..4) == 0 { self.name() } else { "g".into() }
    }

    fn seal(&mut self, depth: usize) -> String {
        let arity = self.arity;
        let field = |_| {
            if depth > 0 && self.rng.u32(..5) == 0 { self.seal(depth - 1) } else { self.name() }
        };
        let fields: Vec<_> = (0..arity).map(field).collect();
        format!("{{{}}}{}", fields.join(", "), self.key())
    }

    /// Its variables stay in scope.
    fn pattern(&mut self, is_seal: bool, depth: usize) -> String {
        if is_seal {
            let key = self.key();
            let fields: Vec<_> = (0..self.arity)
                .map(|_| {
                    let nests = depth > 0 && self.rng.u32(..5) == 0;
                    self.pattern(nests, 0)
                })
                .collect();
            return format!("{{{}}}{key}", fields.join(", "));
        }
        if self.rng.u32(..4) == 0 {
            return format!("={}", self.name());
        }
        self.fresh()
    }

    fn fresh(&mut self) -> String {
        self.created += 1;
        self.names.push(format!("n{}", self.created - 1));
        format!("n{}", self.created - 1)
    }

    fn fact(&mut self) -> String {
        if self.rng.bool() {
            format!("G({})", self.name())
        } else {
            format!("F({}, {})", self.name(), self.name())
        }
    }

    pub fn protocol_process(&mut self) -> String {
        let outer = self.names.clone();
        let head = match self.rng.u32(..20) {
            0..4 => format!("{}!^{}[{}].", self.channel(), self.label(), self.seal(1)),
            4..6 => format!("{}!^{}[{}].", self.channel(), self.label(), self.name()),
            6..12 => {
                let (star, is_seal) =
                    (if self.rng.u32(..3) == 0 { "*" } else { "" }, self.rng.bool());
                format!("{star}{}?^{}[{}].", self.channel(), self.label(), self.pattern(is_seal, 1))
            }
            12 => {
                let subject = self.fresh();
                format!("g?[{subject}].case {subject} of {} in ", self.pattern(true, 1))
            }
            13 | 14 => format!("assume^{} {}.", self.label(), self.fact()),
            15 => format!("expect^{} {}.", self.label(), self.fact()),
            16 => {
                let fact = self.fact();
                format!(
                    "assume {fact}.{}!^{}[{}].expect {fact}.",
                    self.channel(),
                    self.label(),
                    self.seal(0)
                )
            }
            17 => format!(
                "[{} {}in {{a, pk}}] ",
                self.name(),
                if self.rng.bool() { "not " } else { "" }
            ),
            18 => format!("*(new {}/{}) ", self.fresh(), self.fresh()),
            _ => self.guard(),
        };
        let text = head + &self.continuation();
        self.names = outer;
        text
    }

    /// Receives two keys, and opens with the second what it seals under the first.
    /// Beside it, the top level's key pair is sent.
    pub fn two_keys(&mut self) -> String {
        let outer = self.names.clone();
        let (first, second, inside) = (self.fresh(), self.fresh(), self.name());
        let (channel, opened) = (self.fresh(), self.fresh());
        let text = format!(
            "g![pk, sk] | g?[{first}, {second}].(new {channel})({channel}![{{{inside}}}{first}] \
             | {channel}?[{{{opened}}}{second}].[{first} != {second}] {opened}![{first}].{})",
            self.continuation()
        );
        self.names = outer;
        text
    }

    /// A server that makes a key for whoever asks, and a client that uses what comes back.
    pub fn key_server(&mut self) -> String {
        let outer = self.names.clone();
        let (asker, key) = (self.fresh(), self.fresh());
        let server =
            format!("*g?[{asker}].(new {key})(g![{{{key}}}{asker}] | {})", self.continuation());
        self.names.clone_from(&outer);
        let (own, opener, got, secret) = (self.key(), self.key(), self.fresh(), self.fresh());
        let client = format!(
            "g![{own}] | g?[{{{got}}}{opener}].(new {secret})(g![{{{secret}}}{got}] | {})",
            self.continuation()
        );
        self.names = outer;
        format!("{server} | {client}")
    }
}

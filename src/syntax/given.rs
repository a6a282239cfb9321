//! What a caller can settle about the reading of a text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Pitally,
    Textbook,
    Pifra,
    JamesBound,
    Stargazer,
    Mwb,
    Pisa,
    Ccs,
    Pseuco,
    Applied,
}

/// How much a restriction covers where no bracket says: `νx.P`, `new x in P` and `P \ {a}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// It ends at a `|` or a `+`, and `\ {a}` covers only the name or the bracket before it.
    Narrow,
    /// The same, but `\ {a}` also covers the prefixes that lead there.
    Prefixes,
    /// It goes on across `|` and `+`, to the end of its bracket.
    Wide,
}

/// Whatever is left out is decided from the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Given {
    pub notation: Option<Notation>,
    /// The definition to run.
    pub system: Option<String>,
    pub scope: Option<Scope>,
    /// The values to take in the place of those that the text gives.
    pub constants: std::collections::BTreeMap<String, i32>,
}

impl From<Option<Notation>> for Given {
    fn from(notation: Option<Notation>) -> Self {
        Self { notation, ..Self::default() }
    }
}

impl Given {
    /// This, with all that `change` settles.
    pub(super) fn with(&self, change: &Self) -> Self {
        Self {
            notation: change.notation.or(self.notation),
            system: change.system.clone().or_else(|| self.system.clone()),
            scope: change.scope.or(self.scope),
            constants: self.constants.clone().into_iter().chain(change.constants.clone()).collect(),
        }
    }
}

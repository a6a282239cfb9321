//! The notations and the scopes of restrictions, as options and reports name them.

use crate::syntax;

choice! {
    /// A way of writing terms.
    pub enum Notation {
        /// The language of pitally, and the paper's as it comes out of a PDF or LaTeX.
        #[default]
        Pitally,
        /// `x(y).P`, `x<y>.P`, `!P`, `(νx)P`.
        Textbook,
        /// pifra and pisim.
        Pifra,
        /// James Bound.
        JamesBound,
        /// Stargazer.
        Stargazer,
        /// The Mobility Workbench.
        Mwb,
        /// Feret's πSA.
        Pisa,
        /// CCS, as CAAL and the Concurrency Workbench write it.
        Ccs,
        /// CCS, as pseuCo writes it.
        Pseuco,
        /// `in(c, x); P` and `out(c, m); P`, where messages are names.
        Applied,
    }

    /// How much a restriction covers where no bracket says: `νx.P`, `new x in P` and `P \ {a}`.
    pub enum Scope {
        /// It ends at a `|` or a `+`, and `\ {a}` covers only the name or the bracket before it.
        #[default]
        Narrow,
        /// The same, but `\ {a}` also covers the prefixes that lead there.
        Prefixes,
        /// It goes on across `|` and `+`, to the end of its bracket.
        Wide,
    }
}

/// `syntax` knows nothing of serde, so it has these types of its own.
macro_rules! mirror {
    ($choice:ident: $($case:ident),*) => {
        impl $choice {
            pub(crate) fn to_syntax(self) -> syntax::$choice {
                match self {
                    $(Self::$case => syntax::$choice::$case),*
                }
            }

            pub(crate) fn from_syntax(choice: syntax::$choice) -> Self {
                match choice {
                    $(syntax::$choice::$case => Self::$case),*
                }
            }
        }
    };
}

mirror!(Notation: Pitally, Textbook, Pifra, JamesBound, Stargazer, Mwb, Pisa, Ccs, Pseuco, Applied);
mirror!(Scope: Narrow, Prefixes, Wide);

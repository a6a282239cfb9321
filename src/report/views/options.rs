//! What a caller can choose. The command's flags, the JavaScript options and links all hold this.

use super::{Notation, Scope};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

choice! {
    /// What the environment analysis remembers about names.
    pub enum Domain {
        /// Labels, equalities and disequalities, and how the markers of names are related.
        #[default]
        Markers,
        /// The paper's labels, equalities and disequalities.
        Labels,
    }

    /// What the contents analysis remembers about counters.
    pub enum Numeric {
        /// The reduced product of intervals and affine equalities.
        #[default]
        Product,
        /// Intervals alone.
        Intervals,
        /// Affine equalities alone.
        Equalities,
    }
}

/// Declares `Options` and its JSON, which differ only in that the JSON has one key for `open` and `auto_open`.
macro_rules! options {
    ($($(#[$doc:meta])* $field:ident: $value:ty,)*) => {
        /// How to read and analyse a model. Whatever is left out takes its default.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields, rename_all = "camelCase"))]
        #[serde(from = "Json", into = "Json")]
        #[non_exhaustive]
        pub struct Options {
            /// The notation to read. Default: recognise it.
            pub notation: Option<Notation>,
            /// Whether every free name is shared with any context, as by `public *;`. In JSON,
            /// `"auto"` leaves that to the notation. Default: false.
            #[cfg_attr(test, ts(optional, type = "boolean | \"auto\""))]
            pub open: Option<bool>,
            /// Whether the notation decides, if `open` is `None`: the system is then open if it
            /// would be in the notation's own tool. In JSON, this is `open: "auto"`.
            #[cfg_attr(test, ts(skip))]
            pub auto_open: bool,
            $($(#[$doc])* pub $field: Option<$value>,)*
        }

        #[derive(Default, Serialize, Deserialize)]
        #[serde(rename_all = "camelCase", default, deny_unknown_fields, expecting = "an object of options")]
        struct Json {
            #[serde(skip_serializing_if = "Option::is_none")]
            notation: Option<Notation>,
            #[serde(skip_serializing_if = "Option::is_none")]
            open: Option<Open>,
            $(#[serde(skip_serializing_if = "Option::is_none")] $field: Option<$value>,)*
        }

        impl From<Json> for Options {
            fn from(json: Json) -> Self {
                let (open, auto_open) = match json.open {
                    Some(Open::Chosen(open)) => (Some(open), false),
                    other => (None, other.is_some()),
                };
                Self { notation: json.notation, open, auto_open, $($field: json.$field),* }
            }
        }

        impl From<Options> for Json {
            fn from(options: Options) -> Self {
                let auto = options.auto_open.then_some(Open::Auto(Auto::Auto));
                let open = options.open.map(Open::Chosen).or(auto);
                Self { notation: options.notation, open, $($field: options.$field),* }
            }
        }
    };
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected true, false or \"auto\"")]
enum Open {
    Chosen(bool),
    Auto(Auto),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Auto {
    Auto,
}

options! {
    /// The definition to analyse. Default: the model's own system, else the likeliest definition.
    system: String,
    /// How much a restriction covers where no bracket says. Default: as the notation has it.
    scope: Scope,
    /// Values for the model's constants, by name. Default: those of its `const` lines.
    constants: BTreeMap<String, i32>,
    /// What would follow `partition by`, or `auto`. Default: the model's own line, else `auto`.
    partition: String,
    /// Default: `markers`.
    domain: Domain,
    /// Default: `product`.
    numeric: Numeric,
    /// Whether a case that the counts rule out is dropped by the environments too. Default: true.
    coalesced: bool,
    /// Whether to widen at all. Default: true.
    widening: bool,
    /// How many iterates are joined before widening starts. Default: 0.
    widening_delay: u32,
    /// The values that a widened bound stops at. Default: `[1]`.
    thresholds: Vec<u32>,
    /// Give up after this many iterates. Default: 50 without widening, otherwise no cap.
    max_iterates: u32,
    /// How many configurations the search for a violating run may visit, for each assertion.
    /// The nets' work is in proportion. Default: 100,000, and 1,000,000 if they can be packed.
    search_budget: u32,
    /// Whether the spotlight net and an exhaustive search may decide what the paper's analysis does
    /// not. Default: true if the partition is `auto` and no setting of the analysis is changed.
    extra_methods: bool,
    /// Whether to do without the tables: the other methods start at once, and the analysis is
    /// abandoned when they have decided every assertion. Default: false.
    verdicts_only: bool,
    /// Whether `auto`, with nothing for the analysis to prove, shows the tables that bound the most
    /// points and not the first. Default: false.
    fullest_tables: bool,
    /// Give up after this many milliseconds. Default: no limit.
    time_budget_ms: u32,
}

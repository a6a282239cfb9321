//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use pitally::{Domain, Notation, Numeric, Options, Scope};
use serde::de::{DeserializeOwned, IntoDeserializer, value};
use std::path::PathBuf;

const NOTATIONS: &[&str] = &[
    "pitally",
    "textbook",
    "pifra",
    "jamesbound",
    "stargazer",
    "mwb",
    "pisa",
    "ccs",
    "pseuco",
    "applied",
];

const STATUSES: &str = "\
Exit status of `check`:
  0  every assertion is proved
  1  an assertion is violated
  2  the input or the usage is wrong
  3  nothing is violated, but an assertion is unknown or a budget ran out";

#[derive(Parser)]
#[command(name = "pitally", version, about, after_help = STATUSES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Analyse a model, and prove or refute its assertions
    #[command(after_help = STATUSES)]
    Check(Check),
    /// Print a model in pitally's notation, keeping its comments
    Fmt(Fmt),
    /// Print the share link of a model
    Link(Share),
    /// Print the spotlight net of an assertion, in PNML
    Net(Net),
    /// Print the proofs of a model's assertions, as JSON
    Certify(Certify),
    /// Check such a certificate against a model, without searching
    Verify(Verify),
    /// Print the completion script of a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Check {
    /// A model file, `-` for standard input, or a share link
    pub file: PathBuf,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Also print the classes that only serve to encode a replication
    #[arg(long)]
    pub auxiliary: bool,
    /// Also print what is known of the names at each program point
    #[arg(long)]
    pub environments: bool,
    /// Also print the counters of steps, and every equality on them
    #[arg(long)]
    pub history: bool,
    /// Print every finding, and not only the first ten
    #[arg(long)]
    pub all_findings: bool,
    #[command(flatten)]
    pub options: OptionFlags,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub struct Fmt {
    /// A model file, `-` for standard input, or a share link
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: ReadingFlags,
    /// Write the label of every program point
    #[arg(long)]
    pub labels: bool,
    /// Write out a copy for each number, in the place of the ranges and the arithmetic
    #[arg(long)]
    pub expand: bool,
}

#[derive(Args)]
pub struct Share {
    /// A model file, `-` for standard input, or a share link
    pub file: PathBuf,
    /// The address of a pitally site [default: print the fragment alone]
    #[arg(long, value_name = "URL", env = "PITALLY_SITE", hide_env_values = true)]
    pub site: Option<String>,
    /// A heading for the page
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// A word to the reader
    #[arg(long, value_name = "TEXT")]
    pub note: Option<String>,
    /// The iterate to open on [default: the last]
    #[arg(long, value_name = "N")]
    pub iterate: Option<u32>,
    #[command(flatten)]
    pub options: OptionFlags,
}

#[derive(Args)]
pub struct Net {
    /// A model file, `-` for standard input, or a share link
    pub file: PathBuf,
    /// Which assertion, counting from 1
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    pub assertion: u32,
    #[command(flatten)]
    pub options: OptionFlags,
}

#[derive(Args)]
pub struct Certify {
    /// A model file, `-` for standard input, or a share link
    pub file: PathBuf,
    #[command(flatten)]
    pub options: OptionFlags,
}

#[derive(Args)]
pub struct Verify {
    /// A model file, `-` for standard input, or a share link
    pub file: PathBuf,
    /// What `pitally certify` printed
    pub certificate: PathBuf,
    #[command(flatten)]
    pub reading: ReadingFlags,
    /// Share every free name with any context. `auto` does so if the notation's own tool would
    #[arg(long, value_name = "WHEN", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub open: Option<Open>,
    /// Give up after this many milliseconds [default: when the certificate's options make the
    /// check far slower than it need be]
    #[arg(long, value_name = "N")]
    pub time_budget_ms: Option<u32>,
}

#[derive(Args)]
pub struct ReadingFlags {
    /// The notation to read [default: recognise it]
    #[arg(long, value_parser = choice::<Notation>(NOTATIONS))]
    notation: Option<Notation>,
    /// The definition to take as the system [default: the model's own system, else the likeliest]
    #[arg(long, value_name = "NAME")]
    system: Option<String>,
    /// How much a restriction covers where no bracket says [default: as the notation has it]
    #[arg(long, value_parser = choice::<Scope>(&["narrow", "prefixes", "wide"]))]
    scope: Option<Scope>,
    /// Give a constant another value, as in N=7. May be repeated
    #[arg(long = "const", value_name = "NAME=N", value_parser = constant)]
    constants: Vec<(String, i32)>,
}

impl ReadingFlags {
    pub fn apply(&self, options: &mut Options) {
        options.notation = self.notation.or(options.notation);
        options.system = self.system.clone().or(options.system.take());
        options.scope = self.scope.or(options.scope);
        for (name, value) in &self.constants {
            options.constants.get_or_insert_default().insert(name.clone(), *value);
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Analysis")]
pub struct OptionFlags {
    #[command(flatten)]
    reading: ReadingFlags,
    /// Share every free name with any context, as `public *;` does. `auto` does so if the
    /// notation's own tool would
    #[arg(long, value_name = "WHEN", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    open: Option<Open>,
    /// auto, channel, instance, holder, nothing, or keys as in "channel, 1 by c0" [default: the
    /// model's own line, else auto]
    #[arg(long)]
    partition: Option<String>,
    /// What to remember about names [default: markers]
    #[arg(long, value_parser = choice::<Domain>(&["markers", "labels"]))]
    domain: Option<Domain>,
    /// What to remember about counters [default: product]
    #[arg(long, value_parser = choice::<Numeric>(&["product", "intervals", "equalities"]))]
    numeric: Option<Numeric>,
    /// Whether the environments drop a case that the counts rule out [default: true]
    #[arg(long, value_name = "BOOL")]
    coalesced: Option<bool>,
    /// Whether to widen at all [default: true]
    #[arg(long, value_name = "BOOL")]
    widening: Option<bool>,
    /// How many iterates to join before widening starts [default: 0]
    #[arg(long, value_name = "N")]
    widening_delay: Option<u32>,
    /// The values that a widened bound stops at, or "" for none [default: 1]
    #[arg(long, value_name = "N,N", value_parser = numbers)]
    thresholds: Option<Box<[u32]>>,
    /// Give up after this many iterates [default: 50 without widening, else no cap]
    #[arg(long, value_name = "N")]
    max_iterates: Option<u32>,
    /// How many configurations to search for a violation of each assertion [default: 100000, or 1000000 if packed]
    #[arg(long, value_name = "N")]
    search_budget: Option<u32>,
    /// Whether the spotlight net and an exhaustive search may decide [default: true under auto with
    /// no other setting changed]
    #[arg(long, value_name = "BOOL")]
    extra_methods: Option<bool>,
    /// Do without the tables if the other methods decide first, which is quicker on a large model
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    verdicts_only: Option<bool>,
    /// With nothing for the analysis to prove, show the partition that bounds the most points
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    fullest_tables: Option<bool>,
    /// Give up after this many milliseconds [default: no limit]
    #[arg(long, value_name = "N")]
    time_budget_ms: Option<u32>,
}

impl OptionFlags {
    /// Overrides the options that have a flag on the command line, and keeps a link's others.
    pub fn apply(&self, options: &mut Options) {
        macro_rules! apply {
            ($($field:ident),*) => {$(
                if let Some(value) = &self.$field {
                    options.$field = Some(value.to_owned().into());
                }
            )*};
        }
        if let Some(open) = self.open {
            open.apply(options);
        }
        self.reading.apply(options);
        apply!(partition, domain, numeric, coalesced, widening, widening_delay);
        apply!(
            thresholds,
            max_iterates,
            search_budget,
            extra_methods,
            verdicts_only,
            fullest_tables,
            time_budget_ms
        );
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Open {
    True,
    False,
    Auto,
}

impl Open {
    pub fn apply(self, options: &mut Options) {
        options.auto_open = self == Self::Auto;
        options.open = (self != Self::Auto).then_some(self == Self::True);
    }
}

/// Reads one of the library's choices by the name that it has in JSON.
fn choice<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names)
        .try_map(|name| -> Result<T, value::Error> { T::deserialize(name.into_deserializer()) })
}

fn constant(text: &str) -> Result<(String, i32), &'static str> {
    let pair = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().to_owned(), value.trim().parse().ok()?)));
    pair.ok_or("expected a name and a whole number up to 2,147,483,647, as in N=7")
}

fn numbers(list: &str) -> Result<Box<[u32]>, std::num::ParseIntError> {
    list.split_terminator(',').map(|number| number.trim().parse()).collect()
}

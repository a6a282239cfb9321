//! Certificates: the proofs of a model's assertions as JSON, and their check.

use super::{Error, Options, json};
use crate::budget::{Activity, Budget};
use crate::meter;
use crate::provers::{Evidence, Verification, audit};
use crate::report::Audit;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
const RELEASE: &str = env!("CARGO_PKG_VERSION");
/// The work that a certificate's own options may always take: enough for some hundreds of
/// iterates of a small model.
const FREE_WORK: u64 = 20_000_000;
/// Beyond that, they may take this many times the work of the check without them.
const MOST_SLOWDOWN: u64 = 20;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    version: u32,
    /// The release of pitally that wrote it. Those before 0.3.0 did not say.
    release: Option<String>,
    options: Options,
    /// Whether the partitions of a large net are counted in the model's order, and not from `nothing`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    ordered: bool,
    assertions: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    text: String,
    evidence: Option<Evidence>,
}

pub(super) fn write(verification: &Verification, options: &Options) -> String {
    let assertions = verification.model.assertions.iter().enumerate();
    let entries = assertions.map(|(index, assertion)| Entry {
        text: assertion.text.clone(),
        evidence: verification.evidence(index),
    });
    let options = Options {
        notation: None,
        system: None,
        scope: None,
        constants: None,
        open: None,
        auto_open: false,
        search_budget: None,
        time_budget_ms: None,
        ..options.clone()
    };
    let release = Some(RELEASE.into());
    serde_json::to_string(&File {
        version: VERSION,
        release,
        options,
        ordered: verification.keeps_own_order(),
        assertions: entries.collect(),
    })
    .expect("a certificate is plain data")
}

/// Checks a certificate from [`Analysis::certificate`](super::Analysis::certificate) against a
/// model, for each of the model's assertions. It repeats the paper's analysis as far as the proofs
/// draw on it, and searches for nothing.
///
/// Of the `options`, only those on how to read the model matter, and `time_budget_ms`. Without
/// that, a certificate is refused if its own options make the check far slower than it need be.
///
/// # Errors
/// If the source or the certificate is not understood.
pub fn verify(source: &str, options: &Options, certificate: &str) -> Result<Vec<Audit>, Error> {
    let invalid = |cause: String| Error::new(format!("invalid certificate: {cause}"));
    let mut file: File = json::read(certificate.as_bytes()).map_err(invalid)?;
    if file.version != VERSION {
        return Err(invalid(format!(
            "it is of version {}, and this pitally reads version {VERSION}",
            file.version
        )));
    }
    let own = with_analysis_of(&file.options, options);
    let texts: Vec<_> = own.model(source)?.assertions.into_iter().map(|each| each.text).collect();
    let take_evidence = |text: &String| {
        let mut entries = file.assertions.iter_mut().filter(|entry| entry.text == *text);
        entries.find_map(|entry| entry.evidence.take())
    };
    let evidence: Vec<_> = texts.iter().map(take_evidence).collect();
    let faults = Check { source, evidence: &evidence, ordered: file.ordered }.promptly(&own)?;
    let origin = match file.release {
        Some(release) if release != RELEASE => {
            format!(" (it was written by pitally {release}, and this is {RELEASE})")
        }
        _ => String::new(),
    };
    let audit = |(text, fault): (String, Option<&str>)| Audit {
        text,
        fault: fault.map(|fault| format!("{fault}{origin}")),
    };
    Ok(texts.into_iter().zip(faults).map(audit).collect())
}

/// The reading of the model, and the time, are the caller's to choose, never the certificate's.
fn with_analysis_of(certified: &Options, caller: &Options) -> Options {
    Options {
        partition: certified.partition.clone(),
        domain: certified.domain,
        numeric: certified.numeric,
        coalesced: certified.coalesced,
        widening: certified.widening,
        widening_delay: certified.widening_delay,
        thresholds: certified.thresholds.clone(),
        max_iterates: certified.max_iterates,
        extra_methods: certified.extra_methods,
        verdicts_only: certified.verdicts_only,
        ..caller.clone()
    }
}

/// Without the options that can make an analysis as long as one likes: those that put off
/// widening, and the keys of single points.
fn without_open_ended(options: &Options) -> Options {
    let strategy = |partition: &String| partition.split(',').next().unwrap_or_default().to_owned();
    Options {
        partition: options.partition.as_ref().map(strategy),
        widening: None,
        widening_delay: None,
        thresholds: None,
        max_iterates: None,
        ..options.clone()
    }
}

/// For each assertion, why it is not verified.
type Faults = Vec<Option<&'static str>>;

struct Check<'a> {
    source: &'a str,
    evidence: &'a [Option<Evidence>],
    ordered: bool,
}

impl Check<'_> {
    fn promptly(&self, options: &Options) -> Result<Faults, Error> {
        let all = |fault| vec![Some(fault); self.evidence.len()];
        let plain = without_open_ended(options);
        if options.time_budget_ms.is_some() || plain == *options {
            return Ok(self.within(u64::MAX, options)?.unwrap_or_else(|| all("the time ran out")));
        }
        if let Some(faults) = self.within(FREE_WORK, options)? {
            return Ok(faults);
        }
        let start = meter::work();
        let plain_faults = self.within(u64::MAX, &plain)?;
        let allowed = (meter::work() - start).saturating_mul(MOST_SLOWDOWN);
        if allowed > FREE_WORK
            && let Some(faults) = self.within(allowed, options)?
        {
            return Ok(faults);
        }
        // A proof is as good under one set of options as under another.
        const TOO_SLOW: &str =
            "the certificate's options ask for too much work: give a time budget to allow it";
        let plain_faults = plain_faults.unwrap_or_else(|| all(TOO_SLOW));
        Ok(plain_faults.into_iter().map(|fault| fault.and(Some(TOO_SLOW))).collect())
    }

    /// `None` if the work or the time ran out.
    fn within(&self, work: u64, options: &Options) -> Result<Option<Faults>, Error> {
        let mut observer = |_: Activity| {};
        let mut budget = Budget::new(options.time_budget_ms.map(f64::from), &mut observer);
        let model = options.model(self.source)?;
        let methods = options.methods(&model);
        let verification = Verification::new(model, methods);
        let (results, is_cut) =
            meter::limit(work, || audit(verification, self.evidence, self.ordered, &mut budget));
        Ok((!is_cut).then(|| results.into_iter().map(Result::err).collect()))
    }
}

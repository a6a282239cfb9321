//! Certificates: the proofs of a model's assertions as JSON, and their check.

use super::{Error, Options, json, read_model};
use crate::budget::Budget;
use crate::provers::{Evidence, Verification, audit};
use crate::report::{Audit, Notation};
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    version: u32,
    options: Options,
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
        open: None,
        search_budget: None,
        time_budget_ms: None,
        ..options.clone()
    };
    serde_json::to_string(&File { version: VERSION, options, assertions: entries.collect() })
        .expect("a certificate is plain data")
}

/// Checks a certificate from [`Analysis::certificate`](super::Analysis::certificate) against a
/// model, for each of the model's assertions. It repeats the paper's analysis as far as the proofs
/// draw on it, and searches for nothing. Of the `options`, only `notation` and `open` matter.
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
    // The reading of the model is the caller's to choose, never the certificate's.
    let model = read_model(
        source,
        options.notation.map(Notation::to_syntax),
        file.options.partition.as_deref(),
        options.open == Some(true),
    );
    let model = model.map_err(|errors| Error::in_source(source, &errors))?;
    let texts: Vec<_> = model.assertions.iter().map(|assertion| assertion.text.clone()).collect();
    let mut claim = |text: &String| {
        file.assertions
            .iter_mut()
            .find(|entry| entry.text == *text && entry.evidence.is_some())?
            .evidence
            .take()
    };
    let evidence: Vec<_> = texts.iter().map(&mut claim).collect();
    let methods = file.options.methods(&model);
    let results =
        audit(Verification::new(model, methods), &evidence, &mut Budget::new(None, &mut |_| {}));
    let audits = texts
        .into_iter()
        .zip(results)
        .map(|(text, result)| Audit { text, fault: result.err().map(Into::into) });
    Ok(audits.collect())
}

//! The subcommands that write nets and certificates, and check the latter.

use super::arguments::{Certify, Net, Verify};
use super::diagnostics;
use super::failure::Failure;
use super::input::Input;
use super::outcome::{Status, analyse, status};
use super::terminal::{Page, inline};
use pitally::report::{Method, Verdict};

pub fn net(arguments: &Net) -> Result<Status, Failure> {
    let (_, analysis) = analyse(&arguments.file, &arguments.options)?;
    remark_on_options(&analysis.report());
    Page::verbatim(&analysis.net(arguments.assertion - 1)?).print()?;
    Ok(Status::Success)
}

pub fn certify(arguments: &Certify) -> Result<Status, Failure> {
    let (_, analysis) = analyse(&arguments.file, &arguments.options)?;
    Page::verbatim(&(analysis.certificate() + "\n")).print()?;
    let report = analysis.report();
    remark_on_options(&report);
    let mut status = status(&report);
    for assertion in &report.assertions {
        for caveat in &assertion.caveats {
            diagnostics::remark(&format!("`{}` has a caveat. {}", assertion.text, caveat.text));
        }
        let cause = match (assertion.verdict, assertion.method) {
            (Verdict::Proved, Some(Method::Exhaustive)) => "only the exhaustive search proves it",
            (Verdict::Proved, _) => continue,
            (Verdict::Violated, _) => "it is violated",
            _ => "it is unknown",
        };
        diagnostics::remark(&format!("`{}` has no certificate: {cause}", assertion.text));
        if matches!(status, Status::Success) {
            status = Status::Undecided;
        }
    }
    Ok(status)
}

/// The diagnostics that have no place in the source.
fn remark_on_options(report: &pitally::Report) {
    for diagnostic in report.diagnostics.iter().filter(|each| each.span.end == 0) {
        diagnostics::remark(&diagnostic.message);
    }
}

pub fn verify(arguments: &Verify) -> Result<Status, Failure> {
    let input = Input::read(&arguments.file)?;
    let certificate = std::fs::read_to_string(&arguments.certificate).map_err(|error| {
        Failure::Plain(format!("cannot read {}: {error}", arguments.certificate.display()))
    })?;
    let mut options = input.link.options.clone();
    arguments.reading.apply(&mut options);
    options.time_budget_ms = arguments.time_budget_ms;
    if let Some(open) = arguments.open {
        open.apply(&mut options);
    }
    let audits = match pitally::verify(&input.link.source, &options, &certificate) {
        Ok(audits) => audits,
        Err(error) => return Err(input.refused(error)),
    };
    let mut page = Page::default();
    for audit in &audits {
        let word = if audit.fault.is_none() { "verified" } else { "not verified" };
        page.line(&format!("{word}: {}", inline(&audit.text)));
        if let Some(fault) = &audit.fault {
            page.line(&format!("  {}", inline(fault)));
        }
    }
    if audits.is_empty() {
        page.line("The model has no assertion.");
    }
    page.print()?;
    let verified = !audits.is_empty() && audits.iter().all(|audit| audit.fault.is_none());
    Ok(if verified { Status::Success } else { Status::Undecided })
}

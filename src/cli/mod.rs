//! The subcommands. They use the library's public API and nothing else.

mod arguments;
mod diagnostics;
mod failure;
mod input;
mod outcome;
mod progress;
mod proofs;
mod tables;
mod terminal;
mod verdicts;

use arguments::{Arguments, Check, Command, Fmt, Format, Share};
use clap::{CommandFactory, Parser};
use failure::Failure;
use input::Input;
use outcome::{Status, analyse, status};
use terminal::Page;

/// Mail and chat programs start to cut links at about this length.
const LONG_LINK: usize = 2000;

pub fn run() -> Status {
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(error) => return usage(&error),
    };
    let (format, result) = match command {
        Command::Check(arguments) => (arguments.format, check(arguments)),
        Command::Fmt(arguments) => (Format::Text, fmt(arguments)),
        Command::Link(arguments) => (Format::Text, link(arguments)),
        Command::Net(arguments) => (Format::Text, proofs::net(&arguments)),
        Command::Certify(arguments) => (Format::Text, proofs::certify(&arguments)),
        Command::Verify(arguments) => (Format::Text, proofs::verify(&arguments)),
        Command::Completions { shell } => (Format::Text, completions(shell)),
    };
    result.unwrap_or_else(|failure| {
        if format == Format::Text || terminal::print_json(&diagnostics::json(&failure)).is_err() {
            diagnostics::text(&failure).warn();
        }
        Status::BadInput
    })
}

fn usage(error: &clap::Error) -> Status {
    if error.use_stderr() {
        // The message quotes the arguments, which may hold anything.
        Page::verbatim(&error.to_string()).warn();
        return Status::BadInput;
    }
    let _ = error.print();
    Status::Success
}

fn check(arguments: Check) -> Result<Status, Failure> {
    let (input, analysis) = analyse(&arguments.file, &arguments.options)?;
    let report = analysis.report();
    remark_on_needless_flags(&arguments, &report);
    match arguments.format {
        Format::Json => terminal::print_json(&report)?,
        Format::Text => {
            diagnostics::snippets(&input.name, &input.link.source, &report.diagnostics).warn();
            let mut page = Page::default();
            tables::write(&mut page, &report, &arguments);
            verdicts::write(&mut page, &report, &arguments);
            page.print()?;
        }
    }
    Ok(status(&report))
}

fn remark_on_needless_flags(arguments: &Check, report: &pitally::Report) {
    let is_json = (arguments.format == Format::Json).then_some("the JSON holds everything");
    let is_asked = (!report.assertions.is_empty()).then_some("the model has an assertion");
    for (flag, is_given, cause) in [
        ("auxiliary", arguments.auxiliary, is_json),
        ("environments", arguments.environments, is_json),
        ("history", arguments.history, is_json),
        ("all-findings", arguments.all_findings, is_asked.or(is_json)),
    ] {
        if is_given && let Some(cause) = cause {
            diagnostics::remark(&format!("--{flag} has no effect, because {cause}"));
        }
    }
}

fn fmt(arguments: Fmt) -> Result<Status, Failure> {
    let input = Input::read(&arguments.file)?;
    let mut options = input.link.options.clone();
    arguments.reading.apply(&mut options);
    let (source, labels) = (&input.link.source, arguments.labels);
    let text = match arguments.expand {
        true => pitally::expand(source, &options, labels),
        false => pitally::rewrite(source, &options, labels).map(|rewriting| rewriting.text),
    };
    match text {
        Ok(text) => Page::verbatim(&text).print()?,
        Err(error) => return Err(input.refused(error)),
    }
    Ok(Status::Success)
}

fn link(arguments: Share) -> Result<Status, Failure> {
    let mut link = Input::read(&arguments.file)?.link;
    arguments.options.apply(&mut link.options);
    link.iterate = arguments.iterate.or(link.iterate);
    link.title = arguments.title.or(link.title);
    link.note = arguments.note.or(link.note);

    let site = arguments.site.unwrap_or_default();
    let site = site.split_once('#').map_or(&*site, |(site, _)| site);
    let address = format!("{site}#{}", link.encode()?);
    Page::verbatim(&format!("{address}\n")).print()?;
    if site.is_empty() {
        diagnostics::remark("put the address of a pitally site before this, or pass --site");
    }
    if address.len() > LONG_LINK {
        diagnostics::remark(&format!(
            "mail or chat may cut a link of {} characters: consider sending the file",
            address.len()
        ));
    }
    Ok(Status::Success)
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "pitally", &mut script);
    Page::verbatim(&String::from_utf8_lossy(&script)).print()?;
    Ok(Status::Success)
}

//! The entry points of the library.

use super::{Error, Options, Run, certificate};
use crate::analysis::fixpoint::Problem;
use crate::analysis::partition::StepId;
use crate::budget::{Activity, Budget};
use crate::program::{Mentions, lower};
use crate::properties::Solution;
use crate::provers::{Partitions, Verification};
use crate::report::{Bounds, Case, Iterate, Notation, Outline, Progress, Report};
use crate::report::{Rewriting, Version, WholeCase, cases, nets, reading, summary, tables};
use crate::syntax;
use std::rc::Rc;

/// However little is left of a time budget, putting the results into words may take this long.
const REPORT_MS: f64 = 500.0;

/// Analyses a model, and tries the other methods on each assertion that is not proved.
///
/// # Errors
/// If the source or an option is not understood, or is past a limit.
pub fn check(source: &str, options: &Options) -> Result<Report, Error> {
    let mut analysis = Analysis::new(source, options)?;
    analysis.refute(&mut |_| {});
    Ok(analysis.report())
}

/// Rewrites a model in pitally's own notation, keeping its comments, with every label or only those needed.
///
/// # Errors
/// If the source is not understood.
pub fn format(source: &str, notation: Option<Notation>, labels: bool) -> Result<String, Error> {
    syntax::format(source, notation.map(Notation::to_syntax), labels)
        .map_err(|errors| Error::in_source(source, &errors))
}

/// As [`format`](format()), with the place in the new text of each piece of the old. Of the
/// `options`, only `notation`, `system`, `scope` and `constants` matter.
///
/// # Errors
/// If the source is not understood.
pub fn rewrite(source: &str, options: &Options, labels: bool) -> Result<Rewriting, Error> {
    let (text, pairs) = syntax::rewrite(source, &options.given(), labels)
        .map_err(|errors| Error::in_source(source, &errors))?;
    Ok(reading::rewriting(source, text, &pairs))
}

/// As [`rewrite`], with a copy for each number in the place of the ranges and the arithmetic.
///
/// # Errors
/// If the source is not understood.
pub fn expand(source: &str, options: &Options, labels: bool) -> Result<String, Error> {
    syntax::expansion(source, &options.given(), labels)
        .map_err(|errors| Error::in_source(source, &errors))
}

/// The labels and names of a text, for an editor. Nothing is analysed, and its assertions may name
/// what does not exist.
///
/// # Errors
/// If the source is not understood.
pub fn outline(source: &str, notation: Option<Notation>) -> Result<Outline, Error> {
    outline_with(source, &Options { notation, ..Options::default() })
}

/// The same, in the reading that the options `notation`, `system`, `scope` and `constants` select.
///
/// # Errors
/// If the source is not understood.
pub fn outline_with(source: &str, options: &Options) -> Result<Outline, Error> {
    let parsed = syntax::parse(source, options.given())
        .map_err(|errors| Error::in_source(source, &errors))?;
    let program = lower(&parsed.file, source, parsed.notation, &Mentions::default(), false)
        .map_err(|error| Error::in_source(source, &[*error]))?;
    Ok(crate::report::outline::of(source, &parsed.file, &program))
}

/// Reads the bytes of a file as text, whichever common encoding it was saved in.
///
/// # Errors
/// If they are not text, or too many.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    syntax::decode(bytes).map_err(|error| Error::in_source("", &[error]))
}

/// An analysed model, with every iterate that led to its invariant.
pub struct Analysis {
    source: String,
    options: Options,
    verification: Verification,
    /// `None` unless this is a preview.
    rest: Option<Rest>,
    /// Whether violations have been asked for.
    refuting: bool,
    /// What is left of the time budget.
    milliseconds: Option<f64>,
    out_of_time: bool,
}

/// What a preview has left to do.
enum Rest {
    Of(Partitions),
    /// It took a partition out of turn, and each learns from those before it.
    Everything,
}

impl Analysis {
    /// Analyses a model. Until [`refute`](Self::refute) is called, no run is reported.
    ///
    /// # Errors
    /// If the source or an option is not understood, or is past a limit.
    pub fn new(source: &str, options: &Options) -> Result<Self, Error> {
        Self::with_progress(source, options, &mut |_| {})
    }

    /// The same, telling `progress` of long work.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_progress(
        source: &str,
        options: &Options,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, Error> {
        let mut analysis = Self::read(source, options)?;
        analysis.work(progress, Verification::analyse);
        Ok(analysis)
    }

    /// Analyses a model under one partition only, to have tables soon: the one that an earlier report
    /// gave as its `partition`, if the model still has it, and otherwise the first.
    ///
    /// If [`new`](Self::new) would have done more, the report says that it is a
    /// [`preview`](Report::preview), and the first [`advance`](Self::advance) does the rest.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn preview(
        source: &str,
        options: &Options,
        partition: Option<&str>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, Error> {
        let mut analysis = Self::read(source, options)?;
        analysis.rest = analysis.work(progress, |verification, budget| {
            let mut partitions = verification.partitions();
            let is_out_of_order = partition.is_some_and(|text| partitions.prefer(text));
            verification.try_partition(&mut partitions, budget);
            match is_out_of_order {
                true => Some(Rest::Everything),
                false => {
                    verification.has_analysis_left(&partitions).then_some(Rest::Of(partitions))
                }
            }
        });
        Ok(analysis)
    }

    fn read(source: &str, options: &Options) -> Result<Self, Error> {
        let mut observer = |_: Activity| {};
        let budget = Budget::new(options.time_budget_ms.map(f64::from), &mut observer);
        let model = options.model(source)?;
        let methods = options.methods(&model);
        Ok(Self {
            source: source.into(),
            options: options.clone(),
            verification: Verification::new(model, methods),
            rest: None,
            refuting: false,
            milliseconds: budget.remaining_ms(),
            out_of_time: false,
        })
    }

    /// Runs `task` on what is left of the time budget.
    fn work<T>(
        &mut self,
        progress: &mut dyn FnMut(Progress),
        task: impl FnOnce(&mut Verification, &mut Budget) -> T,
    ) -> T {
        let (model, news) =
            (Rc::clone(&self.verification.model), Rc::clone(&self.verification.news));
        let mut observer =
            |activity: Activity| progress(summary::progress(activity, &model, news.take()));
        let mut budget = Budget::new(self.milliseconds, &mut observer);
        let result = task(&mut self.verification, &mut budget);
        self.milliseconds = budget.remaining_ms();
        self.out_of_time |= budget.exhausted();
        result
    }

    /// Makes a preview into a whole analysis, and says whether it was one.
    fn complete(&mut self, progress: &mut dyn FnMut(Progress)) -> bool {
        let partitions = match self.rest.take() {
            None => return false,
            Some(Rest::Of(partitions)) => partitions,
            Some(Rest::Everything) => {
                let Verification { model, methods, .. } = &self.verification;
                self.verification = Verification::new(Rc::clone(model), methods.clone());
                self.milliseconds = self.options.time_budget_ms.map(f64::from);
                self.out_of_time = false;
                self.verification.partitions()
            }
        };
        self.work(progress, |verification, budget| {
            verification.finish_analysis(partitions, budget)
        });
        true
    }

    /// Tries the other methods on each assertion that is not proved: the search for a violating
    /// run and, if they are on, the [extra methods](Options::extra_methods), which may prove it.
    pub fn refute(&mut self, progress: &mut dyn FnMut(Progress)) {
        self.complete(progress);
        self.refuting = true;
        self.work(progress, |verification, budget| while verification.take_turn(budget) {});
    }

    /// Does the next piece of the work of [`refute`](Self::refute), and says whether any is left.
    pub fn advance(&mut self, progress: &mut dyn FnMut(Progress)) -> bool {
        if self.complete(progress) {
            return true;
        }
        self.refuting = true;
        self.work(progress, Verification::take_turn) && !self.verification.is_finished()
    }

    /// The verdicts and the invariant.
    pub fn report(&self) -> Report {
        let mut observer = |_: Activity| {};
        let mut budget =
            Budget::new(self.milliseconds.map(|left| left.max(REPORT_MS)), &mut observer);
        let spent = self.options.time_budget_ms.filter(|_| self.out_of_time);
        let mut report =
            summary::report(&self.source, &self.verification, self.refuting, spent, &mut budget);
        report.out_of_time |= self.out_of_time;
        report.preview = self.rest.is_some();
        report
    }

    /// The proofs so far, as JSON that [`verify`](crate::verify()) checks. An exhaustive search leaves none.
    pub fn certificate(&self) -> String {
        certificate::write(&self.verification, &self.options)
    }

    /// The spotlight nets of an assertion, given by its position from 0, in PNML.
    ///
    /// # Errors
    /// If there is no such assertion, or it has no net.
    pub fn net(&self, assertion: u32) -> Result<String, Error> {
        let (model, index) = (&self.verification.model, assertion as usize);
        let assertion = model
            .assertions
            .get(index)
            .ok_or_else(|| Error::new("the model has no such assertion"))?;
        let refuse =
            |cause| Error::new(format!("there is no net for `{}`: {cause}", assertion.text));
        Ok(nets::pnml(&model.program, assertion, &self.verification.nets(index).map_err(refuse)?))
    }

    /// One of the report's [`iterates`](Report::iterates).
    pub fn iterate(&self, index: u32) -> Option<Iterate> {
        let solution = self.verification.shown();
        (index as usize <= solution.iterates.last())
            .then(|| tables::iterate(solution, index as usize))
    }

    /// The cases of one of an iterate's [`steps`](Iterate::steps), the kept ones first.
    pub fn cases(&self, iterate: u32, step: u32) -> Vec<Case> {
        self.explain(iterate, step, cases::cases)
    }

    /// The same cases as the paper lists them, each with all the threads of the step: the first 60
    /// that the environments allow. There is none where ambients are classed by their place.
    pub fn whole_cases(&self, iterate: u32, step: u32) -> Vec<WholeCase> {
        self.explain(iterate, step, cases::wholes)
    }

    fn explain<View>(
        &self,
        iterate: u32,
        step: u32,
        list: fn(Problem, &Solution, usize, StepId) -> Vec<View>,
    ) -> Vec<View> {
        let (model, solution) = (&self.verification.model, self.verification.shown());
        if iterate == 0 || step as usize >= solution.iterates.steps.len() {
            return Vec::new();
        }
        let problem = model.problem(&solution.partition, &self.verification.methods.settings);
        list(problem, solution, iterate as usize - 1, StepId(step))
    }

    /// The table of a class in each iterate that changed it.
    pub fn versions(&self, class: &str) -> Vec<Version> {
        tables::versions(self.verification.shown(), class)
    }

    /// The bounds of one counter in each iterate: `None` where its class does not exist yet.
    pub fn history(&self, class: &str, counter: &str) -> Vec<Option<Bounds>> {
        tables::history(self.verification.shown(), class, counter)
    }

    /// A run of the model, at its initial configuration.
    pub fn start(&self) -> Run {
        Run::new(Rc::clone(&self.verification.model), Rc::clone(self.verification.shown()))
    }
}

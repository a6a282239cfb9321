// The calls that each calls.json.gz of tests/fixtures/releases records, made on the package of that commit.

/** What a program written against commit e40c220 gets from a link. */
export function calls(pitally, fragment) {
  const link = pitally.decodeLink(fragment);
  const checked = pitally.check(link.source);
  const analysis = new pitally.Analysis(link.source, link.options);
  analysis.refute();
  const report = analysis.report();
  const iterate = analysis.iterate(link.iterate);
  const [{ name, rows }] = report.classes;
  const run = analysis.start();
  for (const step of link.trace) run.fire(step);
  const configuration = run.configuration(link.iterate);
  run.reset();
  for (let left = 5; left > 0; left--) run.fireRandom(7);
  return {
    link,
    checked,
    report,
    iterate,
    cases: analysis.cases(link.iterate, iterate.steps[0].id),
    history: analysis.history(name, rows[0].counter),
    configuration,
    random: run.configuration().trace,
    formatted: pitally.format(link.source, { labels: true }),
  };
}

/** What a program written against commit 6752648 gets from a link, besides. */
export function laterCalls(pitally, fragment) {
  const link = pitally.decodeLink(fragment);
  const analysis = new pitally.Analysis(link.source, link.options);
  while (analysis.advance());
  const report = analysis.report();
  const iterate = analysis.iterate(link.iterate);
  const run = analysis.start();
  for (const step of link.trace) run.fire(step);
  return {
    link,
    report,
    iterate,
    wholeCases: analysis.wholeCases(link.iterate, iterate.steps[0].id),
    versions: analysis.versions(report.classes[0].name),
    outline: pitally.outline(link.source),
    configuration: run.configuration(),
    term: run.term(),
    offers: run.offers(),
    stateGraph: run.stateGraph(),
    audits: pitally.verify(link.source, analysis.certificate(), { open: link.options?.open }),
    formatted: pitally.format(link.source),
  };
}

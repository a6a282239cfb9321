// The built package, used from Node.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as pitally from "pitally";
import { buildNative } from "../../scripts/lib/native.js";
import { read, root } from "./support.js";

const { Analysis, InputError, Run, check, decode, decodeLink, encodeLink, format } = pitally;
await pitally.init();

const semaphore = read("models/paper/semaphore.pi");
const leak = read("models/faulty/leaking-semaphore.pi");
const verdicts = (report) => report.assertions.map(({ verdict }) => verdict);

/** An analysis whose search goes on until its time is up, and so reports progress. */
function endlessSearch() {
  const source = "(new a)(*a![] | *a?[].(new b)(b![] | b?[])); assert all: outputs <= 100000";
  const options = { searchBudget: 2 ** 32 - 1, timeBudgetMs: 1500, extraMethods: false };
  const analysis = new Analysis(source, options);
  // Without the extra methods, the nets have a part in the first turn alone.
  analysis.advance();
  return analysis;
}

test("check gives the command's JSON on every model", () => {
  const { command } = buildNative("dev");
  const names = readdirSync(join(root, "models"), { recursive: true });
  const models = names.filter((name) => /\.(pi|amb)$/.test(name));
  assert.ok(models.length >= 10);
  for (const model of models) {
    const input = read(join("models", model));
    const words = ["check", "-", "--format=json", "--search-budget=2000"];
    const { stdout } = spawnSync(command, words, { input, maxBuffer: 2 ** 28 });
    assert.deepEqual(check(input, { searchBudget: 2000 }), JSON.parse(stdout), model);
  }
});

test("an analysis steps from bottom to the fixpoint", () => {
  const analysis = new Analysis(semaphore);
  const { iterates, classes } = analysis.report();
  assert.deepEqual(analysis.iterate(0).classes, []);
  assert.equal(analysis.iterate(1).fixpoint, false);
  assert.equal(analysis.iterate(iterates - 1).fixpoint, true);
  assert.throws(() => analysis.iterate(iterates), InputError);

  const history = analysis.history("a", "x2");
  const { rows } = classes.find(({ name }) => name === "a");
  assert.equal(history.length, iterates);
  assert.equal(history[0], null);
  assert.deepEqual(history.at(-1), rows.find(({ counter }) => counter === "x2").bounds);

  const step = analysis.iterate(2).steps.find(({ fired }) => fired);
  assert.ok(analysis.cases(2, step.id).some(({ fate }) => fate === "kept"));
  assert.deepEqual(analysis.cases(iterates + 5, 2 ** 31), []);
});

test("outlines, versions, whole cases, terms and state graphs cross the boundary", () => {
  const source = "a![b] | a?[x].x![]";
  assert.deepEqual(
    pitally.outline(source).labels.map(({ label }) => label),
    ["1", "2", "3"],
  );
  assert.throws(() => pitally.outline("a!["), InputError);
  const analysis = new Analysis(source);
  assert.deepEqual(
    analysis.versions("a").map(({ iterate }) => iterate),
    [1, 2],
  );
  assert.deepEqual(
    analysis.wholeCases(2, 0)[0].classes.map((share) => share.class),
    ["a", "b"],
  );
  const run = analysis.start();
  run.fireRandom(1);
  assert.deepEqual(run.term().lines, [{ text: "  b![]", depth: 0, points: ["3"], touched: true }]);
  assert.deepEqual(run.stateGraph().path, [0, 1]);
  assert.equal(new Analysis(semaphore).start().stateGraph(), null);
  const link = { source, view: "stop=0", tour: [{ source, note: "First" }] };
  assert.deepEqual(decodeLink(encodeLink(link)), link);
});

test("a violating run replays, even once its analysis is freed", () => {
  const analysis = new Analysis(leak);
  assert.deepEqual(verdicts(analysis.report()), ["unknown"]);
  analysis.refute();
  const [{ verdict, run: steps }] = analysis.report().assertions;
  assert.equal(verdict, "violated");

  const run = analysis.start();
  analysis.free();
  const initial = run.configuration();
  for (const { id } of steps) run.fire(id);
  assert.deepEqual(run.configuration().violated, [0]);
  assert.ok(run.configuration().classes.every(({ inside }) => inside));
  assert.ok(run.configuration(1).classes.some(({ inside }) => !inside));
  assert.equal(run.undo(), true);
  assert.deepEqual(run.configuration().violated, []);
  run.reset();
  assert.equal(run.undo(), false);
  assert.deepEqual(run.configuration(), initial);
});

test("random steps depend on the seed alone", () => {
  const analysis = new Analysis(semaphore);
  const walk = (seed) => {
    const run = analysis.start();
    for (let step = 0; step < 20; step++) assert.ok(run.fireRandom(seed));
    return run.configuration().trace;
  };
  assert.deepEqual(walk(7), walk(7));
  assert.notDeepEqual(walk(7), walk(8));
  assert.equal(new Analysis("0").start().fireRandom(1), false);
});

test("bad input throws spans that slice the JavaScript string", () => {
  const source = "# 𝜋\n(new é) é![]; assert cel: outputs <= 1";
  assert.throws(
    () => check(source),
    (error) => {
      assert.ok(error instanceof InputError);
      assert.match(error.message, /cel/);
      assert.equal(error.diagnostics[0].severity, "error");
      assert.equal(source.slice(error.spans[0].start, error.spans[0].end), "cel");
      return true;
    },
  );
});

test("files are decoded and rewritten", () => {
  assert.equal(decode(new Uint8Array([0x23, 0xe9])), "#é");
  assert.deepEqual(verdicts(check(decode(Buffer.from(`\ufeff${semaphore}`, "utf16le")))), [
    "proved",
  ]);
  assert.match(format("(νa) a<a>.0"), /a!\[a\]/);
  assert.match(format("(νa) a<a>.0", { notation: "textbook", labels: true }), /a!\^1\[a\]/);
});

test("links hold what they were given", () => {
  const stored = JSON.parse(read("tests/fixtures/links/v1.json"));
  assert.deepEqual(decodeLink(read("tests/fixtures/links/v1.txt")), stored);
  assert.deepEqual(decodeLink(encodeLink(stored)), stored);
  const sparse = { source: "\ud800", iterate: null, title: undefined, options: { domain: null } };
  assert.deepEqual(decodeLink(encodeLink(sparse)), { source: "\ufffd" });
  assert.throws(() => decodeLink(encodeLink(stored).slice(0, 50)), /cut short/);
});

test("a wrong call says what is wrong, and leaves the engine sound", () => {
  const analysis = new Analysis(semaphore);
  const run = analysis.start();
  const freed = analysis.start();
  freed.free();
  freed.free();
  const mistakes = [
    [() => check(), /source must be a string, not undefined/],
    [() => check(Buffer.from("0")), /source must be a string, not Uint8Array/],
    [() => check("0", "channel"), /options must be an object/],
    [() => check("0", []), /options must be an object, not Array/],
    [() => check("0", { partiton: "channel" }), /unknown field `partiton`.*`partition`/],
    [() => check("0", { domain: "octagons" }), /domain.*`markers`/],
    [() => check("0", { wideningDelay: -1 }), /wideningDelay/],
    [() => check("0", { timeBudgetMs: Number.NaN }), /timeBudgetMs.*NaN/],
    [() => check("0", { thresholds: [1.5] }), /thresholds/],
    [() => format("0", { label: true }), /unknown field `label`/],
    [() => decode("text"), /bytes must be a Uint8Array/],
    [() => encodeLink({ title: "" }), /missing field `source`/],
    [() => decodeLink(null), /must be a string, not null/],
    [() => new Analysis("0", {}, "listener"), /onProgress must be a function/],
    [() => new Run(), /start/],
    [() => analysis.iterate(-1), /index must be a whole number/],
    [() => analysis.iterate(2 ** 32), /index must be a whole number/],
    [() => analysis.history("a"), /counter must be a string/],
    [() => run.fire(1), /id must be a string/],
    [() => run.fire("99:nowhere"), InputError],
    [() => run.fireRandom(0.5), /seed must be an integer/],
    [() => freed.undo(), /freed/],
  ];
  // Often enough to use up the module's stack, if each left something on it.
  for (let round = 0; round < 300; round++) {
    for (const [mistake, complaint] of mistakes) assert.throws(mistake, complaint);
  }
  assert.deepEqual(verdicts(analysis.report()), ["proved"]);
  assert.deepEqual(verdicts(check(semaphore)), ["proved"]);
});

test("a progress listener may throw, but not call the engine", () => {
  const analysis = endlessSearch();
  const heard = [];
  const listener = (progress) => {
    heard.push(progress.phase);
    analysis.free();
  };
  assert.throws(() => analysis.refute(listener), /cannot be called from a progress listener/);
  assert.deepEqual(heard, ["searching"]);
  assert.equal(analysis.report().outOfTime, true);
});

test("a preview has one partition, and one advance makes it the whole analysis", () => {
  const source = read("models/places/site-lock.pi");
  const preview = Analysis.preview(source, {}, "channel");
  assert.deepEqual([preview.report().preview, preview.report().partition], [true, "channel"]);
  preview.advance();
  assert.deepEqual(preview.report(), new Analysis(source).report());
  assert.throws(() => Analysis.preview(source, {}, 1), /partition must be a string/);
  assert.throws(() => Analysis.preview("a!["), InputError);
});

test("a flat list is not nesting, and the limit on text holds", () => {
  assert.equal(check(`(new a)(${"a![] | ".repeat(10_000)}0)`).outcome, "fixpoint");
  for (const length of [2 ** 22, 2 ** 25]) {
    assert.throws(() => check(`0${" ".repeat(length)}`), { name: "InputError", message: /4 MiB/ });
  }
});

test("the module names no folder of the machine that built it", () => {
  const module = readFileSync(join(root, "pkg/pitally_bg.wasm"), "latin1");
  const paths = module.match(/[\w./-]+\.rs/g);
  const local = (path) => /\/(\.cargo|\.rustup|registry|home|root|usr|Users)\//.test(path);
  assert.ok(paths.length > 0);
  assert.deepEqual(
    paths.filter((path) => local(path) || path.includes(`${root}/src`)),
    [],
  );
});

test("the package carries the notices of the crates in it, and of no others", () => {
  const notices = read("pkg/licenses.txt");
  for (const crate of ["pitally", "nom", "num-rational", "wasm-bindgen", "miniz_oxide"]) {
    assert.match(notices, new RegExp(`^${crate} \\d`, "m"));
  }
  assert.doesNotMatch(notices, /^(clap|indicatif|annotate-snippets) /m);
});

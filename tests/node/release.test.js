// Links, JSON and calls that were recorded from earlier releases.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import * as pitally from "pitally";
import { calls, laterCalls } from "./release-calls.js";
import { read, root } from "./support.js";

await pitally.init();
const FIXTURES = "tests/fixtures/releases";
const callsOf = (commit) =>
  JSON.parse(gunzipSync(readFileSync(join(root, FIXTURES, commit, "calls.json.gz"))));
const linksOf = (commit) => read(`${FIXTURES}/${commit}/links.txt`).trim().split("\n");
const [recorded, links] = [callsOf("e40c220"), linksOf("e40c220")];
const verdicts = (report) => report.assertions.map(({ verdict }) => verdict);

const WORDING = ["summary", "description", "sentence", "advice", "diagnostics", "findings"];
/** How many configurations it took to find a run is no result, and a better search changes it. */
const FREE = [...WORDING, "search"];

/** Each old field is still there. If `exact`, it has its old value too, unless that is free to change. */
function assertKept(now, old, path, exact) {
  if (old === null || typeof old !== "object") {
    if (exact) assert.equal(now, old, path);
    else if (old !== null && now !== null) assert.equal(typeof now, typeof old, path);
  } else if (Array.isArray(old)) {
    assert.ok(Array.isArray(now), path);
    if (exact) assert.equal(now.length, old.length, path);
    for (const [index, item] of old.slice(0, now.length).entries()) {
      assertKept(now[index], item, `${path}[${index}]`, exact);
    }
  } else if (exact || now !== null) {
    for (const [key, value] of Object.entries(old)) {
      assert.ok(key in now, `${path}.${key} is gone`);
      assertKept(now[key], value, `${path}.${key}`, exact && !FREE.includes(key));
    }
  }
}

test("there is a link for each of the 21 models", () => assert.equal(links.length, 21));

for (const [name, fragment] of links.map((line) => line.split(" "))) {
  test(name, () => {
    const { checked, ...rest } = calls(pitally, fragment);
    const { checked: oldChecked, ...oldRest } = recorded[name];
    assert.ok(rest.link.trace.length > 0);
    // The link names its partition, so its tables are those of the paper's analysis alone.
    assertKept(rest, oldRest, name, true);
    assertKept(checked, oldChecked, `${name}.checked`, false);
    assert.deepEqual(verdicts(checked), verdicts(oldChecked));

    for (const [index, { run: steps }] of oldChecked.assertions.entries()) {
      if (!steps) continue;
      const run = new pitally.Analysis(rest.link.source).start();
      for (const { id } of steps) run.fire(id);
      assert.ok(run.configuration().violated.includes(index));
    }
  });
}

const later = callsOf("6752648");
for (const words of linksOf("6752648").map((line) => line.split(" "))) {
  const [name, fragment] = [words[0], words.at(-1)];
  test(`${name}, from 6752648`, () => {
    const [now, old] = [laterCalls(pitally, fragment), later[name]];
    assertKept(now, old, name, false);
    for (const key of ["link", "outline", "term", "offers", "audits", "formatted"]) {
      assertKept(now[key], old[key], `${name}.${key}`, true);
    }
    assertKept(now.configuration.trace, old.configuration.trace, `${name}.trace`, true);
    assert.deepEqual(verdicts(now.report), verdicts(old.report));
  });
}

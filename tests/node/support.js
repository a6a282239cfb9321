import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/lib/shell.js";

export { root };

export function read(path) {
  return readFileSync(join(root, path), "utf8");
}

export function assertSnapshot(name, actual) {
  const path = join("tests/snapshots", name);
  if (process.env.UPDATE_SNAPSHOTS) writeFileSync(join(root, path), actual);
  assert.equal(actual, read(path));
}

// The layers of docs/architecture.md, checked on what each Rust file imports.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { circles, importGraph } from "./imports.js";
import { read } from "./support.js";

const files = readdirSync(new URL("../../src", import.meta.url), { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".rs") && !/(^|\/)(tests|main)(\/|\.rs)/.test(name));
const graph = importGraph(Object.fromEntries(files.map((file) => [file, read(`src/${file}`)])));

/** Each may import only those before it. */
const LAYERS = `syntax program semantics linear analysis protocols calculi phrases
  properties explore nets deadlock provers wording lints findings report api`.split(/\s+/);
/** What stands beside the layers: small tools that import none of them, and their users. */
const BELOW = ["budget", "clock", "free_lists", "lattice", "meter", "sorted"];
const ABOVE = ["", "cli", "trials", "wasm"];
/** The two domains know nothing of each other, the partition speaks of both, and the fixpoint of all. */
const SECTIONS = {
  environment: [],
  contents: [],
  partition: ["environment", "contents"],
  fixpoint: ["environment", "contents", "partition"],
};

/** The imports that `isWrong`, which is given the two paths as lists. */
function imports(isWrong) {
  return [...graph].flatMap(([name, imported]) =>
    imported
      .filter((other) => isWrong(name.split("/"), other.split("/")))
      .map((other) => `${name} → ${other}`),
  );
}

test("no files import each other in a circle", () => {
  assert.ok(graph.get("analysis/contents/product").includes("analysis/contents/affine"));
  assert.deepEqual(circles(graph), []);
});

test("a circle is found through a re-export, and through a type that a macro defines", () => {
  const tree = (parent, child) =>
    circles(importGraph({ "lib.rs": "", "a/mod.rs": parent, "a/b.rs": child }));
  const child = "use super::Outer;\npub struct Inner(Outer);";
  assert.deepEqual(tree("pub use b::Inner;\npub struct Outer(Inner);", child), ["a → a/b → a"]);
  const macro = "pub use b::Inner;\nindices! {\n    Outer;\n}\npub struct Whole(Inner);";
  assert.deepEqual(tree(macro, child), ["a → a/b → a"]);
  assert.deepEqual(tree("pub use b::Inner;\npub struct Outer;", child), []);
});

test("each folder imports only the folders before it", () => {
  const layer = ([folder]) => {
    if (BELOW.includes(folder)) return -1;
    if (ABOVE.includes(folder)) return LAYERS.length;
    assert.ok(LAYERS.includes(folder), `src/${folder} has no place among the layers`);
    return LAYERS.indexOf(folder);
  };
  assert.deepEqual(
    imports((from, to) => layer(to) > layer(from)),
    [],
  );
});

test("the sections of the paper import each other one way", () => {
  const isWrong = ([folder, own], [other, section]) =>
    folder === "analysis" &&
    other === "analysis" &&
    own !== section &&
    !SECTIONS[own].includes(section);
  assert.deepEqual(imports(isWrong), []);
});

test("the analysis knows nothing of protocols", () => {
  const words = /attacker|\bseal|is_protocol|is_invented|program\s*\.context|\bledger/i;
  const own = files.filter((file) => file.startsWith("analysis/"));
  assert.deepEqual(
    own.filter((file) => words.test(read(`src/${file}`))),
    [],
  );
});

test("the table from the paper to the code names what each file defines", () => {
  const links = [...read("docs/analysis.md").matchAll(/\[`(?:\w+::)?(\w+)`\]\(\.\.\/([^)]+)\)/g)];
  assert.ok(links.length > 40);
  for (const [, name, file] of links) {
    assert.match(read(file), new RegExp(`(struct|enum|trait|fn) ${name}\\b`), file);
  }
});

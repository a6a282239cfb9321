// The layers of docs/architecture.md, checked on what each Rust file imports.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { read } from "./support.js";

const files = readdirSync(new URL("../../src", import.meta.url), { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".rs") && !/(^|\/)(tests|main)(\/|\.rs)/.test(name));

/** `a::{b, c::d}` as `a::b` and `a::c::d`. */
function expand(tree) {
  const group = tree.match(/([\w:]*)\{([^{}]*)\}/);
  if (!group) return tree.split(",").filter(Boolean);
  const parts = group[2].split(",").filter(Boolean);
  return expand(tree.replace(group[0], parts.map((part) => group[1] + part).join(",")));
}

const modules = new Map(
  files.map((file) => {
    const code = read(`src/${file}`)
      .replace(/#\[cfg\(test\)\]\nmod tests \{.*/s, "")
      .replace(/\/\/.*/g, "");
    const uses = [...code.matchAll(/^ *(pub(?:\(\w+\))? )?use ([^;]*);/gm)];
    const paths = (exported) =>
      uses
        .filter((use) => Boolean(use[1]) === exported)
        .flatMap((use) => expand(use[2].replace(/ as \w+|\s/g, "")));
    const body = code.replace(/^ *(pub(\(\w+\))? )?(use|mod) [^;{]*(\{[^;]*)?;/gm, "");
    const items = /^ *(?:pub(?:\(\w+\))? )?(?:struct|enum|trait|type|const|static|fn) (\w+)/gm;
    return [
      file.replace(/(^lib|\/mod)?\.rs$/, ""),
      {
        file,
        body,
        defined: new Set([...body.matchAll(items)].map((item) => item[1])),
        exports: paths(true),
        imports: [...paths(false), ...(body.match(/\b\w+(::\w+)+/g) ?? [])],
      },
    ];
  }),
);

/** The module that defines what `path` names, when it is written in the module `from`. */
function owner(from, path) {
  const [first, ...rest] = path.split("::");
  const within = (name) => (from ? `${from}/${name}` : name);
  const next =
    first === "crate" ? "" : first === "super" ? from.replace(/\/?\w+$/, "") : within(first);
  if (modules.has(next)) return rest.length > 0 ? owner(next, rest.join("::")) : next;
  const { defined, exports } = modules.get(from);
  if (defined.has(first) || first === "self") return from;
  const candidates = exports.map((each) => each.replace(/\*$/, first));
  const owners = candidates.filter((each) => each.endsWith(`::${first}`));
  return owners.map((each) => owner(from, each)).find((found) => found !== undefined);
}

function dependencies(name) {
  const { body, imports } = modules.get(name);
  const words = [...new Set(body.match(/\b[A-Z]\w*/g))];
  const paths = imports.flatMap((path) =>
    path.endsWith("*") ? words.map((word) => path.replace("*", word)) : [path],
  );
  const owners = paths.map((path) => owner(name, path));
  return [...new Set(owners)].filter((found) => found !== undefined && found !== name);
}

const graph = new Map([...modules.keys()].map((name) => [name, dependencies(name)]));

test("no files import each other in a circle", () => {
  assert.ok(graph.get("analysis/contents/contents").includes("analysis/contents/affine"));
  const done = new Set();
  const circles = [];
  const visit = (name, path) => {
    if (path.includes(name)) circles.push([...path.slice(path.indexOf(name)), name].join(" → "));
    else if (!done.has(name)) {
      for (const next of graph.get(name)) visit(next, [...path, name]);
      done.add(name);
    }
  };
  for (const name of graph.keys()) visit(name, []);
  assert.deepEqual(circles, []);
});

test("each folder imports only the folders before it", () => {
  const layers = `syntax program semantics linear analysis calculi
    phrases properties explore nets provers report api`.split(/\s+/);
  const layer = (name) => layers.indexOf(name.split("/")[0]);
  const upward = [...graph].flatMap(([name, imported]) =>
    imported
      .filter((other) => layer(name) >= 0 && layer(other) > layer(name))
      .map((other) => `${name} → ${other}`),
  );
  assert.deepEqual(upward, []);
});

// Which Rust file imports which. A name that is re-exported counts for the file that defines it.

/** `a::{b, c::d}` as `a::b` and `a::c::d`. */
function expand(tree) {
  const group = tree.match(/([\w:]*)\{([^{}]*)\}/);
  if (!group) return tree.split(",").filter(Boolean);
  const parts = group[2].split(",").filter(Boolean);
  return expand(tree.replace(group[0], parts.map((part) => group[1] + part).join(",")));
}

function parse(text) {
  const code = text
    .replace(/#\[cfg\(test\)\]\nmod tests \{.*/s, "")
    .replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*/g, "");
  const uses = [...code.matchAll(/^ *(pub(?:\(\w+\))? )?use ([^;]*);/gm)];
  const paths = (some) => some.flatMap((use) => expand(use[2].replace(/ as \w+|\s/g, "")));
  const body = code.replace(/^ *(pub(\(\w+\))? )?(use|mod) [^;{]*(\{[^;]*)?;/gm, "");
  const items = /^ *(?:pub(?:\(\w+\))? )?(?:struct|enum|trait|type|const|static|fn) (\w+)/gm;
  // A macro can define types too, as in `indices! { Point; }`.
  const macros = body.match(/^\w+! \{\n.*?^\}/gms)?.join("") ?? "";
  const defined = [...body.matchAll(items), ...macros.matchAll(/^ {4}([A-Z]\w*)/gm)];
  return {
    defined: new Set(defined.map((item) => item[1])),
    // Not a method, a field, or the end of a path.
    words: new Set(body.match(/(?<![.\w]|::|fn )([A-Z]\w*|[a-z_]+(?=\())/g)),
    exports: paths(uses.filter((use) => use[1])),
    imports: paths(uses.filter((use) => !use[1])),
    inline: body.match(/\b\w+(::\w+)+/g) ?? [],
  };
}

/** From the text of each file under `src`, by its path, to the modules that each module imports. */
export function importGraph(files) {
  const modules = new Map(
    Object.entries(files).map(([file, text]) => [
      file.replace(/(^lib|\/mod)?\.rs$/, ""),
      parse(text),
    ]),
  );

  /** The module that defines what `path` names, when it is written in the module `from`. */
  function owner(from, path, hops = 0) {
    const [first, ...rest] = path.split("::");
    const within = (name) => (from ? `${from}/${name}` : name);
    const next =
      first === "crate" ? "" : first === "super" ? from.replace(/\/?\w+$/, "") : within(first);
    if (modules.has(next)) return rest.length > 0 ? owner(next, rest.join("::"), hops) : next;
    if (!modules.has(from) || hops > 8) return undefined;
    const { defined, exports, imports } = modules.get(from);
    // A child sees what its parent imports, as well as what it exports.
    const known = [...exports, ...imports];
    const follow = (paths) =>
      paths.map((each) => owner(from, each, hops + 1)).find((found) => found !== undefined);
    const named = known.filter((each) => each.endsWith(`::${first}`));
    if (named.length > 0) return follow(named);
    if (defined.has(first) || first === "self") return from;
    const globs = exports.filter((each) => each.endsWith("*"));
    return follow(globs.map((each) => each.replace("*", first)));
  }

  function dependencies(name) {
    const { words, exports, imports, inline } = modules.get(name);
    const unglob = (path) =>
      path.endsWith("*") ? [...words].map((word) => path.replace("*", word)) : [path];
    // A file that uses what it re-exports imports it too.
    const used = exports.flatMap(unglob).filter((path) => words.has(path.split("::").at(-1)));
    const owners = [...imports.flatMap(unglob), ...inline, ...used].map((path) =>
      owner(name, path),
    );
    return [...new Set(owners)].filter((found) => found !== undefined && found !== name);
  }

  return new Map([...modules.keys()].map((name) => [name, dependencies(name)]));
}

export function circles(graph) {
  const done = new Set();
  const found = [];
  const visit = (name, path) => {
    if (path.includes(name)) found.push([...path.slice(path.indexOf(name)), name].join(" → "));
    else if (!done.has(name)) {
      for (const next of graph.get(name)) visit(next, [...path, name]);
      done.add(name);
    }
  };
  for (const name of graph.keys()) visit(name, []);
  return found;
}

// Has the engine's inner code optimised for speed, in a module that is optimised for size.
//
// Stable Rust sets the level for a whole crate, but LLVM can be told it function by function. That
// takes their mangled names, which a first build, not optimised, gives.

import { readFileSync, writeFileSync } from "node:fs";

/** A function is hot if its path and its type arguments name one of the first and none of the second. */
const HOT = ["analysis", "calculi", "explore", "linear", "protocols", "semantics", "free_lists"];
const COLD = [
  "api",
  "deadlock",
  "findings",
  "lints",
  "nets",
  "properties",
  "provers",
  "report",
  "syntax",
];

/** The flags of the first build. Both must mangle names as `v0` does, which spells out the types. */
export const LISTING = [
  "-Copt-level=0",
  "-Clto=off",
  "-Ccodegen-units=16",
  "-Clink-arg=--no-demangle",
];

/** @param {string[]} folders */
function naming(folders) {
  return new RegExp(folders.map((folder) => `${folder.length}${folder}`).join("|"));
}

/**
 * Gives the flags of the second build.
 * @param {string} module The first one's.
 * @param {string} file Where to write them, since they are too many for a command line.
 */
export function speedFlags(module, file) {
  const [hot, cold] = [naming(HOT), naming(COLD)];
  const flags = [...functionNames(readFileSync(module))]
    .filter((name) => hot.test(name) && !cold.test(name))
    .flatMap((name) => ["minsize", "optsize"].map((it) => `-force-remove-attribute=${name}:${it}`));
  writeFileSync(file, `-Cllvm-args=${flags.join(" ")}`);
  return [`@${file}`];
}

/**
 * Reads the first table of a module's `name` section that names functions.
 * @param {Buffer<ArrayBuffer>} bytes
 */
function* functionNames(bytes) {
  const FUNCTIONS = 1;
  const [found] = WebAssembly.Module.customSections(new WebAssembly.Module(bytes), "name");
  const section = Buffer.from(found ?? new ArrayBuffer(0));
  let at = 0;
  /** @returns {number} */
  const number = () => {
    const byte = section.readUInt8(at++);
    return byte < 128 ? byte : byte - 128 + 128 * number();
  };
  const block = () => {
    const length = number();
    at += length;
    return section.subarray(at - length, at);
  };
  while (number() !== FUNCTIONS) block();
  number();
  for (let left = number(); left > 0; left--) {
    number();
    yield block().toString();
  }
}

// The examples are the files of `models/`. The first line of each says what it shows.

import { capitalised } from "./wording.ts";

const files = import.meta.glob<string>("../models/*/*.{pi,amb}", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** By the file's name, where that alone would not make a proper title. */
const TITLES: Record<string, string> = {
  "alternating-bit": "Alternating bit protocol",
  "client-server": "Client and server",
  "echo-tree": "Termination detection on a tree",
  "key-server": "Needham–Schroeder with a key server",
  "left-handed-table": "Deadlocking philosophers",
  "linked-list": "Doubly linked list",
  "many-petersons": "Peterson's algorithm for many pairs",
  "needham-schroeder": "Needham–Schroeder",
  "needham-schroeder-lowe": "Needham–Schroeder–Lowe",
  "numbered-peterson": "Peterson's algorithm, with numbers",
  "open-memory": "Open shared memory",
  peterson: "Peterson's algorithm",
  reviews: "Conference reviews",
  "swapped-peterson": "Peterson's algorithm, swapped",
  synchronous: "Synchronous communication",
  "table-of-any-size": "Philosophers at a table of any size",
  "two-phase-commit": "Two-phase commit",
  "unaddressed-woo-lam": "Woo–Lam, unaddressed",
  "wide-mouthed-frog": "Wide-Mouthed Frog",
  "woo-lam": "Woo–Lam",
};

type Example = {
  folder: string;
  file: string;
  name: string;
  description: string;
  source: string;
};

export const examples: Example[] = Object.entries(files).map(([path, source]) => {
  const [folder = "", file = ""] = path.split("/").slice(-2);
  const stem = file.replace(/\.\w+$/, "");
  return {
    folder,
    file,
    name: TITLES[stem] ?? capitalised(stem.replaceAll("-", " ")),
    description:
      (file.endsWith(".amb") ? "Ambients. " : "") + (/^#\s*(.*)/.exec(source)?.[1] ?? ""),
    source,
  };
});

export function example(file: string): Example {
  const found = examples.find((candidate) => candidate.file === file);
  if (!found) throw new Error(`there is no example ${file}`);
  return found;
}

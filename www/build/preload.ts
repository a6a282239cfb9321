import type { HtmlTagDescriptor, Plugin } from "vite";

/** Each is asked for as the page will ask for it, or the browser would fetch it twice. */
const FILES: [RegExp, HtmlTagDescriptor["attrs"]][] = [
  [/^assets\/(sans|mono)-/, { as: "font", crossorigin: true }],
  [/\.wasm$/, { as: "fetch", fetchpriority: "low" }],
];

/**
 * Has the browser fetch the fonts and the module at once, and not when a script asks for them, and
 * has Chromium compile the page's script as it arrives.
 */
export function preload(): Plugin {
  return {
    name: "pitally-preload",
    apply: "build",
    generateBundle: {
      // The comment counts only on the first line, before what Vite puts there.
      order: "post",
      handler(_, bundle) {
        for (const file of Object.values(bundle)) {
          if (file.type !== "chunk" || file.name !== "index") continue;
          file.code = `//# allFunctionsCalledOnLoad\n${file.code}`;
        }
      },
    },
    transformIndexHtml: (_, { bundle = {} }) =>
      FILES.flatMap(([pattern, attrs]) =>
        Object.keys(bundle)
          .filter((name) => pattern.test(name))
          .map((name) => ({
            tag: "link",
            attrs: { rel: "preload", href: `./${name}`, ...attrs },
            injectTo: "head" as const,
          })),
      ),
  };
}

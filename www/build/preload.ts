import type { HtmlTagDescriptor, Plugin } from "vite";

/** Each is asked for as the page will ask for it, or the browser would fetch it twice. */
const FILES: [RegExp, HtmlTagDescriptor["attrs"]][] = [
  [/^assets\/(sans|mono)-/, { as: "font", crossorigin: true }],
  [/\.wasm$/, { as: "fetch", fetchpriority: "low" }],
];

/** Has the browser fetch the fonts and the module at once, and not when a script asks for them. */
export function preload(): Plugin {
  return {
    name: "pitally-preload",
    apply: "build",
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

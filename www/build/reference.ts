import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Marked } from "marked";
import type { Plugin } from "vite";

const pageName = (path: string) => `${basename(path, ".md")}.html`;
const read = (path: string | URL) => readFileSync(path, "utf8");

/** The anchor that code hosts give a heading, so that the manual's links work in both places. */
function anchor(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

function render(path: string, published: string[]): string {
  const markdown = new Marked({
    renderer: {
      heading({ tokens, depth, text }) {
        return `<h${depth} id="${anchor(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        if (/^(https?:|#)/.test(href)) return false;
        const text = this.parser.parseInline(tokens);
        const [file = "", fragment] = href.split("#");
        // The rest of the manual is not part of the site.
        if (!published.includes(pageName(file))) return text;
        return `<a href="${pageName(file)}${fragment ? `#${fragment}` : ""}">${text}</a>`;
      },
    },
  });
  const body = markdown.parse(read(path), { async: false });
  const title = /<h1[^>]*>(.*)<\/h1>/.exec(body)?.[1]?.replace(/<[^>]*>/g, "") ?? "Reference";
  const styles = ["theme", "reference"]
    .map((name) => read(new URL(`../styles/${name}.css`, import.meta.url)))
    .join("");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · pitally</title>
<style>${styles}</style>
<nav><a href="./">pitally</a> <a href="language.html">Language</a> <a href="deadlock.html">Deadlock</a> <a href="protocols.html">Protocols</a> <a href="places.html">Places</a> <a href="notations.html">Other notations</a></nav>
<main>${body}</main>
</html>
`;
}

/** Publishes pages of the manual beside the playground, so that they can be read offline. */
export function reference(paths: string[]): Plugin {
  const published = paths.map(pageName);
  return {
    name: "pitally-reference",
    generateBundle() {
      for (const path of paths) {
        this.emitFile({ type: "asset", fileName: pageName(path), source: render(path, published) });
      }
    },
    configureServer(server) {
      for (const path of paths) {
        server.middlewares.use(`/${pageName(path)}`, (_request, response) => {
          response.setHeader("Content-Type", "text/html");
          response.end(render(path, published));
        });
      }
    },
  };
}

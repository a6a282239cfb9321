import type { Plugin } from "vite";

/** Runs a module that the page imports as soon as it arrives, without waiting for the page's own. */
export function early(path: string): Plugin {
  return {
    name: "pitally-early",
    apply: "build",
    buildStart() {
      this.emitFile({ type: "chunk", id: path });
    },
    generateBundle(_, bundle) {
      // The entry only imports the chunk that it shares with the page, and that is run instead.
      for (const [name, file] of Object.entries(bundle)) {
        const isEntry = file.type === "chunk" && file.facadeModuleId === path;
        if (isEntry && !file.moduleIds.includes(path)) delete bundle[name];
      }
    },
    transformIndexHtml(html, { bundle = {} }) {
      const chunk = Object.values(bundle).find(
        (file) => file.type === "chunk" && file.moduleIds.includes(path),
      );
      if (!chunk) return this.error(`${path} was not built`);
      const script = `<script type="module" async crossorigin src="./${chunk.fileName}"></script>`;
      // It comes after the policy, which covers only what follows it.
      return html.replace("<title>", `${script}\n    <title>`);
    },
  };
}

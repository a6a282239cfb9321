import type { ClassTable } from "pitally";
import { useState } from "preact/hooks";
import { download, fileStem } from "../files/saving.ts";
import { ask, frame, report, stale } from "../state/analysis.ts";
import { workspace } from "../state/workspace.ts";
import { inOrder } from "../tables/order.ts";
import { Card } from "../widgets/Card.tsx";
import { Choice } from "../widgets/Choice.tsx";
import type { Closable } from "../widgets/Dialog.tsx";
import { latex } from "./latex.ts";
import { markdown } from "./markdown.ts";
import {
  type Block,
  outline,
  outlineOfTable,
  outlineOfVersions,
  type Snapshot,
} from "./outline.ts";

type Extent = "all" | "table" | "versions";
/** What is exported, as a document and as the engine's data. */
type Contents = { blocks: Block[]; data: object };

async function gather(
  extent: Extent,
  snapshot: Snapshot,
  of: ClassTable | undefined,
): Promise<Contents | undefined> {
  const { workspace, ...results } = snapshot;
  const { title, note, source, options } = workspace;
  const model = { version: 1, title, note, source, options };
  if (extent === "all" || !of) return { blocks: outline(snapshot), data: { ...model, ...results } };
  if (extent === "table") {
    const versions = [{ iterate: snapshot.iterate.index, table: of }];
    return { blocks: outlineOfTable(snapshot, of), data: { ...model, versions } };
  }
  const versions = await ask("versions", of.name);
  return (
    versions && {
      blocks: outlineOfVersions(snapshot.report, versions),
      data: { ...model, versions },
    }
  );
}

const FORMATS = [
  {
    name: "LaTeX",
    detail: "A whole document, for pdfLaTeX.",
    extension: "tex",
    write: ({ blocks }: Contents) => latex(blocks),
  },
  {
    name: "Markdown",
    detail: "For notes and course pages.",
    extension: "md",
    write: ({ blocks }: Contents) => markdown(blocks),
  },
  {
    name: "JSON",
    detail: "The engine's own data, for scripts.",
    extension: "json",
    write: ({ data }: Contents) => `${JSON.stringify(data, null, 2)}\n`,
  },
];

export function Export({ close }: Closable) {
  const [extent, setExtent] = useState<Extent>("all");
  const [className, setClassName] = useState("");
  if (stale.value || !report.value || report.value.preview || !frame.value) {
    return <p class="callout">There is nothing to export until the model has been analysed.</p>;
  }
  const { iterate, configuration } = frame.value;
  const snapshot = { workspace: workspace.value, report: report.value, iterate, configuration };
  const present = new Map(iterate.classes.map((table) => [table.name, table]));
  const every = inOrder(report.value, iterate);
  const tables = extent === "table" ? every.flatMap(({ name }) => present.get(name) ?? []) : every;
  const chosen = tables.find(({ name }) => name === className) ?? tables[0];
  const extents = {
    all: `the model, its verdicts, iterate ${iterate.index} and the trace`,
    ...(present.size > 0 && { table: `one table of iterate ${iterate.index}` }),
    ...(every.length > 0 && { versions: "all the iterates of one class" }),
  };
  const entry = ({ name, title }: ClassTable, position: number) =>
    [position, title === name ? name : `${title} (${name})`] as const;
  return (
    <div class="share">
      <Choice<Extent> label="What" choices={extents} value={extent} choose={setExtent} />
      {extent !== "all" && chosen && (
        <Choice
          label="Class"
          choices={Object.fromEntries(tables.map(entry))}
          value={String(tables.indexOf(chosen))}
          choose={(position) => setClassName(tables[Number(position)]?.name ?? "")}
        />
      )}
      <div class="cards">
        {FORMATS.map(({ name, detail, extension, write }) => (
          <Card
            key={name}
            name={name}
            detail={detail}
            open={async () => {
              const contents = await gather(extent, snapshot, chosen);
              if (contents) download(`${fileStem()}.${extension}`, write(contents));
              close();
            }}
          />
        ))}
      </div>
      <p class="hint">Each picture has its own “Save as SVG”.</p>
    </div>
  );
}

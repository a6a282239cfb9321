import { examples } from "../gallery.ts";
import { openModel } from "../state/address.ts";
import { Card } from "../widgets/Card.tsx";
import type { Closable } from "../widgets/Dialog.tsx";

const HEADINGS = new Map([
  ["paper", "From the paper"],
  ["classic", "Classics"],
  ["beyond", "Beyond the paper's analysis"],
  ["protocols", "Open systems and protocols"],
  ["places", "Channels and places together"],
  ["faulty", "With a bug to find"],
  ["unproved", "True, but not yet proved"],
]);

export function Examples({ close }: Closable) {
  const folders = new Set([...HEADINGS.keys(), ...examples.map(({ folder }) => folder)]);
  return [...folders].map((folder) => (
    <section key={folder}>
      <h3>{HEADINGS.get(folder) ?? folder}</h3>
      <div class="cards">
        {examples
          .filter((example) => example.folder === folder)
          .map(({ name, description, source }) => (
            <Card
              key={name}
              name={name}
              detail={description}
              open={() => {
                close();
                openModel(source, `Opened “${name}”.`);
              }}
            />
          ))}
      </div>
    </section>
  ));
}

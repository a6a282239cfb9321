import { useEffect, useState } from "preact/hooks";
import { openUndoably } from "../state/address.ts";
import { type Draft, deleteDraft, draftsPersist, listDrafts, saveDraft } from "../state/drafts.ts";
import { Card } from "../widgets/Card.tsx";
import type { Closable } from "../widgets/Dialog.tsx";
import { Some } from "../widgets/Some.tsx";
import { firstWords, plural } from "../wording.ts";

export function Drafts({ close }: Closable) {
  const [drafts] = useState(listDrafts);
  // A deleted draft stays listed until the dialog closes, so that a slip can be undone.
  const [deleted, setDeleted] = useState<Draft[]>([]);
  const [persistent, setPersistent] = useState(false);
  useEffect(() => {
    draftsPersist().then(setPersistent);
  }, []);
  const entry = (draft: Draft) => {
    const saved = new Date(draft.saved).toLocaleString([], {
      dateStyle: "medium",
      timeStyle: "short",
    });
    const open = () => {
      close();
      openUndoably(draft.link, "Opened the draft.");
    };
    const gone = deleted.includes(draft);
    const action = gone ? "Restore" : "Delete";
    const toggle = () => {
      if (!gone) {
        deleteDraft(draft.id);
        setDeleted([...deleted, draft]);
      } else if (saveDraft(draft.id, draft.link, draft.saved)) {
        setDeleted(deleted.filter((other) => other !== draft));
      }
    };
    const length = plural(draft.link.source.length, "character");
    return (
      <li key={draft.id} class={gone ? "deleted" : undefined}>
        <Card
          name={draft.link.title?.slice(0, 90) || firstWords(draft.link.source)}
          detail={`${saved} · ${length}`}
          open={open}
        />
        <button
          type="button"
          class="quiet"
          aria-label={`${action} the draft of ${saved}`}
          onClick={toggle}
        >
          {action}
        </button>
      </li>
    );
  };
  return (
    <>
      <p class="hint">
        Whatever you edit is kept in this browser, one draft for each model.{" "}
        {persistent
          ? "The browser has agreed to keep them until you clear this site's data."
          : "The browser may clear them when it is short of room, or after some days without a visit."}{" "}
        Save what matters as a file.
        {drafts.length === 0 && " There is none yet."}
      </p>
      <Some of={drafts} first={50}>
        {(some) => <ul class="drafts">{some.map(entry)}</ul>}
      </Some>
    </>
  );
}

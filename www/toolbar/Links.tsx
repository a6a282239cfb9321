import type { Link } from "pitally";
import { useRef, useState } from "preact/hooks";
import { engineLoaded } from "../engine/client.ts";
import { saveModel, saveTour } from "../files/saving.ts";
import { addressOf } from "../state/address.ts";
import { Fold } from "../widgets/Fold.tsx";
import { causeOf, plural } from "../wording.ts";

/** Mail and chat programs commonly cut addresses at about this length. */
const LONGEST_SAFE_LINK = 2000;

function Copyable({ label, action, text }: { label: string; action: string; text: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [attempt, setAttempt] = useState<{ text: string; copied: boolean }>();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setAttempt({ text, copied: true });
    } catch {
      input.current?.select();
      setAttempt({ text, copied: false });
    }
  };
  return (
    <div class="copyable">
      <input
        ref={input}
        type="text"
        readOnly
        aria-label={label}
        value={text}
        onFocus={({ currentTarget }) => currentTarget.select()}
      />
      <button type="button" class="primary" onClick={copy}>
        {action}
      </button>
      <span class="hint" role="status">
        {attempt?.text === text &&
          (attempt.copied ? "Copied." : "The browser refused. It is selected: copy it yourself.")}
      </span>
    </div>
  );
}

function OfferOfFile({ because, of }: { because: string; of: Link }) {
  return (
    <p class="callout" role="alert">
      {because}{" "}
      <button type="button" class="link" onClick={() => (of.tour ? saveTour(of) : saveModel())}>
        Save the {of.tour ? "tour" : "model"} as a file
      </button>
    </p>
  );
}

export function Links({ to }: { to: Link }) {
  if (!engineLoaded.value) return <p class="hint">The link comes once the engine has loaded.</p>;
  let link: string;
  try {
    link = addressOf(to);
  } catch (error) {
    return <OfferOfFile of={to} because={`No link can be made: ${causeOf(error)}.`} />;
  }
  const frame = `<iframe src="${addressOf(to, true)}" title="pitally" width="100%" height="600"></iframe>`;
  return (
    <>
      <Copyable label="Link" action="Copy link" text={link} />
      {link.length > LONGEST_SAFE_LINK && (
        <OfferOfFile
          of={to}
          because={`This link has ${plural(link.length, "character")}, and mail or chat may cut it.`}
        />
      )}
      <Fold title="Embed in slides or a course page">
        <Copyable label="Code to embed" action="Copy code" text={frame} />
      </Fold>
    </>
  );
}

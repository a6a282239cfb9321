import type { AssertionReport } from "pitally";
import { pointsAt } from "../state/view.ts";
import { setOptions } from "../state/workspace.ts";
import { Action } from "../widgets/Action.tsx";
import { Fold } from "../widgets/Fold.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Term } from "../widgets/Term.tsx";

/** What can decide an unknown assertion, and where precision was lost. */
export function Advice({
  of: { losses, remedies, search },
  position,
}: {
  of: AssertionReport;
  position: number;
}) {
  const wantsExtraMethods = remedies.some(({ options }) => options.extraMethods);
  return (
    <>
      {search?.exhaustive && wantsExtraMethods && (
        <p>
          It stays unknown because the <Term of="extra methods" /> are off: only the paper's
          analysis may prove, and the search may only find a bug.
        </p>
      )}
      {remedies.map(({ label, text, options }) => (
        <p class="remedy" key={label}>
          <Action run={() => setOptions(options)}>
            <Prose>{label}</Prose>
          </Action>
          <span class="aside">{text.slice(label.length + ": ".length)}</span>
        </p>
      ))}
      {losses.length > 0 && (
        <Fold name={`losses ${position}`} title="Where precision was lost">
          <ul class="losses">
            {losses.map(({ text, span, points }) => (
              <li {...pointsAt(points)}>
                {span && <span class="aside">Line {span.line}: </span>}
                <Prose>{text}</Prose>
              </li>
            ))}
          </ul>
        </Fold>
      )}
    </>
  );
}

import type { Progress } from "pitally";
import { early, progress, report, stale, status } from "../state/analysis.ts";
import { restart, stop } from "../state/work.ts";
import { Reload } from "../widgets/Reload.tsx";
import { plural } from "../wording.ts";

function describe({ phase, subject, done }: Progress): string {
  if (phase === "iterating") return `Analysing by ${subject}: ${plural(done, "iterate")}`;
  if (phase === "solving") return `Solving the net of “${subject}”: ${plural(done, "state")}`;
  return `Looking for a run that breaks “${subject}”: ${plural(done, "configuration")}`;
}

/** The work under way, with the button that ends it. */
export function Activity() {
  const { kind } = status.value;
  if (kind !== "analysing" && kind !== "searching") return null;
  const latest = progress.value;
  const idle = kind === "analysing" ? "Analysing…" : "Looking for a proof or a violating run…";
  const text = latest ? describe(latest) : idle;
  return (
    <div class="activity">
      <span title={text}>{text}</span>
      {latest?.total ? (
        <progress key="known" aria-label="Progress" value={latest.done} max={latest.total} />
      ) : (
        <progress key="unknown" aria-label="Progress" />
      )}
      <button type="button" onClick={stop}>
        Stop
      </button>
    </div>
  );
}

const MOST_EARLY = 5;

/** The verdicts that are known, though the report on show does not have them yet. */
export function EarlyVerdicts() {
  const shown = stale.value ? [] : (report.value?.assertions ?? []);
  const fresh = [...early.value.values()].filter(
    ({ assertion }) => (shown[assertion]?.verdict ?? "unknown") === "unknown",
  );
  if (fresh.length === 0 || status.value.kind === "done") return null;
  return (
    <div class="callout early">
      {fresh.slice(0, MOST_EARLY).map(({ assertion, verdict, text }) => (
        <p key={assertion}>
          <strong>{verdict}</strong> <code>{text}</code>
        </p>
      ))}
      {fresh.length > MOST_EARLY && <p>and {fresh.length - MOST_EARLY} more</p>}
      <p class="hint">Reasons and caveats come once the analysis has ended.</p>
    </div>
  );
}

/** Why there are no current results, or no complete ones. */
export function Interruption() {
  const current = status.value;
  if (current.kind === "refused") return <p class="callout">Fix the error in Source to go on.</p>;
  if (current.kind === "misconfigured") {
    return <p class="callout">Fix the setting in Analysis to go on.</p>;
  }
  if (current.kind === "unstarted") {
    return (
      <p class="callout" role="alert">
        The engine did not start: {current.cause}. The connection may be down, or the site updated.
        Your text is safe. <Reload />
      </p>
    );
  }
  if (current.kind !== "stopped" && current.kind !== "crashed") return null;
  const work = stale.value || report.value?.preview ? "analysis" : "search for a violating run";
  return (
    <p class="callout" role="alert">
      {current.kind === "crashed"
        ? `The ${work} failed, perhaps for lack of memory (${current.cause}). Your text is safe, and the engine starts afresh with the next edit. `
        : `The ${work} was stopped. `}
      <button type="button" class="link" onClick={() => restart()}>
        Try again
      </button>
    </p>
  );
}

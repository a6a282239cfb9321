import { useEffect, useLayoutEffect } from "preact/hooks";
import { currentLink, open } from "../state/address.ts";
import { report, stale } from "../state/analysis.ts";
import { PANES, setView, spokenOf, view } from "../state/view.ts";
import { writeView } from "../state/viewText.ts";
import { workspace } from "../state/workspace.ts";
import { Guide } from "../tours/Guide.tsx";
import { Card } from "../widgets/Card.tsx";
import type { Closable } from "../widgets/Dialog.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { answerTo, forgetAttempt, keepAnswer } from "./answers.ts";
import { LESSONS } from "./course.ts";
import type { Exercise, Lesson } from "./lesson.ts";

/** An exercise opens as the student left it. */
function openStep({ id, steps }: Lesson, stop: number) {
  const step = steps[stop];
  if (!step) return;
  // Every pane unfolds, but the one in front stays there until the step says which it needs.
  const { panes: before, projector } = view.peek();
  const panes = [...PANES.filter((pane) => !before.includes(pane)), ...before];
  const shown = writeView({ ...step.view, panes, projector, lesson: id, stop });
  open({ ...step.link, ...answerTo("attempt", id, stop), view: shown });
}

export function openFirstLesson(): void {
  if (LESSONS[0]) openStep(LESSONS[0], 0);
}

export function LessonList({ close }: Closable) {
  const solved = ({ id, steps }: Lesson) => steps.some((_, stop) => answerTo("solution", id, stop));
  return (
    <div class="cards">
      {LESSONS.map((entry, position) => (
        <Card
          key={entry.id}
          name={`${position + 1}. ${entry.name}`}
          detail={entry.summary + (solved(entry) ? " ✓ Solved." : "")}
          open={() => {
            close();
            openStep(entry, 0);
          }}
        />
      ))}
    </div>
  );
}

function Marking({ of, lesson, stop }: { of: Exercise; lesson: Lesson; stop: number }) {
  const { id, steps } = lesson;
  const { source, options } = workspace.value;
  const given = steps[stop]?.link;
  const begun =
    source !== given?.source || JSON.stringify(options) !== JSON.stringify(given.options ?? {});
  useLayoutEffect(() => {
    if (begun) keepAnswer("attempt", id, stop, { source, options });
  }, [source, options]);
  const startAgain = () => {
    forgetAttempt(id, stop);
    openStep(lesson, stop);
  };

  const current = stale.value || report.value?.preview ? null : report.value;
  const lack = current ? of.lacks(current, workspace.value) : "Waiting for the analysis.";
  useEffect(() => {
    if (!lack) keepAnswer("solution", id, stop, currentLink.peek());
  }, [lack, current]);
  const earlier = lack ? answerTo("solution", id, stop) : undefined;
  return (
    <p class="marking">
      <span class={`badge ${lack ? "unknown" : "proved"}`}>{lack ? "Not yet" : "Solved"}</span>{" "}
      <Prose>{lack ?? of.moral}</Prose>{" "}
      {earlier && (
        <button type="button" class="link" onClick={() => open(earlier)}>
          Show my solution
        </button>
      )}{" "}
      {begun && (
        <button type="button" class="link" onClick={startAgain}>
          Start again
        </button>
      )}
    </p>
  );
}

export function LessonStrip() {
  const { lesson, stop } = view.value;
  const position = LESSONS.findIndex(({ id }) => id === lesson);
  const [current, following] = [LESSONS[position], LESSONS[position + 1]];
  const step = current?.steps[stop];
  useEffect(() => {
    spokenOf.value = step?.points ?? "";
    return () => {
      spokenOf.value = "";
    };
  }, [step]);
  if (!current || !step) return null;
  return (
    <Guide
      label="Lesson"
      heading={current.name}
      position={stop}
      count={current.steps.length}
      focus={step.focus}
      goTo={(other) => openStep(current, other)}
      after={following && { label: "Next lesson", run: () => openStep(following, 0) }}
      leave={() => setView({ lesson: null, stop: 0 })}
    >
      <p>
        {step.exercise && <strong>Exercise. </strong>}
        <Prose>{step.text}</Prose>
      </p>
      {step.exercise && <Marking of={step.exercise} lesson={current} stop={stop} />}
    </Guide>
  );
}

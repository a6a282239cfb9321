import { newModel, open } from "../state/address.ts";
import { notifyFailure } from "../state/notices.ts";
import { editor } from "./current.ts";

function startEmpty() {
  open(newModel(""));
  editor.peek()?.focus();
}

async function startLessons() {
  try {
    (await import("../lessons/Lessons.tsx")).openFirstLesson();
  } catch (error) {
    notifyFailure("The lessons could not be fetched", error);
  }
}

/** What a first visit is told, and its two ways on. */
export function Welcome() {
  return (
    <div class="welcome">
      <p>
        This is a term of the π-calculus. pitally counts its threads in every run at once, and so
        proves the last line. <strong>Next widening</strong>, in Analysis, shows how.
      </p>
      <p class="ways">
        <button type="button" class="primary" onClick={startEmpty}>
          Paste your own term
        </button>
        <button type="button" onClick={startLessons}>
          Start the first lesson
        </button>
      </p>
    </div>
  );
}

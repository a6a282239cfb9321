import { computed, useSignalEffect } from "@preact/signals";
import { PaneBar } from "./layout/PaneBar.tsx";
import { Panes } from "./layout/Panes.tsx";
import { view } from "./state/view.ts";
import { workspace } from "./state/workspace.ts";
import { Toolbar } from "./toolbar/Toolbar.tsx";
import { lazy } from "./widgets/lazy.tsx";
import { Definition } from "./widgets/Term.tsx";

const LessonStrip = lazy(async () => (await import("./lessons/Lessons.tsx")).LessonStrip);
const TourStrip = lazy(async () => (await import("./tours/TourStrip.tsx")).TourStrip);

const inLesson = computed(() => view.value.lesson !== null);

function Caption() {
  const { title, note, tour } = workspace.value;
  if (tour.length > 0) return <TourStrip />;
  if (!title && !note) return null;
  return (
    <section class="strip caption" aria-label="Title and note">
      {title && <h2>{title}</h2>}
      {note && <p>{note}</p>}
    </section>
  );
}

export function App() {
  useSignalEffect(() => {
    const { title } = workspace.value;
    document.title = title ? `${title} · pitally` : "pitally";
  });
  return (
    <>
      <PaneBar />
      <Toolbar />
      <main>
        {inLesson.value && <LessonStrip />}
        <Caption />
        <Panes />
        <Definition />
      </main>
    </>
  );
}

import type { ComponentType } from "preact";
import { useEffect } from "preact/hooks";
import { acceptDroppedFiles, pickFile } from "../files/opening.ts";
import { saveModel, saveOnShortcut } from "../files/saving.ts";
import icon from "../icon.svg";
import { addressOf, currentLink, openModel } from "../state/address.ts";
import { notifyFailure } from "../state/notices.ts";
import { DETAILS, embedded, fold, INITIAL_VIEW, PANES, setView, view } from "../state/view.ts";
import { type Closable, Dialog } from "../widgets/Dialog.tsx";
import { lazy } from "../widgets/lazy.tsx";
import { Menu } from "../widgets/Menu.tsx";
import { Notices } from "../widgets/Notices.tsx";
import { capitalised } from "../wording.ts";
import { Drafts } from "./Drafts.tsx";
import { type DialogName, dialog, showDialog } from "./dialog.ts";
import { rewrite } from "./rewrite.ts";
import { Share } from "./Share.tsx";
import { switchTheme } from "./theme.ts";
import "./toolbar.css";

const DIALOGS: Record<DialogName, ComponentType<Closable>> = {
  Examples: lazy(async () => (await import("./Examples.tsx")).Examples),
  Lessons: lazy(async () => (await import("../lessons/Lessons.tsx")).LessonList),
  Drafts,
  Export: lazy(async () => (await import("../exports/Export.tsx")).Export),
  Share,
  "Your tour": lazy(async () => (await import("../tours/TourEditor.tsx")).TourEditor),
  "Reading the page": lazy(async () => (await import("./Help.tsx")).Help),
};

function Item({ children, run, look }: { children: string; run(): void; look?: string }) {
  return (
    <button type="button" class={look ?? "quiet"} onClick={run}>
      {children}
    </button>
  );
}

function Page({ file, children }: { file: string; children: string }) {
  return (
    <a href={file} target="_blank" rel="noopener">
      {children}
    </a>
  );
}

function ViewMenu() {
  const { projector } = view.value;
  const [details, toggleDetails] = fold(DETAILS);
  const { panes } = INITIAL_VIEW;
  return (
    <Menu label="View">
      <Item run={() => setView({ projector: !projector, panes })}>
        {projector ? "Leave the projector layout" : "Projector layout"}
      </Item>
      <Item run={() => setView({ projector: false, panes })}>All the panes</Item>
      {PANES.map((pane) => (
        <Item key={pane} run={() => setView({ panes: [pane] })}>{`Only ${capitalised(pane)}`}</Item>
      ))}
      <hr />
      <Item run={toggleDetails}>{details ? "Hide the details" : "Show every detail"}</Item>
      <Item run={switchTheme}>Switch between light and dark</Item>
    </Menu>
  );
}

function Commands() {
  const shown = dialog.value;
  const Contents = shown && DIALOGS[shown];
  return (
    <>
      <nav aria-label="Commands">
        <Item run={() => showDialog("Examples")}>Examples</Item>
        <Item run={() => showDialog("Lessons")}>Lessons</Item>
        <Menu label="File">
          <Item run={() => openModel("", "Started a new model.")}>New model</Item>
          <Item run={pickFile}>Open a file…</Item>
          <Item run={() => showDialog("Drafts")}>Drafts…</Item>
          <Item run={saveModel}>Save the model</Item>
          <Item run={() => showDialog("Export")}>Export tables and trace…</Item>
          <Item run={() => showDialog("Your tour")}>Make a tour…</Item>
          <hr />
          <Item run={() => rewrite(true)}>Rewrite with labels</Item>
          <Item run={() => rewrite(false)}>Rewrite without labels</Item>
        </Menu>
        <ViewMenu />
        <Menu label="Help">
          <Item run={() => showDialog("Reading the page")}>Reading the page, and glossary</Item>
          <Page file="language.html">Language reference</Page>
          <Page file="deadlock.html">Deadlock</Page>
          <Page file="protocols.html">Open systems and protocols</Page>
          <Page file="places.html">D-π and BioAmbients</Page>
          <Page file="notations.html">Other notations</Page>
          <Page file="licenses.txt">Licences</Page>
        </Menu>
      </nav>
      <Item look="primary" run={() => showDialog("Share")}>
        Share
      </Item>
      {shown && Contents && (
        <Dialog key={shown} title={shown} onClosed={() => showDialog(null)}>
          {(close) => <Contents close={close} />}
        </Dialog>
      )}
    </>
  );
}

function openFullPage() {
  try {
    window.open(addressOf(currentLink.value), "_blank", "noopener");
  } catch (error) {
    notifyFailure("No link can be made", error);
  }
}

export function Toolbar() {
  useEffect(acceptDroppedFiles, []);
  useEffect(saveOnShortcut, []);
  return (
    <header class="toolbar">
      <h1>
        <img src={icon} alt="" />
        pitally
      </h1>
      <p class="tagline">Count the threads of a mobile system, in every run at once</p>
      <Notices />
      {embedded ? <Item run={openFullPage}>Open the full page</Item> : <Commands />}
    </header>
  );
}

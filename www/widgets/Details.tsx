import { DETAILS, fold } from "../state/view.ts";

/** Shows or hides the details throughout the page, from beside a list that has some. */
export function Details() {
  const [shown, toggle] = fold(DETAILS);
  return (
    <button type="button" class="link more" onClick={toggle}>
      {shown ? "Hide the details" : "Show every detail"}
    </button>
  );
}

import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { download, fileStem } from "../files/saving.ts";
import { view } from "../state/view.ts";
import { Icon } from "../widgets/Icon.tsx";
import "./diagrams.css";

const PAINT = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "paint-order",
  "font-family",
  "font-size",
  "font-weight",
  "text-anchor",
];

/** The picture as a file that needs no style sheet. */
function standalone(picture: SVGSVGElement): string {
  for (const motion of picture.getAnimations({ subtree: true })) motion.finish();
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const originals = picture.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, position) => {
    const style = getComputedStyle(originals[position] ?? element);
    for (const property of PAINT) element.setAttribute(property, style.getPropertyValue(property));
    if (element.hasAttribute("style")) element.setAttribute("transform", style.transform);
    for (const name of ["style", "class", "tabindex", "role"]) element.removeAttribute(name);
  });
  copy.removeAttribute("style");
  return new XMLSerializer().serializeToString(copy);
}

/** Shortens a text to `most` characters. SVG has no ellipsis of its own. */
export function clipped(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** A position as a style, which unlike an attribute can be animated. */
export const at = (x: number, y: number) => ({ transform: `translate(${x}px, ${y}px)` });

/** Makes the keys that press a button press a shape. */
export const onPress = (action: () => void) => (event: KeyboardEvent) => {
  if (event.key !== "Enter" && event.key !== " ") return;
  event.preventDefault();
  action();
};

/** A picture with this many pixels to itself is likely to be shown to a room. */
export const scaleFor = (pixels: number) => (pixels > 760 || view.value.projector ? 1.4 : 1);

const ZOOMS = [0.5, 0.75, 1, 1.25, 1.5, 2, 3];

type Props = {
  name: string;
  /** What it shows, and where the same is found as text. */
  description: string;
  /** In pixels, before it is enlarged. */
  width: number;
  height: number;
  /** How much it is enlarged at first. */
  scale?: number;
  /** Whether it holds controls. Such a picture can be enlarged. */
  interactive?: boolean;
  tools?: ComponentChildren;
  caption?: ComponentChildren;
  children: ComponentChildren;
};

export function Figure(props: Props) {
  const {
    name,
    description,
    width,
    height,
    scale = 1,
    interactive,
    tools,
    caption,
    children,
  } = props;
  const picture = useRef<SVGSVGElement>(null);
  const [zoom, setZoom] = useState(1);
  const save = () =>
    picture.current &&
    download(`${fileStem()}-${name}.svg`, standalone(picture.current), "image/svg+xml");
  const zoomer = (label: string, icon: "plus" | "minus", by: number) => {
    const next = ZOOMS[ZOOMS.indexOf(zoom) + by];
    return (
      <button
        type="button"
        aria-label={label}
        title={label}
        aria-disabled={!next}
        onClick={() => setZoom(next ?? zoom)}
      >
        <Icon name={icon} />
      </button>
    );
  };
  return (
    <figure class={name}>
      {interactive && (
        <div class="figure-tools">
          {tools}
          <span class="joined">
            {zoomer("Shrink the picture", "minus", -1)}
            {zoomer("Enlarge the picture", "plus", 1)}
          </span>
        </div>
      )}
      {/* The keyboard must be able to scroll a picture that is wider than its pane. */}
      <div class="canvas" tabIndex={interactive ? 0 : undefined}>
        <svg
          ref={picture}
          viewBox={`0 0 ${width} ${height}`}
          style={{ width: `${width * scale * zoom}px` }}
          role={interactive ? "group" : "img"}
          aria-label={description}
        >
          <rect class="paper" width={width} height={height} />
          {children}
        </svg>
      </div>
      <figcaption class="hint legend">
        {caption}{" "}
        <button type="button" class="link" onClick={save}>
          Save as SVG
        </button>
      </figcaption>
    </figure>
  );
}

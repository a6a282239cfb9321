import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

const DELAY_MS = 100;

/** Unless it is wanted `now`, a change of its contents waits until changes have paused. */
export function Later({ now, children }: { now: boolean; children: ComponentChildren }) {
  const shown = useRef<ComponentChildren>(null);
  const [, setShown] = useState<ComponentChildren>(null);
  if (now) shown.current = children;
  useEffect(() => {
    if (shown.current === children) return;
    const timer = setTimeout(() => {
      shown.current = children;
      setShown(children);
    }, DELAY_MS);
    return () => clearTimeout(timer);
  }, [children]);
  return <>{shown.current}</>;
}

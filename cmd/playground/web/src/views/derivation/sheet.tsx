import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Derivation } from "../../compiler/protocol";
import { pointAt } from "../../ui/linked";
import { sizesOf, unfoldWithin } from "./folding";
import { Proof } from "./proof";

/** How much to unfold. A new object unfolds afresh. */
export interface Spread {
  all: boolean;
}

/** A phone is too narrow for any tree, so there it scrolls. */
const leastRoom = 700;

/** The tree on its sheet of paper, which scrolls. */
export function Sheet({
  derivation: { judgements },
  spread,
  zoom,
}: {
  derivation: Derivation;
  spread: Spread;
  zoom: number;
}) {
  const sheet = useRef<HTMLDivElement>(null);
  const [unfolded, setUnfolded] = useState(new Set<number>());
  const sizes = useMemo(() => sizesOf(judgements), [judgements]);
  /** The judgement that was just folded or unfolded, and where it stood. */
  const anchor = useRef<{ element: Element; place: DOMRect }>(null);

  useLayoutEffect(() => {
    const room = Math.max(sheet.current?.clientWidth ?? 0, leastRoom) / zoom - 40;
    anchor.current = null;
    setUnfolded(unfoldWithin(judgements, spread.all ? Infinity : room));
  }, [judgements, spread]);

  useLayoutEffect(() => {
    const box = sheet.current;
    if (!box) return;
    if (anchor.current) {
      const [before, now] = [anchor.current.place, anchor.current.element.getBoundingClientRect()];
      box.scrollBy(now.x + now.width / 2 - before.x - before.width / 2, now.y - before.y);
    } else {
      box.scrollTo((box.scrollWidth - box.clientWidth) / 2, box.scrollHeight);
    }
    anchor.current = null;
  }, [unfolded, zoom]);

  function toggle(index: number, pressed: Element): void {
    const element = pressed.closest(".proof")?.firstElementChild ?? pressed;
    anchor.current = { element, place: element.getBoundingClientRect() };
    setUnfolded(new Set(unfolded.has(index) ? [...unfolded].filter((other) => other !== index) : [...unfolded, index]));
  }

  return (
    <div
      ref={sheet}
      class="sheet"
      onPointerMove={(event) => pointAt(event.target)}
      onFocusIn={(event) => pointAt(event.target)}
    >
      <div class="paper" style={{ "--zoom": zoom }}>
        <Proof index={0} folding={{ judgements, sizes, unfolded, toggle }} />
      </div>
    </div>
  );
}

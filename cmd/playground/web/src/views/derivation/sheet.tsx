import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Derivation } from "../../compiler/protocol";
import { pointAt } from "../../ui/linked";
import { sizesOf, unfoldWithin, widthOf } from "./folding";
import { Proof } from "./proof";

/** How much to unfold. A new object unfolds afresh. */
export interface Spread {
  all: boolean;
}

/** A tree is drawn smaller to fit, down to this scale. */
const leastScale = 0.78;
/** Less room than this shows too little of any tree, so a narrow sheet scrolls. */
const leastRoom = 1250;
const margins = 40;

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
  const [scale, setScale] = useState(1);
  const sizes = useMemo(() => sizesOf(judgements), [judgements]);
  /** The judgement that was just folded or unfolded, and where it stood. */
  const anchor = useRef<{ element: Element; place: DOMRect }>(null);

  useLayoutEffect(() => {
    const width = (sheet.current?.clientWidth ?? 0) - margins;
    const chosen = unfoldWithin(judgements, spread.all ? Infinity : Math.max(width / leastScale, leastRoom) / zoom);
    anchor.current = null;
    setUnfolded(chosen);
    setScale(Math.min(1, Math.max(leastScale, width / widthOf(judgements, chosen, 0))));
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
      <div class="paper" style={{ "--zoom": zoom * scale }}>
        <Proof index={0} folding={{ judgements, sizes, unfolded, toggle }} />
      </div>
    </div>
  );
}

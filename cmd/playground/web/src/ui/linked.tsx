import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { linking, pointed } from "../state/marks";
import { reveal } from "./scroll";

/** While a view uses this, the editor lights up the line that is pointed at. */
export function useLinking(): void {
  useEffect(() => {
    linking.value = true;
    return () => {
      linking.value = false;
    };
  }, []);
}

export function pointAt(target: EventTarget | null): void {
  const from = target instanceof Element ? target.closest("[data-line]") : null;
  if (from) pointed.value = { line: Number(from.getAttribute("data-line")), from };
}

function light(box: Element): void {
  const { line, from } = pointed.value;
  for (const element of box.querySelectorAll("[data-lit]")) element.removeAttribute("data-lit");
  const lit = line > 0 ? [...box.querySelectorAll(`[data-line="${line}"]`)] : [];
  for (const element of lit) element.setAttribute("data-lit", element === from ? "pointed" : "");
  if (lit[0] && !(from && box.contains(from))) reveal(box, lit[0]);
}

function walk(box: Element, event: KeyboardEvent): void {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (direction === undefined) return;
  const rows = [...box.querySelectorAll("[data-line]")];
  const row = rows[rows.findIndex((candidate) => candidate === pointed.value.from) + direction];
  if (!row) return;
  event.preventDefault();
  pointAt(row);
  reveal(box, row);
}

/**
 * A scrolling box whose elements name their source line in data-line. Pointing at one, or walking to it with the
 * arrow keys, points at that line. Lighting touches only those elements, so a long listing is not drawn again.
 */
export function Linked({ label, children }: { label: string; children: ComponentChildren }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() =>
    pointed.subscribe(() => {
      if (box.current) light(box.current);
    }),
  );
  return (
    <div
      ref={box}
      class="linked"
      role="group"
      aria-label={label}
      tabIndex={0}
      onPointerMove={(event) => pointAt(event.target)}
      onClick={(event) => pointAt(event.target)}
      onKeyDown={(event) => walk(event.currentTarget, event)}
    >
      {children}
    </div>
  );
}

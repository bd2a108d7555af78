import type { Row } from "../../compiler/protocol";

/** A line of the IR, with the optimizer's hints set back. */
export function IRRow({ row: { text, line }, change = "" }: { row: Row; change?: string }) {
  const hints = text.search(/( ![a-z]+)+$/);
  return (
    <div class={`row ${change}`} data-line={line > 0 ? line : undefined}>
      {hints < 0 ? text : text.slice(0, hints)}
      {hints >= 0 && <span class="hints">{text.slice(hints)}</span>}
    </div>
  );
}

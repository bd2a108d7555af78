import type { Cell } from "../compiler/protocol";
import { classes } from "./classes";

/** A memory, as a cell for each variable. */
export function Cells({ cells, partial }: { cells: Cell[]; partial: boolean }) {
  if (cells.length === 0 && !partial) return <p class="nothing">No variable is set.</p>;
  return (
    <dl class="cells">
      {cells.map(({ name, value, local, was }, i) => (
        <div
          key={i}
          class={classes("cell", { local, changed: was !== undefined })}
          title={local ? "A local variable" : undefined}
        >
          <dt>{name}</dt>
          <dd>
            {was && was.length < 12 && <del>{was}</del>}
            <span class="value">{value}</span>
          </dd>
        </div>
      ))}
      {partial && <div class="nothing">…</div>}
    </dl>
  );
}

import { diffArrays } from "diff";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Block, Pipeline, Row } from "../../compiler/protocol";
import { Choice } from "../../ui/choice";
import { Linked } from "../../ui/linked";
import { reveal } from "../../ui/scroll";
import { IRRow } from "./row";

interface Change {
  name: string;
  before: Block[];
  after: Block[];
}

function changesOf({ lowered, passes }: Pipeline): Change[] {
  const changes: Change[] = [];
  for (const { name, blocks } of passes) {
    if (blocks) changes.push({ name, before: changes.at(-1)?.after ?? lowered, after: blocks });
  }
  return changes;
}

const rowsOf = (blocks: Block[]): Row[] =>
  blocks.flatMap(({ name, rows }) => [
    { text: `${name}:`, line: 0 },
    ...rows.map(({ text, line }) => ({ text: `  ${text}`, line })),
  ]);

function Difference({ change }: { change: Change }) {
  const runs = useMemo(() => {
    const [before, after] = [rowsOf(change.before), rowsOf(change.after)];
    const whole = [
      { value: before, removed: true, added: false },
      { value: after, removed: false, added: true },
    ];
    return diffArrays(before, after, { comparator: (a, b) => a.text === b.text, timeout: 100 }) ?? whole;
  }, [change]);
  const listing = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const [box, first] = [listing.current?.parentElement, listing.current?.querySelector(".added, .removed")];
    if (box && first) reveal(box, first);
  }, [runs]);
  return (
    <div ref={listing} class="listing difference">
      {runs.flatMap(({ value, added, removed }) =>
        value.map((row) => <IRRow row={row} change={added ? "added" : removed ? "removed" : ""} />),
      )}
    </div>
  );
}

/** What each pass changed. Values keep their names from pass to pass, so only real changes show. */
export function Passes({ pipeline }: { pipeline: Pipeline }) {
  const changes = useMemo(() => changesOf(pipeline), [pipeline]);
  const [chosen, choose] = useState(0);
  const index = Math.min(chosen, changes.length - 1);
  const change = changes[index];
  if (!change)
    return (
      <p class="nothing padded">
        {pipeline.passes.length > 0 ? "No pass changed anything." : "No pass runs on this code."}
      </p>
    );
  return (
    <>
      <Choice
        label="Pass"
        look="chips"
        options={changes.map(({ name }, i) => [i, name] as const)}
        value={index}
        onChoose={choose}
      />
      <Linked label={`What ${change.name} changed`}>
        <Difference change={change} />
      </Linked>
    </>
  );
}

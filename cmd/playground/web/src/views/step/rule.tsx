import type { ComponentChildren } from "preact";
import type { StackMachine } from "../../compiler/protocol";

const maxItems = 4;
const maxLength = 22;

function Items({ items, rest }: { items: string[]; rest: string }) {
  const shown = items.length > maxItems ? [...items.slice(0, maxItems - 1), "…"] : items;
  return (
    <>
      {shown.map((item) => (
        <>
          <code title={item}>
            {item.length > maxLength
              ? `${item.slice(0, maxLength - 2).trimEnd()}…${item.endsWith(")") ? ")" : ""}`
              : item}
          </code>
          {" · "}
        </>
      ))}
      <var>{rest}</var>
    </>
  );
}

function Configuration({
  control,
  results,
  children,
}: {
  control: string[];
  results: string[];
  children?: ComponentChildren;
}) {
  return (
    <span class="configuration">
      ⟨<Items items={control} rest="c" />, <Items items={results} rest="r" />, <var>m</var>
      {children}⟩
    </span>
  );
}

/** The last transition as the textbook writes a rule: only what it took and gave, with c, r and m for the rest. */
export function RuleInstance({ machine: { control, results, memory } }: { machine: StackMachine }) {
  const changes = memory.cells.filter((cell) => cell.was !== undefined);
  return (
    <p class="instance">
      <Configuration control={control.popped} results={results.popped} />
      {" → "}
      <Configuration control={control.items.slice(0, control.pushed)} results={results.items.slice(0, results.pushed)}>
        {changes.slice(0, 2).map(({ name, value }) => (
          <>
            [<code>{name}</code> ↦ <code>{value.length > maxLength ? "…" : value}</code>]
          </>
        ))}
      </Configuration>
    </p>
  );
}

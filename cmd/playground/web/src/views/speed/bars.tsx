import type { Timing } from "../../compiler/protocol";
import { counted, duration, rounded } from "../../ui/numbers";
import { engines } from "../engines";

function details({ engine, milliseconds, unfinished, steps, compileMilliseconds }: Timing): string {
  if (unfinished) return `did not end in ${duration(milliseconds)}`;
  const facts = [`${duration(milliseconds)} a run`, counted(steps, engines[engine].step)];
  if (compileMilliseconds > 0) facts.push(`compiled in ${duration(compileMilliseconds)}`);
  return facts.join(" · ");
}

/** Each engine's speed as a multiple of the SMC machine's. */
export function Bars({ timings }: { timings: Timing[] }) {
  const fastest = Math.max(1, ...timings.map(({ speedUp }) => speedUp ?? 0));
  const atLeast = timings.some(({ engine, unfinished }) => engine === "smc" && unfinished);
  return (
    <ol class="bars">
      {timings.map((timing) => {
        const { engine, level, speedUp, unfinished } = timing;
        const bound = engine === "smc" ? "" : unfinished ? "under " : atLeast ? "over " : "";
        return (
          <li key={`${engine} ${level}`} class={engine}>
            <span class="entrant">{engine === "vm" ? `VM -O${level}` : engines[engine].name}</span>
            <span class="track">
              {speedUp !== undefined && (
                <>
                  <span class="bar" style={{ "--share": speedUp / fastest }} />
                  <b>
                    {bound}
                    {rounded(speedUp)}×
                  </b>
                </>
              )}
            </span>
            <span class="details">{details(timing)}</span>
          </li>
        );
      })}
    </ol>
  );
}

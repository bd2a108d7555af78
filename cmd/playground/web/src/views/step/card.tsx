import type { ComponentChildren } from "preact";
import type { Frame, Memory } from "../../compiler/protocol";
import { Cells } from "../../ui/cells";
import { whole } from "../../ui/numbers";

interface Props {
  kind: "smc" | "vm" | "small";
  name: string;
  steps: number;
  unit: string;
  children: ComponentChildren;
}

/** One machine, under its name and the count of its steps. */
export function Card({ kind, name, steps, unit, children }: Props) {
  return (
    <section class={`machine ${kind}`} aria-label={name}>
      <header>
        <h2>{name}</h2>
        <p class="steps">
          <b>{whole(steps)}</b> {steps === 1 ? unit : `${unit}s`}
        </p>
      </header>
      {children}
    </section>
  );
}

/** The rule that fired, after any that lead down to it. */
export function RuleName({ frame, within = [] }: { frame: Frame; within?: string[] }) {
  if (frame.at === 0) return <p class="nothing">The initial configuration. Step forward to apply a rule.</p>;
  return (
    <p class="rule-names" aria-live="polite">
      {within.map((rule, i) => (
        <span key={i} class="within">
          {rule}
        </span>
      ))}
      <b class="rule-name">{frame.rule}</b>
      {frame.fired.line > 0 && <span class="nothing">line {frame.fired.line}</span>}
    </p>
  );
}

export function MemoryPart({ memory }: { memory: Memory }) {
  return (
    <section class="part memory" aria-label="Memory">
      <h3 class="caption">Memory</h3>
      <Cells {...memory} />
    </section>
  );
}

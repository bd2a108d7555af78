import type { Stack } from "../../compiler/protocol";
import { classes } from "../../ui/classes";

/** A stack that stands on its bottom, so that an item stays put until it is popped. */
export function StackColumn({ name, stack, step }: { name: string; stack: Stack; step: number }) {
  return (
    <section class={`part ${name.toLowerCase()}`} aria-label={name}>
      <h3 class="caption">{name}</h3>
      <div class="well">
        <ol class="stack">
          {stack.items.map((item, depth) => {
            const pushed = depth < stack.pushed;
            // A new key makes a pushed item a new element, which starts its animation.
            return (
              <li
                key={pushed ? `${step} ${depth}` : stack.items.length - depth}
                class={classes("item", { pushed })}
                title={item}
              >
                {item}
              </li>
            );
          })}
        </ol>
        <p class="bottom">{stack.deeper ? "⋮" : "nil"}</p>
      </div>
    </section>
  );
}

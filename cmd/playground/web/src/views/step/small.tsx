import type { SmallFrame } from "../../compiler/protocol";
import { whole } from "../../ui/numbers";
import { Card, MemoryPart, RuleName } from "./card";

/** The last few configurations, as a textbook writes a reduction sequence. */
export function SmallStep({ frame }: { frame: SmallFrame }) {
  return (
    <div class="machines single">
      <Card kind="small" name="Small-step rules" steps={frame.at} unit="transition">
        <div class="rule">
          <RuleName frame={frame} within={frame.within} />
        </div>
        <ol class="reductions" aria-label="Configurations">
          {frame.reductions.map(({ step, rule, phrase: [before, changed, after], memory }) => (
            <li key={step}>
              <span class="address">{whole(step)}</span>
              <span class="arrow">{step > 0 && "→"}</span>
              <span class="phrase">
                ⟨{before}
                {changed && <mark>{changed}</mark>}
                {after}, <span class="store">{memory}</span>⟩
              </span>
              <span class="axiom">{rule}</span>
            </li>
          ))}
        </ol>
        <MemoryPart memory={frame.memory} />
      </Card>
    </div>
  );
}

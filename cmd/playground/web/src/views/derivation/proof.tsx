import type { Judgement } from "../../compiler/protocol";
import { classes } from "../../ui/classes";
import { counted } from "../../ui/numbers";

export interface Folding {
  judgements: Judgement[];
  sizes: number[];
  unfolded: Set<number>;
  toggle: (index: number, conclusion: Element) => void;
}

/** A judgement under a line, with its premises above and the rule's name beside it. */
export function Proof({ index, folding }: { index: number; folding: Folding }) {
  const judgement = folding.judgements[index];
  if (!judgement) return null;
  const { text, rule, line, premises, elided, failed } = judgement;
  const unfolded = folding.unfolded.has(index);
  const conclusion = { class: classes("conclusion", { failed }), "data-line": line > 0 ? line : undefined };
  return (
    <div class="proof">
      {premises.length > 0 ? (
        <button
          type="button"
          {...conclusion}
          aria-expanded={unfolded}
          onClick={(event) => folding.toggle(index, event.currentTarget)}
        >
          {text}
        </button>
      ) : (
        <span {...conclusion}>{text}</span>
      )}
      <span class="label">{rule}</span>
      <div class="premises">
        {unfolded && premises.map((premise) => <Proof key={premise} index={premise} folding={folding} />)}
        {!unfolded && premises.length > 0 && (
          <span
            class="folded"
            title={counted(folding.sizes[index] ?? 0, "judgement")}
            onClick={(event) => folding.toggle(index, event.currentTarget)}
          >
            ⋮ {folding.sizes[index]}
          </span>
        )}
        {elided && <span title="Deeper than was derived">⋮</span>}
      </div>
    </div>
  );
}

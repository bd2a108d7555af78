import { RangeSet, type RangeValue, StateEffect, StateField, type TransactionSpec } from "@codemirror/state";

/** Ranges that are replaced from outside the editor, and follow the text as it is edited in between. */
export class Overlay<Value extends RangeValue> {
  readonly #replace = StateEffect.define<RangeSet<Value>>();

  readonly field = StateField.define<RangeSet<Value>>({
    create: () => RangeSet.of([]),
    update: (ranges, { effects, changes }) => {
      for (const effect of effects) {
        if (effect.is(this.#replace)) return effect.value;
      }
      return ranges.map(changes);
    },
  });

  set(ranges: RangeSet<Value>): TransactionSpec {
    return { effects: this.#replace.of(ranges) };
  }
}

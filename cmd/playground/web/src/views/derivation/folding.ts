// Chooses which subtrees start unfolded.

import type { Judgement } from "../../compiler/protocol";

/** As many judgements, and as deep, as a browser lays out at once. */
const maxShown = 800;
const maxDepth = 120;

// Estimates in pixels, of what derivation.css draws.
const characterWidth = 6.3;
const labelCharacterWidth = 5.8;
const gap = 20;

export function widthOf(judgements: Judgement[], unfolded: Set<number>, index: number): number {
  const { text = "", rule = "", premises = [] } = judgements[index] ?? {};
  const above = unfolded.has(index)
    ? premises.reduce((sum, premise) => sum + gap + widthOf(judgements, unfolded, premise), -gap)
    : 0;
  return Math.max(above, text.length * characterWidth) + rule.length * labelCharacterWidth + 8;
}

/** Unfolds level by level, passing over what would make the tree wider than room. The root is always unfolded. */
export function unfoldWithin(judgements: Judgement[], room: number): Set<number> {
  const unfolded = new Set<number>();
  const shown = [{ index: 0, depth: 0 }];
  for (const { index, depth } of shown) {
    const premises = judgements[index]?.premises ?? [];
    if (premises.length === 0 || depth >= maxDepth || shown.length + premises.length > maxShown) continue;
    unfolded.add(index);
    if (index > 0 && room < Infinity && widthOf(judgements, unfolded, 0) > room) unfolded.delete(index);
    else shown.push(...premises.map((premise) => ({ index: premise, depth: depth + 1 })));
  }
  return unfolded;
}

/** Returns the number of judgements above each. Premises come after their conclusion in the list. */
export function sizesOf(judgements: Judgement[]): number[] {
  const sizes = judgements.map(() => 0);
  for (const [index, { premises }] of [...judgements.entries()].reverse()) {
    sizes[index] = premises.reduce((sum, premise) => sum + 1 + (sizes[premise] ?? 0), 0);
  }
  return sizes;
}

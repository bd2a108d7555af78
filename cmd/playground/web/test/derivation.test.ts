import { readFile } from "node:fs/promises";
import { expect } from "vitest";
import { test } from "./fixtures";
import { programOf } from "./site";

test("premises stand above their conclusion, and fold", async ({ visitor }) => {
  await visitor.view("Derivation", programOf("(x + 5) * 2", { memory: "x = 1" }));
  const judgements = ["⟨(x + 5) × 2, σ₀⟩ → 12", "⟨x + 5, σ₀⟩ → 6", "⟨x, σ₀⟩ → 1", "⟨5, σ₀⟩ → 5", "⟨2, σ₀⟩ → 2"];
  await expect.poll(() => visitor.texts(".conclusion")).toEqual(judgements);
  expect(await visitor.text(".legend li")).toBe("σ₀ = {x ↦ 1}");
  const tops = await visitor.page
    .locator(".conclusion")
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().top));
  expect(tops.map((top) => tops.filter((other) => other > top).length)).toEqual([0, 1, 3, 3, 1]);

  await visitor.press("⟨x + 5, σ₀⟩ → 6");
  await expect.poll(() => visitor.texts(".conclusion")).toHaveLength(3);
  await visitor.press("Unfold all");
  await expect.poll(() => visitor.texts(".conclusion")).toEqual(judgements);

  const download = visitor.page.waitForEvent("download");
  await visitor.press("LaTeX");
  const latex = await readFile(await (await download).path(), "utf8");
  expect(latex).toMatch(/^\\documentclass/);
  expect(latex.match(/\\infer/g)).toHaveLength(5);
});

test("a large tree shows its first levels, a failed run its error, and an endless one why it has none", async ({
  visitor,
}) => {
  await visitor.view("Derivation", programOf("while i < 5000 do i := i + 1"));
  await expect.poll(() => visitor.text(".legend .aside")).toMatch(/first \d+ levels/);
  await visitor.editor.fill("x := 1 / 0");
  await expect.poll(() => visitor.text(".conclusion.failed")).toMatch(/1 \/ 0, σ₀⟩ → error/);
  await visitor.editor.fill("while true do skip");
  await expect.poll(() => visitor.text(".placeholder")).toMatch(/only a run that ends/);
});

import { expect } from "vitest";
import { test } from "./fixtures";
import { programOf, type Visitor } from "./site";

const factorial = programOf("f := 1;\nwhile n > 1 do (\n  f := f * n;\n  n := n - 1\n)", { memory: "n = 3" });

async function reaches(visitor: Visitor, transition: number): Promise<void> {
  await expect.poll(() => visitor.text(".machine:first-child .steps b")).toBe(transition.toLocaleString("en"));
}

test("the SMC machine shows its stacks, the rule, what it changed and where", async ({ visitor }) => {
  await visitor.view("Step", programOf("x := 3;\ny := (x + 1) * 2"));
  await expect.poll(() => visitor.text(".position")).toBe("0 / 13");
  await visitor.page.getByRole("slider").fill("10");
  await reaches(visitor, 10);
  expect(await visitor.texts(".smc .control .item")).toEqual(["2", "*", ":="]);
  expect(await visitor.texts(".smc .results .item")).toEqual(["4", "y"]);
  expect(await visitor.text(".smc .rule-name")).toBe("op");
  expect(await visitor.text(".smc .instance")).toBe("⟨+ · c, 1 · 3 · r, m⟩ → ⟨c, 4 · r, m⟩");
  expect(await visitor.text(".fired")).toBe("+");
  expect(await visitor.text(".vm .results .item")).toMatch(/^\$\d+=4$/);

  await visitor.press("Forward one command");
  await reaches(visitor, 13);
  expect(await visitor.memory(".vm")).toEqual({ x: "3", y: "8" });
  expect(await visitor.texts(".cell.changed dt")).toEqual(["y", "y"]);
  expect(await visitor.text(".agreement")).toMatch(/Both have ended after 2 commands/);
  expect(await visitor.text(".vm .steps")).toBe("4 instructions");
});

test("keys move by transition, by command and to breakpoints, both ways", async ({ visitor }) => {
  const { keyboard } = visitor.page;
  await visitor.view("Step", factorial);
  await visitor.page.getByRole("slider").focus();
  const moves = { ArrowRight: 1, "Shift+ArrowRight": 4, ArrowLeft: 3, End: 48, "Shift+ArrowLeft": 42, Home: 0 };
  for (const [key, transition] of Object.entries(moves)) {
    await keyboard.press(key);
    await reaches(visitor, transition);
  }

  await visitor.page.locator(".cm-lineNumbers").getByText("4", { exact: true }).click();
  await visitor.page.getByRole("slider").focus();
  for (const [key, f, n] of [
    ["PageDown", "3", "3"],
    ["PageDown", "6", "2"],
    ["PageUp", "3", "3"],
  ] as const) {
    await keyboard.press(key);
    await expect.poll(() => visitor.memory(".smc")).toEqual({ f, n });
    expect(await visitor.memory(".vm")).toEqual({ f, n });
    expect(await visitor.text(".line-next")).toBe("  n := n - 1");
    expect(await visitor.text(".agreement")).toMatch(/In step/);
  }
});

test("the small-step rules reduce the phrase, and get stuck on an error", async ({ visitor }) => {
  await visitor.view("Step", programOf("x := 3 + 4; print(x); y := x / 0"));
  await visitor.choose("Small-step rules");
  await visitor.page.locator(".reductions").waitFor();
  await visitor.press("Forward one transition");
  await reaches(visitor, 1);
  expect(await visitor.texts(".within, .rule-name")).toEqual(["Sequence 1", "Assignment 1", "Composite 3"]);
  expect(await visitor.text(".reductions mark")).toBe("7");
  await visitor.press("To the end");
  await expect.poll(() => visitor.text(".step .problem")).toMatch(/division by zero/);
  expect(await visitor.text(".reductions li:last-child .phrase")).toBe("⟨y := 7 / 0, {x ↦ 7}⟩");
  expect(await visitor.text(".step-output .output")).toBe("7\n");
});

test("a million transitions can be stepped through, back from their end", async ({ visitor }) => {
  await visitor.view("Step", programOf("i := 0; while i < 100000 do i := i + 1"));
  await visitor.press("To the end");
  await reaches(visitor, 1_200_010);
  expect(await visitor.memory(".vm")).toEqual({ i: "100000" });
  await visitor.press("Back one command");
  await visitor.press("Back one command");
  await expect.poll(() => visitor.memory(".vm")).toEqual({ i: "99999" });
  await visitor.page.getByRole("slider").fill("600004");
  await expect.poll(() => visitor.memory(".smc")).toEqual({ i: "50000" });
  expect(await visitor.text(".agreement")).toMatch(/In step after 100,001 commands/);
});

test("an endless run can be stepped while it is counted, and left", async ({ visitor }) => {
  await visitor.view("Step", programOf("while true do x := x + 1"));
  await visitor.press("Forward one command");
  await visitor.press("Forward one command");
  await expect.poll(() => visitor.memory(".vm")).toEqual({ x: "1" });
  expect(await visitor.text(".position")).toMatch(/\+$/);
  await visitor.press("To the end");
  await visitor.view("Pipeline");
  await expect.poll(() => visitor.text(".graph")).toMatch(/store @x/);
});

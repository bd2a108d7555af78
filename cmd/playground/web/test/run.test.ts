import { expect } from "vitest";
import { test } from "./fixtures";
import { programOf } from "./site";

test("each engine and level runs the program, in steps of its own", async ({ visitor }) => {
  const source = 'read(k); f := 1; while n > 1 do { f := f * n; n := n - 1 }; print("k is ", k)';
  await visitor.view("Run", programOf(source, { memory: "n = 25", input: "7" }));
  const steps = new Set<string | undefined>();
  const machines = {
    "-O2": "VM at -O2",
    "-O0": "VM at -O0",
    SMC: "SMC",
    "Small-step": "small-step",
    "Big-step": "big-step",
  };
  for (const [choice, name] of Object.entries(machines)) {
    await visitor.choose(choice);
    await visitor.press("Run");
    await expect.poll(() => visitor.text(".run-status")).toMatch(new RegExp(`^Finished.* the ${name}`));
    expect(await visitor.text(".output")).toBe("k is 7\n");
    expect(await visitor.memory(".run-memory")).toEqual({ f: "15511210043330985984000000", k: "7", n: "1" });
    steps.add(/\d+/.exec(await visitor.text(".run-status"))?.[0]);
  }
  expect(steps.size).toBe(5);
});

test("a failed run keeps its output, and shows the place and the calls", async ({ visitor }) => {
  await visitor.view("Run", programOf("proc f(n) { return 1 / n }\nprint(1);\nprint(f(0))"));
  await visitor.press("Run");
  await expect.poll(() => visitor.text(".run .problem")).toMatch(/line 1, column 22.*in f, called on line 3/);
  expect(await visitor.text(".output")).toBe("1\n");
});

test("Stop ends an endless loop, endless output and a huge number", async ({ visitor }) => {
  for (const rest of [
    "while true do skip",
    "while true do { for i := 1 to 99 do x := x * x % 7; print(1) }",
    "x := 3; while true do x := x * x",
  ]) {
    await visitor.view("Run", programOf(`print("go"); for j := 1 to 9999999 do y := (y + j) % 7; ${rest}`));
    await expect.poll(() => visitor.text(".cm-line")).toContain(rest);
    await visitor.press("Run");
    await expect.poll(() => visitor.text(".output")).toMatch(/go|1\n/);
    expect(await visitor.text(".run-status")).toMatch(/^Running/);
    await visitor.press("Stop");
    await expect.poll(() => visitor.text(".run-status")).toBe("Stopped.");
  }
  await visitor.editor.fill("6 * 7");
  await visitor.editor.press("Control+Enter");
  await expect.poll(() => visitor.text(".run-value")).toBe("42");
});

test("output, numbers, arrays and time are bounded", async ({ visitor }) => {
  await visitor.view("Run", programOf(`while true do print("${"na".repeat(500)}")`));
  await visitor.press("Run");
  await expect.poll(() => visitor.text(".run .problem")).toMatch(/limit of 32M of output/);
  expect((await visitor.text(".output")).length).toBe(20_000);

  await visitor.editor.fill("int a[1000000]; x := 2; for i := 1 to 20 do x := x * x");
  await visitor.press("Run");
  await expect.poll(async () => (await visitor.memory(".run-memory")).x).toBe("(1048577 bits)");
  expect((await visitor.memory(".run-memory")).a).toMatch(/^\[[0, ]{1,10000}…\]$/);

  await visitor.editor.fill("while true do skip");
  await visitor.page.getByLabel("Time limit").selectOption("1");
  await visitor.press("Run");
  await expect.poll(() => visitor.text(".run .problem")).toMatch(/time limit was reached/);
});

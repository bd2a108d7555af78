import { expect } from "vitest";
import { test } from "./fixtures";
import { programOf } from "./site";

test("the engines race, and the margin counts each line", async ({ visitor }) => {
  await visitor.view("Speed", programOf("s := 0;\nfor i := 1 to 300 do\n  if i % 3 = 0 then\n    s := s + i"));
  await expect.poll(() => visitor.texts(".entrant")).toEqual(["SMC machine", "VM -O0", "VM -O1", "VM -O2"]);
  expect(await visitor.text(".bars b")).toMatch(/^1×(\n[\d,.]+×){3}$/);
  expect(await visitor.text(".speed")).toMatch(/a browser's times/);
  expect(await visitor.texts(".heat")).toEqual(["1", "300", "300", "100"]);
  await visitor.view("Run");
  await expect.poll(() => visitor.texts(".heat")).toEqual([]);
});

test("a race can be stopped, and one that fails says why", async ({ visitor }) => {
  await visitor.view("Speed", programOf("while true do skip"));
  await visitor.press("Stop");
  await expect.poll(() => visitor.text(".view [role=status]")).toBe("Stopped.");
  await visitor.editor.fill("x := 1 / 0");
  await expect.poll(() => visitor.text(".speed .problem")).toMatch(/division by zero/);
});

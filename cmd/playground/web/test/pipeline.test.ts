import { expect } from "vitest";
import { test } from "./fixtures";
import { programOf } from "./site";

const program = programOf("read(n);\nk := 6 * 7;\nwhile n > 0 do\n  n := n / 3;\nprint(k)");

test("each stage is shown, with what a pass changed", async ({ visitor }) => {
  await visitor.view("Pipeline", program);
  await expect.poll(() => visitor.texts('.node[data-line="2"]')).toEqual([":=", "k", "*", "6", "7"]);
  expect(await visitor.text(".graph")).toMatch(/mul 6, 7/);
  expect(await visitor.page.locator(".edge.false").count()).toBe(1);
  await visitor.page.getByRole("radio", { name: "fold" }).first().check();
  expect(await visitor.text(".difference .removed")).toMatch(/mul 6, 7/);
  await visitor.choose("Optimized");
  expect(await visitor.text(".graph")).toMatch(/print 42/);
  expect(await visitor.text(".bytecode")).not.toMatch(/\* 7/);
  await visitor.choose("-O0");
  await expect.poll(() => visitor.text(".bytecode")).toMatch(/\* 7/);
});

test("a source line lights up its code in each stage, and the other way round", async ({ visitor }) => {
  await visitor.view("Pipeline", program);
  await visitor.page.locator(".graph").waitFor();
  await visitor.page.locator(".cm-line").nth(3).hover();
  for (const stage of ["tree", "ir", "passes", "bytecode"]) {
    await expect.poll(() => visitor.text(`.stage-${stage} [data-lit]`)).toMatch(/\/|div/);
    expect(await visitor.text(`.stage-${stage} [data-lit]`)).not.toMatch(/print|read/);
  }
  await visitor.page.locator(".bytecode .row", { hasText: "read()" }).hover();
  await expect.poll(() => visitor.text(".line-pointed")).toBe("read(n);");
});

test("each procedure has its own IR, and a large program is shortened", async ({ visitor }) => {
  await visitor.view("Pipeline", programOf(`proc twice(a) { return a + a }\n${"x := twice(x) % 9;\n".repeat(500)}`));
  await expect.poll(() => visitor.text(".banner")).toMatch(/left out/);
  await visitor.page.getByLabel("The procedure whose IR is shown").selectOption({ label: "proc twice(a)" });
  await expect.poll(() => visitor.text(".graph")).toMatch(/add.*return/);
});

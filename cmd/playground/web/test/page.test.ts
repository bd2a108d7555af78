import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { test } from "./fixtures";
import { programOf, repository, Visitor } from "./site";

/** Something that each view shows once it has its answer. */
const views = { Run: ".run-memory", Step: ".machine", Pipeline: ".bytecode", Derivation: ".paper", Speed: ".entrant" };

async function visitEachView(visitor: Visitor, check: (view: string) => Promise<void>): Promise<void> {
  await visitor.page.keyboard.press("Control+Enter");
  for (const [view, content] of Object.entries(views)) {
    await visitor.view(view);
    await visitor.page.locator(content).first().waitFor();
    await check(view);
  }
}

test("the site is at most 4 MB gzipped", () => {
  const files = readdirSync(join(repository, "dist/site"), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const sizes = files.map(({ parentPath, name }) => gzipSync(readFileSync(join(parentPath, name))).length);
  expect(files.some(({ name }) => name.endsWith(".wasm"))).toBe(true);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(4e6);
});

test("HTML in a program, its input, its memory and its link stays text", async ({ visitor }) => {
  const html = "<u id=planted>hi</u>";
  await visitor.open(programOf(`print("${html}") # ${html}`, { input: html }));
  await visitEachView(visitor, async (view) => {
    expect(await visitor.text(".view"), view).toContain(html);
    expect(await visitor.page.locator("#planted").count(), view).toBe(0);
  });
  await visitor.page.getByLabel("Starting memory").fill(html);
  await expect.poll(() => visitor.text(".field-problem")).toContain(html);
  expect(await visitor.page.locator("#planted").count()).toBe(0);
});

test("the deepest nesting works in every view, and more is refused", async ({ visitor }) => {
  const nested = (depth: number) =>
    `x := 1; ${"if x > 0 then { ".repeat(depth)} x := ${"-(".repeat(depth)}x${")".repeat(depth)} ${"}".repeat(depth)}`;
  await visitor.open(programOf(`${nested(60)}; y := x${" +\n1".repeat(3000)}`));
  await visitEachView(visitor, async (view) => expect(await visitor.texts(".problem"), view).toEqual([]));
  await visitor.open(programOf(nested(300)));
  await expect.poll(() => visitor.text(".problems")).toMatch(/^limit.*nest/);
});

test("no view is wider than a phone", async ({ visitor }) => {
  await visitor.page.setViewportSize({ width: 360, height: 740 });
  await visitor.open();
  await visitEachView(visitor, async (view) => {
    expect(await visitor.page.evaluate(() => document.documentElement.scrollWidth), view).toBe(360);
  });
});

test("the theme follows the system until one is chosen", async ({ visitor }) => {
  const scheme = () => visitor.page.evaluate(() => getComputedStyle(document.body).colorScheme);
  await visitor.open();
  await visitor.page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(scheme).toBe("dark");
  await visitor.press("Light theme");
  await visitor.open();
  expect(await scheme()).toBe("light");
});

test("the keyboard alone writes a program, sets a breakpoint, steps, and opens another view", async ({ visitor }) => {
  const { keyboard } = visitor.page;
  async function tabTo(selector: string): Promise<void> {
    for (let presses = 0; (await visitor.page.locator(`${selector}:focus`).count()) === 0; presses++) {
      expect(presses, selector).toBeLessThan(40);
      await keyboard.press("Tab");
    }
  }
  await visitor.open();
  await tabTo(".cm-content");
  await keyboard.press("Control+a");
  await keyboard.type("a := 1;\nb := 2;\nc := 3");
  await keyboard.press("F9");
  await expect.poll(() => visitor.text(".smc .item")).toMatch(/c := 3/);
  await tabTo("[type=range]");
  await keyboard.press("PageDown");
  await expect.poll(() => visitor.memory(".vm")).toEqual({ a: "1", b: "2" });
  await tabTo("[role=tab]");
  await keyboard.press("ArrowRight");
  await visitor.page.locator(".bytecode").waitFor();
  await tabTo('[aria-label="Instructions"]');
  await keyboard.press("ArrowDown");
  await expect.poll(() => visitor.text(".line-pointed")).toMatch(/:=/);
  expect(await visitor.page.locator('.bytecode [data-lit="pointed"]').count()).toBe(1);
});

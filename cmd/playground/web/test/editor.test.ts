import { expect } from "vitest";
import { fragmentOf } from "../src/state/link";
import { test } from "./fixtures";
import { programOf, Visitor } from "./site";

test("the scanner colours each notation, which is named", async ({ visitor }) => {
  await visitor.open(programOf('(* 😀 *) WHILE x ≤ 1 DO x ::= x + 1 END; PRINT "😀", 2'));
  expect(await visitor.texts(".token-keyword")).toEqual(["WHILE", "DO", "END", "PRINT"]);
  expect(await visitor.texts(".token-comment, .token-string")).toEqual(["(* 😀 *)", '"😀"']);
  expect(await visitor.texts(".token-number")).toEqual(["1", "1", "2"]);
  expect(await visitor.text(".notation")).toMatch(/any case.*end closes/);
  await visitor.editor.fill("to := 1; print(to)");
  await expect.poll(() => visitor.texts(".token-keyword")).toEqual(["print"]);
});

test("errors and warnings come as one types, with their places and hints", async ({ visitor }) => {
  await visitor.open(programOf(""));
  await visitor.editor.pressSequentially("x := 1;\ny := x + )");
  await expect.poll(() => visitor.text(".problems .place")).toBe("line 2, column 10");
  expect(await visitor.text(".cm-lintRange-error")).toBe(")");
  await visitor.page.keyboard.press("Backspace");
  await visitor.page.keyboard.type("total");
  await expect.poll(() => visitor.text(".cm-lintRange-warning")).toBe("total");
  expect(await visitor.text(".problems .hint")).toMatch(/starting memory/);

  await visitor.page.getByLabel("Starting memory").fill("total = many");
  await expect.poll(() => visitor.text(".field-problem")).toMatch(/must be one integer/);
  await visitor.page.getByLabel("Starting memory").fill("total = 3");
  await expect.poll(() => visitor.texts(".problem, .field-problem")).toEqual([]);
});

test("Format and an example can be undone", async ({ visitor }) => {
  await visitor.open(programOf("x=1;y=x*2"));
  await visitor.press("Format");
  await expect.poll(() => visitor.text(".cm-line")).toMatch(/^x := 1;?\ny := x \* 2/);
  await visitor.openExample("recursion");
  await expect.poll(() => visitor.text(".cm-line")).toMatch(/proc fib/);
  await visitor.editor.press("Control+z");
  await visitor.editor.press("Control+z");
  await expect.poll(() => visitor.text(".cm-line")).toBe("x=1;y=x*2");
});

test("a program survives a reload, and a link carries it", async ({ site, visitor }) => {
  await visitor.open();
  await visitor.editor.fill("read(y); z := x × y");
  await visitor.page.getByLabel("Starting memory").fill("x = 6");
  await visitor.page.getByLabel("Input").fill("7");
  await visitor.page.reload();
  await expect.poll(() => visitor.text(".cm-line")).toBe("read(y); z := x × y");
  await visitor.press("Share");
  await visitor.page.waitForURL(/#program=/);

  const friend = await Visitor.of(site);
  await friend.page.goto(visitor.page.url());
  await friend.view("Run");
  await friend.press("Run");
  await expect.poll(() => friend.memory(".run-memory")).toEqual({ x: "6", y: "7", z: "42" });
  await friend.page.context().close();
});

test("a damaged link gets a message, and the saved program stays", async ({ visitor }) => {
  await visitor.open();
  await visitor.editor.fill("mine := 1");
  const link = await fragmentOf(programOf("theirs := 1234567890"));
  const tooLarge = await fragmentOf(programOf(" ".repeat(3 << 20)));
  const altered = link.slice(0, 30) + (link[30] === "A" ? "B" : "A") + link.slice(31);
  for (const damaged of [link.slice(0, -4), altered, "#program=%%%", "#<b>", tooLarge]) {
    await visitor.page.goto(visitor.url + damaged);
    await expect.poll(() => visitor.text(".notice")).toMatch(/link is damaged/);
    expect(await visitor.text(".cm-line")).toBe("mine := 1");
    await visitor.press("Dismiss");
  }
});

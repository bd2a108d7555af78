// The page must give the results that `imp run --json` gives: for its examples, and for the files of cases in the
// folder that IMP_CASES names, if it is set.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { afterAll, expect } from "vitest";
import type { Program } from "../src/compiler/protocol";
import { fragmentOf } from "../src/state/link";
import { test } from "./fixtures";
import { programOf, repository, type Visitor } from "./site";

interface Case {
  name: string;
  program: Program;
  args: string[];
  timed: boolean;
}

interface Result {
  output: string;
  memory?: Record<string, string>;
  value?: string;
  error?: string;
}

const flags = {
  set: { type: "string", multiple: true },
  strict: { type: "boolean" },
  expr: { type: "boolean" },
  timeout: { type: "string" },
} as const;

/** A case is a line `=== name`, the program, and a line `--> {json}` that may give its args and stdin. */
function casesIn(text: string): Case[] {
  return Array.from(text.matchAll(/^=== ([^\n]*)\n(.*?)^--> ([^\n]*)$/gms), ([, name = "", source = "", json = ""]) => {
    const { args = [], stdin = "" } = JSON.parse(json) as { args?: string[]; stdin?: string };
    const { set = [], strict = false, expr = false, timeout } = parseArgs({ args, options: flags }).values;
    return {
      name,
      args,
      timed: timeout !== undefined,
      program: { source, input: stdin, memory: set.join(", "), strict, expr },
    };
  });
}

const scratch = mkdtempSync(join(tmpdir(), "imp-"));
afterAll(() => rmSync(scratch, { recursive: true }));

function onCommandLine({ program, args }: Case): Result {
  const file = join(scratch, "case.imp");
  writeFileSync(file, program.source);
  const run = spawnSync(join(repository, "bin/imp"), ["run", "--json", file, ...args], {
    input: program.input,
    encoding: "utf8",
  });
  if (run.stdout === "") throw run.error ?? new Error(run.stderr);
  // Scalars become strings, since a number may be too long for JavaScript.
  const exact = run.stdout.replace(/"(?:[^"\\]|\\.)*"|(-?\d+|true|false)/g, (text, scalar) =>
    scalar ? `"${text}"` : text,
  );
  const {
    output = "",
    memory,
    value,
    error,
  } = JSON.parse(exact) as {
    output?: string;
    memory?: Record<string, string | string[]>;
    value?: string;
    error?: { kind: string; line?: string; column?: string };
  };
  if (error)
    return {
      output,
      error:
        error.kind === "limit" ? error.kind : `${error.kind} line ${error.line ?? ""}, column ${error.column ?? ""}`,
    };
  const cells = Object.entries(memory ?? {}).map(
    ([name, held]) => [name, Array.isArray(held) ? `[${held.join(", ")}]` : held] as const,
  );
  return { output, value, memory: Object.fromEntries(cells) };
}

/** Follows a link, runs its program and reads the page, all in one call, since there are many. */
async function inBrowser({ page }: Visitor, program: Program): Promise<Result> {
  return page.evaluate(
    async (fragment) => {
      const text = (selector: string, root: ParentNode = document) => root.querySelector(selector)?.textContent;
      async function until(condition: () => unknown): Promise<void> {
        while (!condition()) await new Promise((resolve) => setTimeout(resolve));
      }
      location.hash = fragment;
      await until(() => text(".run-status .nothing"));
      dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true }));
      await until(() => !text(".run-status .nothing") && !document.querySelector('[data-state="running"]'));
      const [output, kind] = [text(".output") ?? "", text(".run .kind")];
      if (kind) return { output, error: kind === "limit" ? kind : `${kind} ${text(".run .place") ?? ""}` };
      const cells = Array.from(
        document.querySelectorAll(".cell"),
        (cell) => [text("dt", cell) ?? "", text(".value", cell) ?? ""] as const,
      );
      return { output, value: text(".run-value"), memory: Object.fromEntries(cells) };
    },
    await fragmentOf(program),
  );
}

async function compare(visitor: Visitor, cases: Case[]): Promise<void> {
  expect(cases).not.toHaveLength(0);
  await visitor.view("Run", programOf("skip"));
  await visitor.press("Run");
  for (const one of cases) {
    if (one.timed) await visitor.page.getByLabel("Time limit").selectOption("1");
    expect.soft(await inBrowser(visitor, one.program), one.name).toEqual(onCommandLine(one));
    if (one.timed) await visitor.page.getByLabel("Time limit").selectOption("0");
  }
}

function filesIn(folder: string, suffix: string): { name: string; text: string }[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(suffix));
  return names.map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }));
}

test("the examples give the same results as on the command line", async ({ visitor }) => {
  const files = ["examples/notations", "cmd/playground/web/examples"].flatMap((folder) =>
    filesIn(join(repository, folder), ".imp"),
  );
  await compare(
    visitor,
    files.map(({ name, text }) => ({ name, program: programOf(text, { input: "12 18" }), args: [], timed: false })),
  );
});

const folder = process.env.IMP_CASES;

test.runIf(folder)(
  "the cases give the same results as on the command line",

  async ({ visitor }) => {
    await compare(
      visitor,
      filesIn(folder ?? "", ".cases").flatMap(({ text }) => casesIn(text)),
    );
  },
);

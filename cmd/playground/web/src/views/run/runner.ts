// A run, which goes on while other views are open.

import { signal } from "@preact/signals";
import { Compiler } from "../../compiler/client";
import { problemOf, Stopped } from "../../compiler/problem";
import type { Engine, Outcome, Problem, Program } from "../../compiler/protocol";
import { program } from "../../state/program";
import { Output } from "./output";

export interface Settings {
  engine: Engine;
  level: number;
  /** The time limit; 0 is none. */
  seconds: number;
}

export type Ending =
  { state: "running" | "stopped" } | { state: "refused"; problem: Problem } | { state: "ended"; outcome: Outcome };

export interface Run {
  program: Program;
  settings: Settings;
  output: Output;
  ending: Ending;
}

const compiler = new Compiler();

export const settings = signal<Settings>({ engine: "vm", level: 2, seconds: 0 });

export const lastRun = signal<Run | undefined>(undefined);

export function stop(): void {
  compiler.stop();
}

export async function run(): Promise<void> {
  stop();
  const started: Run = {
    program: program.value,
    settings: settings.value,
    output: new Output(),
    ending: { state: "running" },
  };
  lastRun.value = started;
  const ending = await compiler
    .ask("run", { program: started.program, ...started.settings }, (text) => started.output.write(text))
    .then(
      (outcome): Ending => ({ state: "ended", outcome }),
      (error: unknown): Ending =>
        error instanceof Stopped ? { state: "stopped" } : { state: "refused", problem: problemOf(error) },
    );
  started.output.flush();
  if (lastRun.value === started) lastRun.value = { ...started, ending };
}

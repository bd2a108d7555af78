import type { Problem } from "./protocol";

/** Why a request has no answer. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** The end of a request that was abandoned. */
export class Stopped extends Error {}

export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) return error.problem;
  const message = error instanceof Error ? error.message : String(error);
  return { kind: "playground", message, line: 0, column: 0, from: 0, to: 0, calls: [] };
}

import { useEffect, useState } from "preact/hooks";
import { viewCompiler } from "./client";
import { problemOf, Stopped } from "./problem";
import type { Methods, Problem } from "./protocol";

export interface Asked<Answer> {
  /** The last answer, which stays in view while the next is awaited. */
  answer?: Answer;
  problem?: Problem;
  busy: boolean;
}

/** Asks the compiler, and again whenever the request or the round changes. */
export function useAnswer<M extends keyof Methods>(
  method: M,
  request: Methods[M]["request"],
  round = 0,
): Asked<Methods[M]["answer"]> {
  const [asked, setAsked] = useState<Asked<Methods[M]["answer"]>>({ busy: true });
  useEffect(() => {
    setAsked((last) => ({ ...last, busy: true }));
    viewCompiler.ask(method, request).then(
      (answer) => setAsked({ answer, busy: false }),
      (error: unknown) =>
        setAsked(error instanceof Stopped ? { busy: false } : { problem: problemOf(error), busy: false }),
    );
    return () => viewCompiler.stop();
  }, [JSON.stringify(request), round]);
  return asked;
}

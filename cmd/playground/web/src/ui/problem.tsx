import type { Problem } from "../compiler/protocol";
import { destination } from "../state/marks";
import { classes } from "./classes";

/** Messages quote the program in backticks. */
export function Prose({ text }: { text: string }) {
  return <>{text.split(/`([^`]+)`/).map((part, i) => (i % 2 === 1 ? <code key={i}>{part}</code> : part))}</>;
}

export function ProblemNote({ problem }: { problem: Problem }) {
  const { kind, message, hint, line, column, from, calls } = problem;
  return (
    <div class={classes("problem", { warning: kind === "warning" })}>
      <p class="heading">
        <span class="kind">{kind}</span>
        {line > 0 && (
          <button type="button" class="place" onClick={() => (destination.value = { offset: from })}>
            line {line}, column {column}
          </button>
        )}
      </p>
      <p class="message">
        <Prose text={message} />
      </p>
      {hint && (
        <p class="hint">
          <Prose text={hint} />
        </p>
      )}
      {calls.map((call, i) => (
        <p key={i} class="hint">
          in <code>{call.procedure}</code>, called on line {call.line}
        </p>
      ))}
    </div>
  );
}

/** Stands in for a view that has nothing to show. */
export function Placeholder({ problem, children }: { problem: Problem | undefined; children: string }) {
  return (
    <div class="placeholder">{problem ? <ProblemNote problem={problem} /> : <p class="waiting">{children}</p>}</div>
  );
}

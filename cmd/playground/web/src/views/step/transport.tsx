import { breakpoints } from "../../state/marks";
import { Button } from "../../ui/button";
import type { IconName } from "../../ui/icon";
import { whole } from "../../ui/numbers";
import type { Goal, Session } from "./session";

interface Control {
  label: string;
  icon: IconName;
  key: string;
  goal: Goal;
  needsBreakpoint?: boolean;
}

const backward: Control[] = [
  { label: "To the start", icon: "start", key: "Home", goal: { to: 0 } },
  {
    label: "Back to a breakpoint",
    icon: "dotBack",
    key: "PageUp",
    goal: { move: "previous-breakpoint" },
    needsBreakpoint: true,
  },
  { label: "Back one command", icon: "farBack", key: "Shift+ArrowLeft", goal: { move: "previous-command" } },
  { label: "Back one transition", icon: "back", key: "ArrowLeft", goal: { by: -1 } },
];

const forward: Control[] = [
  { label: "Forward one transition", icon: "forward", key: "ArrowRight", goal: { by: 1 } },
  { label: "Forward one command", icon: "farForward", key: "Shift+ArrowRight", goal: { move: "next-command" } },
  {
    label: "Forward to a breakpoint",
    icon: "dotForward",
    key: "PageDown",
    goal: { move: "next-breakpoint" },
    needsBreakpoint: true,
  },
  { label: "To the end", icon: "end", key: "End", goal: "end" },
];

/** The stepping keys work wherever the focus is, unless what has it needs them. */
export function stepOnKey(session: Session, event: KeyboardEvent): void {
  const within = (selector: string) => event.target instanceof Element && event.target.closest(selector) !== null;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (within(".editor, textarea, select, [type=radio]")) return;
  const key = (event.shiftKey ? "Shift+" : "") + event.key;
  const control = [...backward, ...forward].find((candidate) => candidate.key === key);
  if (control) session.go(control.goal);
  else if (key === " " && !within("button, [type=checkbox]")) session.togglePlaying();
  else return;
  event.preventDefault();
}

export function Transport({ session }: { session: Session }) {
  const frame = session.frame.value;
  const { length, state } = session.extent.value;
  const at = session.sought.value ?? frame?.at ?? 0;
  const last = Math.max(length, at);
  const playing = session.playing.value;
  const buttons = (controls: Control[], disabled: boolean) =>
    controls.map(({ label, icon, key, goal, needsBreakpoint }) => (
      <Button
        key={label}
        label={label}
        icon={icon}
        shortcut={key.replace("Arrow", "")}
        quiet
        disabled={disabled || (needsBreakpoint === true && breakpoints.value.length === 0)}
        onClick={() => session.go(goal)}
      />
    ));
  return (
    <div class="transport">
      <div class="transport-buttons" role="group" aria-label="Moves">
        {buttons(backward, at === 0)}
        <Button
          label={playing ? "Pause" : "Play"}
          icon={playing ? "pause" : "play"}
          shortcut="Space"
          primary
          onClick={() => session.togglePlaying()}
        />
        {buttons(forward, session.atEnd)}
      </div>
      <input
        type="range"
        aria-label="Transition"
        max={last}
        value={at}
        style={{ "--done": `${(100 * at) / Math.max(last, 1)}%` }}
        onInput={(event) => session.go({ to: event.currentTarget.valueAsNumber })}
      />
      <p class="position" data-state={state} style={{ minWidth: `${2 * whole(last).length + 3}ch` }}>
        <b>{whole(at)}</b> / {whole(last)}
        {state !== "whole" && "+"}
      </p>
    </div>
  );
}

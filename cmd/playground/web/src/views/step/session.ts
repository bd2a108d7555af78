import { signal } from "@preact/signals";
import { viewCompiler } from "../../compiler/client";
import { problemOf, Stopped } from "../../compiler/problem";
import type { Extent, Frame, Move, Problem, Program, Semantics } from "../../compiler/protocol";
import { breakpoints } from "../../state/marks";

/** Where to go: to a transition, or from the present one by a distance or a move. */
export type Goal = { to: number } | { by: number } | { move: Move } | "end";

/** Presses that may wait their turn. More would make a held key run on after its release. */
const maxWaiting = 16;
const playDelay = 450;

/** A place in one run of a program, and the ways to move it. */
export class Session {
  readonly frame = signal<Frame | undefined>(undefined);
  readonly problem = signal<Problem | undefined>(undefined);
  readonly extent = signal<Extent>({ length: 0, state: "counting" });
  readonly playing = signal(false);
  /** Where the slider is while its frame is awaited. */
  readonly sought = signal<number | undefined>(undefined);

  #waiting: Goal[] = [];
  #working = false;
  #closed = false;
  #player: ReturnType<typeof setInterval> | undefined;

  constructor(
    readonly program: Program,
    readonly semantics: Semantics,
  ) {}

  get atEnd(): boolean {
    const [frame, { length, state }] = [this.frame.value, this.extent.value];
    return frame !== undefined && (frame.ended || (state === "cut" && frame.at >= length));
  }

  open(): void {
    this.#closed = false;
    this.go({ by: 0 });
  }

  close(): void {
    this.#closed = true;
    this.#waiting = [];
    this.#pause();
    viewCompiler.stop();
  }

  go(goal: Goal): void {
    this.#pause();
    this.#enqueue(goal);
  }

  togglePlaying(): void {
    if (this.playing.value) {
      this.#pause();
      return;
    }
    this.playing.value = true;
    this.#enqueue(this.atEnd ? { to: 0 } : { by: 1 });
    this.#player = setInterval(() => (this.atEnd ? this.#pause() : this.#enqueue({ by: 1 })), playDelay);
  }

  #pause(): void {
    clearInterval(this.#player);
    this.playing.value = false;
  }

  #enqueue(goal: Goal): void {
    if (goal === "end" || "to" in goal) this.#waiting = [];
    if (goal !== "end" && "to" in goal) this.sought.value = goal.to;
    if (this.#waiting.length < maxWaiting) this.#waiting.push(goal);
    if (!this.#working) void this.#work();
  }

  /** Serves the user's moves, and between them has the run's transitions counted, a slice at a time. */
  async #work(): Promise<void> {
    const { program, semantics } = this;
    this.#working = true;
    try {
      while (!this.#closed) {
        const [goal] = this.#waiting;
        const counting = this.extent.value.state === "counting";
        if (goal && !(goal === "end" && counting)) {
          this.#waiting.shift();
          this.frame.value = await viewCompiler.ask("step", {
            program,
            semantics,
            breakpoints: breakpoints.value,
            ...this.#resolve(goal),
          });
          if (this.#waiting.length === 0) this.sought.value = undefined;
        } else if (counting) {
          this.extent.value = await viewCompiler.ask("survey", { program, semantics });
        } else {
          break;
        }
      }
    } catch (error) {
      if (!(error instanceof Stopped)) this.problem.value = problemOf(error);
    }
    this.#working = false;
  }

  #resolve(goal: Goal): { at: number; move: Move } {
    const at = this.frame.value?.at ?? 0;
    if (goal === "end") return { at: this.extent.value.length, move: "stay" };
    if ("move" in goal) return { at, move: goal.move };
    return { at: "to" in goal ? goal.to : Math.max(at + goal.by, 0), move: "stay" };
  }
}

import { signal } from "@preact/signals";

/** Laying out more than this at each redraw would make the page stutter. */
const shownCharacters = 20_000;
const redrawDelay = 60;

/** A run's output. All of it is kept for download, and its end is shown. */
export class Output {
  readonly parts: string[] = [];
  readonly shown = signal({ text: "", cut: false });
  #tail = "";
  #length = 0;
  #redraw: ReturnType<typeof setTimeout> | undefined;

  write(text: string): void {
    this.parts.push(text);
    this.#length += text.length;
    this.#tail = (this.#tail + text).slice(-shownCharacters);
    this.#redraw ??= setTimeout(() => this.flush(), redrawDelay);
  }

  flush(): void {
    clearTimeout(this.#redraw);
    this.#redraw = undefined;
    this.shown.value = { text: this.#tail, cut: this.#length > this.#tail.length };
  }
}

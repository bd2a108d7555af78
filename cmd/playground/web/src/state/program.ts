import { batch, signal } from "@preact/signals";
import type { Program } from "../compiler/protocol";
import { firstExample } from "./examples";
import { fragmentOf, parseProgram, programIn } from "./link";
import { tell, warn } from "./notice";
import { recall, remember } from "./storage";

function saved(): Program {
  try {
    return parseProgram(recall("program") ?? "");
  } catch {
    return firstExample;
  }
}

/** The program as it is being typed. */
export const program = signal(saved());

/** The program as it stood at the last pause in typing. The views show this one. */
export const settled = signal(program.value);

const pause = 250;
let settling: ReturnType<typeof setTimeout> | undefined;
let canSave = true;

function show(whole: Program): void {
  clearTimeout(settling);
  batch(() => {
    program.value = settled.value = whole;
  });
}

function save(): void {
  // The link in the address bar is out of date now, and would win over what was saved.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  const couldSave = canSave;
  canSave = remember("program", JSON.stringify(program.value));
  if (couldSave && !canSave) warn("This browser will not keep the program. Use Share to keep it in a link.");
}

export function edit(change: Partial<Program>): void {
  program.value = { ...program.value, ...change };
  save();
  clearTimeout(settling);
  settling = setTimeout(() => show(program.value), pause);
}

export function replace(whole: Program): void {
  show(whole);
  save();
}

/** Shows the program in the address bar, if there is one. The saved program stays until this one is edited. */
export async function followLink(): Promise<void> {
  if (!location.hash) return;
  try {
    show(await programIn(location.hash));
  } catch {
    warn("This link is damaged, so its program cannot be opened. It may have been cut short when it was copied.");
  }
}

export async function share(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(program.value));
  try {
    await navigator.clipboard.writeText(location.href);
    tell("The link is copied.");
  } catch {
    tell("The link is in the address bar.");
  }
}

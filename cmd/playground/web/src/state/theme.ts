import { effect, signal } from "@preact/signals";
import { recall, remember } from "./storage";

const system = matchMedia("(prefers-color-scheme: dark)");

function wanted(): boolean {
  const chosen = recall("theme");
  return chosen ? chosen === "dark" : system.matches;
}

export const dark = signal(wanted());

/** Choosing the system's theme goes back to following the system. */
export function switchTheme(): void {
  dark.value = !dark.value;
  const name = dark.value ? "dark" : "light";
  remember("theme", dark.value === system.matches ? "" : name);
}

system.addEventListener("change", () => {
  dark.value = wanted();
});

effect(() => {
  document.documentElement.dataset.theme = dark.value ? "dark" : "light";
});

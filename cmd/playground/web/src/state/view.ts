import { signal } from "@preact/signals";
import { recall, remember } from "./storage";

export const viewNames = ["Run", "Step", "Pipeline", "Derivation", "Speed"] as const;

export type ViewName = (typeof viewNames)[number];

export const view = signal<ViewName>(viewNames.find((name) => name === recall("view")) ?? "Step");

export function openView(name: ViewName): void {
  view.value = name;
  remember("view", name);
}

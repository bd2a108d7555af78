import type { Engine } from "../compiler/protocol";

/** What each engine, and one of its steps, is called. */
export const engines: Record<Engine, { short: string; name: string; step: string }> = {
  vm: { short: "VM", name: "VM", step: "instruction" },
  smc: { short: "SMC", name: "SMC machine", step: "transition" },
  small: { short: "Small-step", name: "small-step rules", step: "transition" },
  big: { short: "Big-step", name: "big-step rules", step: "rule instance" },
};

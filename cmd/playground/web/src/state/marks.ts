// What the editor and the views show of each other.

import { signal } from "@preact/signals";
import type { Counts, Place } from "../compiler/protocol";

/** The source line that the pointer or the cursor is on, and the element of a view that points at it, if one does. */
export const pointed = signal<{ line: number; from?: Element }>({ line: 0 });

/** Whether the open view lights up code by its line. */
export const linking = signal(false);

/** Where a stepped run stands. */
export const progress = signal<{ fired: Place; nextLine: number } | undefined>(undefined);

export const breakpoints = signal<number[]>([]);

export const heat = signal<Counts["lines"]>([]);

/** Set to move the editor's cursor. */
export const destination = signal<{ offset: number } | undefined>(undefined);

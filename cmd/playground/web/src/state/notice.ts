import { signal } from "@preact/signals";

/** A message over the page. A warning stays until it is dismissed. */
export const notice = signal<{ text: string; warning: boolean } | undefined>(undefined);

export function tell(text: string): void {
  const told = { text, warning: false };
  notice.value = told;
  setTimeout(() => {
    if (notice.value === told) notice.value = undefined;
  }, 3000);
}

export function warn(text: string): void {
  notice.value = { text, warning: true };
}

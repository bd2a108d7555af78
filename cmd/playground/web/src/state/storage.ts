// What survives a reload. A browser may refuse storage, and the page then works without it.

type Key = "program" | "view" | "theme";

export function recall(key: Key): string | null {
  try {
    return localStorage.getItem(`imp.${key}`);
  } catch {
    return null;
  }
}

/** Reports whether the value was stored. */
export function remember(key: Key, value: string): boolean {
  try {
    localStorage.setItem(`imp.${key}`, value);
    return true;
  } catch {
    return false;
  }
}

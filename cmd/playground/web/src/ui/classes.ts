/** Returns a class attribute: a name, and those of some others that apply. */
export function classes(name: string, others: Record<string, boolean | undefined>): string {
  return [name, ...Object.keys(others).filter((other) => others[other])].join(" ");
}

const grouping = new Intl.NumberFormat("en");
const rounding = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const shortening = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export const whole = (n: number): string => grouping.format(n);
export const rounded = (n: number): string => rounding.format(n);
export const compact = (n: number): string => shortening.format(n);

export const counted = (n: number, noun: string): string => `${whole(n)} ${noun}${n === 1 ? "" : "s"}`;

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${rounded(milliseconds / 1000)} s`;
  return milliseconds >= 1 ? `${rounded(milliseconds)} ms` : `${rounded(milliseconds * 1000)} µs`;
}

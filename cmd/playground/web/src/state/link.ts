// A link carries a program in its fragment, which browsers send to no server: JSON, deflated, in base64url.
// Deflate's checksum is what tells a damaged link from a different program.

import type { Program } from "../compiler/protocol";

const prefix = "#program=";
const maxBytes = 2 << 20;

/** Returns the program in a JSON text, and throws if there is none. */
export function parseProgram(json: string): Program {
  const { source, input, memory, strict, expr } = JSON.parse(json) as Record<string, unknown>;
  if (typeof source !== "string" || typeof input !== "string" || typeof memory !== "string") {
    throw new TypeError("not a program");
  }
  return { source, input, memory, strict: strict === true, expr: expr === true };
}

export async function fragmentOf(program: Program): Promise<string> {
  const deflated = new Blob([JSON.stringify(program)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws if the fragment is damaged. */
export async function programIn(fragment: string): Promise<Program> {
  if (!fragment.startsWith(prefix)) throw new TypeError("not a program's link");
  const base64 = fragment.slice(prefix.length).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return parseProgram(await new Response(inflated.pipeThrough(atMost(maxBytes))).text());
}

/** A short link can inflate to more than a page can hold. */
function atMost(room: number): TransformStream<Uint8Array, Uint8Array> {
  return new TransformStream({
    transform(chunk, stream) {
      room -= chunk.length;
      if (room < 0) throw new RangeError("too large");
      stream.enqueue(chunk);
    },
  });
}

import moduleURL from "#built/imp.wasm?url";
import { Refusal, Stopped } from "./problem";
import type { FromWorker, Methods, Reply, ToWorker } from "./protocol";

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(moduleURL);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Not every static host knows the type that streaming insists on.
  return WebAssembly.compileStreaming(new Response(response.body, { headers: { "Content-Type": "application/wasm" } }));
}

/** Compiled once, so that a new worker starts in moments. */
const compiled = compile();

/** Go writes an empty list as null, and nothing else. */
const nullAsEmpty = (_key: string, value: unknown): unknown => value ?? [];

interface Pending {
  resolve: (reply: string) => void;
  reject: (error: Error) => void;
  write: ((output: string) => void) | undefined;
}

/** The compiler, in a worker of its own. Stopping ends the worker, which works whatever it is doing. */
export class Compiler {
  #worker: Worker | undefined;
  #pending: Pending[] = [];

  async ask<M extends keyof Methods>(
    method: M,
    request: Methods[M]["request"],
    write?: (output: string) => void,
  ): Promise<Methods[M]["answer"]> {
    const text = await new Promise<string>((resolve, reject) => {
      this.#pending.push({ resolve, reject, write });
      this.#send({ method, request: JSON.stringify(request) });
    });
    const reply = JSON.parse(text, nullAsEmpty) as Reply<Methods[M]["answer"]>;
    if ("refusal" in reply) throw new Refusal(reply.refusal);
    return reply.answer;
  }

  /** Abandons the requests that have no answer yet, if there are any. */
  stop(): void {
    if (this.#pending.length > 0) this.#end(new Stopped());
  }

  #send(message: ToWorker): void {
    const worker = (this.#worker ??= this.#start());
    compiled.then(
      () => worker.postMessage(message),
      (error: unknown) => this.#end(new Error(`the compiler could not be loaded: ${String(error)}`)),
    );
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.#receive(data);
    worker.onerror = () => this.#end(new Error("the compiler could not be started"));
    compiled.then(
      (module) => worker.postMessage({ module } satisfies ToWorker),
      () => undefined, // #send reports it
    );
    return worker;
  }

  #receive(message: FromWorker): void {
    if ("output" in message) {
      this.#pending[0]?.write?.(message.output);
    } else if ("reply" in message) {
      this.#pending.shift()?.resolve(message.reply);
    } else {
      this.#end(new Error(`the compiler stopped: ${message.crash}`));
    }
  }

  #end(reason: Error): void {
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
    }
    this.#worker = undefined;
    for (const { reject } of this.#pending.splice(0)) reject(reason);
  }
}

/** Serves whichever view is open. The editor and a run have their own, so that nothing waits for them. */
export const viewCompiler = new Compiler();

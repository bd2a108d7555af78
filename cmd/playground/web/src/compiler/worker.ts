// The worker in which the Go program runs. It answers one request at a time, in order.

import "#built/wasm_exec.js";
import type { FromWorker, ToWorker } from "./protocol";

let started: Promise<void> | undefined;

function send(message: FromWorker): void {
  postMessage(message);
}

async function start(module: WebAssembly.Module): Promise<void> {
  const go = new Go();
  void go.run(await WebAssembly.instantiate(module, go.importObject));
}

async function serve(method: string, request: string): Promise<void> {
  try {
    await started;
    const reply = answer(method, request, (output) => send({ output }));
    send(reply === undefined ? { crash: "it may have run out of memory" } : { reply });
  } catch (error) {
    send({ crash: error instanceof RangeError ? "the program is nested too deeply for a browser" : String(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    started = start(data.module);
  } else {
    void serve(data.method, data.request);
  }
});

/** Go's own loader, which the build copies from the Go installation. It defines the class Go. */
declare module "#built/wasm_exec.js";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by the Go program once it runs. It returns nothing if that program dies. */
declare function answer(method: string, request: string, write: (output: string) => void): string | undefined;

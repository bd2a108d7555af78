import { defineConfig } from "vitest/config";

export default defineConfig({
  base: "./", // so that the site works at any path
  build: {
    outDir: "../../../dist/site",
    emptyOutDir: true,
    assetsInlineLimit: 0, // the page's security policy admits no fonts from data: URLs
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  preview: {
    host: "127.0.0.1",
    port: 8080,
    headers: { "Content-Encoding": "identity" }, // on loopback, compressing takes longer than sending
  },
  test: {
    include: ["test/*.test.ts"],
    fileParallelism: false,
    isolate: false, // so that the files share one browser
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 60_000 } },
  },
});

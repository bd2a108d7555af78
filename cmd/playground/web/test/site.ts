// The built site, served below a path as a static host might, and a browser to visit it.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { preview } from "vite";
import type { Program } from "../src/compiler/protocol";
import { fragmentOf } from "../src/state/link";

export const repository = fileURLToPath(new URL("../../../../", import.meta.url));

export const laptop = { width: 1366, height: 768 };

export interface Site {
  url: string;
  browser: Browser;
  close: () => Promise<void>;
}

function findChromium(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const path = process.env.CHROMIUM ?? folders.map((folder) => join(folder, "chromium")).find(existsSync);
  if (path === undefined) throw new Error("install chromium, or set CHROMIUM to the path of a browser like it");
  return path;
}

export async function openSite(): Promise<Site> {
  const server = await preview({ base: "/courses/semantics/", appType: "mpa", preview: { port: 0 }, logLevel: "warn" });
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });
  async function close(): Promise<void> {
    await browser.close();
    await server.close();
  }
  return { url: server.resolvedUrls?.local[0] ?? "", browser, close };
}

export const programOf = (source: string, rest: Partial<Program> = {}): Program => ({
  source,
  input: "",
  memory: "",
  strict: false,
  expr: false,
  ...rest,
});

/** One visitor's page, and what they can do on it. */
export class Visitor {
  /** Uncaught errors, complaints of the browser's, and requests that leave the site. */
  readonly faults: string[] = [];

  private constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    page.on("pageerror", (error) => this.faults.push(error.stack ?? error.message));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on("dialog", (dialog) => this.faults.push(`a dialog says ${dialog.message()}`));
    page.on(
      "request",
      (request) => request.url().startsWith(url) || this.faults.push(`a request for ${request.url()}`),
    );
  }

  static async of({ browser, url }: Site, options: BrowserContextOptions = {}): Promise<Visitor> {
    const context = await browser.newContext({ viewport: laptop, reducedMotion: "reduce", ...options });
    context.setDefaultTimeout(60_000);
    return new Visitor(await context.newPage(), url);
  }

  /** Follows a link to a program, or to the page alone, and waits for the compiler. */
  async open(program?: Program): Promise<void> {
    await this.page.goto(this.url + (program ? await fragmentOf(program) : ""));
    await this.page.locator('.notation[aria-busy="false"]').waitFor();
  }

  async view(name: string, program?: Program): Promise<void> {
    if (program) await this.open(program);
    await this.page.getByRole("tab", { name }).click();
  }

  get editor(): Locator {
    return this.page.getByRole("textbox", { name: "Program" });
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async choose(name: string): Promise<void> {
    await this.page.getByRole("radio", { name, exact: true }).check();
  }

  async openExample(label: string): Promise<void> {
    await this.page.getByLabel("Examples").selectOption({ label });
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  async text(selector: string): Promise<string> {
    return (await this.texts(selector)).join("\n");
  }

  /** Returns the cells within an element, by name. */
  memory(selector: string): Promise<Record<string, string>> {
    return this.page.locator(`${selector} .cell`).evaluateAll((cells) => {
      const text = (cell: Element, part: string) => cell.querySelector(part)?.textContent ?? "";
      return Object.fromEntries(cells.map((cell) => [text(cell, "dt"), text(cell, ".value")]));
    });
  }
}

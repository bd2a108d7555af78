// Photographs every view on a laptop, light and dark, and on a phone, into dist/screenshots.

import type { BrowserContextOptions } from "playwright-core";
import { openSite, programOf, repository, Visitor } from "./site";

const screens: Record<string, BrowserContextOptions> = {
  light: { colorScheme: "light" },
  dark: { colorScheme: "dark" },
  phone: { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true },
};

async function stepTo(visitor: Visitor, transition: number): Promise<void> {
  await visitor.page.locator('.position[data-state="whole"]').waitFor();
  await visitor.page.getByRole("slider").fill(String(transition));
  await visitor.page.locator(".steps b").first().getByText(String(transition)).waitFor();
}

const scenes: Record<string, (visitor: Visitor) => Promise<void>> = {
  step: (visitor) => stepTo(visitor, 21),
  async "small-step"(visitor) {
    await visitor.choose("Small-step rules");
    await stepTo(visitor, 11);
  },
  async pipeline(visitor) {
    await visitor.view("Pipeline");
    await visitor.page.locator(".graph").waitFor();
    await visitor.page.locator(".cm-line").nth(5).hover();
  },
  async derivation(visitor) {
    await visitor.view("Derivation");
    await visitor.page.locator(".paper").waitFor();
  },
  async recursion(visitor) {
    await visitor.openExample("recursion");
    await visitor.view("Step");
    await visitor.choose("SMC machine and VM");
    await stepTo(visitor, 72);
  },
  async speed(visitor) {
    await visitor.openExample("primes");
    await visitor.view("Speed");
    await visitor.page.locator(".bars li").first().waitFor();
  },
  async run(visitor) {
    await visitor.openExample("mandelbrot");
    await visitor.view("Run");
    await visitor.press("Run");
    await visitor.page.locator(".run-memory").waitFor();
  },
  async mistake(visitor) {
    await visitor.view("Step", programOf("x := 1;\nwhile x < 10\n  x := x +* 2;\nprint(x)", { memory: "x = five" }));
    await visitor.page.locator(".placeholder .problem").waitFor();
  },
};

const site = await openSite();
for (const [screen, options] of Object.entries(screens)) {
  const visitor = await Visitor.of(site, options);
  await visitor.open();
  for (const [scene, arrange] of Object.entries(scenes)) {
    await arrange(visitor);
    await visitor.page.screenshot({ path: `${repository}dist/screenshots/${scene}-${screen}.png`, fullPage: true });
  }
  for (const fault of visitor.faults) console.error(fault);
}
await site.close();

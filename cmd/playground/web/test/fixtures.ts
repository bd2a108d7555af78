import { expect, test as base } from "vitest";
import { laptop, openSite, type Site, Visitor } from "./site";

interface Fixtures {
  site: Site;
  /** All tests share one window, since opening one takes longer than most tests do. */
  regular: Visitor;
  visitor: Visitor;
}

/** Each test starts on a blank page with nothing stored. Its page must raise no error and ask nothing of another host. */
export const test = base.extend<Fixtures>({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern
    async ({}, use) => {
      const site = await openSite();
      await use(site);
      await site.close();
    },
    { scope: "worker" },
  ],
  regular: [async ({ site }, use) => use(await Visitor.of(site)), { scope: "worker" }],
  visitor: async ({ regular }, use) => {
    const { page, faults } = regular;
    await page.setViewportSize(laptop);
    await page.emulateMedia({ colorScheme: "light" });
    await use(regular);
    if (page.url() !== "about:blank") await page.evaluate(() => localStorage.clear());
    await page.goto("about:blank");
    expect(faults.splice(0)).toEqual([]);
  },
});

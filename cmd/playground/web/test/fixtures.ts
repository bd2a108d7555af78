import { expect, test as base } from "vitest";
import { openSite, type Site, Visitor } from "./site";

/** Each test is a new visitor, whose page must raise no error and ask nothing of another host. */
export const test = base.extend<{ site: Site; visitor: Visitor }>({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern
    async ({}, use) => {
      const site = await openSite();
      await use(site);
      await site.close();
    },
    { scope: "worker" },
  ],
  visitor: async ({ site }, use) => {
    const visitor = await Visitor.of(site);
    await use(visitor);
    await visitor.page.context().close();
    expect(visitor.faults).toEqual([]);
  },
});

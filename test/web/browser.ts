import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium, type Locator, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";
import { eventually } from "../support/eventually.js";

// The headless shell comes first, as it takes half the time.
const CHROMIUM = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-gpu",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];
const WAIT_MS = 90_000;

export const describeInBrowser = describe.skipIf(!CHROMIUM);

/** Chromium, for the enclosing suite. A test fails if its pages log an error or ask another host for anything. */
export function useBrowser(api) {
  let browser;
  const complaints: string[] = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM, args: QUIET });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return {
    /** Takes the errors that a test expects. */
    takeComplaints: () => complaints.splice(0),
    async open(path, options = {}): Promise<Page> {
      const { url } = api.server;
      const context = await browser.newContext({ baseURL: url, viewport: { width: 1280, height: 900 }, ...options });
      context.setDefaultTimeout(WAIT_MS);
      context.on(
        "console",
        (message) => message.type() === "error" && complaints.push(`${message.text()} ${message.location().url}`),
      );
      context.on("weberror", (event) => complaints.push(String(event.error())));
      await context.route(
        ({ origin }) => origin !== url,
        (route) => {
          complaints.push(`Asked for ${route.request().url()}`);
          return route.abort();
        },
      );
      const page = await context.newPage();
      await page.goto(path);
      return page;
    },
  };
}

export const panel = (page: Page, title: string) => page.getByRole("region", { name: title, exact: true });
export const button = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true });
export const link = (within: Page | Locator, name: string) => within.getByRole("link", { name, exact: true });
export const field = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true });

export const csvFile = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

/** Waits until the key figures read as given, by their labels. */
export function expectFigures(within: Locator, figures: Record<string, string>) {
  return eventually(async () => {
    const pairs = await within
      .locator("dt")
      .evaluateAll((terms) =>
        terms.map((term) => [term.textContent, term.nextElementSibling?.firstChild?.textContent]),
      );
    expect(Object.fromEntries(pairs)).toMatchObject(figures);
  });
}

/** Waits until a table has a row whose cells include these, in a run. */
export function expectRow(within: Locator, cells: string[]) {
  return eventually(async () => {
    const rows = await within
      .locator("tbody tr")
      .evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent).join("|")));
    expect(rows.map((row) => `|${row}|`)).toContainEqual(expect.stringContaining(`|${cells.join("|")}|`));
  });
}

/** The file that a button downloads. */
export async function saved(page: Page, within: Locator, label: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(within, label).click()]);
  return readFileSync(await download.path());
}

export async function enterKey(page: Page, key: string) {
  await field(page, "Key").fill(key);
  await page.keyboard.press("Enter");
}

export async function whenDrawn(page: Page) {
  await page.waitForFunction(
    () => document.querySelector("h1") && !document.querySelector("[aria-busy=true], .chart:empty"),
  );
}

/** No serious or critical finding of axe-core, and nothing that makes the page scroll sideways. */
export async function expectAccessible(page: Page) {
  await whenDrawn(page);
  await page.evaluate(axe.source);
  // A chart's drawing is hidden from assistive technology, which has the chart's name and its table instead.
  const { violations } = await page.evaluate<axe.AxeResults>(
    'axe.run({ exclude: ".chart > svg" }, { resultTypes: ["violations"] })',
  );
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  for (const each of await page
    .getByRole("region")
    .filter({ has: page.locator(".chart") })
    .all()) {
    expect(await button(each, "Table").count()).toBe(1);
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}

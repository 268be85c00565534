import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { ADMIN_KEY } from "../support/client.js";
import { eventually } from "../support/eventually.js";
import { useServer } from "../support/server.js";
import {
  button,
  describeInBrowser,
  enterKey,
  expectAccessible,
  expectRow,
  field,
  link,
  panel,
  useBrowser,
  whenDrawn,
} from "./browser.js";

const VIEW_COUNT = 25;
/** Forms, which show no result until they are filled in. */
const FORMS = ["/import", "/data/sums", "/data/boundaries", "/data/keys"];

/** Follows the navigation to every view. */
async function visitEveryView(page, check) {
  let visited = 0;
  await whenDrawn(page);
  for (const section of await page.getByRole("navigation", { name: "Sections" }).getByRole("link").all()) {
    await section.click();
    for (const view of await page.getByRole("navigation", { name: "Views" }).getByRole("link").all()) {
      await view.click();
      await whenDrawn(page);
      await check(new URL(page.url()).pathname);
      visited++;
    }
  }
  expect(visited).toBe(VIEW_COUNT);
}

async function runInGraphiql(page) {
  const isRun = (response) =>
    response.request().method() === "POST" && !response.request().postData().includes("IntrospectionQuery");
  const [response] = await Promise.all([page.waitForResponse(isRun), button(page, "Run operation").click()]);
  await page.locator(".result-window").getByText('"data"').waitFor();
  return { asked: response.request().postDataJSON(), ...(await response.json()) };
}

describeInBrowser("the workbench on the examples", () => {
  const api = useServer({ GRAUNT_EXAMPLES: "true" });
  const browser = useBrowser(api);

  test.each([
    ["wide and light", {}],
    ["at phone width and dark", { viewport: { width: 360, height: 740 }, colorScheme: "dark" }],
  ])("every view opens on a result with its method, CSV and query, and is accessible, %s", async (_, options) => {
    const page = await browser.open("/", options);
    await visitEveryView(page, async (path) => {
      await expectAccessible(page);
      const counts = await Promise.all(
        [page.locator(".method"), button(page, "CSV"), link(page, "Open in GraphiQL")].map((each) => each.count()),
      );
      const panels = await page.getByRole("region").count();
      expect([path, panels > 0, ...counts]).toEqual([path, !FORMS.includes(path), panels, panels, panels]);
    });
  });

  test("the first page loads under 300 KB of compressed script, without GraphiQL", async () => {
    const page = await browser.open("/");
    await whenDrawn(page);
    const files = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.toJSON()));
    const bytes = files.filter(({ name }) => name.endsWith(".js")).reduce((sum, file) => sum + file.encodedBodySize, 0);
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThan(300_000);
    expect(files.filter(({ name }) => name.includes("graphiql"))).toEqual([]);
  });

  test("the slider of a cause's reduction works by keyboard, from no gain to that of removing the cause", async () => {
    const page = await browser.open("/causes?sex=MALE&year=2008");
    const gains = panel(page, "The gain from reducing it");
    const { decrementTable } = await api.mortality(
      "TR-CAUSES",
      "MALE",
      'decrementTable(year: 2008) { cause(code: "cancer") { lifeExpectancyGain } }',
    );
    const removed = decrementTable.cause.lifeExpectancyGain.toFixed(2);
    await button(gains, "Table").press("Enter");
    await field(gains, "Reduction").press("Home");
    await expectRow(gains, ["cancer", "0.00", removed]);
    await field(gains, "Reduction").press("End");
    await expectRow(gains, ["cancer", removed, removed]);
    await gains.getByText("each cause reduced by 100%").waitFor();
    expect(page.url()).toContain("reduction=100");
  });

  test("the comparison opens on the example forecasts, with the unadjusted one as its baseline", async () => {
    const page = await browser.open("/scenarios/compare");
    await panel(page, "The ages that make the difference")
      .getByText(/less “Denmark: the trend goes on”; life expectancy at birth, both sexes, 2060/)
      .waitFor();
    expect(
      await page
        .getByRole("listitem")
        .filter({ hasText: /Baseline/ })
        .textContent(),
    ).toContain("the trend goes on");
  });

  test("an address that asks for what is not there is answered in words", async () => {
    const page = await browser.open("/?population=XX&year=soon");
    await page.getByText("No population has the code XX").waitFor();
    expect(await page.getByRole("region").count()).toBe(0);
    await page.goto("/?population=dk&year=1800");
    await button(page, "Show Denmark (DK)").click();
    await page.getByText("Denmark has no such figures for 1800.").waitFor();
    await page.goBack();
    await page.getByText("No population has the code dk").waitFor();
    await page.goto("/explore/regions?population=DK");
    await page.getByText("Denmark has no regions").waitFor();
    await page.goto("/scenarios/compare?scenario=Atlantis");
    await page.getByRole("alert").getByText("Atlantis").waitFor();
    await page.goto("/scenarios/build?definition={");
    await panel(page, "Preview").getByRole("img").waitFor();
    await page.goto("/models/nothing");
    await page.getByText("There is no view at this address").waitFor();
  });

  test("a view's query opens in GraphiQL with its variables, and runs there", async () => {
    const page = await browser.open("/explore/life-table?sex=MALE&year=1990");
    await whenDrawn(page);
    const [graphiql] = await Promise.all([page.waitForEvent("popup"), link(page, "Open in GraphiQL").click()]);
    await graphiql.locator(".graphiql-query-editor").getByText("LifeTable").first().waitFor();
    const { asked, data } = await runInGraphiql(graphiql);
    expect(asked.variables).toMatchObject({ population: "DK", sex: "MALE", year: 1990 });
    await expectRow(panel(page, "Life table"), [data.population.mortality.lifeTable.rows[0].ex.toFixed(2)]);
  });

  test("GraphiQL runs each of its example tabs", async () => {
    const page = await browser.open("/graphql");
    await page.locator(".graphiql-query-editor").getByText("query").first().waitFor();
    const tabs = await page.locator(".graphiql-tab-button").all();
    expect(tabs).toHaveLength(readdirSync("examples/operations").length);
    for (const tab of tabs) {
      await tab.click();
      const { asked, errors } = await runInGraphiql(page);
      expect([asked.operationName, errors]).toEqual([await tab.textContent(), undefined]);
    }
  });
});

describeInBrowser("the workbench on an empty, private server", () => {
  const api = useServer({ GRAUNT_PUBLIC_READ: "false" });
  const browser = useBrowser(api);

  test("it asks for a key until it has a good one, and then every view says that there is nothing yet", async () => {
    const page = await browser.open("/");
    await button(page, "Cancel").click();
    await button(page, "Try again").click();
    await enterKey(page, "wrong");
    await page.getByText("This key is unknown or has been revoked.").waitFor();
    await enterKey(page, ADMIN_KEY);
    await page.getByText("There is no data here yet").waitFor();
    expect(browser.takeComplaints()).toEqual(Array(3).fill(expect.stringContaining("401")));

    await visitEveryView(page, async (path) => {
      if (!["/import", "/data/cause-lists", "/data/keys"].includes(path))
        await eventually(async () => expect(await page.locator(".state strong").textContent()).toMatch(/yet$/));
    });
    await button(page, "Forget key").click();
    await page.getByRole("dialog").waitFor();
    expect(browser.takeComplaints()).toEqual([expect.stringContaining("401")]);
  });
});

import { read, utils } from "@e965/xlsx";
import { beforeAll, expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { causesCsv } from "../support/causes.js";
import { ADMIN_KEY } from "../support/client.js";
import { eventually } from "../support/eventually.js";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";
import { boxesGeoJson, syntheticCsv } from "../support/synthetic.js";
import {
  button,
  csvFile,
  describeInBrowser,
  enterKey,
  expectAccessible,
  expectFigures,
  expectRow,
  field,
  link,
  panel,
  saved,
  useBrowser,
  whenDrawn,
} from "./browser.js";

describeInBrowser("an analyst's and an admin's work", () => {
  const api = useServer({ GRAUNT_EXAMPLES: "true" });
  const browser = useBrowser(api);

  beforeAll(async () => {
    const ages = [0, 1, ...sequence(5, 85, 5)];
    const rising = ages.map((age) => Math.round(5 * Math.exp(0.08 * age)));
    await api.import(
      causesCsv("ICD", {
        ages,
        causes: { C16: rising, C18: rising, C50: rising, I21: rising },
        exposure: ages.map(() => 1e5),
      }),
    );
  });

  test("a second population is found by search, and the gap is that of the two tables", async () => {
    const page = await browser.open("/explore/compare?population=DK&sex=MALE&to=none");
    await field(page, "Add a population").fill("turkiye");
    await button(page, "Türkiye TR").click();
    const [dk, tr] = await Promise.all(
      ["DK", "TR"].map((code) => api.mortality(code, "MALE", "lifeTable(year: 2010) { lifeExpectancy }")),
    );
    await expectFigures(panel(page, "The gap in life expectancy, by age"), {
      Denmark: dk.lifeTable.lifeExpectancy.toFixed(2),
      Türkiye: tr.lifeTable.lifeExpectancy.toFixed(2),
    });
    await page.goBack();
    await panel(page, "The gap in life expectancy, by age").waitFor({ state: "detached" });
  });

  test("a population that is still loading is not said to share no year with the first", async () => {
    const page = await browser.open("/explore/compare?population=DK&sex=MALE&to=none");
    await panel(page, "Life expectancy at birth").getByRole("img").waitFor();
    await page.route("**/graphql", () => {});
    await field(page, "Add a population").fill("turkiye");
    await button(page, "Türkiye TR").click();
    await button(page, "Remove Türkiye").waitFor();
    expect(await page.getByText("no year in common").count()).toBe(0);
  });

  test("boundaries are imported and settled, and a click on the map opens the region", async () => {
    const page = await browser.open("/data/boundaries");
    await field(page, "A GeoJSON file of its regions").setInputFiles(
      csvFile("areas.geojson", boxesGeoJson([{ id: "TR1" }, { name: "Elsewhere" }])),
    );
    await enterKey(page, ADMIN_KEY);
    await field(page, "Elsewhere").selectOption("TR2");
    await button(page, "Store the boundaries").click();
    await link(page, "See the map").click();
    const shapes = panel(page, "Map: life expectancy at birth").locator("[data-href]");
    await shapes.first().waitFor();
    await expectAccessible(page);
    expect(await shapes.count()).toBe(2);
    await shapes.filter({ hasText: "stanbul" }).click();
    await page.waitForURL(/\/\?population=TR1&/);
  });

  test("the treemap opens a chapter and then a block", async () => {
    const page = await browser.open("/causes/tree?population=ICD");
    await page.locator("[data-href]").filter({ hasText: "Neoplasms" }).click();
    await page.locator("[data-href]").filter({ hasText: "digestive" }).click();
    const block = panel(page, "Deaths from Cancers of the digestive organs");
    await button(block, "Table").click();
    await expectRow(block, ["C16", "C16"]);
    await expectRow(block, ["50.0%"]);
  });

  test("a model of old ages is fitted to chosen years, forecast, and taken into the builder", async () => {
    const page = await browser.open("/models/fit?population=DK&family=CBD&since=1990&without=1995");
    await panel(page, "Its forecast").getByRole("img").waitFor();
    await link(page, "Use this model").click();
    await panel(page, "Preview")
      .getByText(/^Life expectancy at \d+/)
      .waitFor();
    await panel(page, "Preview").getByRole("img").waitFor();
    expect(
      await Promise.all(["Forecast", "First year", "Years left out"].map((label) => field(page, label).inputValue())),
    ).toEqual(["CBD", "1990", "1995"]);

    const modelInAddress = () =>
      JSON.parse(new URL(page.url()).searchParams.get("definition") ?? "").forecast.models[0];
    await field(page, "Highest age").fill("85");
    await eventually(async () => expect(modelInAddress().ages).toEqual({ to: 85 }));
    await field(page, "Highest age").fill("");
    await eventually(async () => expect(modelInAddress()).not.toHaveProperty("ages"));
  });

  test("a refreshed scenario's page says what changed, and its first version how it has fared", async () => {
    const scenarios = scenariosOf(api);
    await api.import(syntheticCsv("SYN", 2000, 2015));
    await scenarios.create({ name: "Old", population: "SYN", forecast: { to: 2025 } });
    await api.import(syntheticCsv("SYN", 2016, 2019));
    await scenarios.refresh("Old");
    const page = await browser.open("/scenarios/view?scenario=Old&basis=cohort&age=80");
    await panel(page, "What changed since version 1").getByRole("img").waitFor();
    await link(page, "Version 1").click();
    await panel(page, "How it has fared").getByText(/of 4/).waitFor();

    await page.route("**/graphql", (route) =>
      route.request().postData()?.includes("query Outturn")
        ? route.fulfill({ json: { errors: [{ message: "The server is busy." }] } })
        : route.fallback(),
    );
    await page.reload();
    await panel(page, "How it has fared").getByText("The server is busy.").waitFor();
  });

  test("a report states the API's finding, and prints every row", async () => {
    const names = ["Denmark: the trend goes on", "Denmark: fewer early deaths"];
    const { lifeExpectancy } = await scenariosOf(api).compare(
      names,
      "lifeExpectancy(sex: MALE) { differences { value } }",
    );
    const page = await browser.open(`/scenarios/report?sex=MALE&scenario=${names.join("&scenario=")}`);
    await page
      .getByText(`differs from that under “${names[0]}” by +${lifeExpectancy[1].differences.at(-1).value.toFixed(2)}`)
      .getByText("fewer deaths")
      .waitFor();
    await whenDrawn(page);
    const printedWidths = await page.evaluate(() => {
      dispatchEvent(new Event("beforeprint"));
      return [...document.querySelectorAll(".chart > svg")].map((chart) => chart.getAttribute("width"));
    });
    expect(new Set(printedWidths).size).toBe(1);

    await page.goto("/explore/life-table?population=DK");
    await whenDrawn(page);
    await page.emulateMedia({ media: "print" });
    expect(await page.locator(".table").evaluate((table) => table.scrollHeight - table.clientHeight)).toBe(0);
  });

  test("a report gives a young age's death rate to three digits", async () => {
    const names = ["Denmark: the trend goes on", "Denmark: progress slows"];
    const { deathRate } = await scenariosOf(api).compare(names, "deathRate(sex: MALE, age: 15) { values { value } }");
    const page = await browser.open(
      `/scenarios/report?sex=MALE&measure=deathRate&age=15&scenario=${names.join("&scenario=")}`,
    );
    const rate = Number((1000 * deathRate[0].values.at(-1).value).toPrecision(3));
    await page.getByText(`death rate at age 15 in 2060 is ${rate} (`).waitFor();
  });

  test("under a proxy's path, saving a scenario leads to the list under that path", async () => {
    const page = await browser.open("/data/keys");
    await whenDrawn(page);
    await page.route("**/graunt/**", (route) =>
      route.continue({ url: route.request().url().replace("/graunt/", "/") }),
    );
    await page.goto("/graunt/scenarios/build?population=DK");
    await field(page, "Name").fill("Proxied");
    await button(page, "Save scenario").click();
    await enterKey(page, ADMIN_KEY);
    await page.getByText("Saved “Proxied”.").waitFor();
    expect(new URL(page.url()).pathname).toBe("/graunt/scenarios");
  });

  test("a chart saves as SVG and PNG with its title and source, and its figures as a workbook", async () => {
    const page = await browser.open("/?population=DK&sex=FEMALE");
    await page.getByText("Source: ").waitFor();
    await whenDrawn(page);
    const chart = panel(page, "Life expectancy at birth");
    const svg = (await saved(page, chart, "SVG")).toString();
    for (const words of ["Life expectancy at birth", "Denmark, female", "Statistics Denmark"])
      expect(svg).toContain(words);
    expect(svg).not.toContain("var(--");
    expect((await saved(page, chart, "PNG")).subarray(1, 4).toString()).toBe("PNG");
    const rows = utils.sheet_to_json(read(await saved(page, chart, "Excel")).Sheets.Figures, { header: 1 });
    const { lifeTable } = await api.mortality("DK", "FEMALE", "lifeTable(year: 1974) { lifeExpectancy }");
    expect(rows[1].slice(0, 3)).toEqual(["Observed", 1974, lifeTable.lifeExpectancy]);
  });

  test("an admin makes a key, a cause list and a sum", async () => {
    await api.import(syntheticCsv("EAST"));
    await api.import(syntheticCsv("WEST"));
    const page = await browser.open("/data/keys");
    await button(page, "Enter a key").click();
    await enterKey(page, ADMIN_KEY);
    await field(page, "Whose it is").fill("A dashboard");
    await button(page, "Make the key").click();
    const secret = await page.locator(".banner code").textContent();
    expect((await api.query("{ viewer { name } }", {}, secret)).viewer.name).toBe("A dashboard");
    await expectAccessible(page);

    await link(page, "Cause lists").click();
    await field(page, "Code").fill("mine");
    await field(page, "Groups, one on each line").fill("Gut: C16, C18\nHeart: I20-I25");
    await button(page, "Store the list").click();
    await expectRow(panel(page, "Ways to group causes"), ["mine", "2"]);

    await link(page, "Sums").click();
    await page.getByText("A sum of populations").waitFor();
    await field(page, "Code").fill("BOTH");
    for (const code of ["EAST", "WEST"]) {
      await field(page, "Add a part").fill(code);
      await page.keyboard.press("Enter");
    }
    await button(page, "Store the sum").click();
    await page.getByText("Stored BOTH.").waitFor();
  });

  test("an import's preview draws what was read beside what is stored, and leaving it asks first", async () => {
    await api.import(syntheticCsv("NORTH", 2000, 2005));
    const page = await browser.open("/import");
    await page.locator("input[type=file]").setInputFiles(csvFile("north.csv", syntheticCsv("NORTH", 2006, 2006)));
    await enterKey(page, ADMIN_KEY);
    await panel(page, "Deaths as read").getByText("Stored before, 2005").first().waitFor();
    const questions = [];
    page.on("dialog", (dialog) => {
      questions.push(dialog.message());
      return dialog.dismiss();
    });
    await link(page, "History").click();
    await eventually(async () => expect(questions).toEqual([expect.stringContaining("not been imported")]));
    expect(page.url()).toMatch(/\/import$/);

    await button(page, "Confirm the import").click();
    await link(page, "See the history").click();
    await page
      .getByRole("link", { name: /^Open import/ })
      .first()
      .click();
    await panel(page, "Deaths as read").getByText("Read, 2006").first().waitFor();
  });
});

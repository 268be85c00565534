import { beforeAll, expect, test } from "vitest";
import { ADMIN_KEY } from "../support/client.js";
import { eventually } from "../support/eventually.js";
import { useServer } from "../support/server.js";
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
} from "./browser.js";
import { expectancyIn, flatland, rateIn, yearsFrom } from "./flatland.js";

describeInBrowser("the workbench's journeys", () => {
  const api = useServer();
  const browser = useBrowser(api);
  beforeAll(async () => {
    await api.import(flatland(yearsFrom(2000, 2010)));
    await api.import(flatland([2010], { code: "FLAT-N", name: "North", parent: "FLAT", factor: 1.25 }));
    await api.import(flatland([2010], { code: "FLAT-S", name: "South", parent: "FLAT", factor: 0.8 }));
  });

  test("a reader explores a population without a key, and the address brings the same view back", async () => {
    const page = await browser.open("/");
    const overview = panel(page, "Life expectancy at birth");
    await expectFigures(overview, { "In 2010": expectancyIn(2010).toFixed(2), "Since 2000": "+11.19" });
    await overview.getByRole("img").locator("svg").waitFor();

    await field(page, "Year").selectOption("2000");
    await expectFigures(overview, { "In 2000": "50.00" });
    await panel(page, "Survival").getByText("27% reach 65").waitFor();
    await button(panel(page, "Death rates"), "Table").press("Enter");
    await expectRow(panel(page, "Death rates"), ["Observed in 2000", "40", "0.020000"]);

    await link(page, "Life table").click();
    await page.reload();
    const table = panel(page, "Life table");
    await expectFigures(table, { "Life expectancy at birth": "50.00", "Life expectancy at 65": "50.00" });
    await expectRow(table, ["40", "0.02000", "0.01980", "0.50"]);
    await table.getByText("Deaths and exposure of 2000").waitFor();
    const [header, first] = String(await saved(page, table, "CSV"))
      .split("\n")
      .map((line) => line.split(","));
    expect(header.at(-1)).toBe("ex (life expectancy)");
    expect(Number(first.at(-1))).toBeCloseTo(50, 3);

    await link(page, "Improvement").click();
    await button(page, "Table").click();
    await expectRow(panel(page, "Yearly improvement in death rates"), ["3", "2004", "2005", "2.00%"]);

    await link(page, "Regions").click();
    await button(page, "Table").click();
    const regions = page.locator("tbody tr");
    await expectRow(panel(page, "Regions by life expectancy at birth"), [
      "South",
      "2010",
      expectancyIn(2010, 0.8).toFixed(2),
    ]);
    const [name, , ...figures] = await regions.last().locator("td").allTextContents();
    const [value, lower, upper] = figures.map(Number);
    expect([name, value, lower < value, value < upper]).toEqual(["North", 48.96, true, true]);
  });

  test("an analyst builds two scenarios beside their preview, compares them, revises one and refreshes both", async () => {
    const { keyCreate } = await api.query('mutation { keyCreate(input: { name: "ana", role: ANALYST }) { secret } }');
    const hostile = "=<img src=x onerror=alert(1)>";
    const [trend, lower] = [expectancyIn(2015), expectancyIn(2015, 0.8)];
    const page = await browser.open("/scenarios");
    const startScenario = async (name) => {
      await link(page, "New scenario").click();
      await field(page, "Name").fill(name);
      await field(page, "Forecast").selectOption("LEE_CARTER");
      await field(page, "Until").fill("2015");
    };

    await startScenario("Trend");
    await expectFigures(panel(page, "Preview"), { "In 2015": trend.toFixed(2) });
    expect(await page.getByRole("dialog").count()).toBe(0);
    await button(page, "Save scenario").click();
    await enterKey(page, keyCreate.secret);
    await page.getByText("Saved “Trend”.").waitFor();

    await startScenario("Trend");
    await button(page, "Add").click();
    await field(page, "Change (%)").fill("-20");
    await expectFigures(panel(page, "Preview"), {
      "In 2015": lower.toFixed(2),
      "From the adjustments": `+${(lower - trend).toFixed(2)}`,
    });
    await page.reload();
    expect(await field(page, "Change (%)").inputValue()).toBe("-20");
    await field(page, "Name").fill("Trend");
    await button(page, "Save scenario").click();
    await page.getByRole("alert").getByText("Trend").waitFor();
    await expectAccessible(page);
    await field(page, "Name").fill(hostile);
    await button(page, "Save scenario").click();

    await field(page, "Compare Trend").check();
    await field(page, `Compare ${hostile}`).check();
    await link(page, "Compare 2 scenarios").click();
    const byAge = panel(page, "The ages that make the difference");
    await expectFigures(byAge, { Baseline: trend.toFixed(2), "This scenario": lower.toFixed(2) });
    const differences = panel(page, "Difference from the baseline");
    await button(differences, "Table").click();
    await expectRow(differences, [hostile, "2015", (lower - trend).toFixed(2)]);
    await expectRow(panel(page, "What differs in their definitions"), [hostile, "Adjustment 1"]);
    expect(String(await saved(page, differences, "CSV"))).toContain(`\n'${hostile},2015,`);
    expect(await page.locator("main img").count()).toBe(0);

    await link(page, "List").click();
    await link(page, `Revise ${hostile}`).click();
    await field(page, "Change (%)").fill("25");
    await button(page, "Save as version 2").click();
    await link(page, `Revise ${hostile}`).click();
    await link(page, "Compare with the one before").click();
    await expectFigures(byAge, { Baseline: lower.toFixed(2), "This scenario": expectancyIn(2015, 1.25).toFixed(2) });

    await api.import(flatland([2011]));
    await page.goto("/scenarios");
    await page.getByText("2 scenarios rest on data that has since changed").waitFor();
    await button(page, "Refresh").click();
    await page.getByText("Refreshed 2 scenarios.").waitFor();
    await eventually(async () =>
      expect(await page.locator("tbody .badge").allTextContents()).toEqual(["Newest", "Newest"]),
    );
    await expectRow(panel(page, "Stored scenarios"), ["Flatland", "3"]);
  });

  test("an admin previews an import, settles what is ambiguous, confirms it and reverts it", async () => {
    const place = { code: "ISLE", name: "Isle" };
    await api.import(flatland([2000], place));
    const storedYears = async () => (await api.mortality("ISLE", "FEMALE", "years")).years;
    const tableOf = (measure, value) =>
      [
        `population,sex,year,age,${measure}`,
        ...yearsFrom(0, 100).map((age) => `ISLE,female,2001,${age === 100 ? "100+" : age},${value}`),
      ].join("\n");

    const page = await browser.open("/import");
    await page
      .locator("input[type=file]")
      .setInputFiles([
        csvFile("deaths.csv", tableOf("deaths", 2500)),
        csvFile("people.csv", tableOf("population", 100_000).replace("population", "code")),
      ]);
    await enterKey(page, ADMIN_KEY);
    const people = page.getByRole("group", { name: "people.csv" });
    await people.getByRole("alert").waitFor();
    expect(await button(page, "Confirm the import").isDisabled()).toBe(true);
    await field(people, "People were counted on").selectOption("1 July");

    await expectFigures(panel(page, "What would change"), { Added: "202", Changed: "0", Removed: "0" });
    await panel(page, "What would change").getByText("Population counts, 2001").waitFor();
    await expectRow(panel(page, "Life expectancy at birth, before and after"), [
      "Isle",
      "2001",
      "Female",
      "–",
      "40.00",
    ]);
    await expectAccessible(page);
    expect(await storedYears()).toEqual([2000]);

    await button(page, "Confirm the import").click();
    await page.getByText("Imported Isle.").waitFor();
    await page.keyboard.press("Tab");
    expect(await page.locator(":focus").textContent()).toBe("Explore Isle");
    await page.keyboard.press("Enter");
    const overview = panel(page, "Life expectancy at birth");
    await expectFigures(overview, { "In 2001": "40.00", "Since 2000": "−10.00" });

    await link(page, "Import").click();
    await link(page, "History").click();
    const entry = page.getByRole("row").filter({ hasText: "deaths.csv, people.csv" });
    await entry.getByRole("button").click();
    const dialog = page.getByRole("dialog");
    await expectFigures(dialog, { Removed: "202" });
    await expectAccessible(page);
    expect(await storedYears()).toEqual([2000, 2001]);
    await button(dialog, "Revert").click();
    await entry.getByText("Reverted").waitFor();

    await page.goBack();
    await page.goBack();
    await expectFigures(overview, { "In 2000": (1 / rateIn(2000)).toFixed(2) });
    expect(await field(page, "Year").locator("option").allTextContents()).toEqual(["2000"]);
  });

  test("each year shows its own source, and an admin sees what is stored, renames it and hides it", async () => {
    const place = { code: "CAPE", name: "Cape" };
    await api.import(flatland([2001], place), { source: "The office" });
    await api.import(flatland([2000], place), { source: "The archive" });
    const page = await browser.open("/explore/life-table?population=CAPE");
    await page.getByText("Source of 2001: The office").waitFor();
    await page.getByText("Other years: The archive").waitFor();

    await page.goto("/import/stored?population=CAPE");
    await expectRow(panel(page, "What is stored"), ["Deaths", "Female", "2000-2001", "0 to 100+, in 101 groups"]);
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download all figures").click()]);
    expect(download.suggestedFilename()).toBe("series-cape.csv");
    await button(page, "Rename, move or hide").click();
    await field(page, "Name").fill("Good Hope");
    await page.getByText("Hidden", { exact: true }).click();
    await expectAccessible(page);
    await button(page, "Save").click();
    await enterKey(page, ADMIN_KEY);
    await page.getByText("Good Hope, under the code CAPE").waitFor();
    await link(page, "Import").click();
    await link(page, "History").click();
    await page.getByText("“Cape” is renamed “Good Hope”. Good Hope is hidden.").waitFor();
  });

  test("a copy keeps the choices that the form lacks, and can be archived and restored", async () => {
    const definition = {
      population: "FLAT",
      forecast: { to: 2015, seed: 7, models: [{ family: "LEE_CARTER", estimator: "SVD" }] },
      adjustments: [{ scale: { factor: 0.9, ages: { from: 60 } } }],
      options: { ax: "MIDPOINT" },
    };
    await api.query("mutation ($input: ScenarioCreateInput!) { scenarioCreate(input: $input) { scenario { name } } }", {
      input: { ...definition, name: "Own" },
    });
    const page = await browser.open("/scenarios?search=Own");
    await link(page, "Copy Own").click();
    await button(page, "Save scenario").click();
    await enterKey(page, ADMIN_KEY);
    await button(page, "Archive Own (copy)").click();
    await field(page, "Archived").check();
    await button(page, "Restore Own (copy)").click();
    await page.getByText("No scenario matches").waitFor();
    const { scenario } = await api.query('{ scenario(name: "Own (copy)") { definition archivedAt } }');
    expect(scenario).toEqual({ definition, archivedAt: null });
  });

  test("a file too large for a GraphQL request is previewed and stored through the upload route", async () => {
    const page = await browser.open("/import");
    const uploads: string[] = [];
    page.on("request", (request) => request.url().endsWith("/imports") && uploads.push(request.method()));
    await page.evaluate(() => void Object.defineProperty(File.prototype, "size", { value: 1e8 }));
    await page.locator("input[type=file]").setInputFiles(csvFile("big.csv", flatland([2000], { code: "BIG" })));
    await enterKey(page, ADMIN_KEY);
    await expectRow(panel(page, "Life expectancy at birth, before and after"), ["BIG", "2000", "Female", "–", "50.00"]);
    await button(page, "Confirm the import").click();
    await page.getByText("Imported BIG.").waitFor();
    expect(uploads).toEqual(["POST", "POST"]);
  });
});

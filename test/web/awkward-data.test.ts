import { beforeAll, expect, test } from "vitest";
import { ADMIN_KEY } from "../support/client.js";
import { useServer } from "../support/server.js";
import {
  button,
  csvFile,
  describeInBrowser,
  enterKey,
  expectFigures,
  field,
  link,
  panel,
  useBrowser,
  whenDrawn,
} from "./browser.js";
import { expectancyIn, flatland, yearsFrom } from "./flatland.js";

const WITHOUT_RATES = ["A", "B", "C", "D", "E"];

describeInBrowser("the workbench on awkward data", () => {
  const api = useServer();
  const browser = useBrowser(api);
  beforeAll(async () => {
    const deaths = WITHOUT_RATES.flatMap((code) => [`${code},female,2000,0-64,5`, `${code},female,2000,65+,50`]);
    await api.import(["population,sex,year,age,deaths", ...deaths].join("\n"));
    await api.import(flatland([2000, 2005, 2010]));
    await api.import(flatland(yearsFrom(2008, 2010), { code: "OLD", firstAge: 70 }));
  });

  test("the first page passes over populations without rates, and tells two of one name apart", async () => {
    const page = await browser.open("/");
    await expectFigures(panel(page, "Life expectancy at birth"), { "In 2010": expectancyIn(2010).toFixed(2) });
    const names = await field(page, "Population").locator("option").allTextContents();
    expect(names).toEqual([...WITHOUT_RATES, "Flatland (FLAT)", "Flatland (OLD)"]);
  });

  test("a population of old people follows the reader between sections, and is offered only its own ages", async () => {
    const page = await browser.open("/?population=OLD");
    await expectFigures(panel(page, "Life expectancy at 70"), { "In 2010": expectancyIn(2010).toFixed(2) });
    expect(await field(page, "At age").locator("option").allTextContents()).toEqual(["70", "80"]);
    await link(page, "Causes").click();
    await link(page, "Between two years").click();
    const change = expectancyIn(2010) - expectancyIn(2008);
    await expectFigures(panel(page, "The change in life expectancy, by age"), { Change: `+${change.toFixed(2)}` });
  });

  test("the heat map of improvement warns of years that are missing", async () => {
    const page = await browser.open("/explore/improvement?population=FLAT");
    await whenDrawn(page);
    expect(await page.locator(".notices").textContent()).toContain("years are up to 5 apart");
  });

  test("a fault in a file is shown with its line", async () => {
    const page = await browser.open("/import");
    const text = "population,sex,year,age,deaths,exposure\nX,male,2000,0,1,10\nX,male,2000,1+,-2,10";
    await page.locator("input[type=file]").setInputFiles(csvFile("bad.csv", text));
    await enterKey(page, ADMIN_KEY);
    expect(await page.getByRole("group", { name: "bad.csv" }).getByRole("alert").textContent()).toContain("Line 3: ");
  });

  test("trying again is offered when the server is out of reach, and not when the question has no answer", async () => {
    const page = await browser.open("/scenarios/compare?scenario=Atlantis");
    await page.getByRole("alert").getByText("Atlantis").waitFor();
    expect(await button(page, "Try again").count()).toBe(0);

    await page.route("**/graphql", (route) => route.abort());
    await link(page, "Explore").click();
    await page.getByText("The server did not answer").waitFor();
    await page.unroute("**/graphql");
    await button(page, "Try again").click();
    await panel(page, "Life expectancy at birth").getByRole("img").waitFor();
    await whenDrawn(page);

    await page.route("**/graphql", (route) => route.abort());
    await field(page, "Year").selectOption("2005");
    await button(page, "Try again").nth(2).waitFor();
    await page.unroute("**/graphql");
    await button(page, "Try again").first().click();
    await panel(page, "Survival").getByRole("img").waitFor();
    expect(browser.takeComplaints().filter((complaint) => !complaint.includes("ERR_FAILED"))).toEqual([]);
  });
});

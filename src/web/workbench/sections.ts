import { type ComponentType, lazy } from "react";
import { OverviewView } from "./explore/overview-view.js";

export interface View {
  readonly path: string;
  /** Another address that opens it. */
  readonly alias?: string;
  readonly title: string;
  readonly Content: ComponentType;
}

export interface Section {
  readonly title: string;
  /** The parameters that a link to it carries over from the view before. */
  readonly carries: readonly string[];
  readonly views: readonly View[];
}

/** A view whose code is fetched when it is first opened. */
function view(path: string, title: string, load: () => Promise<ComponentType>): View {
  return { path, title, Content: lazy(async () => ({ default: await load() })) };
}

const SUBJECT = ["population", "sex", "year"];

export const SECTIONS: readonly Section[] = [
  {
    title: "Explore",
    carries: SUBJECT,
    views: [
      { path: "/", alias: "/explore", title: "Overview", Content: OverviewView },
      view(
        "/explore/life-table",
        "Life table",
        async () => (await import("./explore/life-table-view.js")).LifeTableView,
      ),
      view(
        "/explore/improvement",
        "Improvement",
        async () => (await import("./explore/improvement-view.js")).ImprovementView,
      ),
      view(
        "/explore/compare",
        "Compare",
        async () => (await import("./compare/compare-view.js")).ComparePopulationsView,
      ),
      view("/explore/regions", "Regions", async () => (await import("./areas/regions-view.js")).RegionsView),
      view("/explore/countries", "Countries", async () => (await import("./areas/countries-view.js")).CountriesView),
    ],
  },
  {
    title: "Models",
    carries: SUBJECT,
    views: [
      view("/models", "Old-age laws", async () => (await import("./models/laws-view.js")).LawsView),
      view("/models/fit", "Fitted model", async () => (await import("./models/model-view.js")).ModelView),
      view("/models/backtest", "Back-test", async () => (await import("./models/backtest-view.js")).BacktestView),
    ],
  },
  {
    title: "Causes",
    carries: SUBJECT,
    views: [
      view("/causes", "Causes of death", async () => (await import("./causes/causes-view.js")).CausesView),
      view("/causes/tree", "In detail", async () => (await import("./causes/tree-view.js")).TreeView),
      view(
        "/causes/decomposition",
        "Between two years",
        async () => (await import("./causes/decomposition-view.js")).DecompositionView,
      ),
      view("/causes/excess", "Excess deaths", async () => (await import("./causes/excess-view.js")).ExcessView),
    ],
  },
  {
    title: "Scenarios",
    carries: ["population", "sex", "scenario", "version"],
    views: [
      view("/scenarios", "List", async () => (await import("./scenarios/list-view.js")).ScenarioListView),
      view("/scenarios/build", "Build", async () => (await import("./scenarios/build-view.js")).BuildView),
      view("/scenarios/view", "One scenario", async () => (await import("./scenarios/scenario-view.js")).ScenarioView),
      view("/scenarios/compare", "Compare", async () => (await import("./scenarios/compare-view.js")).CompareView),
      view("/scenarios/report", "Report", async () => (await import("./scenarios/report-view.js")).ReportView),
    ],
  },
  {
    title: "Import",
    carries: [],
    views: [
      view("/import", "New import", async () => (await import("./import/import-view.js")).ImportView),
      view("/import/history", "History", async () => (await import("./import/history-view.js")).HistoryView),
    ],
  },
  {
    title: "Data",
    carries: ["population"],
    views: [
      {
        ...view("/data", "Stored data", async () => (await import("./data/stored-view.js")).StoredView),
        alias: "/import/stored",
      },
      view("/data/sums", "Sums", async () => (await import("./data/sums-view.js")).SumsView),
      view("/data/cause-lists", "Cause lists", async () => (await import("./data/cause-lists-view.js")).CauseListsView),
      view("/data/boundaries", "Boundaries", async () => (await import("./data/boundaries-view.js")).BoundariesView),
      view("/data/keys", "Keys", async () => (await import("./data/keys-view.js")).KeysView),
    ],
  },
];

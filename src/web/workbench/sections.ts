import type { ComponentType } from "react";
import { CausesView } from "./causes/causes-view.js";
import { DecompositionView } from "./causes/decomposition-view.js";
import { ImprovementView } from "./explore/improvement-view.js";
import { LifeTableView } from "./explore/life-table-view.js";
import { OverviewView } from "./explore/overview-view.js";
import { RegionsView } from "./explore/regions-view.js";
import { HistoryView } from "./import/history-view.js";
import { ImportView } from "./import/import-view.js";
import { StoredView } from "./import/stored-view.js";
import { BacktestView } from "./models/backtest-view.js";
import { LawsView } from "./models/laws-view.js";
import { ModelView } from "./models/model-view.js";
import { BuildView } from "./scenarios/build-view.js";
import { CompareView } from "./scenarios/compare-view.js";
import { ScenarioListView } from "./scenarios/list-view.js";

interface View {
  readonly path: string;
  readonly title: string;
  readonly Content: ComponentType;
}

export interface Section {
  readonly title: string;
  /** Its views show the population, sex and year that the address names. */
  readonly hasSubject?: boolean;
  readonly views: readonly View[];
}

export const SECTIONS: readonly Section[] = [
  {
    title: "Explore",
    hasSubject: true,
    views: [
      { path: "/", title: "Overview", Content: OverviewView },
      { path: "/explore/life-table", title: "Life table", Content: LifeTableView },
      { path: "/explore/improvement", title: "Improvement", Content: ImprovementView },
      { path: "/explore/regions", title: "Regions", Content: RegionsView },
    ],
  },
  {
    title: "Models",
    hasSubject: true,
    views: [
      { path: "/models", title: "Old-age laws", Content: LawsView },
      { path: "/models/fit", title: "Fitted model", Content: ModelView },
      { path: "/models/backtest", title: "Back-test", Content: BacktestView },
    ],
  },
  {
    title: "Causes",
    hasSubject: true,
    views: [
      { path: "/causes", title: "Causes of death", Content: CausesView },
      { path: "/causes/decomposition", title: "Between two years", Content: DecompositionView },
    ],
  },
  {
    title: "Scenarios",
    views: [
      { path: "/scenarios", title: "List", Content: ScenarioListView },
      { path: "/scenarios/build", title: "Build", Content: BuildView },
      { path: "/scenarios/compare", title: "Compare", Content: CompareView },
    ],
  },
  {
    title: "Import",
    views: [
      { path: "/import", title: "New import", Content: ImportView },
      { path: "/import/history", title: "History", Content: HistoryView },
      { path: "/import/stored", title: "Stored data", Content: StoredView },
    ],
  },
];

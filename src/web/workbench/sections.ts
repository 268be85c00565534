import type { ComponentType } from "react";
import { CausesView } from "./causes/causes-view.js";
import { DecompositionView } from "./causes/decomposition-view.js";
import { LifeTableView } from "./explore/life-table-view.js";
import { OverviewView } from "./explore/overview-view.js";
import { RegionsView } from "./explore/regions-view.js";

export interface View {
  readonly path: string;
  readonly title: string;
  readonly Content: ComponentType;
}

export interface Section {
  readonly title: string;
  /** The parameters of the address that follow the reader from one of its views to the next. */
  readonly carried: readonly string[];
  readonly views: readonly View[];
}

const SUBJECT = ["population", "sex", "year"];

export const SECTIONS: readonly Section[] = [
  {
    title: "Explore",
    carried: SUBJECT,
    views: [
      { path: "/", title: "Overview", Content: OverviewView },
      { path: "/explore/life-table", title: "Life table", Content: LifeTableView },
      { path: "/explore/regions", title: "Regions", Content: RegionsView },
    ],
  },
  {
    title: "Causes",
    carried: SUBJECT,
    views: [
      { path: "/causes", title: "Causes of death", Content: CausesView },
      { path: "/causes/decomposition", title: "Between two years", Content: DecompositionView },
    ],
  },
];

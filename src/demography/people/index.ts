// Numbers of people and of deaths: projections under a mortality, and excess deaths.
//   projectAges({ mortality, observed, conventions }, { from: 2025, to: 2060 }).people

export { type ExcessQuery, type ExcessRow, excessIn, expectedLimits, type YearExcess } from "./excess.js";
export {
  type Pension,
  type ProjectedAges,
  type ProjectedFigure,
  type ProjectedSide,
  type ProjectionSpec,
  pensionFigure,
  projectAges,
  projectFigures,
  type ResolvedProjectionSpec,
  resolveProjection,
} from "./projection.js";

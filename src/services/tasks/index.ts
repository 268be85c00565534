// Everything exported here can run in a worker. A task is a pure function of one argument, and both it and the
// result are plain data.

export * from "./areas.js";
export * from "./forecasts.js";
export * from "./imports.js";
export * from "./life-tables.js";
export * from "./people.js";
export * from "./quantities.js";
export * from "./scenarios.js";

declare module "*.css";

/** The files of examples/operations, put in by the bundler. */
declare const EXAMPLE_OPERATIONS: readonly string[];

import "./production-mode.js";
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { Problem } from "../common/problem.js";
import { SETTING_MEANINGS } from "../server/settings.js";
import { Refusal } from "../services/context/outcome.js";
import { backupCommand, restoreCommand } from "./backup.js";
import { importCommand } from "./import.js";
import { keysCommand } from "./keys.js";
import { describeFault, warn } from "./output.js";
import { serveCommand } from "./serve.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
  version: string;
};

// On a machine with memory to spare, V8 lets a heap grow fourfold between collections.
setFlagsFromString("--heap-growing-percent=30");

const program = new Command("graunt")
  .description("Life tables, causes of death and mortality forecasts over GraphQL.")
  .addHelpText("afterAll", ({ command }) => (["graunt", "serve"].includes(command.name()) ? settingsHelp() : ""))
  .version(version)
  .addCommand(serveCommand())
  .addCommand(importCommand())
  .addCommand(keysCommand())
  .addCommand(backupCommand())
  .addCommand(restoreCommand());

function settingsHelp(): string {
  const lines = Object.entries(SETTING_MEANINGS).map(([name, meaning]) => `  ${name.padEnd(27)}  ${meaning}`);
  return `\nSettings, from the environment, with their defaults:\n${lines.join("\n")}`;
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof Refusal) for (const fault of error.faults) warn(describeFault(fault));
  else if (error instanceof Problem) warn(describeFault(error.toFault()));
  else throw error;
  process.exitCode = 1;
}

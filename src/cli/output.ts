import type { Fault } from "../common/problem.js";

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** In the form that editors can jump to: `file:line: message`. */
export function describeFault({ file, line, message }: Fault): string {
  return file === undefined ? message : `${file}${line === undefined ? "" : `:${line}`}: ${message}`;
}

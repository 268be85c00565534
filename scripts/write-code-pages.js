// Writes the reference pages of error and warning codes from the compiled lists in src/common.
import { writeFileSync } from "node:fs";
import { ERROR_CODES } from "../dist/common/error-codes.js";
import { WARNING_CODES } from "../dist/common/warning-codes.js";

function write(name, title, introduction, topics) {
  const sections = Object.entries(topics).map(([topic, codes]) => {
    const rows = Object.entries(codes).map(([code, meaning]) => `| \`${code}\` | ${meaning} |`);
    return [`## ${topic}`, "", "| Code | Meaning |", "|---|---|", ...rows].join("\n");
  });
  const origin = `<!-- \`npm run build\` writes this page from src/common/codes/; edit those. -->`;
  writeFileSync(`docs/${name}s.md`, `${[origin, `# ${title}`, introduction, ...sections].join("\n\n")}\n`);
}

write(
  "error",
  "Error codes",
  "A code stands in an error's `extensions.code`, or in a mutation's `userErrors`. Codes are stable; messages may change.\nApollo Server adds its own for a query that does not parse or fit the schema, such as `GRAPHQL_VALIDATION_FAILED`.",
  ERROR_CODES,
);
write(
  "warning",
  "Warning codes",
  "A result's `warnings` say what to know before relying on it. Codes are stable; messages may change.",
  WARNING_CODES,
);

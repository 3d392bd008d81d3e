#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { init, methods, run } from "../www/api/index.ts";
import { messageOf } from "../www/core/errors.ts";
import { catalogueText, inert, methodText, reportText } from "./text.ts";

async function main(): Promise<string> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      table: { type: "string", multiple: true, default: [] },
      set: { type: "string", multiple: true, default: [] },
      example: { type: "string" },
      json: { type: "boolean" },
      help: { type: "boolean" },
    },
  });
  await init();
  const [name] = positionals;
  if (!name) return catalogueText(methods());
  const method = methods().find((method) => method.name === name);
  if (values.help && method) return methodText(method);
  const example = method?.examples.find((example) => example.name === values.example);
  const pair = (text: string): [string, string] => [
    text.slice(0, text.indexOf("=")),
    text.slice(text.indexOf("=") + 1),
  ];
  const tables = Object.fromEntries(values.table.map(pair).map(([table, path]) => [table, readFileSync(path)]));
  const options = { ...example?.options, ...Object.fromEntries(values.set.map(pair)) };
  const report = await run({ method: name, tables: { ...example?.tables, ...tables }, options });
  return values.json ? JSON.stringify(report, null, 2) : reportText(report);
}

main().then(console.log, (error: unknown) => {
  console.error(inert(messageOf(error)));
  process.exitCode = 1;
});

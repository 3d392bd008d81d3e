// The choices of a question or a refusal, as flags to add to the command.
import type { Handoff, OptionValue } from "../www/api/types.ts";

/** Safe to paste into a POSIX shell, whatever the user's table held. */
function quoted(word: string): string {
  return /^[\w.,:=+/@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A list's items are parted by semicolons, and a last one keeps a comma from parting them too. */
function valueText(value: OptionValue): string {
  if (!Array.isArray(value)) return String(value ?? "");
  return value.join(";") + (String(value[0]).includes(",") ? ";" : "");
}

/** `files` are where the table in question came from. */
export function choicesText(choices: Handoff[], files = ["FILE"]): string {
  const flags = ({ method, tables, options, merge }: Handoff): string[] => [
    ...(merge ? [] : ["fishwheel", method]),
    ...Object.keys(tables).flatMap((name) => files.flatMap((file) => ["--table", `${name}=${file}`])),
    ...Object.entries(options).flatMap(([name, value]) => ["--set", `${name}=${valueText(value)}`]),
  ];
  return choices.map((choice) => `\n  ${choice.label}\n    ${flags(choice).map(quoted).join(" ")}`).join("");
}

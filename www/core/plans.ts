// Giving several files, or a workbook's sheets, to the tables of one method.
import type { Method, TableSpec } from "../api/types.ts";
import type { Analysis, TableInput } from "./analysis.ts";
import type { Piece } from "./engine.ts";

const COST_OF_A_MISSING_TABLE = 0.3;

export type Given = Piece & { table: TableInput };

export interface Plan {
  method: Method;
  uses: { piece: Given; spec: TableSpec }[];
  missing: TableSpec[];
  score: number;
}

/** One for each method that could use any of the pieces, best first. */
export function plans(pieces: Given[], methods: Method[]): Plan[] {
  return methods.flatMap((method) => plan(pieces, method) ?? []).sort((one, other) => other.score - one.score);
}

function plan(pieces: Given[], method: Method): Plan | undefined {
  const pairs = pieces.flatMap((piece) =>
    piece.candidates.flatMap((candidate) => {
      const spec = method.tables.find(({ name }) => candidate.method === method.name && name === candidate.table);
      return spec ? [{ ...candidate, piece, spec }] : [];
    }),
  );
  pairs.sort((one, other) => other.score - one.score);
  const startingFrom = (main: (typeof pairs)[number]): Plan => {
    const uses = [main];
    for (const pair of pairs) {
      const isFree = uses.every(({ piece, spec }) => piece !== pair.piece && spec !== pair.spec);
      if (isFree && (pair.can_join || (pair.spec.required && pair.stands_alone))) uses.push(pair);
    }
    uses.sort((one, other) => method.tables.indexOf(one.spec) - method.tables.indexOf(other.spec));
    const missing = method.tables.filter((spec) => spec.required && !uses.some((use) => use.spec === spec));
    const cost = pieces.length > 1 ? COST_OF_A_MISSING_TABLE * missing.length : 0;
    return { method, uses, missing, score: uses.reduce((sum, { score }) => sum + score, 0) - cost };
  };
  return pairs
    .filter((pair) => pair.stands_alone)
    .map(startingFrom)
    .sort((one, other) => other.score - one.score)[0];
}

export function planned({ method, uses }: Plan): Analysis {
  const sheets = uses.flatMap(({ piece, spec }) =>
    piece.sheet === null ? [] : [[`${spec.name}.sheet`, piece.sheet] as const],
  );
  const tables = Object.fromEntries(uses.map(({ piece, spec }) => [spec.name, piece.table]));
  return { method: method.name, tables, options: Object.fromEntries(sheets) };
}

// Giving several files, or a workbook's sheets, to the tables of one method.
import type { Method, TableSpec } from "../api/types.ts";
import type { Analysis, TableInput } from "./analysis.ts";
import type { Piece } from "./engine.ts";

const COST_OF_A_MISSING_TABLE = 0.3;
/** A method that takes the files as they came is likelier to be the one that they were kept for. */
const COST_OF_A_JOIN = 0.8;

export type Given = Piece & {
  table: TableInput;
  /** For a table that is made of several pieces: those, and how they were put together. */
  union?: { members: Given[]; said: string };
};

export interface Plan {
  method: Method;
  uses: { piece: Given; spec: TableSpec; options?: Analysis["options"] }[];
  missing: TableSpec[];
  score: number;
}

export function membersOf(piece: Given): Given[] {
  return piece.union?.members ?? [piece];
}

/** One for each method that could use any of the pieces, best first. */
export function plans(pieces: Given[], methods: Method[]): Plan[] {
  return methods.flatMap((method) => plan(pieces, method) ?? []).sort((one, other) => other.score - one.score);
}

function plan(pieces: Given[], method: Method): Plan | undefined {
  const pairs = pieces.flatMap((piece) =>
    piece.candidates.flatMap((candidate) => {
      const spec = method.tables.find(({ name }) => candidate.method === method.name && name === candidate.table);
      const joins = membersOf(piece).length - 1;
      return spec ? [{ ...candidate, score: candidate.score * (joins + 1) - COST_OF_A_JOIN * joins, piece, spec }] : [];
    }),
  );
  pairs.sort((one, other) => other.score - one.score);
  const startingFrom = (main: (typeof pairs)[number], others: typeof pairs): Plan => {
    const uses = [main];
    for (const pair of others) {
      const isFree = uses.every(
        ({ piece, spec }) => !membersOf(piece).some((one) => membersOf(pair.piece).includes(one)) && spec !== pair.spec,
      );
      if (isFree && (pair.can_join || (pair.spec.required && pair.stands_alone))) uses.push(pair);
    }
    uses.sort((one, other) => method.tables.indexOf(one.spec) - method.tables.indexOf(other.spec));
    const missing = method.tables.filter((spec) => spec.required && !uses.some((use) => use.spec === spec));
    const cost = pieces.length > 1 ? COST_OF_A_MISSING_TABLE * missing.length : 0;
    return { method, uses, missing, score: uses.reduce((sum, { score }) => sum + score, 0) - cost };
  };
  const best = (some: typeof pairs): Plan | undefined =>
    some
      .filter((pair) => pair.stands_alone)
      .map((main) => startingFrom(main, some))
      .sort((one, other) => other.score - one.score)[0];
  const used = (plan?: Plan): number => plan?.uses.flatMap(({ piece }) => membersOf(piece)).length ?? 0;
  const [apart, joined] = [best(pairs.filter(({ piece }) => !piece.union)), best(pairs)];
  return used(joined) > used(apart) ? joined : apart;
}

export function planned({ method, uses }: Plan): Analysis {
  const sheets = uses.flatMap(({ piece, spec }) =>
    piece.sheet === null ? [] : [[`${spec.name}.sheet`, piece.sheet] as const],
  );
  const tables = Object.fromEntries(uses.map(({ piece, spec }) => [spec.name, piece.table]));
  const reliedOn = uses.flatMap(({ options }) => Object.entries(options ?? {}));
  return { method: method.name, tables, options: Object.fromEntries([...sheets, ...reliedOn]) };
}

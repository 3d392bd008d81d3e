import type { InputError } from "../api/types.ts";

export function inputError(problem: string, remedy: string): InputError {
  const place = { table: null, row: null, column: null, option: null, choices: [] };
  return Object.assign(new Error(`${problem} ${remedy}`), { name: "InputError" as const, problem, remedy, ...place });
}

export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}

export function messageOf(error: unknown): string {
  if (error instanceof WebAssembly.RuntimeError) {
    return "Fishwheel ran out of memory or met a fault of its own, and gives no result. Try a smaller table or fewer draws. If it happens again, save the analysis and report it.";
  }
  return error instanceof Error ? error.message : String(error);
}

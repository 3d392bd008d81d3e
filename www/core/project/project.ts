// A project, and its stored form, which is version 2. A single analysis is still stored as version 1.
import type { Method } from "../../api/types.ts";
import * as single from "../analysis.ts";
import { type Analysis, damaged, type Link, mapValues } from "../analysis.ts";
import { isRecord } from "../engine.ts";
import { inputError } from "../errors.ts";

export const MOST_STEPS = 30;
export const LONGEST_NAME = 120;

export interface Step {
  id: string;
  analysis: Analysis;
}

/** A step's links lead only to steps before it. */
export interface Project {
  name: string;
  /** Whose data an example holds. */
  note?: string;
  steps: readonly Step[];
}

/** What a file, a link or an autosave holds. */
export type Work = Analysis | Project;

export function isProject(work: Work): work is Project {
  return "steps" in work;
}

export function analysesOf(work: Work): Analysis[] {
  return isProject(work) ? work.steps.map(({ analysis }) => analysis) : [work];
}

export function refuseIfMany(steps: number): void {
  if (steps > MOST_STEPS) throw inputError(`A project may have at most ${MOST_STEPS} steps.`, "Split it in two.");
}

export function toStored(work: Work, catalogue: Method[]): object {
  if (!isProject(work)) return single.toStored(work, single.methodOf(work, catalogue));
  const step = ({ id, analysis }: Step): object => {
    const stored = single.storedParts(analysis, single.methodOf(analysis, catalogue));
    const tables = mapValues(stored.tables, (table, name) => (isAsHanded(analysis, name) ? { linked: true } : table));
    return { id, ...stored, tables, links: analysis.links?.length ? analysis.links : undefined };
  };
  return { format: single.FORMAT, version: 2, name: work.name, note: work.note, steps: work.steps.map(step) };
}

export function toFileText(work: Work, catalogue: Method[]): string {
  return JSON.stringify(toStored(work, catalogue), null, 2) + "\n";
}

export function fromFileText(text: string, catalogue: Method[]): Work {
  return fromStored(single.parsed(text), catalogue);
}

export function fromStored(given: unknown, catalogue: Method[]): Work {
  const stored = single.versioned(given);
  if (stored.version === 1) return single.fromParts(stored, catalogue);
  const { name, note, steps } = stored;
  if (typeof name !== "string" || !Array.isArray(steps)) throw damaged("its name or steps are missing");
  refuseIfMany(steps.length);
  const read = steps.map((step, at) => storedStep(step, at, catalogue));
  checkLinks(read);
  return { name: name.slice(0, LONGEST_NAME), note: typeof note === "string" ? note : undefined, steps: read };
}

/** The link that supplies this table, if one does. */
export function linkOf({ links = [] }: Analysis, table: string): Link | undefined {
  return links.find(({ handed }) => handed && Object.hasOwn(handed.tables, table));
}

export function isAsHanded(analysis: Analysis, table: string): boolean {
  const handed = linkOf(analysis, table)?.handed?.tables[table];
  return handed !== undefined && handed === analysis.tables[table]?.data;
}

/** Whether the two hold the same work, whatever their links have brought in so far. */
export function isSameProject(one: Project, other: Project, catalogue: Method[]): boolean {
  const outline = ({ steps }: Project): string =>
    JSON.stringify(
      steps.map(({ id, analysis }) => [id, analysis.method, analysis.links?.map(({ from }) => from) ?? []]),
    );
  const own = (analysis: Analysis): Analysis => {
    const isHanded = (name: string, value: unknown): boolean =>
      analysis.links?.some(({ handed }) => String(handed?.options[name]) === String(value)) ?? false;
    const tables = Object.entries(analysis.tables).filter(([name]) => !isAsHanded(analysis, name));
    const options = Object.entries(analysis.options).filter(([name, value]) => !isHanded(name, value));
    return { ...analysis, tables: Object.fromEntries(tables), options: Object.fromEntries(options) };
  };
  const isSame = ({ analysis }: Step, at: number): boolean =>
    single.isSame(single.methodOf(analysis, catalogue), own(analysis), own(other.steps[at]?.analysis ?? analysis));
  return outline(one) === outline(other) && one.steps.every(isSame);
}

function storedStep(step: unknown, at: number, catalogue: Method[]): Step {
  const unreadable = (what: string): Error => damaged(`${what} of step ${at + 1} cannot be read`);
  if (!isRecord(step) || typeof step.id !== "string" || !isRecord(step.tables)) throw unreadable("the id or tables");
  const text = (value: unknown): string => {
    if (typeof value !== "string") throw unreadable("a link");
    return value;
  };
  const link = (stored: unknown): Link => {
    const { from, label, sole, handed } = isRecord(stored) ? stored : ({} as Record<string, unknown>);
    const named = { from: text(from), label: text(label), sole: sole === true };
    if (handed === undefined) return named;
    if (!isRecord(handed) || !isRecord(handed.tables) || !isRecord(handed.options)) throw unreadable("a link");
    const options = mapValues(handed.options, single.storedOption);
    return { ...named, handed: { tables: mapValues(handed.tables, text), options } };
  };
  const given = step.links ?? [];
  if (!Array.isArray(given) || given.length > MOST_STEPS) throw unreadable("the links");
  const links = given.map(link);
  const handed = (name: string): object => ({
    text: links.find(({ handed }) => handed?.tables[name])?.handed?.tables[name],
  });
  const tables = mapValues(step.tables, (table, name) => (isRecord(table) && table.linked ? handed(name) : table));
  return { id: step.id, analysis: { ...single.fromParts({ ...step, tables }, catalogue), links } };
}

function checkLinks(steps: Step[]): void {
  const place = (id: string): number => steps.findIndex((step) => step.id === id);
  const sources = (at: number): number[] => steps[at]?.analysis.links?.map(({ from }) => place(from)) ?? [];
  const refuse = (problem: string): Error =>
    inputError(`The project is damaged: ${problem}.`, "Get a fresh copy of it, or correct its links.");
  steps.forEach(({ id }, at) => {
    if (place(id) !== at) throw refuse(`steps ${place(id) + 1} and ${at + 1} have the same id`);
    if (sources(at).includes(-1)) throw refuse(`step ${at + 1} is linked to a step that is missing`);
    const upstream = new Set(sources(at));
    for (const source of upstream) sources(source).forEach((next) => upstream.add(next));
    if (upstream.has(at)) throw refuse(`its links form a loop, so step ${at + 1} depends on its own result`);
    const later = sources(at).find((source) => source > at);
    if (later !== undefined) throw refuse(`step ${at + 1} is linked to step ${later + 1}, which comes after it`);
  });
}

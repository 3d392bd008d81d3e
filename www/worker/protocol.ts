// The messages between the page and a worker. A worker has one job at a time.
import type { InputError, Method, Report, Request } from "../api/types.ts";
import type { Analysis } from "../core/analysis.ts";
import type { Batch, Joined, Piece, Preview, Source, Step, Union } from "../core/engine.ts";
import type { Contents } from "../core/office/document.ts";
import type { Extent, Outgoing } from "../core/outgoing.ts";
import type { Work } from "../core/project/project.ts";

export interface Jobs {
  preview(request: Request, table: string): Preview;
  pieces(table: string | Uint8Array): Piece[];
  unions(sources: Source[]): Union[];
  join(method: string, table: string, sources: Source[]): Joined;
  step(request: Request, finished: Batch[], worker: number | undefined, workers: number): Step;
  workbook(analysis: Analysis, method: Method, report: Report): Uint8Array;
  outgoing(work: Work, catalogue: Method[], extent: Extent, held?: string[]): Outgoing;
  wordDocument(contents: Contents): Uint8Array;
}

export type ToWorker = { module: WebAssembly.Module } | { job: keyof Jobs; args: unknown[] };

export type Failure = Pick<InputError, "message"> &
  Partial<Pick<InputError, "table" | "row" | "option" | "choices">> & {
    /** The fault was not in the input, so trying again may help. */
    retry?: boolean;
  };

export type FromWorker =
  { stage: string; fraction: number } | { result: unknown } | { failure: Failure; fatal: boolean };

// What every calculator on a page shares: the catalogue, the compiled core and the manual.
import { layout } from "#bundled";
import type { Method } from "../api/types.ts";
import { type OnProgress, start } from "../core/engine.ts";
import type { References } from "../core/office/document.ts";
import type { Runtime } from "../worker/client.ts";
import { gatherer } from "./lanes.ts";
import { NotDownloaded, unpack, unpackCatalogue } from "./packed.ts";

export interface Manual extends References {
  /** The pages of docs/ as HTML, by their path there. */
  pages: Record<string, { title: string; sections: { heading: string; html: string }[] }>;
}

const LOADING = "Loading the calculator";
const NOT_DOWNLOADED =
  "The calculator could not be downloaded. Check the connection and try again, or reload the page. Your tables are kept.";
const NOT_STARTED =
  "The calculator could not start. It needs a browser from 2023 or later, and a Content-Security-Policy, if the page has one, must allow 'wasm-unsafe-eval'.";

function explain(cause: unknown): never {
  throw new Error(cause instanceof NotDownloaded ? NOT_DOWNLOADED : NOT_STARTED, { cause });
}

const parse = (bytes: Uint8Array): unknown => JSON.parse(new TextDecoder().decode(bytes));

let methods: Promise<Method[]> | undefined;

export function catalogue(): Promise<Method[]> {
  return (methods ??= unpackCatalogue().then((bytes) => parse(bytes) as Method[], explain));
}

/** It is filled just after the core arrives. */
export const manual: Manual = { pages: {}, glossary: [], sources: {} };

let loading: { worker: Promise<string>; module: Promise<WebAssembly.Module>; all: Promise<void> } | undefined;
let compiled: Promise<WebAssembly.Module> | undefined;
let workerUrl: string | undefined;
let shown = 0;
const waiting = new Set<OnProgress>();

/** After a failure, asking again tries again. */
export function loadManual(): Promise<void> {
  return (loading ??= load()).all;
}

export const runtime: Runtime = {
  async module(onProgress) {
    if (onProgress) waiting.add(onProgress);
    if (!compiled) onProgress?.(LOADING, shown);
    try {
      return await (compiled ?? (loading ??= load()).module);
    } finally {
      if (onProgress) waiting.delete(onProgress);
    }
  },
  workerUrl: async () => workerUrl ?? (loading ??= load()).worker,
};

/** Compiles the core as it arrives, so that little is left to do after the download. */
function compiler(lanes: Uint8Array): (arrived: number) => Promise<WebAssembly.Module> | undefined {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const [gather, writer] = [gatherer(lanes, layout), writable.getWriter()];
  const compiling = WebAssembly.compileStreaming(
    new Response(readable, { headers: { "content-type": "application/wasm" } }),
  );
  // A failure is reported once the whole core is there.
  const ignore = (): void => undefined;
  compiling.catch(ignore);
  return (arrived) => {
    try {
      writer.write(gather(arrived)).catch(ignore);
    } catch (error) {
      writer.abort(error).catch(ignore);
    }
    if (arrived < lanes.length) return undefined;
    writer.close().catch(ignore);
    // The page's own copy only draws and exports.
    return compiling.then(
      (module) => start(module).then(() => module),
      (cause: unknown) => {
        loading = compiled = undefined;
        explain(cause);
      },
    );
  };
}

function load(): NonNullable<typeof loading> {
  shown = 0;
  const tell = (fraction: number): void => {
    if (fraction < shown + 0.04) return;
    shown = fraction;
    waiting.forEach((onProgress) => onProgress(LOADING, fraction));
  };
  let compile: ReturnType<typeof compiler> | undefined;
  let arrive: (module: Promise<WebAssembly.Module>) => void;
  const arrived = new Promise<WebAssembly.Module>((resolve) => (arrive = resolve));
  let name: (url: string) => void;
  const named = new Promise<string>((resolve) => (name = resolve));
  const all = catalogue()
    .then(() =>
      unpack((part, bytes, length) => {
        if (part === "worker" && length === bytes.length)
          name((workerUrl = URL.createObjectURL(new Blob([bytes as BlobPart], { type: "text/javascript" }))));
        if (part === "core") compiled ??= (compile ??= compiler(bytes))(length);
        if (compiled) arrive(compiled);
        if (part === "manual" && length === bytes.length) Object.assign(manual, parse(bytes));
      }, tell),
    )
    .catch((cause: unknown) => {
      loading = undefined;
      // The stream's checksum comes at its end, so the script is not trusted either.
      if (!compiled) workerUrl = undefined;
      explain(cause);
    });
  const [worker, module] = [
    Promise.race([named, all.then(() => named)]),
    Promise.race([arrived, all.then(() => arrived)]),
  ];
  // Whoever asks for the core hears of a failure.
  worker.catch(() => undefined);
  module.catch(() => undefined);
  return { worker, module, all };
}

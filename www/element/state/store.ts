// Autosaves in IndexedDB, which unlike localStorage holds large tables and can check and write in one step.
import { answer, transact } from "./database.ts";

export interface Saved {
  /** Changes with every write, so that a tab can tell when another has written. */
  revision: string;
  /** In the stored form of www/core/project/project.ts. */
  analysis: unknown;
  /** The first release did not write this. What it stored may belong to any page with the same path. */
  apart?: true;
}

/** Work that was replaced, kept so that it can be had back after a reload. */
export interface Earlier {
  id: string;
  time: number;
  reason: string;
  analysis: unknown;
}

/** All that is stored under one key. */
export interface Held {
  saved?: Saved;
  earlier: Earlier[];
  /** When the work was last saved to a file. */
  filed?: number;
}

/** A key under which an earlier release kept the same work. */
export interface Former {
  name: string;
  /** Another page may now keep its own work there, so only the first release's is taken. */
  isShared: boolean;
}

const MOST_EARLIER = 8;

const written = new EventTarget();
let channel: BroadcastChannel | undefined;

/** Calls back with each key that any calculator in any tab has written. */
export function watch(onWrite: (key: string) => void, signal: AbortSignal): void {
  written.addEventListener("write", (event) => onWrite((event as CustomEvent<string>).detail), { signal });
  try {
    channel ??= new BroadcastChannel("fishwheel");
    channel.onmessage = ({ data }) => written.dispatchEvent(new CustomEvent("write", { detail: String(data) }));
  } catch {
    // Where storage is blocked so is the channel, and there is nothing to follow.
  }
}

function announce(key: string): void {
  channel?.postMessage(key);
  written.dispatchEvent(new CustomEvent("write", { detail: key }));
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** Writes what `replace` makes of the stored work, if anything, together with these earlier versions, oldest first. */
export async function exchange(
  key: string,
  kept: readonly Earlier[],
  replace?: (found: Saved | undefined) => Saved | undefined,
): Promise<Held> {
  let hasWritten = kept.length > 0;
  const held = await transact(replace || hasWritten ? "readwrite" : "readonly", async ({ current, earlier }) => {
    const [found, before = [], filed] = await Promise.all([
      answer<Saved | undefined>(current.get(key)),
      answer<Earlier[] | undefined>(earlier.get(key)),
      answer<number | undefined>(current.get(`${key}|#filed`)),
    ]);
    const add = (list: Earlier[], entry: Earlier): Earlier[] => [entry, ...list.filter(({ id }) => id !== entry.id)];
    const [saved, list] = [replace?.(found), kept.reduce(add, before).slice(0, MOST_EARLIER)];
    if (kept.length > 0) earlier.put(list, key);
    if (saved) current.put(saved, key);
    hasWritten ||= saved !== undefined;
    return { saved: saved ?? found, earlier: list, filed };
  });
  if (hasWritten) announce(key);
  return held;
}

/** Copies what an earlier release stored, unless there is work at `key`. It stays there for the other pages that shared it. */
export function adopt(key: string, formers: readonly Former[]): Promise<void> {
  return transact("readwrite", async ({ current, earlier }) => {
    if (await answer(current.getKey(key))) return;
    for (const { name, isShared } of formers) {
      const found = await answer<Saved | undefined>(current.get(name));
      if (!found || (isShared && found.apart)) continue;
      earlier.put((await answer(earlier.get(name))) ?? [], key);
      current.put({ ...found, apart: true }, key);
      return;
    }
  });
}

export async function markFiled(key: string, time: number): Promise<void> {
  await transact("readwrite", ({ current }) => answer(current.put(time, `${key}|#filed`)));
}

let asking: Promise<boolean> | undefined;

/** Whether the browser has promised not to clear the storage. Firefox asks the user, so this waits for work worth keeping. */
export function askToPersist(): Promise<boolean> {
  const ask = async (): Promise<boolean> => (await navigator.storage.persisted()) || navigator.storage.persist();
  return (asking ??= ask().catch(() => false));
}

/** With no `change` it only reads. */
export async function changeList<Item>(key: string, change?: (list: Item[]) => Item[]): Promise<Item[]> {
  const list = await transact(change ? "readwrite" : "readonly", async ({ current }) => {
    const found = (await answer<Item[] | undefined>(current.get(key))) ?? [];
    const changed = change?.(found);
    if (changed) current.put(changed, key);
    return changed ?? found;
  });
  if (change) announce(key);
  return list;
}

export function keys(prefix: string): Promise<string[]> {
  return transact("readonly", ({ current }) =>
    answer(current.getAllKeys(IDBKeyRange.bound(prefix, `${prefix}\uffff`))),
  );
}

/** With its earlier versions. */
export async function remove(key: string): Promise<void> {
  await transact("readwrite", ({ current, earlier }) =>
    Promise.all([current.delete(key), current.delete(`${key}|#filed`), earlier.delete(key)].map(answer)),
  );
}

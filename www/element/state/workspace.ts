import type { Method } from "../../api/types.ts";
import { type Analysis, fromExample } from "../../core/analysis.ts";
import { Autosave } from "./autosave.ts";
import { Draft } from "./draft.ts";

/** An analysis that the page or a link supplies, with the text it was read from. */
export interface Preload {
  analysis: Analysis;
  source: string;
}

/** One draft for each method. */
export class Workspace {
  private readonly drafts = new Map<string, Promise<Draft>>();
  private readonly scope?: string;

  /** With no `scope` nothing is stored. */
  constructor(
    scope: string | undefined,
    readonly preload: Preload | undefined,
    private readonly onChange: () => void,
  ) {
    // Changes to a preloaded analysis are stored apart from the reader's own work, and lapse when it is republished.
    this.scope = scope && (preload ? `${scope}|${fingerprint(preload.source)}` : scope);
  }

  draft(method: Method): Promise<Draft> {
    const draft = this.drafts.get(method.name) ?? this.open(method);
    this.drafts.set(method.name, draft);
    return draft;
  }

  private async open(method: Method): Promise<Draft> {
    const original = this.preload?.analysis.method === method.name ? this.preload.analysis : fromExample(method);
    const autosave =
      this.scope === undefined ? undefined : new Autosave(`${this.scope}|${method.name}`, method, this.onChange);
    return new Draft(method, (await autosave?.load()) ?? original, original, autosave, this.onChange);
  }
}

/** FNV-1a. `crypto.subtle` is missing on plain http, and this need not resist forgery. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.length}-${hash >>> 0}`;
}

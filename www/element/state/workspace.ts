import type { Method } from "../../api/types.ts";
import { fromExample } from "../../core/analysis.ts";
import { isProject, type Work } from "../../core/project/project.ts";
import type { Scope } from "../place.ts";
import { Autosave } from "./autosave.ts";
import { Draft } from "./draft.ts";

/** An analysis or project that the page or a link supplies, with the text it was read from. */
export interface Preload {
  work: Work;
  source: string;
}

/** One draft for each method. */
export class Workspace {
  private readonly drafts = new Map<string, Promise<Draft>>();
  readonly scope?: Scope;

  /** With no `scope` nothing is stored. */
  constructor(
    scope: Scope | undefined,
    readonly preload: Preload | undefined,
    private readonly onChange: () => void,
    /** Told of each change to a draft. */
    private readonly onEdit?: (method: Method) => void,
  ) {
    // Changes to a preloaded analysis are stored apart from the reader's own work, and lapse when it is republished.
    this.scope = scope && (preload ? within(scope, fingerprint(preload.source)) : scope);
  }

  draft(method: Method): Promise<Draft> {
    const draft = this.drafts.get(method.name) ?? this.open(method);
    this.drafts.set(method.name, draft);
    return draft;
  }

  private async open(method: Method): Promise<Draft> {
    const given = this.preload?.work;
    const original = given && !isProject(given) && given.method === method.name ? given : fromExample(method);
    const place = this.scope && within(this.scope, method.name);
    const autosave = place && new Autosave(place.name, [method], this.onChange);
    const saved = await autosave?.load(place?.former);
    return new Draft(method, saved && !isProject(saved) ? saved : original, original, autosave, () => {
      this.onEdit?.(method);
      this.onChange();
    });
  }
}

function within({ name, former }: Scope, part: string): Scope {
  return { name: `${name}|${part}`, former: former && `${former}|${part}` };
}

/** FNV-1a. `crypto.subtle` is missing on plain http, and this need not resist forgery. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.length}-${hash >>> 0}`;
}

import type { Method } from "../api/types.ts";
import { refuseIfLarge } from "../core/analysis.ts";
import { core } from "../core/engine.ts";
import { fromFileText } from "../core/project/project.ts";
import type { Runtime } from "../worker/client.ts";
import type { Preload } from "./state/workspace.ts";

/** The core decodes it, since an editor may have saved it in another encoding. */
export async function readSaved(file: File, runtime: Runtime, catalogue: Method[]): Promise<Preload> {
  refuseIfLarge(file.size);
  await runtime.module();
  const source = core().decode(new Uint8Array(await file.arrayBuffer()));
  return { source, work: fromFileText(source, catalogue) };
}

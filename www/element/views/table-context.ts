// What each view of one input table is given.
import type { TableSpec } from "../../api/types.ts";
import type { Preview } from "../../core/engine.ts";
import type { Grid } from "../../core/grid.ts";
import type { Draft } from "../state/draft.ts";
import type { View } from "./view.ts";

export interface TableContext {
  view: View;
  draft: Draft;
  spec: TableSpec;
  preview: Preview;
  grid: Grid;
}

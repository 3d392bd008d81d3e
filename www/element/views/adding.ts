// Adding a second table to one that is there. The core joins or stacks them.
import { html, nothing } from "lit";
import type { OptionValue } from "../../api/types.ts";
import type { TableInput } from "../../core/analysis.ts";
import { messageOf } from "../../core/errors.ts";
import { asGrid, isOfLayout, movedSettings } from "../../core/settings.ts";
import { aside, JobError } from "../../worker/client.ts";
import type { Failure } from "../../worker/protocol.ts";
import type { Content } from "./parts.ts";
import type { TableContext } from "./table-context.ts";

type Options = Record<string, OptionValue>;

/** While there is one, the table's box and file button add to it. */
interface Adding {
  refused?: { table: TableInput; options: Options; failure: Failure };
}

export function adding({ view, spec }: TableContext): [Adding | undefined, (next?: Adding) => void] {
  return view.state<Adding | undefined>(`adding to ${spec.name}`, undefined);
}

/** `options` say how the added table is read. */
export async function addTable(context: TableContext, table: TableInput, options: Options = {}): Promise<void> {
  const { view, draft, spec, preview, grid } = context;
  const [{ analysis }, [, setAdding], { name }] = [draft, adding(context), spec];
  const ofGrid = asGrid(analysis, name, preview);
  const sources = [
    { name: "this table", data: grid.toTable().data, options: { ...analysis.options, ...ofGrid } },
    { name: table.file ?? "the pasted table", data: table.data, options },
  ];
  try {
    const joined = await aside(view.session.runtime, "join", [analysis.method, name, sources]);
    if (draft.analysis !== analysis) throw new Error("The table changed meanwhile. Add the other again.");
    const column = (was: number): number | undefined => {
      const at = joined.sources.findIndex((all) => all.some(([part, place]) => part === 0 && place === was));
      return at < 0 ? undefined : at;
    };
    // The joined table has one header row, runs down the page and has decimal points.
    const isSpent = (option: string): boolean =>
      option.startsWith(`${name}.`) && (isOfLayout(option) || /\.(orientation|decimal)$/.test(option));
    const spent = Object.keys(analysis.options).filter(isSpent);
    draft.editTable(name, { data: joined.text }, undefined, {
      ...Object.fromEntries(spent.map((option) => [option, null])),
      ...movedSettings(analysis, name, grid.height, () => undefined, column),
      [`${name}.header_rows`]: null,
    });
    setAdding();
    view.session.say([...joined.warnings, ...joined.notes].join(" "), () => draft.undo());
  } catch (error) {
    const failure = error instanceof JobError ? error.failure : { message: messageOf(error) };
    setAdding({ refused: { table, options, failure } });
  }
}

export function addingView(context: TableContext): Content {
  const [state, setAdding] = adding(context);
  const { view, spec } = context;
  const toggle = (): void => {
    setAdding(state ? undefined : {});
    if (!state) void view.focus(`[data-table="${spec.name}"] .paste`);
  };
  const refused = state?.refused;
  return html`<div class="row">
      <button class="link" aria-expanded=${state !== undefined} @click=${toggle}>
        ${state ? "Do not add a table" : "Add a table to this one"}
      </button>
      ${state ? html`<span class="muted">More rows go underneath. More columns are matched by year, date or name.</span>` : nothing}
    </div>
    ${
      refused
        ? html`<p class="banner error" role="alert">
            <span><strong>Not added.</strong> ${refused.failure.message}</span>
            ${refused.failure.choices?.map(
              ({ label, options }) =>
                html`<button @click=${() => addTable(context, refused.table, { ...refused.options, ...options })}>
                  ${label}
                </button>`,
            )}
          </p>`
        : nothing
    }`;
}

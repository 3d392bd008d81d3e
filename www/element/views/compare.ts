// "What changed?": choosing another version, and showing how it differs from the one that is open.
import { html, nothing, type TemplateResult } from "lit";
import type { ResultTable } from "../../api/types.ts";
import type { Comparison } from "../../core/compare/compare.ts";
import { comparisonSummary, comparisonTables } from "../../core/compare/tables.ts";
import { messageOf } from "../../core/errors.ts";
import type { Work } from "../../core/project/project.ts";
import { readSaved } from "../saved.ts";
import { fromCode } from "../share.ts";
import { Comparing } from "../state/comparing.ts";
import { type Content, fileButton } from "./parts.ts";
import { resultTable } from "./result-table.ts";
import { valueOf, type View, whenText } from "./view.ts";
import { typeset } from "./words.ts";

const tables = new WeakMap<Comparison, ResultTable[]>();

export async function openCompare(view: View): Promise<void> {
  view.state("comparing", false)[1](true);
  if (view.session.setup.hasDoor) view.session.refresh();
  await view.host.updateComplete;
  view.host.renderRoot.querySelector<HTMLDialogElement>("dialog.compare")?.showModal();
}

export function compareView(view: View): Content {
  const [isOpen, setOpen] = view.state("comparing", false);
  const [comparing, setComparing] = view.state<Comparing | undefined>("comparison", undefined);
  const [problem, setProblem] = view.state("comparison problem", "");
  if (!isOpen) return nothing;
  const { runtime, setup, work, step } = view.session;
  const reset = (): void => {
    comparing?.close();
    setComparing(undefined);
    setProblem("");
  };
  const begin = async (title: string, read: () => Promise<Work> | Work, isReversed = false): Promise<void> => {
    reset();
    try {
      const next = new Comparing(runtime, title, await read(), isReversed, () => view.host.requestUpdate());
      setComparing(next);
      if (work) await next.start(work, setup.catalogue, step?.id);
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  const closed = (): void => {
    reset();
    setOpen(false);
  };
  const failure = problem || comparing?.problem;
  const sides = comparing && [comparing.title, "what is open now"];
  if (comparing?.isReversed) sides?.reverse();
  const chosen =
    comparing &&
    html`<p class="row spread">
      <span><strong>Before:</strong> ${sides?.[0]}. <strong>After:</strong> ${sides?.[1]}.</span>
      <span class="row">
        <button @click=${() => begin(comparing.title, () => comparing.other, !comparing.isReversed)}>Swap</button>
        <button @click=${reset}>Choose another</button>
      </span>
    </p>`;
  return html`<dialog class="compare" aria-label="What changed?" @close=${closed}>
    <form method="dialog" class="row spread">
      <h2>What changed?</h2>
      <button>Close</button>
    </form>
    <div class="dialog-page" tabindex="0" role="group" aria-label="Comparison">
      ${chosen ?? versions(view, begin)}
      <div role="status">
        ${failure ? html`<p class="banner error">${failure}</p>` : nothing}
        ${comparing?.stage ? html`<p class="banner"><span>${comparing.stage}…</span><progress aria-label="Comparing"></progress></p>` : nothing}
        ${comparing?.comparison?.warnings.map((warning) => html`<p class="banner warning">${warning}</p>`)}
        ${comparing?.comparison ? html`<h3 class="summary">${typeset(comparisonSummary(comparing.comparison))}</h3>` : nothing}
      </div>
      ${comparing?.comparison ? results(view, comparing.comparison) : nothing}
    </div>
  </dialog>`;
}

function results(view: View, comparison: Comparison): Content {
  if (!tables.has(comparison)) tables.set(comparison, comparisonTables(comparison));
  const about = { method: "what-changed", provisional: comparison.provisional };
  return tables.get(comparison)?.map((table) => html`<div class="card">${resultTable(view, about, table)}</div>`);
}

function versions(
  { session }: View,
  begin: (title: string, read: () => Promise<Work> | Work) => Promise<void>,
): TemplateResult {
  const { autosave, chain, draft, projects, runtime, setup } = session;
  const item = (label: string, title: string, read: () => Promise<Work> | Work): TemplateResult =>
    html`<li><button class="link" @click=${() => begin(title, read)}>${label}</button></li>`;
  const supplied = (session.visit?.preload ?? setup.preload)?.work;
  const original = chain ? (chain.id ? undefined : supplied) : draft?.original;
  const others = projects.shelf.entries.filter(
    ({ id, name, deleted }) => setup.hasDoor && name !== undefined && !deleted && id !== session.entry?.id,
  );
  const first = original === supplied ? "the version that was shared" : "the first example";
  const items = [
    ...(autosave?.earlier ?? []).map(({ reason, time, analysis }) =>
      item(`${reason}, ${whenText(time)}`, `the version of ${whenText(time)}`, () => autosave?.read(analysis) as Work),
    ),
    ...(original ? [item(first.replace("t", "T"), first, () => original)] : []),
    ...others.map(({ id, name }) =>
      item(`The project “${name}”`, `the project “${name}”`, async () => (await projects.open(id)).project),
    ),
  ];
  const fromLink = (event: Event): void => {
    const code = /analysis="?([\w-]*)/.exec(valueOf(event))?.[1] ?? "";
    void begin("the link", () => fromCode(code, setup.catalogue));
  };
  const fromFile = ([file]: File[]): void =>
    void (
      file && begin(`the file ${file.name}`, () => readSaved(file, runtime, setup.catalogue).then(({ work }) => work))
    );
  return html`<p>
      Choose the version to set beside this ${chain ? "project" : "analysis"}. Nothing is changed by comparing.
    </p>
    <div class="row">${fileButton("Choose a file", "the other version", fromFile, ".json,application/json")}</div>
    <label class="field"
      ><span>Or paste a link made by Share, and press Enter</span><input @change=${fromLink}
    /></label>
    ${
      items.length > 0
        ? html`<h3>On this device</h3>
            <ul>
              ${items}
            </ul>`
        : nothing
    }`;
}

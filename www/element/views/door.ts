// The front door: a box for any table, the questions that it can answer, and other ways to start.
import { html, nothing, type TemplateResult } from "lit";
import type { Example, Method } from "../../api/types.ts";
import { fromExample, refuseIfLarge, type TableInput } from "../../core/analysis.ts";
import { type Given, membersOf, type Plan, planned, plans } from "../../core/plans.ts";
import { exampleProjects } from "../../core/project/examples.ts";
import { byQuestion } from "./methods.ts";
import { type Content, fileButton, fold, once } from "./parts.ts";
import { clipboardTable } from "./paste.ts";
import { runningLog, shelfView } from "./shelf.ts";
import { openSaved } from "./toolbar.ts";
import type { View } from "./view.ts";

const SHOWN_AT_FIRST = 4;

export function doorView(view: View): TemplateResult {
  const { session } = view;
  const { chain } = session;
  const start = (method: Method): Promise<void> =>
    session.attempt(() =>
      chain ? session.open({ method: method.name, tables: {}, options: {} }, "") : session.show(method),
    );
  return html`<div class="door">
    <div class="welcome">
      ${chain ? nothing : runningLog(view)}
      <h2 id="title" tabindex="-1">${chain ? `Step ${chain.steps.length + 1}` : "Start from your table"}</h2>
      <p>
        ${
          chain
            ? "Give a table or choose a method. To go on from an earlier step, use the buttons under its result."
            : "Fishwheel turns salmon counts, catches, ages and genotypes into estimates and escapement goals, with their uncertainty."
        }
      </p>
      ${box(view)}${suggestions(view)}
    </div>
    <section class="card methods">
      <h3>Methods, by question</h3>
      ${byQuestion(session.setup.offered, undefined, (method) => void start(method))}
    </section>
    ${chain ? nothing : html`<div class="pair">${examples(view)}${shelfView(view)}</div>`}
  </div>`;
}

/** A saved analysis or project among them is opened, and the rest are read as tables. */
export function takeFiles(view: View, files: File[]): Promise<void> {
  const saved = files.find(({ name }) => /\.json$/i.test(name));
  if (saved) return openSaved(view, saved);
  return view.session.attempt(async () => {
    files.forEach(({ size }) => refuseIfLarge(size));
    const read = async (file: File): Promise<TableInput> => ({
      data: new Uint8Array(await file.arrayBuffer()),
      file: file.name,
    });
    await take(view, await Promise.all(files.map(read)));
  });
}

function take(view: View, tables: TableInput[]): Promise<void> {
  const [isAdding, setAdding] = view.state("adding a table", false);
  const { intake } = view.session;
  setAdding(false);
  return view.session.attempt(() => intake.take([...(isAdding ? intake.tables : []), ...tables]));
}

function box(view: View): TemplateResult {
  const [isAdding] = view.state("adding a table", false);
  const pasted = (event: ClipboardEvent): void => {
    event.preventDefault();
    const [data, files] = [clipboardTable(event), [...(event.clipboardData?.files ?? [])]];
    if (data.trim()) void take(view, [{ data }]);
    else if (files.length > 0) void takeFiles(view, files);
  };
  // Phone keyboards and dragged text insert a table without a paste event, and a small one may be typed.
  const typed = (event: Event): void => {
    const data = (event.target as HTMLTextAreaElement).value;
    if (/\S\s*\n\s*\S/.test(data)) void take(view, [{ data }]);
  };
  return html`<div class="card drop">
    <textarea
      class="paste"
      rows="3"
      spellcheck="false"
      aria-label="Paste or drop any table"
      placeholder=${isAdding ? "Paste or drop the next table here" : "Paste or drop any table here"}
      @paste=${pasted}
      @input=${typed}
    ></textarea>
    <div class="row">
      ${fileButton("Choose files", "tables, or a saved analysis", (files) => void takeFiles(view, files), "", true)}
      <span class="muted">Cells from a spreadsheet, a page or a PDF, or CSV, workbook and genotype files.</span>
    </div>
  </div>`;
}

function suggestions(view: View): Content {
  const { session } = view;
  const { tables, pieces, unions, problems, working } = session.intake;
  const [isAdding, setAdding] = view.state("adding a table", false);
  const found = working ? [] : plans([...pieces, ...unions], session.setup.offered);
  const seen = (piece: Given): TemplateResult =>
    html`<li>
      ${session.intake.nameOf(piece)}${piece.sheet === null ? "" : ","}
      ${piece.looks ? html`looks like <strong>${piece.looks}</strong>.` : "is not a table that any method reads."}
    </li>`;
  const list = (some: Plan[]): TemplateResult =>
    html`<ol class="plans">
      ${some.map((plan) => planView(view, plan))}
    </ol>`;
  const addAnother = (): void => {
    setAdding(!isAdding);
    void view.focus(".door .paste");
  };
  const retry = (): Promise<void> => session.intake.take(tables);
  const said = working
    ? html`<p class="banner">
        <span>${working.stage}…</span
        ><progress aria-label=${working.stage} value=${working.fraction ?? nothing}></progress>
      </p>`
    : html`${problems.map((problem) => html`<p class="banner error"><span>${problem}</span><button @click=${retry}>Try again</button></p>`)}
      ${
        pieces.length > 0
          ? html`<ul class="seen">
              ${pieces.map(seen)}
            </ul>`
          : nothing
      }
      ${pieces.length > 0 && found.length === 0 ? html`<p class="banner warning">Check that it has its header row, or choose a method below and say there which column is which.</p>` : nothing}`;
  const answers = html`<div class="row spread">
      <h3>Questions that it can answer</h3>
      <button class="quiet" aria-pressed=${isAdding} @click=${addAnother}>Add another table</button>
    </div>
    ${list(found.slice(0, SHOWN_AT_FIRST))}
    ${found.length > SHOWN_AT_FIRST ? fold(view, "more plans", "Less likely", false, () => list(found.slice(SHOWN_AT_FIRST))) : nothing}`;
  return html`<div class="said ${working || problems.length + pieces.length > 0 ? "" : "silent"}" role="status">
      ${said}
    </div>
    ${found.length > 0 ? answers : nothing}`;
}

function planView({ session }: View, plan: Plan): TemplateResult {
  const { method, uses, missing } = plan;
  const { pieces } = session.intake;
  const name = (piece: Given): string =>
    membersOf(piece)
      .map((one) => session.intake.nameOf(one))
      .join(" + ") + (piece.union ? ", as one table" : "");
  const used = uses.flatMap(({ piece }) => membersOf(piece));
  const unused = pieces.filter((piece) => !used.includes(piece));
  const origin = [...new Set(used.map(({ table, looks }) => table.file ?? `Pasted: ${looks}`))].join(", ");
  const open = async (): Promise<void> => {
    await session.open(planned(plan), "starting from a table", origin);
    const said = uses.flatMap(({ piece }) => piece.union?.said ?? []).join(" ");
    if (said) session.say(said);
  };
  const details = [
    ...(pieces.length > 1 ? uses.map(({ piece, spec }) => `${spec.title}: ${name(piece)}.`) : []),
    unused.length > 0 && `Not used: ${unused.map(name).join("; ")}.`,
    missing.length > 0 && `It also needs: ${missing.map(({ title }) => title).join(", ")}.`,
  ].filter(Boolean);
  return html`<li>
    <button data-suggestion=${method.name} @click=${once(() => session.attempt(open))}>
      <span><strong>${method.question}</strong> ${method.title}</span>
      <span class="muted">${method.summary}</span>
      ${details.length > 0 ? html`<span class="muted">${details.join(" ")}</span>` : nothing}
    </button>
  </li>`;
}

function examples(view: View): TemplateResult {
  const { session } = view;
  const item = (title: string, open: () => Promise<void>): TemplateResult =>
    html`<li><button class="link" @click=${once(() => session.attempt(open))}>${title}</button></li>`;
  const projects = exampleProjects(session.setup.catalogue).map(({ project }) =>
    item(project.name, () => {
      const copy = session.projects.shelf.entries.find(
        ({ id, name, deleted }) => name === project.name && !deleted && !id.includes("|"),
      );
      if (!copy) return session.open(project, "");
      session.say("This is the copy that you opened before. Delete it to start the example afresh.");
      return session.showProject(session.projects.open(copy.id));
    }),
  );
  const load = (method: Method, example: Example): Promise<void> =>
    session.show(method, true, session.workspaces.examples, (draft) =>
      draft.replace(fromExample(method, example), "loading an example"),
    );
  const singles = (): Content =>
    session.setup.offered.map(
      (method) =>
        html`<h4>${method.title}</h4>
          <ul>
            ${method.examples.map((example) => item(example.title, () => load(method, example)))}
          </ul>`,
    );
  return html`<section class="card examples">
    <h3>Examples</h3>
    <p class="muted">Whole assessments, from counts, harvests and ages to a goal:</p>
    <ul>
      ${projects}
    </ul>
    ${fold(view, "all examples", "Examples of each method", false, singles)}
  </section>`;
}

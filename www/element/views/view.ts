import type { LitElement } from "lit";
import type { ResultTable } from "../../api/types.ts";
import { tabbed } from "../../core/export.ts";
import { htmlTable } from "../../core/office/clipboard.ts";
import { copy } from "../download.ts";
import type { Session } from "../state/session.ts";

/** What every template is given: the session, and a place for what is only on screen, such as a table's page. */
export class View {
  dark = false;
  private readonly local = new Map<string, unknown>();

  constructor(
    readonly session: Session,
    readonly host: LitElement,
  ) {}

  /** A value that lasts between renders, apart for each method or step, and a way to change it. */
  state<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
    const key = `${this.session.step?.id} ${this.session.draft?.method.name} ${name}`;
    const set = (value: Value): void => {
      this.local.set(key, value);
      this.host.requestUpdate();
    };
    return [this.local.has(key) ? (this.local.get(key) as Value) : initial, set];
  }

  /** Moves the focus once the next render is done. */
  async focus(selector: string): Promise<void> {
    await this.host.updateComplete;
    const element = this.host.renderRoot.querySelector<HTMLElement>(selector);
    element?.focus();
    if (element instanceof HTMLInputElement) element.select();
  }

  /** `plain` is what goes as text, where that is not the table's own cells. */
  copyTable(table: ResultTable, plain = table): Promise<void> {
    return this.copy(tabbed(plain), "the table", htmlTable(table));
  }

  async copy(text: string, what: string, markup?: string): Promise<void> {
    await this.session.attempt(async () => {
      if (!(await copy(text, markup)))
        throw new Error("The browser would not allow copying. Select the text and copy it, or download it.");
      this.session.say(`Copied ${what}.`);
    });
  }
}

export function valueOf(event: Event): string {
  return (event.target as HTMLInputElement).value;
}

/** "marked_se" as "Marked SE". */
export function humanised(name: string): string {
  return name
    .replaceAll("_", " ")
    .replace(/\b(se|cv|cpue)\b/g, (word) => word.toUpperCase())
    .replace(/^./, (first) => first.toUpperCase());
}

export function whenText(time: number): string {
  return new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

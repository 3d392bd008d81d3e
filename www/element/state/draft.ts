import type { Example, Method, OptionValue } from "../../api/types.ts";
import { type Analysis, fromExample, isSame, type TableInput, withOptions, withTables } from "../../core/analysis.ts";
import { creditedExample, leftovers, leftoverText, startedFrom } from "../../core/example.ts";
import { isUnchanged } from "../../core/reconcile.ts";
import type { Autosave } from "./autosave.ts";

const MOST_UNDO = 100;
const ANOTHER_TAB = "the changes made in another tab";

type Options = Record<string, OptionValue>;

interface Step {
  analysis: Analysis;
  label: string;
}

/** Where a draft is stored. */
export interface Keeper {
  /** Undefined for a project's step, and where nothing is stored. */
  autosave?: Autosave;
  save(analysis: Analysis): void;
  /** Among the earlier versions. */
  keep(analysis: Analysis, reason: string): void;
}

/** One method's inputs as the user has them, with undo and autosave. */
export class Draft {
  private readonly undoSteps: Step[] = [];
  private readonly redoSteps: Step[] = [];
  private typingIn?: string;

  constructor(
    readonly method: Method,
    public analysis: Analysis,
    /** What it opens with when nothing is saved, which there is no need to keep. */
    readonly original: Analysis,
    readonly keeper: Keeper,
    private readonly onChange: () => void,
  ) {}

  get undoLabel(): string | undefined {
    return this.undoSteps.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.redoSteps.at(-1)?.label;
  }

  get example(): Example | undefined {
    return creditedExample(this.analysis, this.method);
  }

  get leftoverText(): string | undefined {
    return leftoverText(this.analysis, this.method);
  }

  /** Removes the leftovers, or accepts them as the user's own. */
  settleLeftovers(keep: boolean): void {
    const { tables, options } = keep ? { tables: [], options: [] } : leftovers(this.analysis, this.method);
    const { method, ...rest } = withOptions(this.analysis, Object.fromEntries(options.map(({ name }) => [name, null])));
    const kept = Object.entries(rest.tables).filter(([name]) => !tables.some((spec) => spec.name === name));
    this.change(
      { method, tables: Object.fromEntries(kept), options: rest.options, links: rest.links },
      "settling what was left of the example",
    );
  }

  /** Whether it says the same as `other`, however often it has been stored and read back. */
  matches(other: Analysis): boolean {
    return isSame(this.method, this.analysis, other);
  }

  /** Whether it holds anything of the user's, which replacing it would lose. */
  get isOwn(): boolean {
    const [{ method }, example] = [this, startedFrom(this.analysis, this.method)];
    const untouched = example ? fromExample(method, example) : { method: method.name, tables: {}, options: {} };
    return !this.matches(untouched) && !this.matches(this.original);
  }

  /** Replaces work wholesale, and keeps what it replaced among the earlier versions. */
  replace(analysis: Analysis, label: string): void {
    if (this.isOwn) this.keeper.keep(this.analysis, `Before ${label}`);
    this.change(analysis, label);
  }

  replaceTable(name: string, table: TableInput | undefined, label: string): void {
    this.replace(withTables(this.analysis, { [name]: table }), label);
  }

  /** Keystrokes in the same `place` are undone together. `settings` are option changes that the edit calls for. */
  editTable(name: string, table: TableInput, place?: string, settings: Options = {}): void {
    const tables = { ...this.analysis.tables, [name]: table };
    this.change({ ...withOptions(this.analysis, settings), tables }, "editing the table", place && `${name} ${place}`);
  }

  /** Null returns an option to its default. */
  setOptions(changes: Options): void {
    const typed = Object.values(changes).every((value) => typeof value === "string");
    this.change(
      withOptions(this.analysis, changes),
      "changing an option",
      typed ? Object.keys(changes).join() : undefined,
    );
  }

  /** For what a link brings in, which is not the user's doing and can be worked out again. */
  follow(analysis: Analysis): void {
    this.analysis = analysis;
  }

  /** Takes another tab's version as a step of its own, so that undoing this tab's last change cannot take it too. */
  take(analysis: Analysis): boolean {
    if (isUnchanged(this.analysis, analysis, this.method)) return false;
    this.record(ANOTHER_TAB, ANOTHER_TAB);
    this.analysis = analysis;
    return true;
  }

  undo(): void {
    this.travel(this.undoSteps, this.redoSteps);
  }

  redo(): void {
    this.travel(this.redoSteps, this.undoSteps);
  }

  private travel(from: Step[], to: Step[]): void {
    const step = from.pop();
    if (!step) return;
    to.push({ analysis: this.analysis, label: step.label });
    this.typingIn = undefined;
    this.become(step.analysis);
  }

  change(analysis: Analysis, label: string, place?: string): void {
    this.record(label, place);
    this.become(analysis);
  }

  private record(label: string, place?: string): void {
    if (place === undefined || place !== this.typingIn) this.undoSteps.push({ analysis: this.analysis, label });
    this.undoSteps.splice(0, this.undoSteps.length - MOST_UNDO);
    this.redoSteps.length = 0;
    this.typingIn = place;
  }

  private become(analysis: Analysis): void {
    this.analysis = analysis;
    this.keeper.save(analysis);
    this.onChange();
  }
}

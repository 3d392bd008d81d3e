const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 10_000;

/** Runs a task one at a time, again if it is asked for meanwhile, and after a failure until it works. */
export class Errand {
  hasFailed = false;
  private running?: Promise<void>;
  private isDue = false;
  private timer?: number;
  private pause = FIRST_PAUSE_MS;

  constructor(
    private readonly task: () => Promise<void>,
    private readonly onDone: () => void,
  ) {}

  /** Resolves once the task has been tried, whether or not it worked. */
  run(): Promise<void> {
    this.isDue = true;
    return (this.running ??= this.repeat());
  }

  private async repeat(): Promise<void> {
    // The caller finishes its own change first.
    await Promise.resolve();
    clearTimeout(this.timer);
    while (this.isDue) {
      this.isDue = false;
      try {
        await this.task();
        [this.hasFailed, this.pause] = [false, FIRST_PAUSE_MS];
      } catch {
        this.hasFailed = true;
      }
      this.onDone();
    }
    this.running = undefined;
    if (!this.hasFailed) return;
    this.timer = window.setTimeout(() => void this.run(), this.pause);
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE_MS);
  }
}

import type { Context } from '../index.js';

const BAR = 24;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\u001b[K';

/** One line of progress on standard error, if that is a terminal. */
export class Progress {
  private readonly enabled = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private drawnAt = -Infinity;
  private label = '';

  constructor() {
    process.on('exit', () => this.clear());
  }

  show(label: string, fraction: number, detail = ''): void {
    const now = performance.now();
    if (!this.enabled || (label === this.label && now - this.drawnAt < REDRAW_MS)) return;
    [this.label, this.drawnAt] = [label, now];
    const filled = Math.round(BAR * Math.min(1, Math.max(0, fraction || 0)));
    const line = `${label} [${'#'.repeat(filled).padEnd(BAR, '.')}] ${detail}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  /** Shows the tasks of each stage that runs during `work`. */
  async whileStagesRun<R>(sc: Context, label: string, work: () => Promise<R>): Promise<R> {
    let [step, done] = [0, 0];
    const draw = ({ tasks }: { tasks: number }): void =>
      this.show(label, done / tasks, `step ${step}, ${done}/${tasks} tasks`);
    const stops = [
      sc.on('stageStart', (stage) => {
        [step, done] = [step + 1, 0];
        draw(stage);
      }),
      sc.on('taskEnd', (stage) => {
        done++;
        draw(stage);
      }),
    ];
    try {
      return await work();
    } finally {
      for (const stop of stops) stop();
    }
  }

  clear(): void {
    if (this.label !== '') process.stderr.write(CLEAR_LINE);
    this.label = '';
  }
}

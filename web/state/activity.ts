/** The one thing that is running, what it has reported, and how it ended. A new one cancels the old. */
import type { Progress, Question, RunOptions } from 'annuli';

export interface Problem {
  message: string;
  question?: Question;
  /** False for a fault or a failed download, where trying again may help. */
  isRefusal: boolean;
}

/** A job this quick shows no progress bar. */
const QUICK_MILLISECONDS = 300;

export class Activity {
  progress?: Progress;
  problem?: Problem;
  isSlow = false;
  wasCancelled = false;
  private controller?: AbortController;
  private running: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly onChange: () => void,
    private readonly onProblem: (problem: Problem) => void = () => {},
  ) {}

  get isBusy(): boolean {
    return this.controller !== undefined;
  }

  /** Resolves to undefined if the job failed, was cancelled or was replaced. */
  async run<T>(label: string, job: (options: RunOptions) => Promise<T>): Promise<T | undefined> {
    const [earlier, controller] = [this.controller, new AbortController()];
    const isCurrent = (): boolean => this.controller === controller;
    Object.assign(this, {
      controller,
      problem: undefined,
      wasCancelled: false,
      progress: { label, done: 0, total: 0 },
    });
    const slow = setTimeout(() => this.update({ isSlow: this.isBusy }), QUICK_MILLISECONDS);
    this.onChange();
    try {
      // Cancelling ends a worker, and a quick job finishes sooner than a new worker starts.
      if (earlier && !this.isSlow) await Promise.race([this.running, new Promise((done) => setTimeout(done, 100))]);
      earlier?.abort();
      if (!isCurrent()) return undefined;
      const onProgress = (progress: Progress): void => {
        if (isCurrent()) this.update({ progress });
      };
      const work = job({ signal: controller.signal, onProgress });
      this.running = work.catch(() => {});
      const value = await work;
      return isCurrent() ? value : undefined;
    } catch (error) {
      if (isCurrent()) this.fail(error);
      return undefined;
    } finally {
      clearTimeout(slow);
      if (isCurrent()) this.stop();
    }
  }

  cancel(): void {
    this.wasCancelled = this.isBusy;
    this.stop();
  }

  /** Ends whatever is running, and forgets how the last job ended. */
  reset(): void {
    this.problem = undefined;
    this.wasCancelled = false;
    this.stop();
  }

  fail(error: unknown): void {
    const { name, message, question } = error as Error & { question?: Question };
    this.problem = { message, question, isRefusal: name === 'Refusal' };
    this.onProblem(this.problem);
    this.onChange();
  }

  private stop(): void {
    this.controller?.abort();
    this.controller = undefined;
    this.update({ progress: undefined, isSlow: false });
  }

  private update(changes: Partial<Pick<Activity, 'progress' | 'isSlow'>>): void {
    Object.assign(this, changes);
    this.onChange();
  }
}

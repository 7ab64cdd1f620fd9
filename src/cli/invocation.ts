import type { Graph } from '../graph/graph.js';
import type { RunResult } from '../graph/result.js';
import { visibleText } from '../report/visible-text.js';
import type { Outcome } from './command.js';
import { toJsonText } from './json.js';

interface CommonFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly seed?: number;
}

/** One use of a command: applies the flags that all commands share. */
export class Invocation {
  /** From `--set`. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly #flags: CommonFlags;
  readonly #warnings: string[] = [];
  #seed: number | undefined;

  constructor(flags: CommonFlags, settings: Readonly<Record<string, unknown>>) {
    this.#flags = flags;
    this.settings = settings;
  }

  async run(graph: Graph): Promise<RunResult> {
    const result = await graph.run({ verbose: !this.#flags.quiet, seed: this.#flags.seed });
    this.#seed = result.seed;
    this.#warnings.push(...result.warnings.map(({ message }) => message));
    return result;
  }

  /** For a warning that arises outside a graph. */
  readonly warn = (message: string): void => {
    this.#warnings.push(message);
    if (!this.#flags.quiet) process.stderr.write(`warning: ${visibleText(message)}\n`);
  };

  finish({ json, lines }: Outcome): Promise<void> {
    const text = this.#flags.json
      ? toJsonText({ seed: this.#seed, warnings: this.#warnings, ...json })
      : lines.map(visibleText).join('\n');
    // After a report, a blank line sets the result apart.
    if (this.#seed !== undefined && !this.#flags.quiet) process.stderr.write('\n');
    return new Promise((resolve) => process.stdout.write(text && `${text}\n`, () => resolve()));
  }
}

import { FiringCache } from '../cache.js';
import type { PlacedNode } from '../definition.js';
import { GraphError, messageOf } from '../errors.js';
import { splitWire } from '../graph-json.js';
import type { Firing } from '../node-run.js';
import { Pacer } from '../pacing.js';
import { RunLog } from '../run-log.js';
import { Scheduler } from '../scheduler.js';
import { storeNumber, type Batch, type Executor, type Span, type Trial } from './batch.js';
import type { SweepPlan } from './plan.js';

/** A batch ends after this time even if trials are left, which bounds what a crash can cost. */
const MOST_SECONDS = 0.5;
const LONGEST_MESSAGE = 500;
const FIXED = 'no node drew from its `random`, so all trials are the same';

/** Runs trials in this thread. Trial t of a point is `graph.run({ seed, trial: t })` there. */
export class TrialRunner implements Executor {
  readonly place = 'in this thread';
  readonly capacity = 1;
  readonly #plan: SweepPlan;
  readonly #seed: number;
  readonly #cache = new FiringCache();
  readonly #pacer = new Pacer();
  #current: { point: number; nodes: PlacedNode[] } | undefined;

  constructor(plan: SweepPlan, seed: number) {
    this.#plan = plan;
    this.#seed = seed;
  }

  async run({ point, first, count }: Span, signal = new AbortController().signal): Promise<Batch> {
    const { size } = this.#plan.grid;
    if (point >= size) throw new GraphError(`there is no point ${point} in a grid of ${size}`);
    if (this.#current?.point !== point) {
      this.#current = { point, nodes: this.#plan.nodesAt(point).map(readOnce) };
    }
    const started = performance.now();
    const trials: Trial[] = [];
    let seconds = 0;
    while (trials.length < count && seconds < MOST_SECONDS) {
      if (this.#pacer.isDue) await this.#pacer.pause();
      trials.push(await this.#runTrial(this.#current.nodes, first + trials.length, signal));
      seconds = (performance.now() - started) / 1000;
    }
    return { point, first, trials, seconds };
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  async #runTrial(nodes: PlacedNode[], trial: number, signal: AbortSignal): Promise<Trial> {
    const settings = { seed: this.#seed, seedWasChosen: false, trial, verbose: false, signal };
    const scheduler = new Scheduler(nodes, new RunLog(nodes, settings), this.#cache);
    try {
      await scheduler.run();
      const { firings } = scheduler;
      const values = this.#plan.outputs.map(({ wire }) => storeNumber(valueOf(wire, firings)));
      const warning =
        warningOf(firings) ?? (trial > 0 && isFixed(nodes, firings) ? FIXED : undefined);
      return warning === undefined ? { values } : { values, warning };
    } catch (error) {
      signal.throwIfAborted();
      return { error: messageOf(error).slice(0, LONGEST_MESSAGE) };
    }
  }
}

/** What a node's fingerprint stands for is part of the experiment, so it is read only once. */
function readOnce(node: PlacedNode): PlacedNode {
  const { definition } = node;
  return definition.fingerprint ? { ...node, definition: { ...definition, cache: true } } : node;
}

function warningOf(firings: ReadonlyMap<string, Firing>): string | undefined {
  for (const [id, { warnings }] of firings) {
    if (warnings.length > 0) return `${id}: ${warnings[0]}`.slice(0, LONGEST_MESSAGE);
  }
  return undefined;
}

/** The cache then answers every trial, even for a node that calls Math.random. */
function isFixed(nodes: readonly PlacedNode[], firings: ReadonlyMap<string, Firing>): boolean {
  return nodes.every(({ id, definition }) => definition.cache && !firings.get(id)?.random);
}

function valueOf(wire: string, firings: ReadonlyMap<string, Firing>): number {
  const [id, name] = splitWire(wire);
  const value = firings.get(id)?.outputs[name];
  if (value === undefined) throw new GraphError(`${wire} has no value`);
  if (!(value instanceof Float64Array)) return Number(value);
  return value.reduce((sum, entry) => sum + entry, 0) / value.length;
}

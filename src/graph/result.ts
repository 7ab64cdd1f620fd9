import { GraphError } from './errors.js';
import type { Firing } from './node-run.js';
import type { Output, PortValues } from './port.js';
import { nameOutput, requireOutput } from './wiring.js';

/** The outputs of one run. They are shared with the graph's cache, so copy before changing one. */
export class RunResult {
  readonly seed: number;
  readonly trial: number;
  /** How many values the streams sent; 0 for a graph without streams. */
  readonly ticks: number;
  /** Every output, by node id and then by port name. */
  readonly outputs: Readonly<Record<string, PortValues>>;
  readonly warnings: readonly { readonly nodeId: string; readonly message: string }[];
  readonly #available: ReadonlySet<Output>;

  /** @internal */
  constructor(
    run: { readonly seed: number; readonly trial: number; readonly ticks: number },
    firings: ReadonlyMap<string, Firing>,
    available: ReadonlySet<Output>,
  ) {
    this.seed = run.seed;
    this.trial = run.trial;
    this.ticks = run.ticks;
    this.outputs = Object.fromEntries([...firings].map(([id, { outputs }]) => [id, outputs]));
    this.warnings = [...firings].flatMap(([nodeId, { warnings }]) =>
      warnings.map((message) => ({ nodeId, message })),
    );
    this.#available = available;
  }

  /** The value of an output: for a streamed node, that of the last tick. */
  get<Value>(output: Output<string, Value>): Value {
    requireOutput('get', output, this.#available);
    if (!Object.hasOwn(this.outputs, output.nodeId)) {
      throw new GraphError(
        `get: ${nameOutput(output)} has no value, because its stream was empty ` +
          'or its node was added after the run',
      );
    }
    return this.outputs[output.nodeId][output.name] as Value;
  }
}

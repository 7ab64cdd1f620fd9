import type { Observable } from 'rxjs';
import type { RandomStream } from '../kernels/random.js';
import type { OptionSchema, OptionValues } from './option-schema.js';
import type { Layout, Ports, PortValues } from './port.js';

/** What a running node can use besides its inputs and options. */
export interface NodeContext {
  /** This node's own stream, derived from the graph's seed, the node's id and the trial. */
  readonly random: RandomStream;
  /** Aborts when the run is cancelled. */
  readonly signal: AbortSignal;
  readonly warn: (message: string) => void;
  /** Reports the share of the work that is done, from 0 to 1. */
  readonly progress: (fraction: number) => void;
}

/** Long work as a generator: it yields the share done, and can be cancelled at each yield. */
export type Steps<Result> = Generator<number, Result, void>;

/** Iterables are pulled, one value a tick. Observables push, and are buffered. */
export type Stream<Item> = Observable<Item> | Iterable<Item> | AsyncIterable<Item>;

export type Layouts = Readonly<Partial<Record<string, Layout>>>;

/** A type of node as the scheduler and the reports see it. */
export interface NodeDefinition<In extends Ports = Ports, Out extends Ports = Ports> {
  readonly type: string;
  readonly stage: string;
  readonly description: string;
  readonly options: OptionSchema;
  readonly inputs: In;
  readonly outputs: Out;
  readonly cache: boolean;
  readonly fingerprint?: (options: OptionValues) => unknown;
  readonly check?: (options: OptionValues) => void;
  readonly plan?: (inputs: Layouts, options: OptionValues) => Layouts | void;
  readonly run?: (inputs: PortValues, options: OptionValues, context: NodeContext) => unknown;
  readonly stream?: (options: OptionValues, context: NodeContext) => Stream<unknown>;
  /** For a stream that pushes: how many values may wait. */
  readonly buffer?: number | undefined;
}

/** A node as placed in a graph: its id, its type, its options and where its inputs come from. */
export interface PlacedNode {
  readonly id: string;
  readonly type: string;
  readonly definition: NodeDefinition;
  readonly options: OptionValues;
  readonly wires: Readonly<Record<string, { readonly nodeId: string; readonly name: string }>>;
}

/** Validates options against the schema and then against each other. */
export function parseOptions(definition: NodeDefinition, given: unknown): OptionValues {
  const options = definition.options.parse(given);
  definition.check?.(options);
  return options;
}

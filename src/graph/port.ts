/** Sizes and rates of a value, by name. Nodes compare these before any work is done. */
export type Layout = Readonly<Partial<Record<string, number>>>;

/** A kind of value that flows on edges. Two ports fit when their types have the same name. */
export interface PortType<Name extends string = string, Value = unknown, Input = never> {
  readonly name: Name;
  /** Checks a value and converts it to the usual form, or throws. */
  readonly accept: (value: Input) => Value;
  /** The dimensions to show in reports. */
  shape?(value: Value): readonly number[];
  layout?(value: Value): Layout;
}

/** One input or output in a node's definition. */
export interface Port<Name extends string = string, Value = unknown, Input = never> {
  readonly type: PortType<Name, Value, Input>;
  readonly description: string;
  readonly unit?: string | undefined;
  readonly optional?: boolean;
}

export type Ports = Readonly<Record<string, Port>>;

/** Makes a new kind of port: `const spectrum = definePort({ name, accept })`, then `spectrum('…')`. */
export function definePort<const Name extends string, Value, Input = Value>(
  type: PortType<Name, Value, Input>,
): (description?: string, unit?: string) => Port<Name, Value, Input> {
  return (description = '', unit) => ({ type, description, unit });
}

/** Marks an input that may be left unwired. The node then sees `undefined`. */
export function optional<P extends Port>(port: P): P & { readonly optional: true } {
  return { ...port, optional: true };
}

/** One output of a node in a graph: what is wired, observed and read from results. */
export interface Output<Name extends string = string, Value = unknown> {
  readonly nodeId: string;
  readonly name: string;
  readonly type: PortType<Name, Value>;
}

export type ValueOf<P extends Port> = ReturnType<P['type']['accept']>;
type InputOf<P extends Port> = Parameters<P['type']['accept']>[0];
type OptionalNames<P extends Ports> = {
  [K in keyof P]: P[K] extends { readonly optional: true } ? K : never;
}[keyof P];
/** `T`, with the entries of optional ports made optional. */
type ByPort<P extends Ports, T extends Record<keyof P, unknown>> = {
  [K in Exclude<keyof P, OptionalNames<P>>]: T[K];
} & { [K in OptionalNames<P>]?: T[K] };

/** The values on a set of ports. */
export type Values<P extends Ports> = ByPort<P, { [K in keyof P]: ValueOf<P[K]> }>;
/** Everything that a set of ports accepts, such as nested arrays for a matrix. */
export type Accepted<P extends Ports> = ByPort<P, { [K in keyof P]: InputOf<P[K]> }>;
/** The outputs that a node has once it is in a graph. */
export type Outputs<P extends Ports> = {
  readonly [K in keyof P]: Output<P[K]['type']['name'], ValueOf<P[K]>>;
};
/** The wires that a set of inputs needs. */
export type Wires<P extends Ports> = ByPort<P, Outputs<P>>;

export type PortValues = Readonly<Record<string, unknown>>;

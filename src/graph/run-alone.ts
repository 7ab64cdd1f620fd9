import type { PlacedNode } from './definition.js';
import { GraphError } from './errors.js';
import { isSteps, NodeRun } from './node-run.js';
import { untilAborted } from './pacing.js';
import type { PortValues } from './port.js';
import { RunLog } from './run-log.js';
import { chooseSeed, resolveSettings, type RunOptions } from './run-settings.js';

/** Runs one node without a graph: at once, unless its `run` returns a promise. */
export function runAlone(
  node: PlacedNode,
  inputs: unknown,
  options: RunOptions,
): PortValues | Promise<PortValues> {
  if (node.definition.stream) throw new GraphError(`${node.type}: a stream runs only in a graph`);
  const defaults = { seed: chooseSeed(), seedWasChosen: true, verbose: true };
  const settings = resolveSettings(options, defaults);
  settings.signal.throwIfAborted();
  const log = new RunLog([node], settings);
  const run = new NodeRun(node, log);
  const finish = (returned: unknown): PortValues => {
    const { outputs } = run.finish(returned);
    log.finish(true);
    return outputs;
  };
  const fail = (cause: unknown): never => {
    const error = run.fail(cause);
    log.finish(false);
    throw error;
  };

  try {
    const work = run.begin(inputs);
    if (work instanceof Promise)
      return untilAborted(work, settings.signal).then(finish).catch(fail);
    if (!isSteps(work)) return finish(work);
    try {
      let step = work.next();
      for (; !step.done; step = work.next()) run.context.progress(step.value);
      return finish(step.value);
    } finally {
      work.return(undefined);
    }
  } catch (cause) {
    return fail(cause);
  }
}

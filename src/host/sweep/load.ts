import path from 'node:path';
import { Graph } from '../../graph/graph.js';
import { isRecord } from '../../graph/option-values.js';
import {
  decodeExperiment,
  readExperimentJson,
  type Experiment,
} from '../../graph/sweep/experiment.js';
import { InputError } from '../../kernels/errors.js';
import { readTextFile } from '../files/disk.js';
import { blaming, importModule, isModule, loadGraph } from '../files/load-graph.js';

/** An experiment from a JSON file or a module, and the modules that it was loaded from. */
export async function loadExperiment(
  file: string,
): Promise<{ experiment: Experiment; modules: string[] }> {
  if (isModule(file)) {
    const exported = await importModule(file);
    return { experiment: await blaming(file, () => experimentIn(exported)), modules: [file] };
  }
  const text = await readTextFile(file);
  return blaming(file, async () => {
    const json = readExperimentJson(text);
    if (typeof json.graph !== 'string') return { experiment: decodeExperiment(json), modules: [] };
    const graphFile = path.resolve(path.dirname(file), json.graph);
    const experiment = decodeExperiment(json, await loadGraph(graphFile));
    return { experiment, modules: isModule(graphFile) ? [graphFile] : [] };
  });
}

async function experimentIn(exported: Record<string, unknown>): Promise<Experiment> {
  const given = exported.default ?? exported.experiment;
  const found: unknown = typeof given === 'function' ? await (given as () => unknown)() : given;
  if (isRecord(found) && !(found instanceof Graph)) return found as unknown as Experiment;
  throw new InputError(
    'it must export { graph, grid, trials, collect }, or a function that returns that, as default ' +
      'or as "experiment"',
  );
}

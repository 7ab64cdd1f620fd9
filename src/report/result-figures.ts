import type { Figure } from './figures/figure.js';
import { nodeFigures } from './node-figures.js';
import { latestRun, type RecordedRun, type RunRecord } from './record.js';
import { plotGraph } from './svg/diagram.js';

/** What `--plot` draws: the figures of the first recovery, or else of the last node with any. */
export function plotResult(record: RunRecord): Figure[] {
  const figures = resultFigures(latestRun('plotResult', record));
  return figures.length > 0 ? figures : [plotGraph(record)];
}

export function resultFigures({ start, tally }: RecordedRun): Figure[] {
  const recoveries = start.nodes.filter(({ definition }) => definition.stage === 'recovery');
  for (const node of [...recoveries, ...start.nodes.toReversed()]) {
    const figures = nodeFigures(node, tally);
    if (figures.length > 0) return figures.map(({ figure }) => figure);
  }
  return [];
}

// Prints the most memory that a sweep of very short trials took, threads and checkpoint included.
import { Graph, transitionProblem, coefficientAnalyzer } from 'sparseflow';
import { sweep } from 'sparseflow/host';

const [trials, out] = process.argv.slice(2);
const graph = new Graph({ seed: 1 });
const { coefficients } = graph.add(
  'problem',
  transitionProblem({ length: 4, delta: 0.5, rho: 0.5 }),
);
const score = graph.add('score', coefficientAnalyzer(), {
  reference: coefficients,
  estimate: coefficients,
});
await sweep(
  { graph, trials: Number(trials), collect: [score.meanError] },
  { workers: 2, out, verbose: false },
);
console.log(process.resourceUsage().maxRSS * 1024);

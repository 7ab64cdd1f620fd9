/** The shortest of repeated runs, in seconds: other load on the machine only ever adds time. */
export async function bestSeconds(work, budget = 1.5, leastRuns = 3) {
  let [best, total] = [Infinity, 0];
  for (let run = 0; run < leastRuns || total < budget; run++) {
    const start = performance.now();
    const result = work();
    if (result instanceof Promise) await result;
    const seconds = (performance.now() - start) / 1000;
    best = Math.min(best, seconds);
    total += seconds;
  }
  return best;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

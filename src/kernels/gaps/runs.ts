/** The runs of NaN. Each ends before its second number. */
export function gapRuns(signal: Float64Array): [start: number, end: number][] {
  const runs: [number, number][] = [];
  for (let i = 0; i < signal.length; i++) {
    if (!Number.isNaN(signal[i])) continue;
    const start = i;
    while (i < signal.length && Number.isNaN(signal[i])) i++;
    runs.push([start, i]);
  }
  return runs;
}

/** The lengths of the runs of NaN. */
export function gapLengths(signal: Float64Array): number[] {
  return gapRuns(signal).map(([start, end]) => end - start);
}

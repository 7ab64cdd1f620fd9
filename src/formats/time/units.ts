export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'ps', 'min', 'h', 'd'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

const UNITS: Record<TimeUnit, { readonly seconds: number; readonly spelling: RegExp }> = {
  s: { seconds: 1, spelling: /^(s|secs?|seconds?|sek|sekunden)$/ },
  ms: { seconds: 1e-3, spelling: /^(ms|msecs?|millis|millisecs?|milliseconds?)$/ },
  us: { seconds: 1e-6, spelling: /^([uµμ]s|[uµμ]secs?|micros|microseconds?)$/ },
  ns: { seconds: 1e-9, spelling: /^(ns|nsecs?|nanos|nanoseconds?)$/ },
  ps: { seconds: 1e-12, spelling: /^(ps|picoseconds?)$/ },
  min: { seconds: 60, spelling: /^(mins?|minutes?)$/ },
  h: { seconds: 3600, spelling: /^(h|hrs?|hours?)$/ },
  d: { seconds: 86400, spelling: /^(d|days?)$/ },
};

export function parseTimeUnit(text: string): TimeUnit | undefined {
  return TIME_UNITS.find((unit) => UNITS[unit].spelling.test(text.toLowerCase()));
}

export function secondsIn(unit: TimeUnit): number {
  return UNITS[unit].seconds;
}

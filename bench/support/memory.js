import fs from 'node:fs';

/** The peak resident size of this process. Linux carries maxRSS over from the parent, but not VmHWM. */
export function peakBytes() {
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

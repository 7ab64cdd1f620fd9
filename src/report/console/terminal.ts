import { Chalk, chalkStderr, type ChalkInstance } from 'chalk';

const USUAL_WIDTH = 100;
const LEAST_WIDTH = 20;

/** Where a report goes, and what that place can show. */
export interface Terminal {
  readonly width: number;
  /** True if a line can be redrawn. */
  readonly isLive: boolean;
  readonly chalk: ChalkInstance;
  write(text: string): void;
}

/** Standard error, or the console in a browser. */
export function standardTerminal(): Terminal {
  const { stderr, env } = (globalThis.process as typeof process | undefined) ?? {};
  if (!stderr || !env) {
    // eslint-disable-next-line no-console
    const write = (text: string): void => console.info(text.trimEnd());
    return { width: USUAL_WIDTH, isLive: false, chalk: new Chalk({ level: 0 }), write };
  }
  return {
    width: Math.max(LEAST_WIDTH, stderr.columns || Number(env.COLUMNS) || USUAL_WIDTH),
    isLive: stderr.isTTY === true && env.TERM !== 'dumb',
    // chalk itself ignores NO_COLOR.
    chalk: new Chalk({ level: env.NO_COLOR ? 0 : chalkStderr.level }),
    write: (text) => void stderr.write(text),
  };
}

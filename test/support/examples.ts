import { vi } from 'vitest';

/** Runs a file of examples/ in silence, and returns what it exports. */
export async function runExample(name: string): Promise<any> {
  const muted = [
    vi.spyOn(process.stderr, 'write'),
    vi.spyOn(console, 'log'),
    vi.spyOn(console, 'table'),
  ];
  muted.forEach((spy) => spy.mockImplementation(() => true));
  try {
    return await import(`../../examples/${name}.ts`);
  } finally {
    muted.forEach((spy) => spy.mockRestore());
  }
}

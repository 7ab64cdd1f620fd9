import fs from 'node:fs';
import path from 'node:path';

/** The browser on PATH, for the browser tests and the pictures; undefined if there is none. */
export const chromiumPath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) =>
    (process.env.PATH ?? '').split(path.delimiter).map((folder) => path.join(folder, name)),
  )
  .find((file) => fs.existsSync(file));

export async function launchChromium() {
  const { chromium } = await import('playwright-core');
  // Chromium refuses to start as root with its sandbox on.
  return chromium.launch({
    executablePath: chromiumPath,
    chromiumSandbox: process.getuid?.() !== 0,
  });
}

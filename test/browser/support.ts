import { afterAll, beforeAll } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';

/** One browser for a suite. Each page comes with lists of its requests and its errors. */
export function useChromium() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  return async (width = 1000) => {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const [requests, errors]: string[][] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    return { page, requests, errors };
  };
}

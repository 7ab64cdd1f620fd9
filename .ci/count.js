// Prints the closing line from vitest's JSON results. A file that fails outside its tests counts once.
import fs from 'node:fs';

const results = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));
const brokenFiles = results.testResults.filter(
  ({ status, assertionResults }) =>
    status === 'failed' && assertionResults.every((test) => test.status !== 'failed'),
);
const skipped = results.numPendingTests > 0 ? `, ${results.numPendingTests} skipped` : '';
const failed = results.numFailedTests + brokenFiles.length;
console.log(`${results.numPassedTests} passed, ${failed} failed${skipped}`);

// Builds dist: installs the tools if they are missing, compiles the kernels, then runs tsc.
// --if-stale does nothing when dist was built from the present sources; --kernels stops before tsc.
import { execSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const STAMP = 'node_modules/.cache/sparseflow-build';
const EMBEDDED = 'src/kernels/wasm/binary.generated.ts';
const VERSION = 'src/values/version.generated.ts';
const MAIN = 'dist/cli/main.js';
// Standard output stays free for `npm pack --json` and `npm start -- --json`.
const TO_STDERR = { stdio: ['ignore', 2, 2] };

function installIfMissing() {
  const { dependencies, devDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => fs.existsSync(`node_modules/${name}/package.json`))) return;
  console.error('Installing dependencies…');
  // The flags undo settings that an outer `npm install --global` or `npm pack --dry-run` passes down.
  execSync('npm ci --ignore-scripts --include=dev --global=false --dry-run=false', TO_STDERR);
}

function sourceDigest() {
  const sources = fs
    .readdirSync('src', { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.endsWith('.generated.ts'))
    .map((name) => path.join('src', name));
  const hash = createHash('sha256');
  for (const file of ['package.json', 'tsconfig.json', 'scripts/build.js', ...sources.sort()]) {
    hash.update(file).update(fs.readFileSync(file));
  }
  return hash.digest('hex');
}

async function compileKernels() {
  const { main } = await import('assemblyscript/asc');
  const flags =
    '-O3 --converge --enable simd --runtime stub --noAssert --use abort= --disableWarning 112';
  let binary;
  const { error } = await main(
    ['src/kernels/assembly/index.ts', '--outFile', 'kernels.wasm', ...flags.split(' ')],
    { stderr: process.stderr, writeFile: (_name, bytes) => void (binary = bytes) },
  );
  if (error) throw error;
  const base64 = Buffer.from(binary).toString('base64');
  fs.writeFileSync(EMBEDDED, `export const KERNELS_BASE64: string = '${base64}';\n`);
}

function embedVersion() {
  const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  fs.writeFileSync(VERSION, `export const VERSION: string = '${version}';\n`);
}

installIfMissing();
embedVersion();
const digest = sourceDigest();
const isFresh =
  [STAMP, EMBEDDED, MAIN].every((file) => fs.existsSync(file)) &&
  fs.readFileSync(STAMP, 'utf8') === digest;

if (process.argv.includes('--kernels')) {
  await compileKernels();
} else if (!isFresh || !process.argv.includes('--if-stale')) {
  console.error('Building sparseflow…');
  fs.rmSync(STAMP, { force: true });
  fs.rmSync('dist', { recursive: true, force: true });
  await compileKernels();
  const tsc = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], TO_STDERR);
  if (tsc.status !== 0) process.exit(1);
  fs.chmodSync(MAIN, 0o755);
  fs.mkdirSync(path.dirname(STAMP), { recursive: true });
  fs.writeFileSync(STAMP, digest);
}

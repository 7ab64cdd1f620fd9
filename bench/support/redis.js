import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';

/** A loopback port that nothing listens on. */
export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a program, and waits until it prints `words`. */
export function startUntil(words, program, argv) {
  const child = spawn(program, argv);
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => String(text).includes(words) && resolve(child));
    }
    child.on('error', reject).on('exit', () => reject(new Error(`${program} ended early`)));
  });
}

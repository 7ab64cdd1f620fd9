// SL0 on the blocks of an ECG, and the fitting of a Gaussian mixture to its windows.
import { fileURLToPath } from 'node:url';
import { blockDecoder, blockEncoder, blockMatrix, RandomStream, sparseModel } from 'sparseflow';
import { readSignals } from 'sparseflow/host';
import { fitMixture } from '../dist/kernels/mixture/fit.js';
import { completeWindows, windowsAt } from '../dist/kernels/mixture/windows.js';
import { runToEnd } from '../dist/kernels/steps.js';
import { runPeer } from './support/peer.js';
import { bestSeconds } from './support/timing.js';

const QUIET = { verbose: false, seed: 1 };
const SIGMA_MIN = 1e-3;
const WINDOW = 48;
const FIT = { components: 32, rounds: 30, floor: 0.1 };

export default async function* race() {
  const ecg = await readSignals(
    fileURLToPath(new URL('../examples/data/ecg-208.csv', import.meta.url)),
  );
  const counts = ecg.data.slice(0, 168 * 128).map((value) => Math.round(200 * value + 1024));

  const { phi } = blockMatrix().run({}, QUIET);
  for (const kron of [1, 8]) {
    const { model } = sparseModel({ kron, sigmaMin: SIGMA_MIN }).run({ phi }, QUIET);
    const { compressed, measurements } = blockEncoder().run({ signals: counts, model }, QUIET);
    const decode = () => blockDecoder().run({ compressed }, QUIET).signals;
    const arrays = { phi: phi.data, y: measurements.data, x: decode().data };
    const peer = runPeer('compression_sl0.py', arrays, phi.rows, kron, SIGMA_MIN);
    if (!(peer.error < 1e-9)) throw new Error(`the answers differ by ${peer.error}`);
    yield {
      work: `sl0 on ${measurements.rows} blocks, Kronecker ${kron}`,
      peer: 'NumPy, block by block',
      seconds: await bestSeconds(decode),
      peerSeconds: peer.seconds,
    };
  }

  const windows = windowsAt(counts, completeWindows(counts, WINDOW), WINDOW);
  const fit = () => runToEnd(fitMixture(windows, FIT, new RandomStream('bench')));
  const mixture = fit();
  const joined = (pick) => Float64Array.from(mixture.flatMap((component) => [...pick(component)]));
  const arrays = {
    windows: windows.data,
    weights: joined(({ weight }) => [weight]),
    means: joined(({ mean }) => mean),
    lowers: joined(({ lower }) => lower.data),
  };
  const peer = runPeer('compression_mixture.py', arrays, WINDOW, ...Object.values(FIT));
  // The starts differ, so the fits do; ours must be about as likely, in nats a sample.
  if (!(peer.ours > peer.theirs - 0.01)) {
    throw new Error(`our fit is worse: ${peer.ours} against ${peer.theirs}`);
  }
  yield {
    work: `mixture of ${FIT.components}, ${windows.rows} × ${WINDOW}, ${FIT.rounds} rounds`,
    peer: 'scikit-learn GaussianMixture',
    seconds: await bestSeconds(fit, 0, 2),
    peerSeconds: peer.seconds,
  };
}

import { DenseMatrix, omp, RandomStream } from 'sparseflow';
import { runPeer } from './support/peer.js';
import { gaussianMatrix, observe } from './support/problems.js';
import { bestSeconds } from './support/timing.js';

const BATCH = 1000;

export default async function* race() {
  for (const [rows, columns, sparsity] of [
    [64, 256, 8],
    [256, 1024, 30],
  ]) {
    const random = new RandomStream('bench', rows);
    const A = gaussianMatrix(random, rows, columns);
    const Y = DenseMatrix.from(
      Array.from({ length: BATCH }, () => observe(random, A, sparsity, 0.01)),
    );
    const solve = () => omp(A, Y, { sparsity });
    const peer = runPeer(
      'omp.py',
      { A: A.data, Y: Y.data, X: solve().x.data },
      rows,
      columns,
      sparsity,
    );
    if (!(peer.error < 1e-9)) throw new Error(`the answers differ by ${peer.error}`);
    const work = `omp ${rows} × ${columns}, ${sparsity} atoms, ${BATCH} times`;
    yield {
      work,
      peer: `scikit-learn ${peer.name}`,
      seconds: await bestSeconds(solve),
      peerSeconds: peer.seconds,
    };
  }
}

// AssemblyScript, compiled to WebAssembly SIMD by scripts/build.js.
// ../wasm/exports.ts gives the types of these functions to TypeScript.
export { factorCholesky, solveCholesky } from './cholesky';
export { gatherColumns, gatherSquare, mirrorLower } from './gather';
export { firstFreeByte, multiplyAdd } from './gemm';
export { multiplyTransposed, multiplyVector } from './gemv';
export { factorQr, reflect } from './householder';
export { dualityGap, penalty, scoreGroups } from './lasso/certificate';
export { gramScratchLength, solveOnGram } from './lasso/solve';
export { addScaled, dot } from './vector';

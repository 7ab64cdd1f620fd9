export { VERSION } from './version.generated.js';

/** What the numeric kernels run on, for reports. */
export const BACKEND = 'WebAssembly SIMD';

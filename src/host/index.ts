import { registerNodes } from '../graph/registry.js';
import { matrixReader, signalReader } from './nodes/readers.js';
import { matrixWriter, signalWriter } from './nodes/writers.js';

registerNodes(signalReader, matrixReader, signalWriter, matrixWriter);

export { matrixReader, matrixWriter, signalReader, signalWriter };
export type { Annotation, Recording } from '../values/recording.js';
export {
  readMatrix,
  readRecording,
  readSignals,
  type ReadMatrixOptions,
  type ReadSignalsOptions,
} from './files/read.js';
export type { WarningOptions } from './files/warnings.js';
export { writeMatrix, writeSignals } from './files/write.js';

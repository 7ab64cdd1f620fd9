// Importing this file lets graphs in JSON name every built-in node.
import { registerNodes } from '../graph/registry.js';
import '../index.js';
import * as nodes from './nodes/index.js';

registerNodes(...Object.values(nodes));

// Nx loads this on every command, so it must load no driver and no parser.
export {
  createNodes,
  createNodes as createNodesV2,
} from './inference/create-nodes';

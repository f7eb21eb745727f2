export { DEFAULT_CONTAINER_LIMITS, type ContainerLimits } from './limits.js';
export { type ContainerKind, sniff, type Sniffed } from './sniff.js';
export type { ContainerOptions, DocxFacts, FaultCode, Member } from './types.js';
export { openContainer } from './walk.js';

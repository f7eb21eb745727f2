export { DEFAULT_CONTAINER_LIMITS, type ContainerLimits } from './limits.js';
export type { ContainerOptions, Member } from './types.js';
export { openContainer } from './walk.js';

export { type Abuse, classOfClsid, knownAbuse } from './classes.js';
export { isOrdinaryEquation } from './equation.js';
export { readOleObject } from './object.js';
export { type PayloadType, payloadType } from './payload-type.js';
export type { CompoundFile, DecodeAnsi, Moniker, OleObject, OlePackage, OleString } from './types.js';

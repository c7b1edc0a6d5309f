export { diagnose } from './diagnose.ts';
export { excerpt } from './excerpt.ts';
export { exitCodeIn } from './exit-code.ts';
export { diagnosisOf } from './kinds.ts';
export type { Source } from './source.ts';

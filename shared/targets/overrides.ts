export { overridden } from '../config/overrides/merge.ts';

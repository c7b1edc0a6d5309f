import { DATA_RULES } from './data.ts';
import { DEPENDENCY_RULES } from './dependencies.ts';
import { CLUSTER_CODE_RULES, EMR_RULES } from './emr.ts';
import { ENGINE_RULES } from './engines.ts';
import { prefilterFor } from './prefilter.ts';
import { RESOURCE_RULES } from './resources.ts';
import type { Rule } from './rule.ts';

export interface Match {
  rule: Rule;
  /** Where in the text. */
  at: number;
}

// The first rule that matches wins.
const RULES = [EMR_RULES, RESOURCE_RULES, DEPENDENCY_RULES, DATA_RULES, ENGINE_RULES, CLUSTER_CODE_RULES].flat();

// Built on first use, since most functions that load this never read a log.
let mayMatch: ((text: string) => boolean) | undefined;

export function matchRule(text: string): Match | undefined {
  mayMatch ??= prefilterFor(RULES.flatMap((rule) => rule.texts));
  if (!mayMatch(text)) return undefined;
  for (const rule of RULES) {
    for (const wording of rule.texts) {
      const at = text.search(wording);
      if (at >= 0) return { rule, at };
    }
  }
  return undefined;
}

import type { Finding } from './classify.ts';
import type { Testimony } from './examine.ts';
import type { Standing } from './scanner.ts';
import type { Source } from './source.ts';

export interface Verdict {
  finding: Finding;
  source: string;
}

/** The finding that best explains the failure. */
export function verdictOn(testimonies: Testimony[]): Verdict | undefined {
  function from(role: Source['role'], ...standings: Standing[]): Verdict[] {
    return standings.flatMap((standing) =>
      testimonies.flatMap(({ name, role: its, findings }) => {
        const finding = findings[standing];
        return its === role && finding ? [{ finding, source: name }] : [];
      }),
    );
  }

  const reasons = from('reason', 'fatal', 'error', 'warning');
  const decisive = reasons.find(({ finding }) => finding.rule.weight === 'decisive');
  if (decisive) return decisive;

  const fatal = from('driver', 'fatal');
  const logged = from('driver', 'error', 'warning');
  const executors = from('executor', 'fatal', 'error', 'warning');
  // EMR's list of exceptions can hold ones that the job survived, so it does not overrule the driver's last words.
  const lastWords = fatal.some(({ finding }) => finding.rule.weight !== 'symptom') ? fatal : [...fatal, ...reasons];
  // Executors log errors in healthy runs too, so they are believed by themselves only when the driver's log is absent.
  const hasDriverLog = testimonies.some(({ role, lastLines }) => role === 'driver' && lastLines.length > 0);
  const best = clearest(lastWords) ?? clearest(from('driver', 'error')) ?? clearest(hasDriverLog ? logged : executors);
  if (best && isCause(best)) return best;

  if (best?.finding.rule.kind === 'capacity') return from('driver', 'error').find(isCause) ?? best;
  const isUnexplained = !best || best.finding.rule.weight === 'symptom';
  return (isUnexplained ? [...logged, ...executors].find(isExhaustion) : undefined) ?? best;
}

function clearest(verdicts: Verdict[]): Verdict | undefined {
  return verdicts.find(isCause) ?? verdicts.find(({ finding }) => finding.rule.kind !== 'unknown') ?? verdicts[0];
}

function isCause({ finding: { rule } }: Verdict): boolean {
  return rule.kind !== 'unknown' && rule.weight !== 'symptom';
}

function isExhaustion(verdict: Verdict): boolean {
  return isCause(verdict) && ['out-of-memory', 'disk-full'].includes(verdict.finding.rule.kind);
}

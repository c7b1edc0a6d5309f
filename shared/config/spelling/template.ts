import { quoted } from './suggestion.ts';

const PARAMETER = /^(?:params|dag_run\.conf|var\.value|job\.parameters)(?:\.get\(['"]|\[['"]|\.)([\w-]+)/;

/** Airflow's and Databricks' names, and the placeholder that comes nearest. The first match wins. */
const NEAREST: [RegExp, string][] = [
  [/^(\w+_)?ds(_nodash)?\b|^macros\.ds_|\|\s*ds|\.iso_date\b/, 'trigger.date'],
  [
    /^ts(_\w+)?\b|^(\w*execution_date|logical_date|data_interval_|start_(date|time)|job\.(start_|trigger\.)time)/,
    'trigger.time',
  ],
  [/^((dag_run|job|task|ti)\.)?run_id\b/, 'run.id'],
  [/^(dag\.dag_id|job[._](name|id))\b/, 'run.pipeline'],
];

export const OUR_PLACEHOLDERS = 'Placeholders are written as ${trigger.date}, ${run.id} or ${params.NAME}.';

function insteadOf(expression: string): string {
  const parameter = PARAMETER.exec(expression)?.[1];
  if (parameter) return `Write \${params.${parameter}}, and declare it under the pipeline's params.`;
  const nearest = NEAREST.find(([pattern]) => pattern.test(expression))?.[1];
  return nearest ? `The nearest placeholder is \${${nearest}}.` : OUR_PLACEHOLDERS;
}

/** What to write in place of a template such as {{ ds }}. */
export function templateAdvice(template: string): string {
  const advice = insteadOf(template.replace(/^\{\{[-\s]*/, ''));
  return `${quoted(template)} is another tool's template, which dropjar does not fill. ${advice}`;
}

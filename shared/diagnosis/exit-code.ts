const EXIT_CODE =
  /\b(?:exit ?(?:code|status)|return code|exited with(?: status| code)?)(?: is)?[ :=]{0,3}(-?\d{1,10})\b/gi;

/** The exit code in EMR's reason or in a step's controller log. */
export function exitCodeIn(text: string): number | undefined {
  // EMR Serverless gives the job's code first, then quotes exceptions that may hold the codes of executors.
  const [own = ''] = text.split('Last few exceptions', 1);
  let code: number | undefined;
  // A controller log repeats the step's arguments before it says how the step ended.
  for (const match of own.matchAll(EXIT_CODE)) code = Number(match[1]);
  return code;
}

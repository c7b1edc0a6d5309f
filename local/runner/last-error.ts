const EXCEPTION = /^(?:Exception in thread "[^"]*" |Caused by: )?((?:[\w$]+\.)*[\w$]*(?:Exception|Error)(?::.*)?)$/gm;

/** Spark sends a Python traceback to stdout, and that is what ended the job, whatever the JVM logged on stderr. */
export function lastError(output: { stdout: string; stderr: string }): string | undefined {
  const traceback = output.stdout.lastIndexOf('Traceback (most recent call last):');
  const fromPython = traceback < 0 ? undefined : lastException(output.stdout.slice(traceback));
  return fromPython ?? lastException(output.stderr) ?? lastException(output.stdout);
}

function lastException(text: string): string | undefined {
  return [...text.matchAll(EXCEPTION)].at(-1)?.[1];
}

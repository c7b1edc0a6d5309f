/** Sent to the default event bus when a run ends or is lost. Its detail is the run, with `stack` added. */
export const RUN_FINISHED = { source: 'dropjar', detailType: 'Run Finished' };

export const METRICS_NAMESPACE = 'dropjar';

/** The metric that counts the runs with each status. */
export const STATUS_METRICS = {
  SUCCEEDED: 'RunsSucceeded',
  FAILED: 'RunsFailed',
  CANCELLED: 'RunsCancelled',
  TIMED_OUT: 'RunsTimedOut',
  SKIPPED: 'RunsSkipped',
  LOST: 'RunsLost',
};

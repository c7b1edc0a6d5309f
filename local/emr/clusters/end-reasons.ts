export interface EndReason {
  code:
    | 'INTERNAL_ERROR'
    | 'VALIDATION_ERROR'
    | 'INSTANCE_FAILURE'
    | 'INSTANCE_FLEET_TIMEOUT'
    | 'BOOTSTRAP_FAILURE'
    | 'USER_REQUEST'
    | 'STEP_FAILURE'
    | 'ALL_STEPS_COMPLETED';
  message: string;
}

/** Ways in which a cluster dies before any step runs. */
export const LAUNCH_FAILURES = {
  capacity: {
    code: 'INSTANCE_FAILURE',
    message: 'Insufficient capacity: the requested instance type is not available in the requested Availability Zone.',
  },
  'bootstrap-timeout': {
    code: 'BOOTSTRAP_FAILURE',
    message: 'On the master instance (i-0123456789abcdef0), bootstrap action 1 timed out executing',
  },
  validation: { code: 'VALIDATION_ERROR', message: 'Service role EMR_DefaultRole has insufficient EC2 permissions' },
} satisfies Record<string, EndReason>;

export function isOrderly({ code }: EndReason): boolean {
  return code === 'USER_REQUEST' || code === 'ALL_STEPS_COMPLETED';
}

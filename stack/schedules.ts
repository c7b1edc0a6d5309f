import { seconds } from '../shared/config/duration.ts';
import { digest } from '../shared/names.ts';
import type { Blueprint } from './blueprint.ts';
import { type FunctionName, functionArn } from './functions.ts';
import { allow, role, trusting } from './permissions/role.ts';
import { arnOf, type Resource, type Resources } from './template.ts';

function schedule(name: FunctionName, expression: string, timezone: string, target: object): Resource {
  return {
    Type: 'AWS::Scheduler::Schedule',
    Properties: {
      ScheduleExpression: expression,
      ScheduleExpressionTimezone: timezone,
      FlexibleTimeWindow: { Mode: 'OFF' },
      Target: { Arn: functionArn(name), RoleArn: arnOf('SchedulerRole'), ...target },
    },
  };
}

function every(minutes: number): string {
  return `rate(${minutes} ${minutes === 1 ? 'minute' : 'minutes'})`;
}

export function schedules({ definition }: Blueprint): Resources {
  const ofPipelines: Resources = {};
  for (const [pipeline, { triggers }] of Object.entries(definition.pipelines)) {
    if (!triggers.schedule) continue;
    const { cron, rate = '', timezone } = triggers.schedule;
    // A logical id is letters and digits only, which would make `a-b` and `a_b` the same.
    const id = `Schedule${pipeline.replace(/[^A-Za-z0-9]/g, '')}${digest(pipeline).slice(0, 8)}`;
    ofPipelines[id] = schedule('on-schedule', cron ? `cron(${cron})` : every(seconds(rate) / 60), timezone, {
      Input: JSON.stringify({ pipeline, scheduledTime: '<aws.scheduler.scheduled-time>' }),
      RetryPolicy: { MaximumRetryAttempts: 185, MaximumEventAgeInSeconds: 86_400 },
      DeadLetterConfig: { Arn: arnOf('DeadLetters') },
    });
  }

  const forPipelines = [
    allow('lambda', ['InvokeFunction'], functionArn('on-schedule')),
    allow('sqs', ['SendMessage'], arnOf('DeadLetters')),
  ];
  return {
    ...ofPipelines,
    SweepSchedule: schedule('sweep', every(1), 'UTC', {
      Input: '{}',
      RetryPolicy: { MaximumRetryAttempts: 0, MaximumEventAgeInSeconds: 60 },
    }),
    ...role('SchedulerRole', {
      trust: trusting('scheduler.amazonaws.com'),
      statements: [
        allow('lambda', ['InvokeFunction'], functionArn('sweep')),
        ...(Object.keys(ofPipelines).length > 0 ? forPipelines : []),
      ],
    }),
  };
}

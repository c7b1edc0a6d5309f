import { SFN } from '@aws-sdk/client-sfn';
import { expect, it } from 'vitest';
import { createAudit } from '../permissions/audit.ts';
import { clientConfig } from '../transport/client-config.ts';
import { World } from '../world.ts';
import type { HandlerFor } from './deploy.ts';
import type { Template } from './intrinsics.ts';

const sfn = new SFN(clientConfig);
const arn = (logicalId: string) => ({ 'Fn::GetAtt': [logicalId, 'Arn'] });

function templateWaiting(Seconds: number): Template {
  const definition = JSON.stringify({ StartAt: 'Rest', States: { Rest: { Type: 'Wait', Seconds, End: true } } });
  const Resource = {
    'Fn::Sub': 'arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:stateMachine:${Run.Name}',
  };
  const Statement = [{ Effect: 'Allow', Action: ['states:StartExecution', 'states:ListExecutions'], Resource }];
  const resources = {
    Jars: ['S3::Bucket', { NotificationConfiguration: { EventBridgeConfiguration: { EventBridgeEnabled: true } } }],
    Run: ['StepFunctions::StateMachine', { DefinitionString: { 'Fn::Join': ['', [definition]] } }],
    Policy: ['IAM::ManagedPolicy', { PolicyDocument: { Statement } }],
    Role: ['IAM::Role', { ManagedPolicyArns: [{ Ref: 'Policy' }] }],
    Start: ['Lambda::Function', { Role: arn('Role'), Environment: { Variables: { MACHINE: { Ref: 'Run' } } } }],
    Upload: [
      'Events::Rule',
      { EventPattern: { detail: { bucket: { name: [{ Ref: 'Jars' }] } } }, Targets: [{ Arn: arn('Start') }] },
    ],
    Hourly: [
      'Scheduler::Schedule',
      { ScheduleExpression: 'rate(1 hour)', Target: { Arn: arn('Start'), Input: '"<aws.scheduler.scheduled-time>"' } },
    ],
  } as const;
  const entries = Object.entries(resources).map(([id, [type, Properties]]) => [
    id,
    { Type: `AWS::${type}`, Properties },
  ]);
  return { Resources: Object.fromEntries(entries) };
}

const handlerFor: HandlerFor =
  ({ environment }) =>
  async (event) =>
    event.detail && sfn.startExecution({ stateMachineArn: environment.MACHINE, name: event.detail.object.key });

it('runs 1,000 uploads at once, each delivered twice, under the role of the template', async () => {
  const world = new World({ seed: 1 });
  const stack = world.deploy(templateWaiting(60), handlerFor);
  world.hooks.delivery = () => [0, 5000];
  for (let n = 0; n < 1000; n++) world.s3.bucket(stack.nameOf('Jars')).put(`jar-${n}`, 'code');
  await world.loop.runUntilIdle();
  const statuses = [...world.states.executions.values()].map(({ status }) => status);
  expect([statuses, world.calls.length]).toEqual([Array(1000).fill('SUCCEEDED'), 2000]);
  const audit = createAudit(stack.roles);
  expect(world.calls.flatMap((call) => audit.check(call, world.lookUps))).toEqual([]);
  expect(audit.unused()).toMatchObject([{ role: 'Role', action: 'states:ListExecutions' }]);
});

it('leaves a running execution its definition, and a schedule its rhythm, on a redeploy', async () => {
  const world = new World({ seed: 1 });
  world.deploy(templateWaiting(7200), handlerFor);
  const old = world.states.start('stack-Run');
  await world.loop.runFor(1_800_000);
  world.deploy(templateWaiting(1), handlerFor);
  const fresh = world.states.start('stack-Run');
  await world.loop.runFor(3_600_000);
  expect([old.status, fresh.status]).toEqual(['RUNNING', 'SUCCEEDED']);
  expect(world.lambda.invocations.map(({ event }) => event)).toEqual(['2026-01-01T00:00:00Z', '2026-01-01T01:00:00Z']);
});

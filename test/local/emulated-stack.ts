import { CloudFormationClient, CreateStackCommand, waitUntilStackCreateComplete } from '@aws-sdk/client-cloudformation';
import { CreateBucketCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { strToU8, zipSync } from 'fflate';

export const ROLE = 'arn:aws:iam::000000000000:role/test';
export const FUNCTION = 'arn:aws:lambda:us-east-1:000000000000:function:probe';
export const QUEUE = 'arn:aws:sqs:us-east-1:000000000000:seen';

// An ES module with a chunk that is loaded on demand, like the real bundles.
const CODE = {
  'index.mjs': `export const handler = async (event) => (await import('./chunks/work.mjs')).work(event);`,
  'chunks/work.mjs': `export function work(event) {
    const name = event.failWith ?? event.detail?.failWith;
    if (name) throw Object.assign(new Error('as asked'), { name });
    return { node: process.execPath, env: process.env };
  }`,
};

const rule = (pattern: object, target: string): object => ({
  Type: 'AWS::Events::Rule',
  Properties: { EventPattern: pattern, Targets: [{ Id: 'target', Arn: target }] },
});

/** A function, and a queue that receives its dead letters and the events of S3, Step Functions and EMR. */
export const PROBES = {
  Queue: { Type: 'AWS::SQS::Queue', Properties: { QueueName: 'seen' } },
  Function: {
    Type: 'AWS::Lambda::Function',
    Properties: {
      FunctionName: 'probe',
      Runtime: 'nodejs24.x',
      Handler: 'index.handler',
      Role: ROLE,
      Timeout: 60,
      Code: { S3Bucket: 'code', S3Key: 'probe.zip' },
    },
  },
  DeadLetters: {
    Type: 'AWS::Lambda::EventInvokeConfig',
    Properties: {
      FunctionName: { Ref: 'Function' },
      Qualifier: '$LATEST',
      MaximumRetryAttempts: 0,
      DestinationConfig: { OnFailure: { Destination: { 'Fn::GetAtt': ['Queue', 'Arn'] } } },
    },
  },
  ToQueue: rule({ source: ['aws.s3', 'aws.states', 'aws.emr-serverless'] }, QUEUE),
  ToFunction: rule({ source: ['test'] }, FUNCTION),
  Bucket: {
    Type: 'AWS::S3::Bucket',
    Properties: {
      BucketName: 'versioned',
      VersioningConfiguration: { Status: 'Enabled' },
      NotificationConfiguration: { EventBridgeConfiguration: { EventBridgeEnabled: true } },
    },
  },
};

export async function uploadProbeCode(endpoint: string): Promise<void> {
  const s3 = new S3Client({ endpoint });
  const Body = zipSync(Object.fromEntries(Object.entries(CODE).map(([name, text]) => [name, strToU8(text)])));
  await s3.send(new CreateBucketCommand({ Bucket: 'code' }));
  await s3.send(new PutObjectCommand({ Bucket: 'code', Key: 'probe.zip', Body }));
}

export async function deploy(endpoint: string, StackName: string, Resources: object): Promise<void> {
  const client = new CloudFormationClient({ endpoint });
  await client.send(new CreateStackCommand({ StackName, TemplateBody: JSON.stringify({ Resources }) }));
  await waitUntilStackCreateComplete({ client, maxWaitTime: 120, minDelay: 0.2, maxDelay: 1 }, { StackName });
}

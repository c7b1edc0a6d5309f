import { GetBucketLocationCommand, GetBucketNotificationConfigurationCommand, S3Client } from '@aws-sdk/client-s3';
import { ignoring } from '../../shared/errors.ts';
import { type Check, failed, type Patient, passed, type Verdict } from './check.ts';

/** For a bucket that the stack does not make. With either fault, an upload starts nothing and nothing says so. */
export function bucketChecks(patient: Patient): Check[] {
  const { storage, pipelines } = patient.definition;
  const { bucket } = storage;
  if (!bucket) return [];
  const takesUploads = Object.values(pipelines).some(({ triggers }) => triggers.upload);
  return [
    { name: `Bucket ${bucket}`, run: () => location(patient, bucket) },
    ...(takesUploads ? [{ name: `EventBridge on ${bucket}`, run: () => events(patient, bucket) }] : []),
  ];
}

async function location({ aws, region }: Patient, Bucket: string): Promise<Verdict> {
  const reply = await aws(S3Client).send(new GetBucketLocationCommand({ Bucket })).catch(ignoring('NoSuchBucket'));
  if (!reply) return failed('It does not exist.', 'Create it, or leave storage.bucket out and the stack makes one.');
  // S3 has older names for its two oldest Regions.
  const found = reply.LocationConstraint === 'EU' ? 'eu-west-1' : reply.LocationConstraint || 'us-east-1';
  return found === region
    ? passed(`It is in ${found}.`)
    : failed(`It is in ${found}, and its events never reach a stack in ${region}.`, `Deploy with --region ${found}.`);
}

async function events({ aws }: Patient, Bucket: string): Promise<Verdict> {
  const { EventBridgeConfiguration } = await aws(S3Client).send(
    new GetBucketNotificationConfigurationCommand({ Bucket }),
  );
  return EventBridgeConfiguration
    ? passed('It is on.')
    : failed(
        'It is off, so an upload starts no run.',
        "Turn it on in the S3 console, under the bucket's Properties, Amazon EventBridge. It takes about five minutes to start.",
      );
}

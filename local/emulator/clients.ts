import { ECRClient } from '@aws-sdk/client-ecr';
import { EventBridgeClient } from '@aws-sdk/client-eventbridge';
import { S3Client } from '@aws-sdk/client-s3';
import { CREDENTIALS, REGION } from '../environment.ts';

export interface EmulatorClients {
  s3: S3Client;
  events: EventBridgeClient;
  ecr: ECRClient;
}

export function connectTo(endpoint: string): EmulatorClients {
  // Each of these would otherwise come from the user's profile.
  const config = {
    endpoint,
    region: REGION,
    credentials: CREDENTIALS,
    defaultsMode: 'legacy',
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
  } as const;
  return {
    s3: new S3Client({ ...config, forcePathStyle: true, requestChecksumCalculation: 'WHEN_REQUIRED' }),
    events: new EventBridgeClient(config),
    ecr: new ECRClient(config),
  };
}

export interface Place {
  account: string;
  region: string;
}

/** Where the simulated stack is deployed. */
export const HOME: Place = { account: '123456789012', region: 'us-east-1' };

export function partitionOf({ region }: Place): string {
  if (region.startsWith('cn-')) return 'aws-cn';
  if (region.startsWith('eusc-')) return 'aws-eusc';
  return region.startsWith('us-gov-') ? 'aws-us-gov' : 'aws';
}

export const arnOf = (service: string, resource: string, place: Place = HOME) =>
  `arn:${partitionOf(place)}:${service}:${place.region}:${place.account}:${resource}`;

/** The name in the ARN of a function, state machine, queue or topic. A bare name is returned as it is. */
export const nameIn = (arn: string) => arn.slice(arn.lastIndexOf(':') + 1);

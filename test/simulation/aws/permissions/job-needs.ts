import { arnOf } from '../place.ts';
import type { Input } from '../wire/call.ts';
import { type CheckedCall, type LookUps, type Need, valuesOf } from './need.ts';
import { reading, writing } from './s3-needs.ts';

// Which of a job's arguments are data is its own affair. What is named like code, the engine has to fetch.
const CODE = /s3[an]?:\/\/[^/\s]+\/[^\s,#"]+\.(?:jar|py|zip|whl|sh|sql|hql|yml|gz|tgz)(?=[\s,#"])/g;
const FOLDER_SETTINGS = /^(logUri|hive\.exec\.scratchdir|hive\.metastore\.warehouse\.dir)$/i;

function objectAt(uri: string): Input {
  const [, Bucket, Key] = /^\w+:\/\/([^/]+)\/?(.*)$/s.exec(uri);
  return { Bucket, Key };
}

/** What the role of a job does because of this part of a request: it reads code, writes logs and asks Glue. */
export function jobNeeds(call: CheckedCall, request: Input, lookUps: LookUps): Need[] {
  const text = JSON.stringify(request);
  const place = { ...call, outcome: undefined, operation: 'GetObject' };
  const folders = valuesOf(request, FOLDER_SETTINGS).filter((uri) => uri.startsWith('s3'));
  const usesGlue = text.includes('AWSGlueDataCatalogHiveClientFactory') || request.jobDriver?.hive;
  return [
    ...(text.match(CODE) ?? []).flatMap((uri) => reading(place, objectAt(uri), lookUps)),
    ...folders.flatMap((uri) =>
      writing({ ...place, input: objectAt(uri.replace(/\/?$/, '/file')) }, lookUps, 'GenerateDataKey'),
    ),
    ...(usesGlue ? ['catalog', 'database/default'] : []).map((resource) => ({
      action: 'glue:GetDatabase',
      resource: arnOf('glue', resource, call),
    })),
  ];
}

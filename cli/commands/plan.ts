import { stringify } from 'yaml';
import { loadDefinition } from '../../shared/config/load.ts';
import { folderAt } from '../../shared/config/storage.ts';
import { diagnosisOf } from '../../shared/diagnosis/kinds.ts';
import { RunFailure } from '../../shared/errors.ts';
import { digest } from '../../shared/names.ts';
import { readManualInput } from '../../shared/runs/manual-input.ts';
import { newRun } from '../../shared/runs/opening.ts';
import { makePlan } from '../../shared/runs/planning.ts';
import type { Trigger } from '../../shared/runs/run.ts';
import { type Request, requestsOf } from '../../shared/targets/preview.ts';
import { subjectOf } from '../../shared/targets/subject.ts';
import { stackNameOf } from '../../stack/blueprint.ts';
import { offlineRegion } from '../account/offline-region.ts';
import { UsageError } from '../errors.ts';
import { NotingStore } from '../plan/noting-store.ts';
import { placeholderStack } from '../plan/placeholders.ts';
import { sampleKey } from '../plan/sample-key.ts';
import { answer } from '../terminal/output.ts';
import { indented, plain, styled } from '../terminal/text.ts';
import { definitionPath, type GlobalOptions, type Params } from '../usage/options.ts';

interface Options extends GlobalOptions {
  upload?: string;
  param?: Params;
}

export default async function plan(options: Options, name: string): Promise<void> {
  const definition = loadDefinition(definitionPath(options));
  const stack = placeholderStack(definition, stackNameOf(definition, options.stage), offlineRegion(options));
  const input = { pipeline: name, params: options.param, artifact: options.upload };
  const { pipeline, params, artifact } = readManualInput(input, definition, stack.bucket);

  const time = Date.now();
  // Only a manual start can override parameters.
  const trigger: Trigger =
    artifact === undefined || options.param
      ? { kind: 'manual', time, params, artifact }
      : { kind: 'upload', time, upload: { key: artifact } };
  const run = newRun(digest(stack.name, input), name, pipeline, trigger, time);
  const store = new NotingStore(folderAt(definition.storage.staging, stack.bucket));

  try {
    const findUpload = async (pattern: string): Promise<{ key: string }> => ({ key: artifact ?? sampleKey(pattern) });
    const made = await makePlan({ definition, pipeline, stack, run, store, findUpload });
    const requests = [...store.requests, ...(await requestsOf(subjectOf(stack, run, made)))];
    answer(options, { requests }, requests.flatMap(linesOf));
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    throw new UsageError(error.message, error.overrides.advice ?? diagnosisOf(error.kind, error.message).advice);
  }
}

function linesOf({ service, operation, input }: Request): string[] {
  const yaml = stringify(input, { lineWidth: 0, aliasDuplicateObjects: false });
  return [styled('bold', `${service} ${operation}`), indented(plain(yaml))];
}

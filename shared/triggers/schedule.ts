import { object, string } from 'zod/mini';
import { pipelineNamed } from '../config/pipeline.ts';
import type { Definition } from '../config/schema/definition.ts';
import { InvalidInput } from '../errors.ts';
import { startRun } from '../runs/opening.ts';
import type { Services } from '../services.ts';
import { parseEvent, timeIn } from './event.ts';

const Firing = object({ pipeline: string(), scheduledTime: string() });

/** Scheduler's own execution id changes with each delivery, so the scheduled time is what tells firings apart. */
export async function onSchedule(event: unknown, services: Services, definition: Definition): Promise<void> {
  const { pipeline: name, scheduledTime } = parseEvent(Firing, event);
  const pipeline = pipelineNamed(definition, name);
  if (!pipeline) throw new InvalidInput(`A schedule fired for ${name}, which is not deployed.`);
  const time = timeIn(scheduledTime);
  await startRun(services, name, pipeline, { kind: 'schedule', time }, [time]);
}

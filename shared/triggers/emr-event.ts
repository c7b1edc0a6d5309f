import { object, string, union } from 'zod/mini';
import { tellJobNews } from '../ledger/job-news.ts';
import { wake } from '../runs/signals.ts';
import type { Services } from '../services.ts';
import { parseEvent } from './event.ts';

const StateChange = object({
  detail: union([object({ jobRunId: string(), state: string() }), object({ stepId: string(), state: string() })]),
});

const ENDED = ['SUCCESS', 'COMPLETED', 'FAILED', 'CANCELLED', 'INTERRUPTED'];

/** An event only says when to look. What the run reports comes from the poll that follows. */
export async function onEmrEvent(event: unknown, services: Services): Promise<void> {
  const { detail } = parseEvent(StateChange, event);
  const news = ENDED.includes(detail.state) ? 'ended' : detail.state === 'RUNNING' ? 'ran' : undefined;
  const jobId = 'jobRunId' in detail ? detail.jobRunId : detail.stepId;
  const { runId } = await tellJobNews(services.table, jobId, news, services.clock.now());
  if (!runId || news !== 'ended') return;
  services.log.appendKeys({ runId });
  await wake(services, runId);
  services.log.info('Run woken', { state: detail.state });
}

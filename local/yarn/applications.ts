import { z } from 'zod';

const Application = z.object({
  id: z.string(),
  name: z.string(),
  user: z.string(),
  queue: z.string(),
  applicationType: z.string(),
  state: z.string(),
  finalStatus: z.string(),
});
export type Application = z.infer<typeof Application>;

// An empty list is {"apps":{}}.
const Listing = z.object({ apps: z.object({ app: z.array(Application).default([]) }) });

/** Asks the ResourceManager at `url`, which is the real one or the stand-in. */
export async function listApplications(url: string, filters: Record<string, string> = {}): Promise<Application[]> {
  const response = await request(`${url}/ws/v1/cluster/apps?${new URLSearchParams(filters)}`);
  return Listing.parse(await response.json()).apps.app;
}

export async function killApplication(url: string, id: string): Promise<void> {
  const change = { method: 'PUT', headers: { 'content-type': 'application/json' }, body: '{"state":"KILLED"}' };
  await request(`${url}/ws/v1/cluster/apps/${encodeURIComponent(id)}/state?user.name=hadoop`, change);
}

async function request(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`The ResourceManager answered ${response.status}: ${await response.text()}`);
  return response;
}

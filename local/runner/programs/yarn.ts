import { z } from 'zod';
import type { Launch, Site } from '../launch.ts';

const App = z.object({
  id: z.string(),
  name: z.string().default(''),
  applicationType: z.string().default(''),
  user: z.string().default('hadoop'),
  queue: z.string().default('default'),
  state: z.string(),
  finalStatus: z.string().default('UNDEFINED'),
});
// The ResourceManager says null where an empty list would do.
const Listing = z.object({ apps: z.object({ app: z.array(App).default([]) }).nullable() });

const LISTED_BY_DEFAULT = 'SUBMITTED,ACCEPTED,RUNNING';
const COLUMNS = ['Application-Id', 'Application-Name', 'Application-Type', 'User', 'Queue', 'State', 'Final-State'];

export async function yarn([command, ...args]: string[], site: Site): Promise<Launch> {
  const apps = `${site.endpoints.emr}/ws/v1/cluster/apps`;
  const action =
    command === 'application' || command === 'app' ? ACTIONS.find(([flag]) => args.includes(flag)) : undefined;
  if (!action) throw new Error('The local stack has only `yarn application -list` and `yarn application -kill`.');
  return { program: 'printf', args: ['%s\\n', ...(await action[1](apps, args))] };
}

const ACTIONS = [
  ['-list', list],
  ['-kill', kill],
] as const;

async function list(apps: string, args: string[]): Promise<string[]> {
  const tags = valuesOf('-appTags', args).join(',');
  const states = (valuesOf('-appStates', args).join(',') || LISTED_BY_DEFAULT).toUpperCase().split(',');
  const response = await request(tags ? `${apps}?${new URLSearchParams({ applicationTags: tags })}` : apps);
  const all = Listing.parse(await response.json()).apps?.app ?? [];
  const rows = all
    .filter((app) => states.includes('ALL') || states.includes(app.state))
    .map((app) => [app.id, app.name, app.applicationType, app.user, app.queue, app.state, app.finalStatus]);
  return [
    `Total number of applications (application-types: [], states: [${states.join(', ')}] and tags: [${tags}]):${rows.length}`,
    ...[COLUMNS, ...rows].map((row) => row.map((cell) => cell.padStart(20)).join('\t')),
  ];
}

async function kill(apps: string, args: string[]): Promise<string[]> {
  const ids = valuesOf('-kill', args);
  if (ids.length === 0) throw new Error('Missing argument for option: kill');
  const change = { method: 'PUT', headers: { 'content-type': 'application/json' }, body: '{"state":"KILLED"}' };
  for (const id of ids) await request(`${apps}/${encodeURIComponent(id)}/state`, change);
  return ids.map((id) => `Killing application ${id}`);
}

async function request(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`The ResourceManager answered ${response.status}: ${await response.text()}`);
  return response;
}

function valuesOf(option: string, args: string[]): string[] {
  const rest = args.includes(option) ? args.slice(args.indexOf(option) + 1) : [];
  const next = rest.findIndex((word) => word.startsWith('-'));
  return next < 0 ? rest : rest.slice(0, next);
}

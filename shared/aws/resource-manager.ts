const LIVE_STATES = 'NEW,NEW_SAVING,SUBMITTED,ACCEPTED,RUNNING';
const TIMEOUT = 3_000;

interface Listing {
  apps?: { app?: { id: string; applicationTags?: string }[] } | null;
}

/** Kills the YARN applications with this tag. Gives how many there were, or undefined if YARN cannot be reached. */
export async function killByTag(address: string, tag: string): Promise<number | undefined> {
  const call = async (path: string, init?: RequestInit): Promise<Response> => {
    const response = await fetch(`http://${address}/ws/v1/cluster/apps${path}`, {
      ...init,
      signal: AbortSignal.timeout(TIMEOUT),
    });
    if (!response.ok) throw new Error(`The ResourceManager answered ${response.status}`);
    return response;
  };

  try {
    const query = new URLSearchParams({ applicationTags: tag, states: LIVE_STATES });
    const listing: Listing = JSON.parse(await (await call(`?${query}`)).text());
    // YARN keeps tags in lower case. Checking them here guards against a server that ignores the filter.
    const ours = (listing.apps?.app ?? []).filter((app) => app.applicationTags?.split(',').includes(tag.toLowerCase()));
    for (const { id } of ours) {
      await call(`/${encodeURIComponent(id)}/state?user.name=hadoop`, {
        method: 'PUT',
        headers: { 'content-type': 'application/json' },
        body: '{"state":"KILLED"}',
      });
    }
    return ours.length;
  } catch {
    return undefined;
  }
}

import { startLocalAws } from '../../local/index.ts';

const { endpoint } = await startLocalAws({ progress: () => {} });
console.log(endpoint);

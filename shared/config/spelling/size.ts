import type { Spelling } from './spelling.ts';

export function spellCpu(written: string): Spelling {
  const [, amount] = /^([1-9]\d{0,6})\s*(?:v?cpus?)?$/i.exec(written.trim()) ?? [];
  return amount ? `${amount} vCPU` : { refused: 'Write a whole number of vCPUs, such as 4 vCPU.' };
}

export function spellGigabytes(written: string): Spelling {
  const [, amount] = /^([1-9]\d{0,8})\s*(?:gb?)?$/i.exec(written.trim()) ?? [];
  return amount ? `${amount} GB` : { refused: 'Write a whole number of gigabytes, such as 16 GB.' };
}

export function spellFlinkMemory(written: string): Spelling {
  const [, amount, unit] = /^([1-9]\d{0,8})\s*(?:([mg])(?:i?b)?)?$/.exec(written.trim().toLowerCase()) ?? [];
  if (!amount) return { refused: 'Write a whole number of megabytes or gigabytes, such as 2048m or 4g.' };
  return unit
    ? `${amount}${unit}`
    : { refused: `Flink would read ${amount} as bytes. Write ${amount}m or ${amount}g.` };
}

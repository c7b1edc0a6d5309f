export function logFolder(logUri: string | undefined, path: string): string | undefined {
  return logUri ? `${logUri.replace(/^s3[an]:/, 's3:').replace(/\/+$/, '')}/${path}/` : undefined;
}

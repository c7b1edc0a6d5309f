import { createHash } from 'node:crypto';
import { DescribeImagesCommand, type ECRClient } from '@aws-sdk/client-ecr';

const IMAGE_URI = /^[^/]+\/(?<repositoryName>[^:@]+)(?::(?<imageTag>[^@]+))?(?:@(?<digest>.+))?$/;
const NOT_PUSHED = ['RepositoryNotFoundException', 'ImageNotFoundException'];

/** An image that was never pushed gets a stable, made-up digest, so that a demo needs no Docker. */
export async function resolveImage(ecr: ECRClient, imageUri: string): Promise<string> {
  const { repositoryName, imageTag = 'latest', digest } = IMAGE_URI.exec(imageUri)?.groups ?? {};
  const known = digest ?? (repositoryName && (await pushedDigest(ecr, repositoryName, imageTag)));
  return known || `sha256:${createHash('sha256').update(imageUri).digest('hex')}`;
}

async function pushedDigest(ecr: ECRClient, repositoryName: string, imageTag: string): Promise<string | undefined> {
  try {
    const { imageDetails } = await ecr.send(new DescribeImagesCommand({ repositoryName, imageIds: [{ imageTag }] }));
    return imageDetails?.[0]?.imageDigest;
  } catch (error) {
    if (error instanceof Error && NOT_PUSHED.includes(error.name)) return undefined;
    throw error;
  }
}

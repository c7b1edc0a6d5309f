import type { Input } from '../wire/call.ts';
import { AwsError, Unsupported } from '../wire/errors.ts';
import { serviceOf } from '../wire/reply.ts';

function parseUri(uri: string) {
  const [, repositoryName = '', imageTag, imageDigest] = /^[^/]+\/([^:@]+)(?::([^@]+))?(?:@(.+))?$/.exec(uri) ?? [];
  return { repositoryName, imageTag: imageTag ?? 'latest', imageDigest };
}

export function createEcr() {
  /** For each repository, the digest that each tag or digest names. */
  const repositories = new Map<string, Map<string, string>>();

  const service = serviceOf({
    DescribeImages({ repositoryName, imageIds }: Input) {
      if (!imageIds) throw new Unsupported('DescribeImages without imageIds');
      const images = repositories.get(repositoryName);
      if (!images)
        throw new AwsError('RepositoryNotFoundException', `The repository '${repositoryName}' does not exist`);
      const imageDetails = imageIds.map((id: Input) => {
        const imageDigest = images.get(id.imageDigest ?? id.imageTag);
        if (!imageDigest)
          throw new AwsError('ImageNotFoundException', `The image ${JSON.stringify(id)} does not exist`);
        const imageTags = [...images.keys()].filter((name) => name !== imageDigest && images.get(name) === imageDigest);
        return { repositoryName, imageDigest, imageTags };
      });
      return { imageDetails };
    },
  });

  return {
    service,
    /** Points the URI's tag at a digest. */
    push(uri: string, digest: string): void {
      const { repositoryName, imageTag } = parseUri(uri);
      const images = repositories.get(repositoryName) ?? new Map<string, string>();
      repositories.set(repositoryName, images.set(imageTag, digest).set(digest, digest));
    },
    async resolveImage(uri: string): Promise<string | undefined> {
      const { repositoryName, imageTag, imageDigest } = parseUri(uri);
      return repositories.get(repositoryName)?.get(imageDigest ?? imageTag);
    },
  };
}

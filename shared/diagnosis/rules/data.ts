import type { Rule } from './rule.ts';

/** Reaching the data. */
export const DATA_RULES: Rule[] = [
  {
    kind: 'throttled',
    texts: [
      /\bSlow ?Down\b|reduce your request rate|Rate exceeded/,
      /ThrottlingException|ThrottledException|TooManyRequestsException|RequestLimitExceeded|ProvisionedThroughputExceeded/,
      /Status Code: (?:429|503)\b/,
    ],
  },
  {
    kind: 'access-denied',
    texts: [/Access denied for user|password authentication failed|Login failed for user/],
    advice: 'The database refused the login. Check the user, the password and its grants.',
  },
  {
    kind: 'access-denied',
    texts: [/AccessControlException|Permission denied|\bPermissionError: \[Errno/],
    advice:
      'The file system refused the job. Check the owner and mode of the path, or use one that the user hadoop may write.',
  },
  {
    kind: 'access-denied',
    texts: [
      /Access ?Denied|[Aa]ccess is denied|not authorized to perform|Insufficient Lake Formation permission/,
      /Status Code: 403\b|\b403 Forbidden|\(403\) when calling|PermissionError: Forbidden/,
      /InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|Unable to (?:load AWS|locate) credentials|NoAuthWithAWS/,
    ],
  },
  {
    kind: 'missing-input',
    texts: [
      /[Pp]ath does not exist|PATH_NOT_FOUND|InvalidInputException|Unable to infer schema|Input Pattern.{0,300} matches 0 files/,
      // Spark's own scratch files go missing when an executor does, which is no fault of the input.
      /FileNotFound(?:Exception|Error)(?!.{0,300}(?:blockmgr-|__spark_))|NoSuchFileException(?!.{0,300}blockmgr-)/,
      /NoSuch(?:Key|Bucket)\b|specified (?:key|bucket) does not exist|\(404\) when calling|JAR file does not exist/,
      /(?:TABLE_OR_VIEW|SCHEMA)_NOT_FOUND|Table (?:or view )?not found|NoSuchTableException|NoSuchDatabaseException/,
      /Database (?:\S{1,200} )?(?:not found|does not exist)|can't open file '/,
    ],
  },
  {
    kind: 'configuration',
    texts: [/FileAlreadyExistsException|PATH_ALREADY_EXISTS|(?:path|Output directory) \S{1,1000} already exists/],
    advice: 'The output is already there. Put ${run.id} in the output path, or have the job overwrite it.',
  },
  {
    kind: 'configuration',
    texts: [/Timeout waiting for connection from pool/],
    advice: 'Raise spark.hadoop.fs.s3.maxConnections, and close every S3 stream that the job opens.',
  },
  {
    kind: 'configuration',
    texts: [
      /UnknownHostException|Connect to \S{1,200} .{0,300}failed: [Cc]onnect timed out|ConnectTimeoutError|EndpointConnectionError/,
    ],
    advice:
      "Check the host name, and that the job's subnet and security groups can reach it, through a NAT gateway or a VPC endpoint.",
  },
];

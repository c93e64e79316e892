// Signs in to EMR Serverless with AWS's own signer. To use it:
// npm install @smithy/signature-v4 @aws-crypto/sha256-js @aws-sdk/credential-providers
import { Sha256 } from '@aws-crypto/sha256-js';
import { SignatureV4, type SignatureV4Init } from '@smithy/signature-v4';
import type { ConnectOptions } from 'typespark';

export interface EmrServerless {
  readonly region: string;
  /** The IAM role that the session runs as. Whoever signs needs `iam:PassRole` for it. */
  readonly executionRoleArn: string;
  /** Such as `fromNodeProviderChain()` of `@aws-sdk/credential-providers`. */
  readonly credentials: SignatureV4Init['credentials'];
}

/** Use it as `Spark.connect(url, 'Orders', emrServerless({ region, executionRoleArn, credentials }))`. */
export function emrServerless({
  region,
  executionRoleArn,
  credentials,
}: EmrServerless): ConnectOptions {
  const signer = new SignatureV4({
    service: 'emr-serverless',
    region,
    credentials,
    sha256: Sha256,
  });
  return {
    config: { 'emr-serverless.session.executionRoleArn': executionRoleArn },
    async signRequest({ method, url, body }) {
      const { protocol, host, hostname, pathname, searchParams } = new URL(url);
      const query = Object.fromEntries(searchParams);
      // Only the host is signed, since a proxy may change other headers.
      const request = {
        method,
        protocol,
        hostname,
        path: pathname,
        query,
        headers: { host },
        body,
      };
      const { headers } = await signer.sign(request);
      // Every signed header is hidden in errors, and the host is no secret.
      return Object.fromEntries(Object.entries(headers).filter(([name]) => name !== 'host'));
    },
  };
}

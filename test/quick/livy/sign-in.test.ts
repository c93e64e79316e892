import { createHmac } from 'node:crypto';
import { ClientSecretCredential } from '@azure/identity';
import aws4 from 'aws4';
import { expect } from 'chai';
import { emrServerless } from '../../../examples/aws-sign-in.js';
import { entraId, FABRIC } from '../../../examples/azure-sign-in.js';
import { jsonBody, LivyClient } from '../../../runtime/livy/livy-client.js';
import { httpServer, type Received } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';

const REQUESTS = [
  { method: 'POST', path: '/sessions', content: jsonBody({ name: 'é 😀' }) },
  { method: 'GET', path: '/sessions', query: { from: 20, size: 5 } },
  { method: 'GET', path: '/sessions/my%20name' },
  { method: 'POST', path: '/sessions/0/statements/1/cancel' },
  { method: 'DELETE', path: '/sessions/0' },
] as const;

describe('the example that signs in to AWS', () => {
  const credentials = {
    accessKeyId: 'AKIDEXAMPLE',
    secretAccessKey: 'example',
    sessionToken: 'token',
  };
  const scope = { region: 'eu-west-1', executionRoleArn: 'arn:aws:iam::000000000000:role/spark' };

  /** Signs what arrived all over again, with a library that is not AWS's. */
  function isSigned({ method, path, headers, body }: Received): boolean {
    const names = /SignedHeaders=([^,]+)/.exec(headers.authorization ?? '')?.[1].split(';') ?? [];
    const signed = Object.fromEntries(names.map(name => [name, headers[name]]));
    const request = {
      method,
      path,
      body,
      headers: signed,
      service: 'emr-serverless',
      region: scope.region,
    };
    const signer = new aws4.RequestSigner({ ...request, doNotModifyHeaders: true }, credentials);
    signer.datetime = headers['x-amz-date'];
    signer.prepareRequest();
    return names.includes('host') && signer.authHeader() === headers.authorization;
  }

  it('passes a verifier with every kind of request, and fails it with another key', async () => {
    await using emr = await httpServer(request => ({ status: isSigned(request) ? 200 : 403 }));
    const client = new LivyClient(emr.url, emrServerless({ ...scope, credentials }));
    for (const request of REQUESTS) await client.request(request, undefined);

    const wrong = emrServerless({
      ...scope,
      credentials: { ...credentials, secretAccessKey: 'other' },
    });
    await rejection(new LivyClient(emr.url, wrong).request(REQUESTS[0], undefined), 'AUTH_FAILED');
  });
});

describe('the example that signs in to Azure', () => {
  const tokenFor = (scope: string) => createHmac('sha256', 'issuer').update(scope).digest('hex');

  /** A real credential, whose requests to Entra ID all go to a server on loopback. */
  function credentialAt(issuer: string, secret: string) {
    return new ClientSecretCredential('tenant', 'client', secret, {
      authorityHost: 'https://login.example.invalid',
      disableInstanceDiscovery: true,
      retryOptions: { maxRetries: 0 },
      httpClient: {
        async sendRequest(request) {
          const { method, url, body, headers } = request;
          const reply = await fetch(issuer + new URL(url).pathname, {
            method,
            body: body as string,
          });
          return { request, headers, status: reply.status, bodyAsText: await reply.text() };
        },
      },
    });
  }

  const entra = () =>
    httpServer(({ method, body }) => {
      if (method === 'GET') {
        const base = 'https://login.example.invalid/tenant';
        const endpoints = {
          authorization_endpoint: `${base}/authorize`,
          token_endpoint: `${base}/token`,
        };
        return { body: { ...endpoints, issuer: `${base}/v2.0`, jwks_uri: `${base}/keys` } };
      }
      const form = new URLSearchParams(String(body));
      if (form.get('client_secret') !== 'right secret')
        return { status: 401, body: { error: 'invalid_client' } };
      return {
        body: {
          token_type: 'Bearer',
          expires_in: 3600,
          access_token: tokenFor(form.get('scope')!),
        },
      };
    });

  it('passes a verifier with one token for the scope, and says when the secret is wrong', async () => {
    await using issuer = await entra();
    await using fabric = await httpServer(({ headers }) => ({
      status: headers.authorization === `Bearer ${tokenFor(FABRIC)}` ? 200 : 401,
    }));
    const client = new LivyClient(
      fabric.url,
      entraId(credentialAt(issuer.url, 'right secret'), FABRIC),
    );
    for (const request of REQUESTS) await client.request(request, undefined);
    expect(issuer.received.filter(({ method }) => method === 'POST')).to.have.length(1);

    const wrong = new LivyClient(fabric.url, entraId(credentialAt(issuer.url, 'wrong'), FABRIC));
    const { message } = await rejection(wrong.request(REQUESTS[0], undefined), 'AUTH_FAILED');
    expect(message).to.include('invalid_client');
  });
});

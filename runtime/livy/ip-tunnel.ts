import type { ClientRequest, IncomingMessage } from 'node:http';
import { Agent, request, type RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';

/** What axios takes in place of Node's `https` module. */
interface HttpsModule {
  request(options: RequestOptions, onReply: (reply: IncomingMessage) => void): ClientRequest;
}

/**
 * Sends HTTPS requests to an IP address, and is absent for other URLs. Through a proxy, axios gives
 * TLS the address as the server's name, which Node 26 refuses. Its tunnel insists on some name, so it
 * gets one that no host has, and the certificate is still checked against the address.
 */
export function httpsForIpAddress({ protocol, hostname }: URL): HttpsModule | undefined {
  const address = hostname.replace(/^\[|\]$/g, '');
  if (protocol !== 'https:' || !isIP(address)) return undefined;
  const identity: RequestOptions = {
    servername: 'unnamed.invalid',
    checkServerIdentity: (_, certificate) => checkServerIdentity(address, certificate),
  };
  return {
    request(options, onReply) {
      const isDirect = options.agent instanceof Agent;
      return request(isDirect ? options : { ...options, ...identity }, onReply);
    },
  };
}

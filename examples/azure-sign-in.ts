// Signs in to Microsoft Fabric or Azure Synapse. To use it: npm install @azure/identity
import { getBearerTokenProvider, type TokenCredential } from '@azure/identity';
import type { ConnectOptions } from 'typespark';

export const FABRIC = 'https://api.fabric.microsoft.com/.default';
export const SYNAPSE = 'https://dev.azuresynapse.net/.default';

/** Use it as `Spark.connect(url, 'Orders', entraId(new DefaultAzureCredential(), FABRIC))`. */
export function entraId(credential: TokenCredential, scope: string): ConnectOptions {
  // It keeps a token, and gets the next before that one expires, so it can be asked every time.
  const token = getBearerTokenProvider(credential, scope);
  return { signRequest: async () => ({ Authorization: `Bearer ${await token()}` }) };
}

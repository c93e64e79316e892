/** An environment variable. An empty one counts as unset, as it does for Spark's own scripts. */
export function setting(env: NodeJS.ProcessEnv, name: string): string | undefined {
  return env[name] === '' ? undefined : env[name];
}

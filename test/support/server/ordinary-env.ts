/** The environment for a built-in server as users get it, without the races that tests ask for. */
export const ordinaryEnv = { ...process.env, TYPESPARK_SERVER_RACES: undefined };

import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';

export interface RunningApi {
  url: string;
  request(
    method: string,
    path: string,
    body?: object,
    token?: string,
  ): Promise<Response>;
  stop(): Promise<void>;
}

const START_LIMIT_MS = 180_000;

/** Runs the environment's Node with these arguments, and waits until the API listens on a free loopback port. */
export async function startApi(
  nodeArguments: string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
): Promise<RunningApi> {
  const apiToken = randomUUID();
  const child = spawn('node', nodeArguments, {
    cwd,
    // An empty DATABASE_URL keeps the requests away from any real database.
    env: {
      ...env,
      DATABASE_URL: '',
      HOST: '127.0.0.1',
      PORT: '0',
      API_TOKEN: apiToken,
    },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  const deadline = setTimeout(() => child.kill(), START_LIMIT_MS);

  const url = await new Promise<string>((resolve, reject) => {
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk: Buffer) => {
        output += chunk.toString();
        const address = /Listening on (http:[\w./:]+)\s/.exec(output)?.[1];
        if (address) resolve(address);
      });
    }
    void exited.then(() => {
      reject(new Error(`The API did not start:\n${output}`));
    });
  }).finally(() => {
    clearTimeout(deadline);
  });

  return {
    url,
    request: (method, path, body, token = apiToken) =>
      fetch(url + path, {
        method,
        headers: {
          ...(token && { authorization: `Bearer ${token}` }),
          ...(body && { 'content-type': 'application/json' }),
        },
        body: body && JSON.stringify(body),
      }),
    stop: async () => {
      child.kill();
      await exited;
    },
  };
}

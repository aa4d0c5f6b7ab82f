// A remote cache in memory, which speaks Nx's self-hosted protocol.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

const entries = new Map<string, Buffer>();

const server = createServer((request, response) => {
  const hash = /^\/v1\/cache\/(\w+)$/.exec(request.url ?? '')?.[1];
  void buffer(request).then((body) => {
    const known = hash ? entries.get(hash) : undefined;
    if (hash && request.method === 'PUT') {
      if (!known) entries.set(hash, body);
      response.writeHead(known ? 409 : 200).end();
    } else
      response
        .writeHead(known ? 200 : 404, {
          'content-type': 'application/octet-stream',
        })
        .end(known);
  });
});

server.listen(0, '127.0.0.1', () => {
  console.log(
    `Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`,
  );
});

// A server of the Model Context Protocol, on its Streamable HTTP transport with sessions: node server.js PORT
// It needs: npm install @modelcontextprotocol/sdk
import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';

/** @type {Map<string, StreamableHTTPServerTransport>} */
const sessions = new Map();

/** The transport becomes a session if its first request is `initialize`, and refuses any other. */
async function connect() {
  const server = new McpServer({ name: 'bell', version: '1.0.0' }, { capabilities: { logging: {} } });
  server.registerTool(
    'ring',
    { description: 'Rings a bell, which a client that listens hears.' },
    async () => {
      await server.sendLoggingMessage({ level: 'info', data: 'ding' });
      return { content: [{ type: 'text', text: 'rung' }] };
    },
  );
  /** @type {StreamableHTTPServerTransport} */
  const transport = new StreamableHTTPServerTransport({
    sessionIdGenerator: randomUUID,
    onsessioninitialized: (id) => void sessions.set(id, transport),
    onsessionclosed: (id) => void sessions.delete(id),
  });
  await server.connect(transport);
  return transport;
}

/**
 * @param {import('node:http').IncomingMessage} request
 * @param {import('node:http').ServerResponse} response
 */
async function serve(request, response) {
  const id = request.headers['mcp-session-id'];
  const transport = id === undefined ? await connect() : sessions.get(String(id));
  if (transport) await transport.handleRequest(request, response);
  else response.writeHead(404).end();
}

createServer((request, response) => void serve(request, response)).listen(
  Number(process.argv[2] ?? 3000),
  '127.0.0.1',
);

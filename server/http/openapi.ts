// Makes docs/openapi.json from the route table. A test keeps that file current; the server never loads this.
import { z } from 'zod'
import { components, socketMessage } from '../../core/view.ts'
import { packageVersion } from '../../system/package-root.ts'
import { ANSWERS, done, failure } from './openapi-answers.ts'
import type { Route } from './route.ts'
import { ROUTES } from './routes/index.ts'

type JsonSchema = z.core.JSONSchema.BaseSchema

const SOURCE = {
  name: 'source',
  in: 'query',
  description: 'Addresses the uploaded replay in place of the site.',
  schema: { type: 'string', enum: ['replay'] },
}

const FAILURES =
  '400 bad input, 401 not signed in, 403 wrong role, host or origin, 404 no such thing, ' +
  '409 refused by the rules just now, 413 too large, 429 too many'

const uri = (id: string | undefined): string => `#/components/schemas/${id}`

function json(schema: z.ZodType): object {
  return { 'application/json': { schema: { $ref: uri(components.get(schema)?.id) } } }
}

/** These two keys belong to a schema that is a document of its own. */
function embedded(schema: JsonSchema): JsonSchema {
  return { ...schema, $schema: undefined, $id: undefined }
}

function queryParameters(input: JsonSchema): object[] {
  if (!input.properties)
    return [{ name: 'options', in: 'query', style: 'form', explode: true, schema: input }]
  return Object.entries(input.properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: input.required?.includes(name) ?? false,
    schema,
  }))
}

function operation({ method, path, summary, role, input: inputSchema, upload, type }: Route): object {
  const input = inputSchema && embedded(z.toJSONSchema(inputSchema, { io: 'input' }))
  const inQuery = method === 'GET' || upload
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }))
  const body = upload
    ? { 'application/octet-stream': {} }
    : input && !inQuery
      ? { 'application/json': { schema: input } }
      : undefined
  const content = type
    ? { [type]: { schema: { type: 'string' } } }
    : json(ANSWERS[`${method} ${path}`] ?? done)
  return {
    operationId:
      method.toLowerCase() +
      path.replace(/^\/api/, '').replace(/\W+(\w)/g, (_, first: string) => first.toUpperCase()),
    summary,
    description: role === 'responsible' ? 'Only the responsible person, or a token.' : undefined,
    security: role ? [{ token: [] }, { cookie: [] }] : [],
    parameters: [
      ...inPath,
      ...(input && inQuery ? queryParameters(input) : []),
      { $ref: '#/components/parameters/source' },
    ],
    requestBody: body && { required: true, content: body },
    responses: { 200: { description: 'Done', content }, '4XX': { $ref: '#/components/responses/Failure' } },
  }
}

const SOCKET = {
  operationId: 'watch',
  summary: 'A WebSocket: the whole state, then what changed, and a heartbeat each second',
  security: [],
  parameters: [
    { name: 'structure', in: 'query', description: 'Only this structure.', schema: { type: 'string' } },
    { $ref: '#/components/parameters/source' },
  ],
  responses: { 101: { description: 'Each message is one of these.', content: json(socketMessage) } },
}

export function openApi(): object {
  const paths: Record<string, Record<string, object>> = {}
  for (const route of ROUTES)
    (paths[route.path.replace(/:(\w+)/g, '{$1}')] ??= {})[route.method.toLowerCase()] = operation(route)
  // The input side leaves objects open, as a client must: a later release may add fields.
  const { schemas } = z.toJSONSchema(components, { io: 'input', uri })
  return {
    openapi: '3.1.0',
    info: {
      title: 'hwap',
      version: packageVersion(),
      description:
        'Anyone may watch; acting needs a sign-in or a token. What is unknown is null, never zero.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: 'http://127.0.0.1:8080' }],
    paths: { ...paths, '/ws': { get: SOCKET } },
    components: {
      schemas: Object.fromEntries(Object.entries(schemas).map(([id, schema]) => [id, embedded(schema)])),
      parameters: { source: SOURCE },
      responses: { Failure: { description: FAILURES, content: json(failure) } },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'HWAP_TOKEN, or `token` in credentials.json.' },
        cookie: {
          type: 'apiKey',
          in: 'cookie',
          name: 'hwap-ID',
          description: 'Set by /api/sign-in. Each site has its own ID.',
        },
      },
    },
  }
}

import type { FastifyReply, FastifyRequest } from 'fastify'
import { z } from 'zod'
import type { Person, Role } from '../../core/view.ts'
import type { HttpContext } from './context.ts'
import type { Source } from './hub.ts'

export interface Call<Input> {
  /** The JSON body of a POST, or the query of a GET or an upload, once checked. */
  input: Input
  params: Record<string, string>
  /** Who is acting; nobody on a route that needs no role. */
  person: Person
  /** The site, or the replay where `?source=replay` asks for it. */
  source: () => Source
  context: HttpContext
  request: FastifyRequest
  reply: FastifyReply
}

/** One route, as data: the server and its OpenAPI description are both made from these. */
export interface Route<Input = unknown> {
  method: 'GET' | 'POST'
  path: string
  summary: string
  /** The least role that may call it; left out where anyone may. */
  role?: Role
  input?: z.ZodType<Input>
  /** In place of the usual limit on a body. */
  bodyBytes?: number
  /** The body is a file, read as a stream. */
  upload?: boolean
  /** The answer's media type, where it is not JSON. */
  type?: string
  /** With no result, the answer is `{ok: true}`. */
  handle(call: Call<Input>): unknown
}

export function route<Input>(definition: Route<Input>): Route {
  return definition
}

/** One line of a person's text. Control and direction characters could make it read as something else. */
export function line(most: number): z.ZodType<string, string> {
  return z
    .string()
    .max(most)
    .transform((text) => text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]+/gu, ' ').trim())
}

export function filledLine(most: number): z.ZodType<string, string> {
  return line(most).refine((text) => /[\p{L}\p{N}]/u.test(text), 'must not be empty')
}

export const note = line(500).default('')
export const personName = filledLine(60)

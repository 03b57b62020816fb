import { expect, onTestFinished, test, vi } from 'vitest'
import { Fetched } from '../../../dashboard/pages/fetched.ts'

function open(changesWithTime = true) {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const requests = []
  const request = () => new Promise((resolve, reject) => requests.push({ resolve, reject }))
  const fetched = new Fetched({ addController() {}, requestUpdate() {} }, request, () => changesWithTime)
  fetched.hostConnected()
  return { fetched, requests, pass: (ms = 0) => vi.advanceTimersByTimeAsync(ms) }
}

test('drops the answer to an earlier question, and asks once for a burst of new ones', async () => {
  const { fetched, requests, pass } = open()
  for (let i = 0; i < 20; i++) fetched.reload()
  requests[0].resolve('old')
  await pass()
  expect([fetched.value, fetched.behind, requests.length]).toEqual([null, true, 2])
  requests[1].resolve('new')
  await pass()
  expect([fetched.value, fetched.behind, requests.length]).toEqual(['new', false, 2])
})

test('shows a failure in place of the old answer, and tries again by itself', async () => {
  const { fetched, requests, pass } = open(false)
  requests[0].resolve('first')
  await pass(60_000)
  fetched.reload()
  requests[1].reject(new Error('The server did not answer.'))
  await pass(5000)
  expect([fetched.value, fetched.problem]).toEqual([null, 'The server did not answer.'])
  requests[2].resolve('second')
  await pass()
  expect([fetched.value, fetched.problem]).toEqual(['second', null])
})

test('refreshes only while its page is open', async () => {
  const { fetched, requests, pass } = open()
  requests[0].resolve('first')
  await pass(5000)
  requests[1].resolve('second')
  fetched.hostDisconnected()
  await pass(60_000)
  expect(requests).toHaveLength(2)
})

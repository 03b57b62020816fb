import { afterAll, expect, onTestFinished } from 'vitest'
import { launchBrowser, TABLET } from '../support/browser.ts'

/** One browser for a whole file. Each page has cookies and storage of its own, and fails its test if it throws. */
export function sharedBrowser() {
  let launched
  afterAll(async () => (await launched)?.close())
  return async (url: string, options = {}, prepare = async (page) => page) => {
    launched ??= launchBrowser()
    const page = await (await launched).newPage({ viewport: TABLET, ...options })
    const errors = []
    page.on('pageerror', (error) => errors.push(error))
    onTestFinished(async () => {
      await page.context().close()
      expect(errors).toEqual([])
    })
    await prepare(page)
    await page.goto(url)
    return page
  }
}

const squeezed = async (locator) => (await locator.allInnerTexts()).join(' ').replace(/\s+/g, ' ').trim()

/** For `expect.poll`: the text of whatever matches, or '' while nothing does. */
export const textOf = (page, selector: string) => () => squeezed(page.locator(selector))
export const headline = (page) => textOf(page, 'hwap-banner h1')
export const tap = (page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true }).first().click()

export async function signIn(page, name: string) {
  await page.getByLabel('Your name').fill(name)
  await page.locator('hwap-sign-in').getByRole('button').click()
  await page.locator('hwap-sign-in').waitFor({ state: 'detached' })
}

/** Notes the pitch of every note that the page plays; the function returned takes those since it was last called. */
export async function listen(page) {
  await page.addInitScript(() => {
    window.heard = []
    const set = AudioParam.prototype.setValueAtTime
    AudioParam.prototype.setValueAtTime = function (value, time) {
      if (value > 100) window.heard.push(value)
      return set.call(this, value, time)
    }
  })
  return page
}

export const heard = (page) => page.evaluate(() => window.heard.splice(0))

/** Runs in the page: what scrolls, what text is raw, cut or overlaps other text, and the text in the largest type. */
function inspectLayout() {
  const parentOf = (node) => node.assignedSlot ?? node.parentElement ?? node.getRootNode().host
  const texts = []
  const walk = (node) => {
    if (node.nodeType === Node.TEXT_NODE && node.data.trim() && node.parentElement?.checkVisibility())
      texts.push(node)
    if (!['STYLE', 'SELECT', 'title'].includes(node.nodeName))
      [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes].forEach(walk)
  }
  walk(document.body)

  const faults = []
  const boxes = []
  let largest = { px: 0, text: '' }
  for (const node of texts) {
    const text = node.data.trim()
    if (/\d\.\d{3}|undefined|NaN/.test(text)) faults.push(`raw: ${text}`)
    const px = parseFloat(getComputedStyle(node.parentElement).fontSize)
    if (px > largest.px && !node.parentElement.closest('svg')) largest = { px, text }
    const range = new Range()
    range.selectNode(node)
    for (const line of range.getClientRects()) {
      // The box of the letters themselves, without the font's leading.
      const box = {
        node,
        text,
        left: line.left,
        right: line.right,
        top: line.top + line.height / 4,
        bottom: line.bottom - line.height / 4,
      }
      for (let parent = node.parentElement; parent; parent = parentOf(parent)) {
        const style = getComputedStyle(parent)
        const edge = parent.getBoundingClientRect()
        if (style.textOverflow === 'ellipsis' && box.right > edge.right + 1) {
          faults.push(`shortened: ${text}`)
          box.right = edge.right
          box.left = Math.min(box.left, edge.right)
        }
        const holds = style.overflow !== 'visible' || parent.matches('.card, button, li, body')
        if (
          holds &&
          (box.left < edge.left - 1 ||
            box.right > edge.right + 1 ||
            box.top < edge.top - 1 ||
            box.bottom > edge.bottom + 1)
        )
          faults.push(`cut: ${text}`)
        if (style.position === 'sticky') box.floats = true
      }
      if (!box.floats) boxes.push(box)
    }
  }
  boxes.forEach((a, index) => {
    for (const b of boxes.slice(index + 1))
      if (
        a.node !== b.node &&
        a.left < b.right - 1 &&
        b.left < a.right - 1 &&
        a.top < b.bottom - 1 &&
        b.top < a.bottom - 1
      )
        faults.push(`overlap: ${a.text} / ${b.text}`)
  })
  const { scrollWidth, scrollHeight } = document.documentElement
  if (scrollWidth > innerWidth) faults.push('scrolls sideways')
  if (scrollHeight > innerHeight && innerWidth >= 700) faults.push('scrolls')
  return { faults: [...new Set(faults)], largest: largest.text }
}

/** Long names may end in an ellipsis, as may a list of actions or an alert's particulars. No order, figure or label may. */
const MAY_SHORTEN = /^shortened: .*(Assistant prod|…|Riverside|riggers: |FACTOR OF SAFETY UNDER [\d.]+: )/

export async function layoutFaults(page, order: string) {
  await page.evaluate(async () => {
    await document.fonts.ready
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame)
  })
  const { faults, largest } = await page.evaluate(inspectLayout)
  return [
    ...faults.filter((fault) => !MAY_SHORTEN.test(fault)),
    ...(largest === order ? [] : [`largest: ${largest}`]),
  ]
}

import { chromium } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { chromiumPath } from './needs.ts'

export const TABLET = { width: 1024, height: 768 }
export const TABLET_UPRIGHT = { width: 768, height: 1024 }
export const PHONE = { width: 390, height: 844 }

/** The browser resolves this name to loopback, yet does not count it as secure: a tablet's view of a LAN address. */
export const LAN_HOST = 'stage.local'

/** The first two cost a second of processor time for each window. The list replaces Playwright's, so it has the rest too. */
const FEATURES_OFF = [
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup',
  'AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch',
  'DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,PaintHolding',
]

/** A browser that can reach only loopback. */
export const launchBrowser = () =>
  chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      `--disable-features=${FEATURES_OFF.join()}`,
      `--host-resolver-rules=MAP ${LAN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
    ],
  })

/** A page in a browser that is closed when the test ends. `errors` collects what the page throws. */
export async function openPage(viewport = TABLET) {
  const browser = await launchBrowser()
  onTestFinished(() => browser.close())
  const page = await browser.newPage({ viewport })
  const errors: Error[] = []
  page.on('pageerror', (error) => errors.push(error))
  return { page, errors, browser }
}

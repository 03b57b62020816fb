import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import type { Command } from 'commander'
import { localHost } from '../server/http/address.ts'
import { findSiteFile, loadSite, parseSite } from '../server/site/load.ts'
import { serveOptions, startSite, type Flags } from './serve.ts'

const NEW_SITE = `# Written by hwap's set-up pages. It can also be edited by hand: docs/site.md explains every key.
version: 1
setting_up: true
`

/** With no desktop, as on a Pi over SSH, the printed link is the way in. */
function openBrowser(link: string): void {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env
  const usual: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  }
  const [program, ...args] = BROWSER
    ? [BROWSER]
    : (usual[process.platform] ?? (DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : []))
  if (!program) return
  spawn(program, [...args, link], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref()
}

async function setup(flags: Flags & { open: boolean }, command: Command): Promise<void> {
  const path = flags.site ?? findSiteFile() ?? 'site.yaml'
  const site = existsSync(path) ? loadSite(path) : parseSite(NEW_SITE, path)
  const { server, host } = await startSite(site, flags, command)
  const { protocol } = new URL(server.url)
  const here = site.settings.tls ? server.url : `${protocol}//${localHost(host)}:${server.port}`
  const linkAt = (base: string): string => `${base}/setup#key=${server.credentials.keys.responsible}`
  console.log(
    `Set up the site in your browser. If none opens, use this link, and keep it private:\n  ${linkAt(here)}`,
  )
  console.log(
    here === server.url
      ? 'To do it from a tablet instead, stop this and run:  hwap setup --host 0.0.0.0'
      : `From a tablet on this network:\n  ${linkAt(server.url)}`,
  )
  console.log('\nLeave this running: it is the monitor. Next time, run "hwap serve" in this folder.')
  if (flags.open) openBrowser(linkAt(here))
}

export function define(command: Command): void {
  serveOptions(command).option('--no-open', 'print the link, and open no browser').action(setup)
}

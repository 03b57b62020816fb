// The thread that writes the record.
import { answerCalls } from '../../system/thread.ts'
import { Disk } from './disk.ts'

let disk: Disk

const service = {
  open: (dataDir: string) => void (disk = new Disk(dataDir)),
  write: (...args: Parameters<Disk['write']>) => disk.write(...args),
  readingsAfter: (id: number) => disk.readingsAfter(id),
  recent: (...args: Parameters<Disk['recent']>) => disk.recent(...args),
}
export type StoreService = typeof service

answerCalls(service)

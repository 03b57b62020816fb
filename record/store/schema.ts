import { InputError } from '../../core/errors.ts'
import { FIRST_HASH } from './chain.ts'
import type { Database } from './connection.ts'

/** Each brings the store to the next version. A released one is never edited: add another. */
const MIGRATIONS = [
  `CREATE TABLE sensors (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE) STRICT;

   -- In order of arrival, and with no index, which would double its size: minutes finds readings by time.
   -- Speeds are hundredths of a mph, as the sensor gave them.
   CREATE TABLE readings (
     id INTEGER PRIMARY KEY, sensor INTEGER NOT NULL, at_ms INTEGER NOT NULL, gust INTEGER NOT NULL,
     speed INTEGER, direction INTEGER, late INTEGER NOT NULL, checksum INTEGER NOT NULL
   ) STRICT;

   -- What one sealed batch holds of one sensor's minute.
   CREATE TABLE minutes (
     sensor INTEGER NOT NULL, minute INTEGER NOT NULL, first_id INTEGER NOT NULL, last_id INTEGER NOT NULL,
     count INTEGER NOT NULL, late INTEGER NOT NULL, peak INTEGER NOT NULL, peak_ms INTEGER NOT NULL,
     spans TEXT NOT NULL, seconds BLOB NOT NULL,
     PRIMARY KEY (sensor, minute, first_id)
   ) STRICT, WITHOUT ROWID;

   CREATE TABLE journal (
     id INTEGER PRIMARY KEY, at_ms INTEGER NOT NULL, type TEXT NOT NULL, body TEXT NOT NULL, hash TEXT NOT NULL
   ) STRICT;
   CREATE INDEX journal_events ON journal (type) WHERE type <> 'seal';

   -- Where the record ends, with the digest of the readings that are not yet sealed.
   CREATE TABLE head (
     entry_id INTEGER NOT NULL, hash TEXT NOT NULL,
     sealed_id INTEGER NOT NULL, reading_id INTEGER NOT NULL, digest TEXT
   ) STRICT;
   INSERT INTO head VALUES (0, '${FIRST_HASH}', 0, 0, NULL);

   CREATE TABLE streams (key TEXT PRIMARY KEY, ranges TEXT NOT NULL, used INTEGER NOT NULL) STRICT, WITHOUT ROWID;
   CREATE TABLE shelf (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;`,

  // The tables are the same. The shelf's documents are not, and an earlier release must refuse them.
  'SELECT 1',
]

/** Refuses a store from a newer release. */
export function versionOf(db: Database, path: string): number {
  const version = db.scalar<number>('SELECT user_version FROM pragma_user_version')
  if (version > MIGRATIONS.length)
    throw new InputError(
      `${path} was written by a newer release of hwap (format ${version}; this one reads up to ${MIGRATIONS.length}). ` +
        'It has not been changed. Upgrade hwap, or choose another folder with --data.',
    )
  return version
}

export function migrate(db: Database, path: string): void {
  const version = versionOf(db, path)
  // FULL, since a device forgets a reading once it is told that the reading is on disk.
  db.run(
    'PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 8388608',
  )
  for (const [i, sql] of MIGRATIONS.entries())
    if (i >= version) db.run(`BEGIN IMMEDIATE; ${sql}; PRAGMA user_version = ${i + 1}; COMMIT`)
}
